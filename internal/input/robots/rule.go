package robots

import (
	"strconv"
	"strings"
)

type rule struct {
	parts    []string // the literal text around each *
	anchored bool     // it ended with $
	length   int
	allow    bool
}

func newRule(pattern string, allow bool) rule {
	r := rule{allow: allow}
	pattern, r.anchored = strings.CutSuffix(pattern, "$")
	if r.anchored {
		r.length++
	}
	for part := range strings.SplitSeq(pattern, "*") {
		part = normalize(part)
		r.parts = append(r.parts, part)
		r.length += len(part) + 1
	}
	return r
}

// rank puts a longer rule above a shorter, and allow above a disallow of the same length.
func (r rule) rank() int {
	if r.allow {
		return 2*r.length + 1
	}
	return 2 * r.length
}

// matches takes the earliest place for each part, which leaves the most room for the rest, so it never backtracks.
func (r rule) matches(path string) bool {
	path, ok := strings.CutPrefix(path, r.parts[0])
	rest := r.parts[1:]
	if ok && r.anchored {
		if len(rest) == 0 {
			return path == ""
		}
		path, ok = strings.CutSuffix(path, rest[len(rest)-1])
		rest = rest[:len(rest)-1]
	}
	for i := 0; ok && i < len(rest); i++ {
		_, path, ok = strings.Cut(path, rest[i])
	}
	return ok
}

// normalize gives equivalent spellings one form. An unreserved character is bare. A reserved one stays as it was
// written, since %2F is not / in a path; but in a query both spell the same. All others, and the wildcards, are
// encoded.
func normalize(s string) string {
	const hex = "0123456789ABCDEF"
	var b strings.Builder
	inQuery := false
	for i := 0; i < len(s); i++ {
		c := s[i]
		encoded := false
		if c == '%' && i+2 < len(s) {
			if n, err := strconv.ParseUint(s[i+1:i+3], 16, 8); err == nil {
				c = byte(n)
				encoded = true
				i += 2
			}
		}
		unreserved := isLetter(rune(c)) || '0' <= c && c <= '9' || strings.IndexByte("-._~", c) >= 0
		reserved := strings.IndexByte(":/?@!&'()+,;=[]", c) >= 0
		if unreserved || reserved && (!encoded || inQuery && strings.IndexByte("&=+", c) < 0) {
			b.WriteByte(c)
		} else {
			b.Write([]byte{'%', hex[c>>4], hex[c&15]})
		}
		inQuery = inQuery || c == '?' && !encoded
	}
	return b.String()
}
