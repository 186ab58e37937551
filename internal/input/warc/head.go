package warc

import (
	"bufio"
	"bytes"
	"errors"
	"net/http"
	"strings"
)

// maxHead bounds the head of a record or of a response.
const maxHead = 1 << 20

var errLongHead = errors.New("a header is over 1 MiB long")

// readHead reads a first line and the fields after it. WARC and HTTP share this form.
// On an error it returns what it read.
func readHead(r *bufio.Reader) (first string, fields http.Header, err error) {
	room := maxHead
	first, err = readLine(r, &room)
	if err != nil {
		return first, nil, err
	}
	fields, err = readFields(r, room)
	return first, fields, err
}

// readFields reads at most room bytes of fields, up to an empty line. Archives keep whatever servers sent, so unlike
// net/textproto it steps over a line that is no field.
func readFields(r *bufio.Reader, room int) (http.Header, error) {
	fields := make(http.Header, 16)
	var last []string // the values of the latest field
	for {
		line, err := readLine(r, &room)
		if err != nil || line == "" {
			return fields, err
		}
		if line[0] == ' ' || line[0] == '\t' {
			if last != nil {
				// The copy counts too, or folding would take quadratic time.
				room -= len(last[len(last)-1])
				last[len(last)-1] = trimBlanks(last[len(last)-1] + " " + trimBlanks(line))
			}
		} else if name, value, ok := strings.Cut(line, ":"); ok {
			name = http.CanonicalHeaderKey(trimBlanks(name))
			last = append(fields[name], trimBlanks(value))
			fields[name] = last
		}
	}
}

func trimBlanks(s string) string { return strings.Trim(s, " \t") }

// readLine reads a line without its end, and takes its length out of room.
func readLine(r *bufio.Reader, room *int) (string, error) {
	var start []byte
	for {
		part, err := r.ReadSlice('\n')
		*room -= len(part)
		if *room < 0 {
			return "", errLongHead
		}
		if err == bufio.ErrBufferFull {
			start = append(start, part...)
			continue
		}
		if start != nil {
			part = append(start, part...)
		}
		return string(bytes.TrimRight(part, "\r\n")), err
	}
}
