// Package warc reads and writes web archives (ISO 28500), and the HTTP responses in them.
//
// An archive is a series of records: a version line, named fields, and a block of Content-Length bytes. A Reader steps
// through an uncompressed archive in constant memory: call Next, read as much of the block as is wanted, and call
// Finish before trusting it. A RecoveringReader can go on after a damaged record, and also reads the older ARC format,
// whose records it presents as WARC's. ReadResponse takes the HTTP head off a block.
//
// A Writer appends records.
package warc

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
)

// MagicSize is how many leading bytes IsArchive needs.
const MagicSize = len(arcMagic)

const versionSize = len("WARC/1.")

// IsArchive reports whether head starts a WARC or an ARC file.
func IsArchive(head []byte) bool { return isVersion(head) || isARC(head) }

// isVersion reports whether head starts a WARC record.
func isVersion(head []byte) bool {
	return bytes.HasPrefix(head, []byte("WARC/1.")) || bytes.HasPrefix(head, []byte("WARC/0."))
}

// ErrCutOff is the error for an archive that ends in the middle of a record.
var ErrCutOff = errors.New("the archive is cut off")

var errWrongLength = errors.New("the archive is damaged: a record does not end where its Content-Length says")

// A Reader reads the records of an archive. After an error it only repeats that error.
type Reader struct {
	counted countingReader
	src     *bufio.Reader
	arc     bool  // the format is ARC
	offset  int64 // where the current record starts, or the one that could not be read
	left    int64 // of the current block
	open    bool  // the current record's end is still to be checked
	err     error

	// startsMember, if set, reports whether the source has just begun a gzip member at this offset.
	startsMember func(offset int64) bool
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

// Left is the number of unread bytes in the current block.
func (r *Reader) Left() int64 { return r.left }

// Next moves to the next record and returns its fields. At the archive's end the error is io.EOF.
func (r *Reader) Next() (http.Header, error) {
	if err := r.Finish(); err != nil {
		return nil, err
	}
	fields, err := r.readHead()
	if err == errLongHead {
		err = fmt.Errorf("the archive is damaged: %w", err)
	}
	r.open = err == nil
	r.err = err
	return fields, err
}

func (r *Reader) readHead() (http.Header, error) {
	err := r.skipLineEnds()
	r.offset = r.Position()
	if err != nil {
		return nil, err
	}
	if !r.arc {
		if head, err := r.src.Peek(versionSize); err != nil {
			return nil, cutOff(err)
		} else if !isVersion(head) {
			return nil, fmt.Errorf("the archive is damaged: %q starts no record", head)
		}
	}
	room := maxHead
	line, err := readLine(r.src, &room)
	if err != nil {
		return nil, cutOff(err)
	}
	return r.readHeadAfter(line)
}

// readHeadAfter reads the rest of the head that starts with line.
func (r *Reader) readHeadAfter(line string) (http.Header, error) {
	var fields http.Header
	var err error
	if r.arc {
		fields, err = arcFields(line)
	} else {
		fields, err = readFields(r.src, maxHead)
	}
	if err != nil {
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
	if r.overran() {
		r.err = errWrongLength
		return 0, r.err
	}
	n, err := r.src.Read(p[:min(int64(len(p)), r.left)])
	r.left -= int64(n)
	if err != nil && (err != io.EOF || r.left > 0) {
		r.err = cutOff(err)
	}
	return n, r.err
}

// overran reports whether the block has run into a gzip member that starts another record. No read from the source
// spans two members, so a member can start only when the buffer is empty.
func (r *Reader) overran() bool {
	if r.startsMember == nil || r.src.Buffered() > 0 {
		return false
	}
	_, err := r.src.Peek(1)
	return err == nil && r.startsMember(r.Position()) && r.atRecord()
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
	r.err = r.readRecordEnd()
	return r.err
}

// readRecordEnd reads the line ends after a block: two in WARC, and one in ARC.
func (r *Reader) readRecordEnd() error {
	lineEnds := 2
	if r.arc {
		lineEnds = 1
	}
	for range lineEnds {
		skipped, err := r.skipLineEnd()
		switch {
		case skipped || err == io.EOF:
		case err != nil:
			return err
		case r.atRecord(): // Some writers are short of line ends.
			return nil
		default:
			return errWrongLength
		}
	}
	return nil
}

// atRecord reports whether the next bytes look like the start of a record.
func (r *Reader) atRecord() bool {
	if !r.arc {
		head, _ := r.src.Peek(versionSize)
		return isVersion(head)
	}
	buffered, _ := r.src.Peek(r.src.Buffered())
	line, _, _ := bytes.Cut(buffered, []byte("\n"))
	_, err := arcFields(string(line))
	return err == nil
}

func (r *Reader) skipLineEnds() error {
	for {
		if skipped, err := r.skipLineEnd(); !skipped {
			return err
		}
	}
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

type countingReader struct {
	r io.Reader
	n int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.n += int64(n)
	return n, err
}
