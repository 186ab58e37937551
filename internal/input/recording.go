package input

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"

	"hawk/internal/input/cache"
	"hawk/internal/input/web"
)

var errRecordIsInput = errors.New("--record would overwrite this input")

// A recording is the file of --record. A nil recording does nothing.
type recording struct {
	name     string
	file     *os.File
	written  fs.FileInfo // of file
	recorder *web.Recorder

	// A list may yet name the archive that is to be replaced. So file is a new one beside it, which takes its place at
	// the end unless that happened.
	replaces fs.FileInfo
	spared   atomic.Bool
}

func startRecording(o Options) (*recording, error) {
	if o.Record == "" {
		return nil, nil
	}
	r := &recording{name: o.Record}
	if err := r.create(o); err != nil {
		return nil, r.named(err)
	}
	_ = cache.Lock(r.file) // It only keeps other runs away, and not every file can be locked.
	var err error
	r.written, err = r.file.Stat()
	if err == nil {
		r.recorder, err = web.NewRecorder(r.file, !strings.EqualFold(filepath.Ext(r.name), ".warc"), o.UserAgent)
	}
	if err != nil {
		r.file.Close()
		return nil, r.named(err)
	}
	return r, nil
}

func (r *recording) create(o Options) error {
	old, err := os.Stat(r.name)
	if err == nil && old.Mode().IsRegular() && old.Size() > 0 {
		if err := checkReplaceable(o, old); err != nil {
			return err
		}
		if isBeingWritten(r.name) {
			return errors.New("another hawk is using that file")
		}
		o.Warn(printable("--record " + r.name + ": replacing the archive of that name; to add to one, use --cache"))
		if o.FilesFrom != "" {
			r.replaces = old
			r.file, err = os.OpenFile(r.name+".part", os.O_WRONLY|os.O_CREATE|os.O_TRUNC, old.Mode().Perm())
			return err
		}
	}
	r.file, err = os.OpenFile(r.name, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
	return err
}

// isBeingWritten reports whether a file is the cache or the recording of a run that is still going.
func isBeingWritten(name string) bool {
	file, err := os.Open(name)
	if err != nil {
		return false
	}
	defer file.Close()
	return cache.Lock(file) == cache.ErrLocked
}

// checkReplaceable refuses to overwrite an input, or a file that is no archive: a forgotten argument of --record would
// otherwise cost the user their program.
func checkReplaceable(o Options, old fs.FileInfo) error {
	isOld := func(info fs.FileInfo, err error) bool { return err == nil && os.SameFile(info, old) }
	for _, name := range append([]string{o.FilesFrom}, o.Names...) {
		stdin, isFile := o.Stdin.(*os.File)
		if isOld(os.Stat(PathOf(name))) || name == stdinName && isFile && isOld(stdin.Stat()) {
			return errors.New("that file is also an input, and would be overwritten")
		}
	}
	if strings.Contains(strings.ToLower(filepath.Base(o.Record)), ".warc") {
		return nil
	}
	file, err := os.Open(o.Record)
	if err != nil {
		return err
	}
	defer file.Close()
	if _, archive := sniff(file); !archive {
		return errors.New("that file exists and is no web archive, so it is left alone")
	}
	return nil
}

func (r *recording) responses() *web.Recorder {
	if r == nil {
		return nil
	}
	return r.recorder
}

// claims reports whether an input is the recording itself. The file that it was to replace is then kept.
func (r *recording) claims(input fs.FileInfo) bool {
	if r == nil {
		return false
	}
	if r.replaces != nil && os.SameFile(input, r.replaces) {
		r.spared.Store(true)
		return true
	}
	return os.SameFile(input, r.written)
}

func (r *recording) finish() error {
	if r == nil {
		return nil
	}
	whole, err := r.recorder.Stop()
	if err != nil {
		_ = r.file.Truncate(whole) // A pipe cannot take back the part of a record.
	}
	err = cmp.Or(err, r.file.Close())
	switch {
	case err != nil || r.replaces == nil:
	case r.spared.Load():
		err = errors.New("that file is also an input, so the recording is in " + r.file.Name())
	default:
		err = os.Rename(r.file.Name(), r.name)
	}
	return r.named(err)
}

func (r *recording) named(err error) error {
	if err == nil {
		return nil
	}
	return named("--record "+r.name, err)
}
