package unpack

import (
	"bytes"
	"io"
	"net/http"
	"strings"
	"unicode/utf8"
)

// sniffSize is all that http.DetectContentType looks at.
const sniffSize = 512

// SniffType returns the media type that a browser would guess from the content's first bytes.
func (r *Reader) SniffType() string { return http.DetectContentType(r.Peek(sniffSize)) }

// A decoder undoes one content coding.
type decoder func(io.Reader) io.Reader

// isDecoded reports whether a body that starts with head is already free of a coding that has no signature. Compressed
// data is seldom free of control characters, and text seldom gets far in a decompressor, so the two tests together
// are safe.
func isDecoded(head []byte, decode decoder) bool {
	sniffed := http.DetectContentType(head)
	switch {
	case strings.HasPrefix(sniffed, "text/html"), strings.HasPrefix(sniffed, "text/xml"):
		return true
	case sniffed == "application/octet-stream" && controls(head) > len(head)/32:
		return false
	}
	src := bytes.NewReader(head)
	n, err := io.CopyN(io.Discard, decode(src), bufferSize)
	switch {
	case err == nil:
		return false
	case err == io.EOF:
		return src.Len() > 0 // Text can happen to start like a whole stream.
	case err != io.ErrUnexpectedEOF:
		return true
	case len(head) == sniffSize:
		return n == 0
	}
	// The body is short, and is either text or a stream that is cut off.
	return utf8.Valid(head) && controls(head) == 0
}

// controls counts the bytes that text does not hold. NUL is in UTF-16, and ESC in ISO-2022.
func controls(b []byte) (n int) {
	for _, c := range b {
		if c < ' ' && !strings.ContainsRune("\x00\t\n\f\r\x1b", rune(c)) {
			n++
		}
	}
	return n
}
