package warc

import (
	"bufio"
	"io"
	"time"

	"github.com/klauspost/compress/gzip"
)

// A Writer writes an archive. Each record has reached the underlying writer, whole, when its method returns.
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
	record := NewInfo(date, about...)
	w.infoID = record.id
	return w.write(record)
}

// WriteResponse writes a response record. The body has its content encoding still on, and is not in chunks.
func (w *Writer) WriteResponse(at time.Time, url string, r Response, body *io.SectionReader, more ...Field) error {
	record, err := NewResponse(at, url, r, body, append([]Field{{"WARC-Warcinfo-ID", w.infoID}}, more...)...)
	if err != nil {
		return err
	}
	return w.write(record)
}

func (w *Writer) write(record Record) error {
	var out io.Writer = w.out
	if w.gzip != nil {
		w.gzip.Reset(w.out)
		out = w.gzip
	}
	if _, err := record.WriteTo(out); err != nil {
		return err
	}
	if w.gzip != nil {
		if err := w.gzip.Close(); err != nil {
			return err
		}
	}
	return w.out.Flush()
}
