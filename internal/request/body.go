package request

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// An Upload is a file that is sent as a part of a request's body, without being held in memory.
type Upload struct {
	Name   string // as the server is told it
	Path   string // absolute, and checked by the rules for files
	Size   int64
	Digest string // of its content; the Body around it depends on that, and so tells such requests apart
	At     int    // its offset in Request.Body
}

// BodySize returns the length of the body with its uploads.
func (r *Request) BodySize() int64 {
	size := int64(len(r.Body))
	for _, upload := range r.Uploads {
		size += upload.Size
	}
	return size
}

// OpenBody returns a reader of the body with its uploads.
func (r *Request) OpenBody() io.ReadCloser {
	if len(r.Uploads) == 0 {
		return io.NopCloser(bytes.NewReader(r.Body))
	}
	reader, writer := io.Pipe()
	go func() { writer.CloseWithError(writeBody(writer, r.Body, r.Uploads)) }()
	return reader
}

func writeBody(w io.Writer, body []byte, uploads []Upload) error {
	written := 0
	for _, upload := range uploads {
		if _, err := w.Write(body[written:upload.At]); err != nil {
			return err
		}
		written = upload.At
		if err := upload.copyTo(w); err != nil {
			return err
		}
	}
	_, err := w.Write(body[written:])
	return err
}

func (u Upload) copyTo(w io.Writer) error {
	file, err := os.Open(u.Path)
	if err == nil {
		defer file.Close()
		if info, err := file.Stat(); err == nil && info.Size() != u.Size {
			return fmt.Errorf("cannot upload %s: it has changed since the call of upload", u.Name)
		}
		_, err = io.CopyN(w, file, u.Size)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot upload %s: %v", u.Name, pathErr.Err)
	}
	return err
}
