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
)

// ErrShortBody is the error for a body that ends before its length or its last chunk.
var ErrShortBody = errors.New("the body ends early")

// A Response is the head of an archived HTTP response.
type Response struct {
	Status int
	Header http.Header
}

// HoldsResponse reports whether a record's block is an HTTP response, rather than, say, a DNS answer.
func HoldsResponse(fields http.Header) bool {
	if !strings.EqualFold(fields.Get("WARC-Type"), "response") {
		return false
	}
	return strings.HasPrefix(strings.ToLower(fields.Get("Content-Type")), "application/http") ||
		strings.HasPrefix(strings.ToLower(TargetURI(fields)), "http")
}

// ReadResponse reads the head of the response in a block, past any interim (1xx) ones, and leaves block at the body.
func ReadResponse(block *bufio.Reader) (Response, error) {
	for {
		line, header, err := readHead(block)
		if err != nil && err != io.EOF {
			return Response{}, err
		}
		version, rest, _ := strings.Cut(line, " ")
		code, _, _ := strings.Cut(trimBlanks(rest), " ")
		status, bad := strconv.Atoi(code)
		if !strings.HasPrefix(version, "HTTP/") || len(code) != 3 || bad != nil {
			return Response{}, fmt.Errorf("the record holds no HTTP response: it starts with %.40q", line)
		}
		if _, err := block.Peek(1); status/100 != 1 || status == http.StatusSwitchingProtocols || err != nil {
			return Response{status, header}, nil
		}
	}
}

// Chunked reports whether the head says that the body is in chunks.
func (r Response) Chunked() bool {
	return strings.Contains(strings.ToLower(r.Header.Get("Transfer-Encoding")), "chunked")
}

// Body undoes the framing of the bytes that follow the head, in place.
// With ErrShortBody it returns the part that is there.
func (r Response) Body(stored []byte) ([]byte, error) {
	if r.Chunked() {
		return dechunk(stored)
	}
	// A longer body is no fault: crawlers store a decoded body under its first length.
	if length, err := strconv.Atoi(r.Header.Get("Content-Length")); err == nil && len(stored) < length {
		return stored, fmt.Errorf("%w, after %d of %d bytes", ErrShortBody, len(stored), length)
	}
	return stored, nil
}

func dechunk(stored []byte) ([]byte, error) {
	body, rest := stored[:0], stored
	for first := true; ; first = false {
		line, data, whole := bytes.Cut(rest, []byte("\n"))
		digits, _, _ := bytes.Cut(line, []byte(";"))
		size, err := strconv.ParseUint(string(bytes.TrimSpace(digits[:min(len(digits), 64)])), 16, 63)
		switch {
		case err != nil && first:
			return stored, nil // the crawler joined the chunks and kept the header
		case err == nil && size == 0:
			return body, nil
		case !whole:
			return body, ErrShortBody
		case err != nil:
			return nil, fmt.Errorf("the body's chunks are damaged: %.20q is no size", line)
		case size > uint64(len(data)):
			return append(body, data...), ErrShortBody
		}
		body = append(body, data[:size]...)
		rest = bytes.TrimPrefix(bytes.TrimPrefix(data[size:], []byte("\r")), []byte("\n"))
	}
}
