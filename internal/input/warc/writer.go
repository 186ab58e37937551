package warc

import (
	"bufio"
	"bytes"
	"crypto/rand"
	"crypto/sha1"
	"encoding/base32"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/klauspost/compress/gzip"
)

// A Field is a named value in a record's head.
type Field struct{ Name, Value string }

// A Writer writes WARC 1.1. Each record has reached the underlying writer, whole, when its method returns.
type Writer struct {
	out    *bufio.Writer
	gzip   *gzip.Writer // nil in a plain archive
	infoID string
}

// NewWriter returns a Writer. If compress is set, each record is a gzip member of its own.
func NewWriter(w io.Writer, compress bool) *Writer {
	writer := &Writer{out: bufio.NewWriterSize(w, 64<<10)}
	if compress {
		writer.gzip = gzip.NewWriter(writer.out)
	}
	return writer
}

// WriteInfo writes the warcinfo record that describes the records after it.
func (w *Writer) WriteInfo(date time.Time, about ...Field) error {
	w.infoID = newRecordID()
	head := []Field{{"WARC-Type", "warcinfo"}, {"WARC-Record-ID", w.infoID}, {"Content-Type", "application/warc-fields"}}
	return w.write(date, head, appendFields(nil, append(about, Field{"format", "WARC File Format 1.1"})), nil)
}

// WriteResponse writes a response record. body has its content encoding still on, and is not in chunks.
func (w *Writer) WriteResponse(date time.Time, url string, r Response, body []byte, more ...Field) error {
	var httpHead bytes.Buffer
	fmt.Fprintf(&httpHead, "HTTP/1.1 %03d %s\r\n", r.Status, http.StatusText(r.Status))
	if err := r.Header.Write(&httpHead); err != nil {
		return err
	}
	httpHead.WriteString("\r\n")
	head := []Field{
		{"WARC-Type", "response"},
		{"WARC-Record-ID", newRecordID()},
		{"WARC-Warcinfo-ID", w.infoID},
		{"WARC-Target-URI", url},
		{"WARC-Payload-Digest", digest(body)},
		{"Content-Type", "application/http;msgtype=response"},
	}
	return w.write(date, append(head, more...), httpHead.Bytes(), body)
}

// write writes a record whose block is start and then rest.
func (w *Writer) write(date time.Time, fields []Field, start, rest []byte) error {
	head := appendFields([]byte("WARC/1.1\r\n"), append(fields,
		Field{"WARC-Date", date.UTC().Format(time.RFC3339)},
		Field{"WARC-Block-Digest", digest(start, rest)},
		Field{"Content-Length", strconv.Itoa(len(start) + len(rest))}))
	var out io.Writer = w.out
	if w.gzip != nil {
		w.gzip.Reset(w.out)
		out = w.gzip
	}
	for _, part := range [][]byte{head, []byte("\r\n"), start, rest, []byte("\r\n\r\n")} {
		if _, err := out.Write(part); err != nil {
			return err
		}
	}
	if w.gzip != nil {
		if err := w.gzip.Close(); err != nil {
			return err
		}
	}
	return w.out.Flush()
}

// appendFields leaves out the fields that have no value. No value can end its line.
func appendFields(b []byte, fields []Field) []byte {
	for _, f := range fields {
		if f.Value != "" {
			b = fmt.Appendf(b, "%s: %s\r\n", f.Name, strings.ReplaceAll(strings.ReplaceAll(f.Value, "\r", " "), "\n", " "))
		}
	}
	return b
}

// digest uses SHA-1 in base 32, the one form that all archive tools check.
func digest(parts ...[]byte) string {
	hash := sha1.New()
	for _, part := range parts {
		hash.Write(part)
	}
	return "sha1:" + base32.StdEncoding.EncodeToString(hash.Sum(nil))
}

// newRecordID returns a random (version 4) UUID.
func newRecordID() string {
	var id [16]byte
	rand.Read(id[:])
	id[6], id[8] = id[6]&0x0f|0x40, id[8]&0x3f|0x80
	return fmt.Sprintf("<urn:uuid:%x-%x-%x-%x-%x>", id[:4], id[4:6], id[6:8], id[8:10], id[10:])
}
