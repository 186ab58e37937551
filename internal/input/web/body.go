package web

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"path"
	"strconv"

	"hawk/internal/input/unpack"
	"hawk/internal/input/warc"
	"hawk/internal/input/web/transport"
	"hawk/internal/request"
)

const (
	// maxSideBody is how much is read, for the recording, of a body that is no document.
	maxSideBody = 1 << 20
	// sniffSize is enough to get the first bytes out of any compression: zstd needs a whole block.
	sniffSize = 160 << 10
)

// read takes as much of the body as the request calls for. length is -1 if it is not known.
func (r *response) read(body io.Reader, length, maxSize int64) error {
	switch {
	case r.Status == http.StatusSwitchingProtocols: // Its body is the bare connection, which heeds no context.
		return nil
	case r.hop.Method == http.MethodHead:
		return nil
	case !r.wanted():
		return r.readUpTo(body, length, maxSideBody)
	case r.hop.Is(request.Prefix):
		return r.readUpTo(body, length, maxRobotsBody)
	case r.hop.File != nil:
		return r.save(body, length)
	}
	if contentType := ContentType(r.Header); r.hop.Is(request.Link) && !IsPageType(contentType) {
		if err := r.readUpTo(body, length, sniffSize); err != nil {
			return err
		}
		content := unpack.NewBodyReader(bytes.NewReader(r.body), r.Header, maxSize)
		defer content.Close()
		r.notPage = isMediaType(contentType) || !LooksLikePage(content)
		if r.notPage {
			return nil
		}
		body = io.MultiReader(bytes.NewReader(r.body), body)
	}
	return r.readDocument(body, length, maxSize)
}

func (r *response) readDocument(body io.Reader, length, maxSize int64) error {
	if length > maxSize {
		r.truncated = "length"
		return unpack.TooLargeError{Limit: maxSize}
	}
	var err error
	r.body, err = unpack.ReadAll(body, length, maxSize)
	if err := r.noteEnd(int64(len(r.body)), length, err); err != nil {
		return err
	}
	r.content = r.body
	if r.Header.Get("Content-Encoding") != "" || unpack.Compressed(r.body) {
		content := unpack.NewBodyReader(bytes.NewReader(r.body), r.Header, maxSize)
		defer content.Close()
		r.content, err = unpack.ReadAll(content, 0, maxSize)
	}
	return asContentError(err)
}

// readUpTo reads the body's first bytes, and is content with those.
func (r *response) readUpTo(body io.Reader, length, limit int64) error {
	var err error
	r.body, err = unpack.ReadAll(io.LimitReader(body, limit), length, limit)
	if err == nil && int64(len(r.body)) == limit && length != limit {
		r.truncated = "length"
		return nil
	}
	return r.noteEnd(int64(len(r.body)), length, err)
}

// save streams the body into the request's file, in place of what an earlier attempt left there.
func (r *response) save(body io.Reader, length int64) error {
	file := r.hop.File
	if err := file.Truncate(0); err != nil {
		return asContentError(err)
	}
	received := &countingReader{r: body}
	content := io.Reader(received)
	// Some servers call a .gz file gzip-encoded. Undoing that would leave the file with a false name.
	ext := path.Ext(r.hop.url.Path)
	encoded := r.Header.Get("Content-Encoding") != "" && ext != ".gz" && ext != ".tgz"
	if encoded {
		decoder := unpack.NewCodingReader(received, r.Header)
		defer decoder.Close()
		content = decoder
	}
	var err error
	r.fileSize, err = io.Copy(io.NewOffsetWriter(file, 0), content)
	if encoded {
		r.Header.Del("Content-Encoding")
		r.Header.Set("Content-Length", strconv.FormatInt(r.fileSize, 10))
	}
	if received.err != nil {
		return r.noteEnd(received.count, length, received.err)
	}
	if err != nil {
		r.truncated = "unspecified"
	}
	if writeErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("cannot write the download: %w", writeErr.Err)
	}
	return asContentError(err)
}

// noteEnd takes the error that ended the reading of the body, after got bytes.
func (r *response) noteEnd(got, length int64, err error) error {
	switch {
	case err == nil:
		r.truncated = ""
		return nil
	case errors.As(err, new(unpack.TooLargeError)):
		r.truncated = "length"
		return err
	case errors.As(err, new(transport.MalformedError)):
		r.truncated = "unspecified"
		return err
	}
	r.truncated = "disconnect"
	amount := strconv.FormatInt(got, 10)
	if length > 0 {
		amount += fmt.Sprint(" of ", length)
	}
	return fmt.Errorf("HTTP status %d, but %w, after %s bytes", r.Status, warc.ErrShortBody, amount)
}

// A contentError is a failure to decompress or to write what arrived. It hides its cause, which could otherwise be
// taken for a broken connection.
type contentError struct{ error }

func asContentError(err error) error {
	if err == nil {
		return nil
	}
	return contentError{err}
}

// A countingReader notes how much was read, and any error but the end.
type countingReader struct {
	r     io.Reader
	count int64
	err   error
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.count += int64(n)
	if err != nil && err != io.EOF {
		c.err = err
	}
	return n, err
}
