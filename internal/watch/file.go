package watch

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"hash/crc32"
	"io"
	"io/fs"
	"math"
	"os"

	"hawk/internal/atomicfile"
	"hawk/internal/lang/diag"
	"hawk/internal/value"
)

// A state file is JSON Lines: a header, the records, a [summary], and the checksum of all those lines.
// It is a stored format, which docs/watching.md describes.

const (
	formatName    = "hawk state"
	formatVersion = 1
	checksumLine  = `{"crc32":"%08x"}` + "\n"
)

type header struct {
	Format  string   `json:"format"`
	Version int      `json:"version"`
	Key     []string `json:"key"`
}

var errDamaged = errors.New("it is damaged")

// A stateFile is an earlier run's state, which has been checked. The zero value is that of no run.
type stateFile struct {
	header
	summary summary
	file    *os.File
	lines   lineReader
	start   int64 // of the first record
	records int
}

// Records returns up to limit records of the state file at path, those of the latest run first and in its order.
// A whole double is still a double. The file may be in use.
func Records(path string, limit int) ([]*value.Table, error) {
	state, err := openState(path)
	if err != nil {
		return nil, failed("read", path, err)
	}
	defer state.file.Close()
	records := make([]*value.Table, min(limit, state.records))
	for i := range records {
		record, err := decode(state.lines.next())
		if err != nil || record.Kind() != value.KindTable {
			return nil, failed("read", path, errDamaged)
		}
		records[i] = record.Table()
	}
	return records, nil
}

// openState checks a state file, and leaves its reader at the first record.
func openState(path string) (stateFile, error) {
	file, err := os.Open(path)
	if err != nil {
		return stateFile{}, err
	}
	s := stateFile{file: file, lines: newLineReader(file)}
	if err := s.check(); err != nil {
		file.Close()
		return stateFile{}, err
	}
	s.lines.seek(s.start)
	return s, nil
}

func (s *stateFile) check() error {
	const maxHeader = 1 << 20 // A file of another kind may have no line ends at all.
	first, _ := bufio.NewReader(io.LimitReader(s.file, maxHeader)).ReadBytes('\n')
	err := json.Unmarshal(first, &s.header)
	switch {
	case s.Format == formatName && s.Version > formatVersion: // The rest of its header may mean something else.
		return fmt.Errorf("it is of version %d, which needs a later hawk", s.Version)
	case s.Format != formatName || err != nil:
		return errors.New("it is damaged, or is no state file")
	}
	info, err := s.file.Stat()
	if err != nil {
		return err
	}
	s.start = int64(len(first))
	s.lines.seek(s.start)
	sum := crc32.ChecksumIEEE(first)
	last := s.start
	for end := info.Size() - int64(len(fmt.Sprintf(checksumLine, 0))); s.lines.offset < end && s.lines.err == nil; {
		last = s.lines.offset
		sum = crc32.Update(sum, crc32.IEEETable, s.lines.next())
		s.records++
	}
	s.records-- // The last of those lines is the summary.
	whole := string(s.lines.next()) == fmt.Sprintf(checksumLine, sum) && s.lines.offset == info.Size()
	if !whole || json.Unmarshal(s.lines.at(last), &s.summary) != nil || s.records < 0 {
		return cmp.Or(s.lines.err, errDamaged)
	}
	return nil
}

// A lineReader reads the lines of a file, with their line ends, fastest in order. A line is good until the next call.
type lineReader struct {
	file   io.ReaderAt
	buffer *bufio.Reader
	offset int64 // of the next line
	err    error // the first
}

func newLineReader(file io.ReaderAt) lineReader {
	return lineReader{file: file, buffer: bufio.NewReaderSize(io.NewSectionReader(file, 0, math.MaxInt64), 8<<10)}
}

func (r *lineReader) seek(offset int64) {
	if ahead := offset - r.offset; 0 <= ahead && ahead <= int64(r.buffer.Buffered()) {
		_, _ = r.buffer.Discard(int(ahead)) // It reads nothing, and so cannot fail.
	} else {
		r.buffer.Reset(io.NewSectionReader(r.file, offset, math.MaxInt64-offset))
	}
	r.offset = offset
}

func (r *lineReader) next() []byte {
	line, err := r.buffer.ReadSlice('\n')
	if err == bufio.ErrBufferFull {
		var rest []byte
		line = bytes.Clone(line)
		rest, err = r.buffer.ReadBytes('\n')
		line = append(line, rest...)
	}
	if err == io.EOF {
		err = errDamaged
	}
	r.err = cmp.Or(r.err, err)
	r.offset += int64(len(line))
	return line
}

func (r *lineReader) at(offset int64) []byte {
	r.seek(offset)
	return r.next()
}

// A draft is the next state, while it is written.
type draft struct {
	*atomicfile.Draft
	buffer *bufio.Writer // It keeps its first error, and returns that from each later call.
	sum    hash.Hash32
}

func newDraft(path string, key []string) (*draft, error) {
	file, err := atomicfile.Create(path, 0o666)
	if err != nil {
		return nil, err
	}
	d := &draft{Draft: file, sum: crc32.NewIEEE()}
	d.buffer = bufio.NewWriterSize(io.MultiWriter(file, d.sum), 64<<10)
	return d, json.NewEncoder(d.buffer).Encode(header{formatName, formatVersion, key})
}

func (d *draft) add(line []byte) error {
	_, err := d.buffer.Write(line)
	return err
}

// end makes the draft a whole state file.
func (d *draft) end(s summary) error {
	if err := cmp.Or(json.NewEncoder(d.buffer).Encode(s), d.buffer.Flush()); err != nil {
		return err
	}
	_, err := fmt.Fprintf(d.Draft, checksumLine, d.sum.Sum32())
	return err
}

// failed returns the error for a state that cannot be used, which names its path once.
func failed(verb, path string, err error) *diag.Error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return diag.Errorf("cannot %s the state %.200q: %v", verb, path, err)
}
