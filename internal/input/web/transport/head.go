package transport

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"

	"golang.org/x/net/http/httpguts"

	"hawk/internal/text/ascii"
)

const (
	maxHeadSize = 512 << 10
	maxJunk     = 4 // how many bytes may come before "HTTP", as in Chromium
)

// A MalformedError is an answer that cannot be read with any confidence.
type MalformedError struct{ reason string }

func (e MalformedError) Error() string { return "the answer is not valid HTTP (" + e.reason + ")" }

// A head is the status line and the header fields of an HTTP/1 answer.
type head struct {
	old    bool // Its version is 1.0, or is unknown.
	status int
	fields http.Header
}

// readFinalHead reads a head, past any interim (1xx) ones.
func readFinalHead(in *bufio.Reader) (head, error) {
	lines := newLineReader(in)
	for {
		h, err := readHead(lines)
		if err != nil || h.status >= http.StatusOK || h.status == http.StatusSwitchingProtocols {
			return h, err
		}
	}
}

func readHead(lines *lineReader) (head, error) {
	var line string
	var readErr error
	for line == "" && readErr == nil {
		line, readErr = lines.next()
		line = strings.TrimLeft(line, " \t\r\ufeff")
	}
	h, err := parseStatusLine(line)
	if err != nil && len(line) >= len("HTTP") && !ascii.HasPrefixFold(line, "HTTP") {
		return head{}, err // The server speaks something else, so it does not matter how the line ended.
	}
	if err := cmp.Or(readErr, err); err != nil {
		return head{}, err
	}
	h.fields, err = readFields(lines)
	// A server that has no page to send may close the connection in place of the empty line.
	if errors.Is(err, io.ErrUnexpectedEOF) && !lines.cut && h.needsNoBody() {
		return h, nil
	}
	return h, err
}

// parseStatusLine reads "HTTP", in any case, then a version and a status. As in Chromium, a missing status is 200.
func parseStatusLine(line string) (head, error) {
	malformed := MalformedError{fmt.Sprintf("it starts with %.60q", line)}
	start := strings.Index(ascii.Lower(line), "http")
	if start < 0 || start > maxJunk {
		return head{}, malformed
	}
	words := strings.Fields(line[start+len("http"):])
	version := ""
	if len(words) > 0 && words[0][0] == '/' {
		version = words[0][1:]
		words = words[1:]
	} else if len(words) == 0 || leadingDigits(words[0]) == "" {
		return head{}, malformed
	}
	h := head{old: version < "1.1", status: http.StatusOK}
	if len(words) > 0 && leadingDigits(words[0]) != "" {
		h.status, _ = strconv.Atoi(leadingDigits(words[0]))
	}
	if h.status < 100 || h.status > 999 {
		return head{}, malformed
	}
	return h, nil
}

// readFields reads header fields up to an empty line, and steps over lines that are not fields.
// With an error it returns the fields so far.
func readFields(lines *lineReader) (http.Header, error) {
	fields := make(http.Header, 16)
	for {
		line, err := lines.nextUnfolded()
		if err != nil || line == "" {
			return fields, err
		}
		// To Chromium a bare CR ends a field too.
		for field := range strings.SplitSeq(strings.ReplaceAll(line, "\x00", " "), "\r") {
			name, value, ok := strings.Cut(field, ":")
			name = strings.TrimRight(name, " \t")
			if ok && httpguts.ValidHeaderFieldName(name) {
				fields.Add(name, trimBlanks(value))
			}
		}
	}
}

func (h head) needsNoBody() bool {
	return h.status >= 300 || h.status == http.StatusNoContent || h.fields.Get("Content-Length") == "0"
}

// keepsAlive reports whether the connection may carry another request.
func (h head) keepsAlive() bool {
	says := func(token string) bool { return httpguts.HeaderValuesContainsToken(h.fields["Connection"], token) }
	return h.status != http.StatusSwitchingProtocols && !says("close") && (!h.old || says("keep-alive"))
}

// A lineReader reads lines that end in LF or CRLF, up to maxHeadSize bytes in all.
type lineReader struct {
	in   *bufio.Reader
	room int
	cut  bool // The connection closed in the middle of a line.
}

func newLineReader(in *bufio.Reader) *lineReader { return &lineReader{in: in, room: maxHeadSize} }

// next returns a line without its end. With an error it returns the part that it has read.
func (r *lineReader) next() (string, error) {
	var line []byte
	err := bufio.ErrBufferFull
	for err == bufio.ErrBufferFull {
		var part []byte
		part, err = r.in.ReadSlice('\n')
		line = append(line, part...)
		r.room -= len(part)
		if r.room < 0 {
			err = MalformedError{fmt.Sprintf("its header is over %d KiB long", maxHeadSize>>10)}
		}
	}
	if err == io.EOF {
		r.cut = len(line) > 0
		err = io.ErrUnexpectedEOF
	}
	return strings.TrimRight(string(line), "\r\n"), err
}

// nextUnfolded returns a line joined with the indented ones that continue it.
func (r *lineReader) nextUnfolded() (string, error) {
	line, err := r.next()
	if err != nil || line == "" {
		return line, err
	}
	parts := []string{line}
	for err == nil && r.atIndent() {
		line, err = r.next()
		parts = append(parts, trimBlanks(line))
	}
	return strings.Join(parts, " "), err
}

func (r *lineReader) atIndent() bool {
	next, err := r.in.Peek(1)
	return err == nil && (next[0] == ' ' || next[0] == '\t')
}

func trimBlanks(s string) string { return strings.Trim(s, " \t") }

func leadingDigits(s string) string { return s[:len(s)-len(strings.TrimLeft(s, "0123456789"))] }
