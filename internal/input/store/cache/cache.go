// Package cache keeps the answers to HTTP requests in a web archive, and finds them again.
//
// The file is standard WARC and grows at its end. Open reads it once to build an index, which maps a hash of
// each request's Key to the offset of its latest record; nothing else stays in memory. Each gzip member that the cache
// writes carries a label with its length and that hash, so Open steps from label to label and inflates nothing. Records
// that others wrote, such as those of a recording, have no label and are read in full.
//
// A record is put together outside the file and then appended in one go. A process that is killed can therefore leave
// only the start of one record at the end of the file, and the next Open removes it. Damage is stepped over, and Get
// checks a record to its end before it serves any of it. Close compacts a file that is mostly replaced answers.
//
// Which answers are worth storing is for the caller to decide.
package cache

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"hawk/internal/atomicfile"
	"hawk/internal/input/unpack"
	"hawk/internal/input/warc"
)

// These are the reasons for which Open refuses a file.
var (
	ErrLocked     = errors.New("another hawk is using this cache")
	errNotArchive = errors.New("that file exists and is no web archive, so it is left alone")

	errNotRegular = errors.New("a cache must be a regular file")
	errOneStream  = errors.New("the archive is not compressed one gzip member to a record, so it cannot be a cache; " +
		"decompress it to a .warc file first")
)

// Options say how to open a Store.
type Options struct {
	// ReadOnly leaves the file as it is, unlocked and unrepaired. It must exist.
	ReadOnly bool
	// Replay, with ReadOnly, answers as the recorded run was answered. Every status is served, and successive Gets of
	// one key give its records in order, and then the last one for ever. If any record has the FetchField, only those
	// that have it are served.
	Replay bool
	// Software names the program in the first record of a new file.
	Software string
	// Canonical, if set, gives the form in which URLs are compared.
	Canonical func(url string) string
	// Warn, if set, is told of damage to the file, and of the first Put that fails. Any goroutine may call it.
	Warn func(msg string)
}

// A Store is an open cache. It is safe for many goroutines.
type Store struct {
	options    Options
	file       *os.File
	folder     string      // for temporary files
	records    io.ReaderAt // file, or inflated
	inflated   *spool      // the content of a read-only file that is compressed as one stream
	compressed bool        // each record is a gzip member
	index      index

	appending sync.Mutex // guards the fields below
	size      int64
	fault     error // why nothing more can be appended
	putErr    error // of the first Put that failed
}

// Open opens the cache in the named file, and creates it if need be. A new file is compressed unless its name ends in
// .warc. The errors do not repeat the name.
func Open(name string, o Options) (*Store, error) {
	if o.Canonical == nil {
		o.Canonical = func(url string) string { return url }
	}
	if o.Warn == nil {
		o.Warn = func(string) {}
	}
	s := &Store{options: o, folder: filepath.Dir(name)}
	flag := os.O_RDWR | os.O_CREATE
	if o.ReadOnly {
		flag = os.O_RDONLY
		s.folder = os.TempDir()
		s.fault = errors.New("the cache is open for reading only")
		s.index.inOrder = o.Replay
	}
	if info, err := os.Stat(name); err == nil && !info.Mode().IsRegular() {
		return nil, errNotRegular
	}
	var err error
	s.file, err = os.OpenFile(name, flag, 0o666)
	if err != nil {
		return nil, withoutPath(err)
	}
	if err := s.load(); err != nil {
		s.Close()
		return nil, withoutPath(err)
	}
	return s, nil
}

// load locks, indexes and repairs the file, and gives an empty one its first record.
func (s *Store) load() error {
	if !s.options.ReadOnly {
		if err := s.lock(); err != nil {
			return err
		}
	}
	info, err := s.file.Stat()
	if err != nil {
		return err
	}
	s.records = s.file
	s.size = info.Size()
	if s.size > 0 {
		err = s.scan()
	}
	if err == errOneStream && s.options.ReadOnly {
		err = s.scanInflated()
	}
	if err != nil || s.size > 0 || s.options.ReadOnly {
		return err
	}
	s.compressed = !strings.EqualFold(filepath.Ext(s.file.Name()), ".warc")
	return s.append(warc.NewInfo(time.Now(), warc.Field{Name: "software", Value: s.options.Software}), noHash)
}

// lock claims the file, unless another run has it, or has compacted it into a new one since it was opened.
func (s *Store) lock() error {
	if err := atomicfile.Lock(s.file); err == atomicfile.ErrLocked {
		return ErrLocked
	} else if err != nil {
		return err
	}
	opened, openedErr := s.file.Stat()
	named, namedErr := os.Stat(s.file.Name())
	if openedErr == nil && namedErr == nil && !os.SameFile(opened, named) {
		return ErrLocked
	}
	return nil
}

// scanInflated indexes a plain copy of the file, since one compressed stream cannot be entered in the middle.
func (s *Store) scanInflated() error {
	content := unpack.NewReader(io.NewSectionReader(s.file, 0, s.size))
	defer content.Close()
	s.inflated = &spool{folder: s.folder}
	_, _ = io.Copy(s.inflated, content) // After damage, the records before it still serve.
	plain, err := s.inflated.content()
	if err != nil {
		return fmt.Errorf("cannot decompress the archive into %s: %w", s.folder, withoutPath(err))
	}
	s.records = plain
	s.size = plain.Size()
	return s.scan()
}

// Close waits for the record being appended, may compact the file, and releases it. It also fails if any Put has.
func (s *Store) Close() error {
	s.appending.Lock()
	defer s.appending.Unlock()
	if s.fault == fs.ErrClosed {
		return nil
	}
	if s.fault == nil {
		if err := s.compact(); err != nil {
			s.options.Warn("cannot compact the file, which stays as it is: " + withoutPath(err).Error())
		}
	}
	s.fault = fs.ErrClosed
	if s.inflated != nil {
		s.inflated.close()
	}
	if err := s.file.Close(); !errors.Is(err, fs.ErrClosed) { // Compacting may have closed it.
		return cmp.Or(s.putErr, withoutPath(err))
	}
	return s.putErr
}

// withoutPath reduces an error of package os to its cause.
func withoutPath(err error) error {
	if pathErr, ok := err.(*fs.PathError); ok {
		return pathErr.Err
	}
	return err
}

// isFileError tells a file that cannot be read from one whose bytes are wrong.
func isFileError(err error) bool {
	_, ok := errors.AsType[*fs.PathError](err)
	return ok
}
