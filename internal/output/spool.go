package output

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"
)

// spoolMemory is how much a spool holds before it moves to a temporary file.
const spoolMemory = 4 << 20

// A spool holds the rows of a format that must write first what it learns last, such as the names of the columns.
type spool struct {
	buffer []byte
	file   *os.File // holds what came before buffer; nil until it is needed
	size   int64    // of the whole rows in file
}

// add keeps a row. After an error the spool is as it was.
func (s *spool) add(row []byte) error {
	if len(s.buffer) >= spoolMemory {
		if err := s.spill(); err != nil {
			return fmt.Errorf("cannot hold the records in a temporary file: %w", err)
		}
	}
	s.buffer = append(s.buffer, row...)
	return nil
}

func (s *spool) spill() error {
	if s.file == nil {
		file, err := os.CreateTemp("", "hawk-")
		if err != nil {
			return err
		}
		s.file = file
		_ = os.Remove(file.Name()) // Where an open file can be removed, even a killed run then leaves nothing.
	}
	if _, err := s.file.WriteAt(s.buffer, s.size); err != nil {
		return err
	}
	s.size += int64(len(s.buffer))
	s.buffer = s.buffer[:0]
	return nil
}

// drain writes all the rows to w, and lets go of them.
func (s *spool) drain(w io.Writer) error {
	var fileErr error
	if s.file != nil {
		_, fileErr = io.Copy(w, io.NewSectionReader(s.file, 0, s.size))
		s.file.Close()
		_ = os.Remove(s.file.Name())
	}
	_, err := io.Copy(w, bytes.NewReader(s.buffer))
	*s = spool{}
	return cmp.Or(fileErr, err)
}
