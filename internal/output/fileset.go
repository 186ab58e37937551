package output

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"hawk/internal/lang/diag"
	"hawk/internal/output/files"
	"hawk/internal/text/ascii"
	"hawk/internal/value"
)

// FormatOf returns the format that the extension of path stands for.
func FormatOf(path string) (string, error) {
	switch extension := ascii.Lower(filepath.Ext(path)); extension {
	case ".jsonl", ".json", ".csv", ".tsv", ".markdown", ".sql", ".xlsx":
		return extension[1:], nil
	case ".ndjson":
		return "jsonl", nil
	case ".md":
		return "markdown", nil
	}
	return "", diag.Errorf("cannot tell a format from the extension of %s", diag.Quote(path)).
		Hintf("emit writes .jsonl, .json, .csv, .tsv, .md, .sql and .xlsx files; write_file(path, s) writes any text")
}

// maxBuffered is how many files may have records in their buffers before all are flushed.
const maxBuffered = 128

// A FileSet is the files that one run fills with records. Call [FileSet.Close] however the run ends.
//
// A file is open only while a block is added to it, so a run may fill any number of them.
type FileSet struct {
	options  Options
	all      []*file            // in the order of their first records
	byPath   map[string]*file   // by each spelling that the program has used
	byName   map[string][]*file // by the real path in lower case, since some systems ignore case
	buffered []*file
}

type file struct {
	path     string // as the program first spelled it
	format   string
	info     fs.FileInfo
	writer   *Writer
	pipe     io.Closer // nil for a regular file
	buffered bool
	reported bool // its write error has been returned
}

// NewFileSet returns an empty set. The files have the options o, but for the format.
func NewFileSet(o Options) *FileSet {
	o.Terminal = false
	return &FileSet{options: o, byPath: map[string]*file{}, byName: map[string][]*file{}}
}

// Emit adds a record to the file at path. The first record for a file empties it, if guard allows.
func (s *FileSet) Emit(guard *files.Guard, path string, t *value.Table) error {
	f := s.byPath[path]
	if f == nil {
		f = s.find(path)
	}
	if f == nil {
		var err error
		f, err = s.create(guard, path)
		if err != nil {
			return err
		}
	}
	s.byPath[path] = f
	if !f.buffered {
		if len(s.buffered) == maxBuffered {
			s.Flush()
		}
		f.buffered = true
		s.buffered = append(s.buffered, f)
	}
	return f.named(f.writer.Emit(t))
}

// find returns the file of the set that path leads to, or nil.
func (s *FileSet) find(path string) *file {
	if len(s.all) == 0 {
		return nil
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil
	}
	for _, f := range s.byName[strings.ToLower(files.Identify(path))] {
		if os.SameFile(f.info, info) {
			return f
		}
	}
	return nil
}

func (s *FileSet) create(guard *files.Guard, path string) (*file, error) {
	options := s.options
	format, err := FormatOf(path)
	if err != nil {
		return nil, err
	}
	options.Format = format
	created, err := guard.Create(path)
	if err != nil {
		return nil, err
	}
	f := &file{path: path, format: format}
	real := files.Identify(path)
	var to io.Writer = appender(real)
	f.info, err = os.Stat(path)
	if err == nil && !f.info.Mode().IsRegular() {
		// Closing a pipe would tell its reader that the records are over.
		to = created
		f.pipe = created
	} else if err := cmp.Or(err, created.Close()); err != nil {
		return nil, f.named(&WriteError{err})
	}
	f.writer, err = New(to, options)
	if err != nil {
		return nil, err
	}
	name := strings.ToLower(real)
	s.byName[name] = append(s.byName[name], f)
	s.all = append(s.all, f)
	return f, nil
}

// An appender is the path of a file, which each write opens anew.
type appender string

func (path appender) Write(b []byte) (int, error) {
	f, err := os.OpenFile(string(path), os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return 0, err
	}
	n, err := f.Write(b)
	return n, cmp.Or(err, f.Close())
}

// named turns a write error into one that names f. It is no longer a [WriteError], which is for standard output.
func (f *file) named(err error) error {
	writeErr, ok := errors.AsType[*WriteError](err)
	if !ok {
		return err
	}
	f.reported = true
	cause := writeErr.err
	if pathErr, ok := errors.AsType[*fs.PathError](cause); ok {
		cause = pathErr.Err
	}
	return diag.Errorf("cannot write %.200q: %v", f.path, cause)
}

// Flush writes what is buffered. A failure is reported by the file's next record, or by Close.
func (s *FileSet) Flush() {
	for _, f := range s.buffered {
		_ = f.writer.Flush()
		f.writer.out.buffer = nil // The file may never be written again.
		f.buffered = false
	}
	s.buffered = s.buffered[:0]
}

// BeforeWrite returns an error if path leads to a file of the set, whose records another writer would destroy.
func (s *FileSet) BeforeWrite(path string) error {
	if s.find(path) != nil {
		return diag.Errorf("cannot write %.200q: emit is filling it", path)
	}
	return nil
}

// BeforeRead makes sure that the file at path, if it is of the set, holds all its records.
func (s *FileSet) BeforeRead(path string) error {
	f := s.find(path)
	switch {
	case f == nil:
		return nil
	case !slices.Contains([]string{"jsonl", "csv", "tsv"}, f.format):
		return diag.Errorf("cannot read %.200q: emit is filling it, and it is not whole until the run ends", path)
	}
	return f.named(f.writer.Flush())
}

// Close completes every file, and returns the write errors that have not been returned yet.
func (s *FileSet) Close() error {
	var errs []error
	for _, f := range s.all {
		err := f.writer.Close()
		if err != nil && !f.reported {
			errs = append(errs, f.named(err))
		}
		if f.pipe != nil {
			f.pipe.Close()
		}
		f.writer = nil // Its buffers can go before the next file fills its own.
	}
	s.all = nil
	return errors.Join(errs...)
}
