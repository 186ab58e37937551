package cookies

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"net"
	"os"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"hawk/internal/text/ascii"
)

const (
	maxFileSize = 64 << 20
	fieldCount  = 7
	exportHint  = "export the cookies in the Netscape format (cookies.txt)"
)

// LoadFile adds the cookies of a Netscape cookie file, less those that have expired. After an error it has added none.
func (j *Jar) LoadFile(path string) error {
	data, err := readFile(path)
	if errors.Is(err, fs.ErrNotExist) && strings.Contains(path, "=") {
		// curl takes the cookies themselves here. They may be secret, so they are not repeated.
		return errors.New("--cookies: no such file; to send a cookie itself, use -H 'Cookie: name=value'")
	}
	if err != nil {
		return fmt.Errorf("--cookies: %w", err)
	}
	list, err := parseFile(data)
	if err != nil {
		return fmt.Errorf("--cookies: %s: %w", path, err)
	}
	now := time.Now()
	for _, c := range list {
		j.add(c, now)
	}
	return nil
}

func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if len(data) > maxFileSize {
		return nil, fmt.Errorf("%s is over %d MiB, too large for a cookie file", path, maxFileSize>>20)
	}
	return data, err
}

// parseFile returns the cookies in a file. Its errors quote nothing, since any part of a damaged line may be a secret.
func parseFile(data []byte) ([]Cookie, error) {
	if bytes.HasPrefix(data, []byte("SQLite format")) {
		return nil, errors.New("this is a browser's own database; " + exportHint)
	}
	text, err := decodeText(data)
	if err != nil {
		return nil, err
	}
	var list []Cookie
	for i, line := range strings.Split(text, "\n") {
		// A byte-order mark starts a later line where two files were joined.
		line, httpOnly := strings.CutPrefix(strings.Trim(line, " \t\u00a0\ufeff\x1a"), "#HttpOnly_")
		if line == "" || line[0] == '#' {
			continue
		}
		c, err := parseLine(line)
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", i+1, err)
		}
		c.HTTPOnly = httpOnly
		list = append(list, c)
	}
	return list, nil
}

// decodeText undoes UTF-16 and gives every line an LF. Other bytes stay as they are, for the server to get them back.
func decodeText(data []byte) (string, error) {
	unmarked := encoding.Nop
	switch bytes.IndexByte(data, 0) {
	case 0:
		unmarked = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case 1:
		unmarked = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	data, _, err := transform.Bytes(unicode.BOMOverride(unmarked.NewDecoder()), data)
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(data)), err
}

// parseLine reads a cookie's fields: domain, whether subdomains share it, path, Secure, expiry, name and value.
func parseLine(line string) (Cookie, error) {
	if strings.ContainsFunc(line, isControl) {
		return Cookie{}, errors.New("it holds a control character; is this a text file?")
	}
	fields := splitFields(line)
	if len(fields) < fieldCount || !isFlag(fields[1]) {
		return Cookie{}, describeOtherFormat(line, len(fields))
	}
	c := Cookie{
		Domain: fileDomain(fields[0]),
		Path:   escapePath(fields[2]),
		Secure: ascii.EqualFold(fields[3], "TRUE"),
		Name:   fields[5],
		Value:  fields[6],
	}
	c.HostOnly = !ascii.EqualFold(fields[1], "TRUE") || !mayShareCookies(c.Domain)
	expires, validExpiry := parseExpiry(fields[4])
	c.Expires = expires
	switch {
	case c.Domain == "" || strings.ContainsAny(c.Domain, "/ \"'"):
		return Cookie{}, errors.New("field 1 must be a domain, such as .example.com")
	case !strings.HasPrefix(c.Path, "/"):
		return Cookie{}, errors.New("field 3 must be a path that starts with /")
	case !isFlag(fields[3]):
		return Cookie{}, errors.New("field 4 (secure) must be TRUE or FALSE")
	case !validExpiry:
		return Cookie{}, errors.New("field 5 (expiry) must be a number of seconds since 1970, or 0")
	case strings.Contains(c.Value, "\t"):
		return Cookie{}, fmt.Errorf("it has more than %d fields; is a line break missing?", fieldCount)
	}
	return c, nil
}

// splitFields splits a line at its tabs or, if an editor or the clipboard has replaced those, at its blanks.
// The last field keeps any separators in it, and an empty one is supplied if it was trimmed away.
func splitFields(line string) []string {
	fields := strings.SplitN(line, "\t", fieldCount)
	for i := range fields {
		fields[i] = trimBlanks(fields[i])
	}
	if len(fields) < fieldCount-1 || !isFlag(fields[1]) || !isFlag(fields[3]) || hasMergedFields(fields) {
		fields = splitAtBlanks(line)
	}
	if len(fields) == fieldCount-1 {
		fields = append(fields, "")
	}
	return fields
}

// hasMergedFields reports whether spaces, and not a tab, seem to part the name of a cookie from its neighbours.
func hasMergedFields(fields []string) bool {
	return len(fields) == fieldCount-1 && strings.Contains(fields[4]+fields[5], " ")
}

func splitAtBlanks(line string) []string {
	const blanks = " \t\u00a0"
	var fields []string
	for len(fields) < fieldCount-1 {
		end := strings.IndexAny(line, blanks)
		if end < 0 {
			break
		}
		fields = append(fields, line[:end])
		line = strings.TrimLeft(line[end:], blanks)
	}
	return append(fields, line)
}

func isFlag(field string) bool {
	return ascii.EqualFold(field, "TRUE") || ascii.EqualFold(field, "FALSE")
}

// describeOtherFormat says why a line with the given number of fields is no cookie.
func describeOtherFormat(line string, fields int) error {
	first, _, _ := strings.Cut(line, " ")
	switch {
	case line[0] == '{' || line[0] == '[':
		return errors.New("this is JSON; " + exportHint)
	case strings.Contains(first, "=") || ascii.Lower(first) == "cookie:" || ascii.Lower(first) == "set-cookie:":
		return errors.New("this is a header; pass it with -H 'Cookie: NAME=VALUE', or " + exportHint)
	case fields < fieldCount:
		return fmt.Errorf("it has %d of the %d fields of a Netscape cookie file "+
			"(domain, subdomains, path, secure, expiry, name, value)", fields, fieldCount)
	}
	return errors.New("field 2 (subdomains) must be TRUE or FALSE; " + exportHint)
}

// fileDomain reads the first field. wget adds a port to it, but cookies do not depend on the port.
func fileDomain(field string) string {
	if host, _, err := net.SplitHostPort(field); err == nil && !strings.Contains(field, "/") {
		field = host
	}
	return strings.TrimSuffix(canonicalDomain(field), ".")
}

// parseExpiry reads seconds since 1970, to which add-ons may add a fraction. For a session cookie it returns the zero
// time: curl writes that as 0, Python as nothing, and browser drivers as -1.
func parseExpiry(field string) (time.Time, bool) {
	if field == "" {
		return time.Time{}, true
	}
	seconds, err := strconv.ParseFloat(field, 64)
	if err != nil || math.IsNaN(seconds) {
		return time.Time{}, false
	}
	if seconds <= 0 {
		return time.Time{}, true
	}
	const farFuture = 1 << 40
	return time.Unix(int64(min(seconds, farFuture)), 0), true
}
