package robots

import (
	"strconv"
	"strings"
)

// A rule is one Allow or Disallow line.
type rule struct {
	normal  pattern // It is for a path in normal form.
	written pattern // It is for the path as it is, so that a rule such as /*% can match part of an escape.
	length  int
	allow   bool
}

// A pattern is literal text with wildcards.
type pattern struct {
	parts    []part // the text around each *
	anchored bool   // It ended with $.
}

// A part is literal text. What a * before it covers decides whether it starts in the path or in the query, and
// escapes have a different normal form in each.
type part struct{ inPath, inQuery string }

func newRule(text string, allow bool) rule {
	text, anchored := strings.CutSuffix(text, "$")
	r := rule{allow: allow, normal: pattern{anchored: anchored}, written: pattern{anchored: anchored}}
	if anchored {
		r.length++
	}
	for literal := range strings.SplitSeq(text, "*") {
		normal := part{normalize(literal, false), normalize(literal, true)}
		r.normal.parts = append(r.normal.parts, normal)
		r.written.parts = append(r.written.parts, part{literal, literal})
		r.length += len(normal.inPath) + 1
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
func (p pattern) matches(path string) bool {
	if !strings.HasPrefix(path, p.parts[0].inPath) {
		return false
	}
	at := len(p.parts[0].inPath)
	rest := p.parts[1:]
	if len(rest) == 0 {
		return !p.anchored || at == len(path)
	}
	query := len(path)
	if mark := strings.IndexByte(path, '?'); mark >= 0 {
		query = mark + 1
	}
	for i, part := range rest {
		if p.anchored && i == len(rest)-1 {
			return part.ends(path, at, query)
		}
		at = part.endOfFirst(path, at, query)
		if at < 0 {
			return false
		}
	}
	return true
}

// endOfFirst returns where the first p in path[from:] ends, or -1. The query starts at path[query].
func (p part) endOfFirst(path string, from, query int) int {
	if from < query {
		if i := strings.Index(path[from:], p.inPath); i >= 0 && from+i < query {
			return from + i + len(p.inPath)
		}
		from = query
	}
	if i := strings.Index(path[from:], p.inQuery); i >= 0 {
		return from + i + len(p.inQuery)
	}
	return -1
}

// ends reports whether path[from:] ends with p. The query starts at path[query].
func (p part) ends(path string, from, query int) bool {
	return strings.HasSuffix(path[from:], p.inPath) && len(path)-len(p.inPath) < query ||
		strings.HasSuffix(path[max(from, query):], p.inQuery)
}

// normalize gives equivalent spellings one form. An unreserved character is bare. A reserved one stays as it was
// written, since %2F is not / in a path; but in a query both spell the same. All others, and the wildcards, are
// encoded. inQuery says whether s starts in a query.
func normalize(s string, inQuery bool) string {
	const hex = "0123456789ABCDEF"
	var b strings.Builder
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
