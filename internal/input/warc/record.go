package warc

import (
	"bytes"
	"crypto/rand"
	"crypto/sha1"
	"encoding/base32"
	"fmt"
	"hash"
	"io"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"
)

// RecordEnd follows the block of each record.
const RecordEnd = "\r\n\r\n"

// A Field is a named value in a record's head.
type Field struct{ Name, Value string }

// A Record is a WARC 1.1 record that is ready to be written. Its payload need not be in memory.
type Record struct {
	id      string
	start   []byte // everything before the payload
	payload *io.SectionReader
}

// NewInfo returns a warcinfo record, which describes the records after it.
func NewInfo(date time.Time, about ...Field) Record {
	block := appendFields(nil, about)
	block = appendFields(block, []Field{{"format", "WARC File Format 1.1"}})
	digest := NewDigest()
	digest.Write(block)
	fields := []Field{{"Content-Type", "application/warc-fields"}, {"WARC-Block-Digest", digest.String()}}
	return newRecord("warcinfo", date, fields, block, io.NewSectionReader(strings.NewReader(""), 0, 0))
}

// NewResponse returns a response record. The body has its content encoding still on, and is not in chunks. It is read
// here for the digests, and again when the record is written.
func NewResponse(date time.Time, url string, r Response, body *io.SectionReader, more ...Field) (Record, error) {
	var httpHead bytes.Buffer
	fmt.Fprintf(&httpHead, "HTTP/1.1 %03d %s\r\n", r.Status, http.StatusText(r.Status))
	if err := r.Header.Write(&httpHead); err != nil {
		return Record{}, err
	}
	httpHead.WriteString("\r\n")

	block, payload := NewDigest(), NewDigest()
	block.Write(httpHead.Bytes())
	if _, err := io.Copy(io.MultiWriter(block, payload), fromStart(body)); err != nil {
		return Record{}, err
	}
	fields := []Field{
		{"WARC-Target-URI", url},
		{"WARC-Payload-Digest", payload.String()},
		{"WARC-Block-Digest", block.String()},
		{"Content-Type", "application/http;msgtype=response"},
	}
	return newRecord("response", date, append(fields, more...), httpHead.Bytes(), body), nil
}

// newRecord returns a record whose block is prefix and then payload.
func newRecord(kind string, date time.Time, fields []Field, prefix []byte, payload *io.SectionReader) Record {
	id := newRecordID()
	head := appendFields([]byte("WARC/1.1\r\n"), slices.Concat(
		[]Field{{"WARC-Type", kind}, {"WARC-Record-ID", id}, {"WARC-Date", date.UTC().Format(time.RFC3339)}},
		fields,
		[]Field{{"Content-Length", strconv.FormatInt(int64(len(prefix))+payload.Size(), 10)}},
	))
	return Record{id: id, start: slices.Concat(head, []byte("\r\n"), prefix), payload: payload}
}

// WriteTo writes the record, uncompressed.
func (r Record) WriteTo(w io.Writer) (int64, error) {
	return io.Copy(w, io.MultiReader(bytes.NewReader(r.start), fromStart(r.payload), strings.NewReader(RecordEnd)))
}

func fromStart(s *io.SectionReader) io.Reader { return io.NewSectionReader(s, 0, s.Size()) }

// appendFields leaves out the fields that have no value. A line break in a value becomes a space.
func appendFields(b []byte, fields []Field) []byte {
	for _, f := range fields {
		if f.Value != "" {
			value := strings.ReplaceAll(strings.ReplaceAll(f.Value, "\r", " "), "\n", " ")
			b = fmt.Appendf(b, "%s: %s\r\n", f.Name, value)
		}
	}
	return b
}

// A Digest sums what is written to it. It uses SHA-1 in base 32, the one form that all archive tools check.
type Digest struct{ hash.Hash }

// NewDigest returns the Digest of nothing.
func NewDigest() Digest { return Digest{sha1.New()} }

// String returns the digest as a field's value.
func (d Digest) String() string { return "sha1:" + base32.StdEncoding.EncodeToString(d.Sum(nil)) }

// Contradicts reports whether a field's value is a digest of the same form, and of other bytes.
func (d Digest) Contradicts(value string) bool {
	own := d.String()
	return strings.HasPrefix(value, "sha1:") && len(value) == len(own) && !strings.EqualFold(value, own)
}

// newRecordID returns a random (version 4) UUID.
func newRecordID() string {
	var id [16]byte
	rand.Read(id[:])
	id[6] = id[6]&0x0f | 0x40
	id[8] = id[8]&0x3f | 0x80
	return fmt.Sprintf("<urn:uuid:%x-%x-%x-%x-%x>", id[:4], id[4:6], id[6:8], id[8:10], id[10:])
}
