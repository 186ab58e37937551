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
	"unicode/utf8"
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
	if !HasType(fields, "response") {
		return false
	}
	return strings.HasPrefix(strings.ToLower(fields.Get("Content-Type")), "application/http") ||
		strings.HasPrefix(strings.ToLower(TargetURI(fields)), "http")
}

// ReadResponse reads the head of the response in a block, past any interim (1xx) ones, and leaves block at the body.
func ReadResponse(block *bufio.Reader) (Response, error) {
	for {
		skipLineEnds(block)
		line, header, err := readHead(block)
		if err != nil && err != io.EOF {
			return Response{}, err
		}
		version, rest, _ := strings.Cut(line, " ")
		code, _, _ := strings.Cut(trimBlanks(rest), " ")
		status, bad := strconv.Atoi(code)
		if !strings.HasPrefix(strings.ToUpper(version), "HTTP/") || len(code) != 3 || bad != nil {
			return Response{}, fmt.Errorf("the record holds no HTTP response: it starts with %.40q", line)
		}
		if _, err := block.Peek(1); status/100 != 1 || status == http.StatusSwitchingProtocols || err != nil {
			return Response{status, header}, nil
		}
	}
}

// skipLineEnds skips the empty lines that a server may send before its status line.
func skipLineEnds(block *bufio.Reader) {
	const maxBytes = 4 // as in Chromium
	start, _ := block.Peek(maxBytes)
	_, _ = block.Discard(len(start) - len(bytes.TrimLeft(start, "\r\n"))) // These bytes are in the buffer.
}

// Chunked reports whether the head says that the body is in chunks.
func (r Response) Chunked() bool {
	return strings.Contains(strings.ToLower(r.Header.Get("Transfer-Encoding")), "chunked")
}

// Body undoes the framing of the bytes that follow the head, in place. Crawlers often store a body joined or decoded
// under its first headers, so those count only if the bytes bear them out.
// With ErrShortBody it returns the part that is there.
func (r Response) Body(stored []byte) ([]byte, error) {
	if r.Chunked() {
		if !isChunked(stored) {
			return stored, nil
		}
		return dechunk(stored)
	}
	length, err := strconv.Atoi(r.Header.Get("Content-Length"))
	if err != nil || len(stored) >= length {
		return stored, nil
	}
	// A very short text is shorter decoded than it was with a coding's header and trailer.
	const codingOverhead = 32
	if r.Header.Get("Content-Encoding") != "" && length-len(stored) <= codingOverhead && utf8.Valid(stored) {
		return stored, nil
	}
	return stored, fmt.Errorf("%w, after %d of %d bytes", ErrShortBody, len(stored), length)
}

// An Extent is how much of a resource a response holds.
type Extent int

const (
	Whole    Extent = iota
	Start           // the resource's first bytes, but not all
	Fragment        // bytes from further on
)

// Extent reads the range of a 206 response.
func (r Response) Extent() Extent {
	if r.Status != http.StatusPartialContent {
		return Whole
	}
	var first, last, size int64
	n, _ := fmt.Sscanf(strings.ToLower(r.Header.Get("Content-Range")), "bytes %d-%d/%d", &first, &last, &size)
	switch {
	case first > 0:
		return Fragment
	case n == 3 && last+1 == size:
		return Whole
	}
	return Start
}
