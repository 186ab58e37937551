package store

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"hawk/internal/atomicfile"
	"hawk/internal/input/source"
	"hawk/internal/input/unpack"
	"hawk/internal/input/warc"
)

// RecordOptions say how to start a Recording.
type RecordOptions struct {
	Software   string
	Inputs     []fs.FileInfo // none of which may be replaced
	MoreInputs bool          // a list will name others
	Warn       func(msg string)
}

// A Recording is the file of --record. It holds no requests, which would hold the user's secrets. It is safe for many
// goroutines. A nil Recording claims nothing, and may be closed.
type Recording struct {
	name    string
	file    *os.File
	written fs.FileInfo // of file
	// A list may yet name the archive that is to be replaced. So file is a new one beside it, which takes its place at
	// the end unless that happened.
	replaces fs.FileInfo

	mu     sync.Mutex
	writer *warc.Writer // nil once closed
	whole  int64        // how many bytes of file are whole records
	spared bool         // replaces is an input
	err    error
}

// NewRecording starts the archive of that name. Its errors, and those of Close, name the flag and the file.
func NewRecording(name string, o RecordOptions) (*Recording, error) {
	r := &Recording{name: name}
	if err := r.create(o); err != nil {
		return nil, r.named(err)
	}
	_ = atomicfile.Lock(r.file) // It only keeps other runs away, and not every file can be locked.
	r.writer = warc.NewWriter(r.file, !strings.EqualFold(filepath.Ext(name), ".warc"))
	r.written, r.err = r.file.Stat()
	if r.err == nil {
		r.noteWrite(r.writer.WriteInfo(time.Now(), warc.Field{Name: "software", Value: o.Software}))
	}
	if r.err != nil {
		r.file.Close()
		return nil, r.named(r.err)
	}
	return r, nil
}

func (r *Recording) create(o RecordOptions) error {
	old, err := os.Stat(r.name)
	if err == nil && old.Mode().IsRegular() && old.Size() > 0 {
		if slices.ContainsFunc(o.Inputs, func(input fs.FileInfo) bool { return os.SameFile(input, old) }) {
			return errors.New("that file is also an input, and would be overwritten")
		}
		if err := checkReplaceable(r.name); err != nil {
			return err
		}
		o.Warn("--record " + r.name + ": replacing the archive of that name; to add to one, use --cache")
		if o.MoreInputs {
			r.replaces = old
			r.file, err = os.OpenFile(r.name+".part", os.O_WRONLY|os.O_CREATE|os.O_TRUNC, old.Mode().Perm())
			return err
		}
	}
	r.file, err = os.OpenFile(r.name, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
	return err
}

// checkReplaceable refuses a file that another run is writing, or that is no archive: a forgotten argument of --record
// would otherwise cost the user their program.
func checkReplaceable(name string) error {
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	content := unpack.NewFileReader(file)
	defer content.Close()
	namedAsArchive := strings.Contains(strings.ToLower(filepath.Base(name)), ".warc")
	switch {
	case !namedAsArchive && !warc.IsArchive(content.Peek(warc.MagicSize)):
		return errors.New("that file exists and is no web archive, so it is left alone")
	case atomicfile.Lock(file) == atomicfile.ErrLocked:
		return errors.New("another hawk is using that file")
	}
	return nil
}

// Write adds a record. Close reports a failure.
func (r *Recording) Write(rec *Record, mark Mark) {
	mark.addTo(rec)
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.writer != nil && r.err == nil {
		fields := append(rec.Fields, rec.Key.Fields()...)
		r.noteWrite(r.writer.WriteResponse(rec.Date, rec.Key.URL, rec.Response, rec.Body, fields...))
	}
}

func (r *Recording) noteWrite(err error) {
	r.err = err
	if err == nil {
		r.whole, _ = r.file.Seek(0, io.SeekCurrent) // A pipe has no offset, and cannot take back a part either.
	}
}

// Claims reports whether an input is the recording itself. The file that it was to replace is then kept.
func (r *Recording) Claims(input fs.FileInfo) bool {
	if r == nil {
		return false
	}
	if r.replaces != nil && os.SameFile(input, r.replaces) {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.spared = true
		return true
	}
	return os.SameFile(input, r.written)
}

// Close waits for the record being written. After a write error, the file ends with its last whole record.
func (r *Recording) Close() error {
	if r == nil {
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.writer = nil
	if r.err != nil {
		_ = r.file.Truncate(r.whole)
	}
	err := cmp.Or(r.err, r.file.Close())
	switch {
	case err != nil || r.replaces == nil:
	case r.spared:
		err = errors.New("that file is also an input, so the recording is in " + r.file.Name())
	default:
		err = os.Rename(r.file.Name(), r.name)
	}
	return r.named(err)
}

func (r *Recording) named(err error) error {
	if err == nil {
		return nil
	}
	return source.Named("--record "+r.name, err)
}
