package transport

import (
	"bufio"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"hawk/internal/text/ascii"
)

// untilClose is the length of a body that ends when the connection does.
const untilClose = -1

// A framing says where a body ends.
type framing struct {
	bodiless bool // There is no body, whatever length says.
	chunked  bool
	length   int64 // It is untilClose if the header gives none.
}

// framing works out the framing of the answer to a request with the given method. It may peek at the body.
func (h head) framing(method string, body *bufio.Reader) (framing, error) {
	if h.status < http.StatusOK || h.status == http.StatusNoContent || h.status == http.StatusNotModified {
		return framing{bodiless: true}, nil
	}
	if method == http.MethodHead {
		length, _ := contentLength(h.fields)
		return framing{bodiless: true, length: length}, nil
	}
	// HTTP/1.0 has no chunks. Some servers send them all the same, and some proxies join them and leave the field in.
	if slices.Contains(listItems(h.fields, "Transfer-Encoding"), "chunked") && (!h.old || startsWithChunk(body)) {
		return framing{chunked: true, length: untilClose}, nil
	}
	length, err := contentLength(h.fields)
	return framing{length: length}, err
}

// correct makes fields describe the body as it is delivered, so that a recording of the two can be read back.
func (f framing) correct(fields http.Header) {
	fields.Del("Transfer-Encoding")
	if f.length == untilClose {
		fields.Del("Content-Length")
	} else if fields["Content-Length"] != nil {
		fields.Set("Content-Length", strconv.FormatInt(f.length, 10))
	}
}

// contentLength returns the length that fields give, once or several times, or untilClose if they give no number.
// Lengths that differ are an error, since the wrong choice would cut the page short unnoticed.
func contentLength(fields http.Header) (int64, error) {
	length := int64(untilClose)
	for _, item := range listItems(fields, "Content-Length") {
		n, err := strconv.ParseInt(item, 10, 64)
		if err != nil || n < 0 {
			continue
		}
		if length != untilClose && n != length {
			return untilClose, MalformedError{fmt.Sprintf("its Content-Length is both %d and %d", length, n)}
		}
		length = n
	}
	return length, nil
}

// listItems returns the comma-separated items of all the fields with a name, in lower case and without parameters.
func listItems(fields http.Header, name string) []string {
	var items []string
	for _, value := range fields[name] {
		for item := range strings.SplitSeq(value, ",") {
			item, _, _ = strings.Cut(item, ";")
			items = append(items, ascii.Lower(trimBlanks(item)))
		}
	}
	return items
}

// startsWithChunk reports whether body starts with hexadecimal digits, and then a line end or an extension.
func startsWithChunk(body *bufio.Reader) bool {
	const maxDigits = 16
	for n := range maxDigits + 1 {
		start, err := body.Peek(n + 1)
		if err != nil {
			return false
		}
		if last := rune(ascii.LowerByte(start[n])); !strings.ContainsRune("0123456789abcdef", last) {
			return n > 0 && strings.ContainsRune("\r\n;", last)
		}
	}
	return false
}
