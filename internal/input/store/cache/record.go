package cache

import (
	"bufio"
	"errors"
	"io"
	"math"
	"net/http"
	"strconv"
	"sync"

	"github.com/klauspost/compress/gzip"

	"hawk/internal/input/warc"
)

// readAhead is small, because Open wants only the head of a plain record.
const readAhead = 4 << 10

// A recordReader reads one record, at any offset in the file.
type recordReader struct {
	fields http.Header
	block  *bufio.Reader

	offset     int64
	compressed bool
	anyStatus  bool
	section    *io.SectionReader
	stored     *bufio.Reader // of section. Given one of these, gzip reads no further than its member.
	gzip       gzip.Reader
	warc       *warc.Reader
	digest     warc.Digest // of what was read of a plain block
}

var recordReaders sync.Pool

func (s *Store) newRecordReader() *recordReader {
	r, ok := recordReaders.Get().(*recordReader)
	if !ok {
		r = &recordReader{
			block:  bufio.NewReaderSize(nil, readAhead),
			stored: bufio.NewReaderSize(nil, 32<<10),
			warc:   warc.NewReaderSize(nil, readAhead),
			digest: warc.NewDigest(),
		}
	}
	r.compressed = s.compressed
	r.anyStatus = s.options.Replay
	return r
}

func (r *recordReader) release() { recordReaders.Put(r) }

// open reads the fields of the record at offset.
func (r *recordReader) open(file io.ReaderAt, offset int64) error {
	r.offset = offset
	r.section = io.NewSectionReader(file, offset, math.MaxInt64-offset)
	if r.compressed {
		r.stored.Reset(r.section)
		if err := r.gzip.Reset(r.stored); err != nil {
			return err
		}
		r.gzip.Multistream(false)
		r.warc.Reset(&r.gzip)
		r.block.Reset(r.warc)
	} else {
		r.digest.Reset()
		r.warc.Reset(r.section)
		r.block.Reset(io.TeeReader(r.warc, r.digest))
	}
	var err error
	r.fields, err = r.warc.Next()
	return err
}

// left is the number of unread bytes in the block.
func (r *recordReader) left() int64 { return r.warc.Left() + int64(r.block.Buffered()) }

// finish reads the rest of the record, checks that it is whole, and returns the offset after it.
func (r *recordReader) finish() (end int64, err error) {
	if _, err := io.Copy(io.Discard, r.block); err != nil {
		return 0, err
	}
	if err := r.warc.Finish(); err != nil {
		return 0, err
	}
	if !r.compressed {
		if r.digest.Contradicts(r.fields.Get("WARC-Block-Digest")) {
			return 0, errors.New("its digest is wrong")
		}
		return r.offset + r.warc.Position(), nil
	}
	// Reading on to the member's end checks its CRC.
	if _, err := r.warc.Next(); err == nil {
		return 0, errOneStream
	} else if err != io.EOF {
		return 0, err
	}
	read, err := r.section.Seek(0, io.SeekCurrent)
	return r.offset + read - int64(r.stored.Buffered()), err
}

// response reads the head of the record's response. It returns false unless that can answer a request again.
func (r *recordReader) response() (warc.Response, bool) {
	if !warc.HoldsResponse(r.fields) {
		return warc.Response{}, false
	}
	response, err := warc.ReadResponse(r.block)
	if err != nil || !r.anyStatus && !Reusable(response.Status) {
		return warc.Response{}, false
	}
	if response.Chunked() {
		return response, r.left() <= maxChunked
	}
	// Other programs may store a short body without saying so.
	length, err := strconv.ParseInt(response.Header.Get("Content-Length"), 10, 64)
	short := err == nil && r.left() < length && !r.namesMethod() && !warc.IsPartial(r.fields)
	return response, !short
}

// namesMethod reports whether the record itself says what request it answers.
func (r *recordReader) namesMethod() bool { return r.fields.Get(methodField) != "" }

// Reusable reports whether an answer with this status can stand for a later one. A passing failure cannot, and neither
// can an answer that depends on the request's headers.
func Reusable(status int) bool {
	switch status {
	case http.StatusPartialContent, http.StatusNotModified, http.StatusTooManyRequests:
		return false
	}
	return status >= 200 && status < 500
}
