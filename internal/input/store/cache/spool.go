package cache

import (
	"bytes"
	"crypto/rand"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// maxInMemory is the most bytes of one body that are held in memory.
const maxInMemory = 4 << 20

// A spool collects bytes in memory, and moves them to a temporary file once they are many.
// The file is gone when the process ends, however it ends.
type spool struct {
	folder string
	memory []byte
	file   *os.File
	size   int64
	err    error // the first one
}

func (s *spool) Write(p []byte) (int, error) {
	if s.err == nil && s.file == nil && len(s.memory)+len(p) > maxInMemory {
		s.err = s.moveToFile()
	}
	switch {
	case s.err != nil:
	case s.file == nil:
		s.memory = append(s.memory, p...)
	default:
		_, s.err = s.file.Write(p)
	}
	if s.err != nil {
		s.close() // A full disk gets its space back at once.
		return 0, s.err
	}
	s.size += int64(len(p))
	return len(p), nil
}

func (s *spool) moveToFile() error {
	var err error
	s.file, err = createTemporary(filepath.Join(s.folder, ".hawk-"+rand.Text()))
	if err != nil {
		return err
	}
	_, err = s.file.Write(s.memory)
	s.memory = nil
	return err
}

// content returns what was written, which can be read until close.
func (s *spool) content() (*io.SectionReader, error) {
	if s.file != nil {
		return io.NewSectionReader(s.file, 0, s.size), s.err
	}
	return io.NewSectionReader(bytes.NewReader(s.memory), 0, s.size), s.err
}

func (s *spool) close() {
	if s.file != nil {
		s.file.Close()
	}
	s.file = nil
	s.memory = nil
	if s.err == nil {
		s.err = fs.ErrClosed
	}
}
