// Package warc reads and writes web archives (ISO 28500), and the HTTP responses in them.
//
// An archive is a series of records: a version line, named fields, and a block of Content-Length bytes. A Reader steps
// through an uncompressed archive in constant memory: call Next, read as much of the block as is wanted, and call
// Finish before trusting it. ReadResponse takes the HTTP head off a block. A Writer appends records.
package warc

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"time"
)

// MagicSize is how many leading bytes IsArchive needs.
const MagicSize = len("WARC/1.")

// IsArchive reports whether head starts a WARC record.
func IsArchive(head []byte) bool {
	return bytes.HasPrefix(head, []byte("WARC/1.")) || bytes.HasPrefix(head, []byte("WARC/0."))
}

// ErrCutOff is the error for an archive that ends in the middle of a record.
var ErrCutOff = errors.New("the archive is cut off")

// A Reader reads the records of an archive. After an error it only repeats that error.
type Reader struct {
	counted countingReader
	src     *bufio.Reader
	offset  int64
	left    int64 // of the current block
	open    bool  // the current record's end is still to be checked
	err     error
}

// NewReader returns a Reader of the uncompressed archive r.
func NewReader(r io.Reader) *Reader { return NewReaderSize(r, 64<<10) }

// NewReaderSize returns a Reader that reads at most size bytes ahead.
func NewReaderSize(r io.Reader, size int) *Reader {
	reader := &Reader{src: bufio.NewReaderSize(nil, size)}
	reader.Reset(r)
	return reader
}

// Reset makes r a Reader of another archive.
func (r *Reader) Reset(archive io.Reader) {
	*r = Reader{counted: countingReader{r: archive}, src: r.src}
	r.src.Reset(&r.counted)
}

// Position is the offset of the next unread byte.
func (r *Reader) Position() int64 { return r.counted.n - int64(r.src.Buffered()) }

// Offset is where the current record starts, or the one that could not be read.
func (r *Reader) Offset() int64 { return r.offset }

// Left is the number of unread bytes in the current block.
func (r *Reader) Left() int64 { return r.left }

// Next moves to the next record and returns its fields. At the archive's end the error is io.EOF.
func (r *Reader) Next() (http.Header, error) {
	if err := r.Finish(); err != nil {
		return nil, err
	}
	fields, err := r.readHead()
	r.open = err == nil
	r.err = err
	return fields, err
}

func (r *Reader) readHead() (http.Header, error) {
	var err error
	for skipped := true; skipped; {
		skipped, err = r.skipLineEnd()
	}
	r.offset = r.Position()
	if err != nil {
		return nil, err
	}
	if head, err := r.src.Peek(MagicSize); err != nil {
		return nil, cutOff(err)
	} else if !IsArchive(head) {
		return nil, fmt.Errorf("the archive is damaged: %q starts no record", head)
	}
	_, fields, err := readHead(r.src)
	if err == errLongHead {
		return nil, fmt.Errorf("the archive is damaged: %w", err)
	} else if err != nil {
		return nil, cutOff(err)
	}
	length, err := strconv.ParseUint(fields.Get("Content-Length"), 10, 63)
	if err != nil {
		return nil, errors.New("the archive is damaged: a record has no valid Content-Length")
	}
	r.left = int64(length)
	return fields, nil
}

// Read reads from the current record's block.
func (r *Reader) Read(p []byte) (int, error) {
	if r.err != nil {
		return 0, r.err
	}
	if r.left == 0 {
		return 0, io.EOF
	}
	n, err := r.src.Read(p[:min(int64(len(p)), r.left)])
	r.left -= int64(n)
	if err != nil && (err != io.EOF || r.left > 0) {
		r.err = cutOff(err)
	}
	return n, r.err
}

// Finish skips the rest of the current record, and returns nil if the record was whole.
// It does not wait for the next record to arrive.
func (r *Reader) Finish() error {
	if r.err != nil || !r.open {
		return r.err
	}
	r.open = false
	if _, err := io.Copy(io.Discard, r); err != nil {
		return err
	}
	for range 2 {
		skipped, err := r.skipLineEnd()
		if skipped || err == io.EOF {
			continue
		}
		if err != nil {
			r.err = err
			break
		}
		// Some writers are short of line ends. Anything but a next record means that the length was wrong.
		if head, _ := r.src.Peek(MagicSize); !IsArchive(head) {
			r.err = errors.New("the archive is damaged: a record does not end where its Content-Length says")
		}
		break
	}
	return r.err
}

// skipLineEnd consumes LF, CRLF or a lone CR, if one comes next.
func (r *Reader) skipLineEnd() (skipped bool, err error) {
	for _, want := range [...]byte{'\r', '\n'} {
		next, err := r.src.Peek(1)
		if err != nil {
			return false, err
		}
		if next[0] == want {
			_, _ = r.src.Discard(1) // cannot fail after the Peek
			skipped = true
		}
	}
	return skipped, nil
}

func cutOff(err error) error {
	if err == io.EOF {
		return ErrCutOff
	}
	return err
}

// TargetURI returns the URL of a record, without the angle brackets that wget puts around it.
func TargetURI(fields http.Header) string {
	return strings.TrimSuffix(strings.TrimPrefix(fields.Get("WARC-Target-URI"), "<"), ">")
}

type countingReader struct {
	r io.Reader
	n int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.n += int64(n)
	return n, err
}

// Date returns when a record's content was fetched, or the zero time.
func Date(fields http.Header) time.Time {
	date, _ := time.Parse(time.RFC3339, fields.Get("WARC-Date"))
	return date
}

// IsPartial reports whether a record says that it holds only a part of what was sent.
func IsPartial(fields http.Header) bool {
	return fields.Get("WARC-Truncated") != "" || fields.Get("WARC-Segment-Number") != ""
}
