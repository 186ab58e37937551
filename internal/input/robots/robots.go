// Package robots reads robots.txt as RFC 9309 defines it.
//
// Parse keeps the rules that apply to one crawler, and Rules.Allows judges a path by the longest rule that matches it.
// Fetching the file, and what its status code means, is the caller's business.
package robots

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// MaxSize is how much of a file is parsed, the least that the RFC allows.
const MaxSize = 500 << 10

// Rules are the rules for one crawler. The zero value allows everything.
type Rules struct {
	rules []rule // the one that wins comes first
}

type rule struct {
	parts    []string // the literal text around each *
	anchored bool     // it ended with $
	length   int
	allow    bool
}

// Parse returns the rules of every group that names product or, if none does, of every group for *.
func Parse(file, product string) Rules {
	if len(file) > MaxSize { // half a rule could mean something else, so it goes too
		file = file[:strings.LastIndexAny(file[:MaxSize+1], "\r\n")+1]
	}
	var own, general []rule
	var named, forUs, forAll, inRules bool
	for line := range strings.FieldsFuncSeq(strings.TrimPrefix(file, "\ufeff"), func(c rune) bool { return c == '\r' || c == '\n' }) {
		line, _, _ = strings.Cut(line, "#")
		key, value, ok := strings.Cut(line, ":")
		if !ok {
			continue
		}
		value = strings.Trim(value, " \t")
		switch key = strings.ToLower(strings.Trim(key, " \t")); key {
		case "user-agent":
			if inRules {
				forUs, forAll, inRules = false, false, false
			}
			forAll = forAll || value == "*"
			forUs = forUs || strings.EqualFold(productToken(value), product)
			named = named || forUs
		case "allow", "disallow":
			inRules = true
			if value != "" && forUs {
				own = append(own, newRule(value, key == "allow"))
			} else if value != "" && forAll {
				general = append(general, newRule(value, key == "allow"))
			}
		}
	}
	if !named {
		own = general
	}
	slices.SortFunc(own, func(a, b rule) int { return cmp.Compare(b.rank(), a.rank()) })
	return Rules{own}
}

// productToken cuts "hawk/1.0" down to "hawk".
func productToken(agent string) string {
	rest := strings.TrimLeftFunc(agent, func(c rune) bool { return isLetter(c) || c == '-' || c == '_' })
	return agent[:len(agent)-len(rest)]
}

func newRule(pattern string, allow bool) rule {
	r := rule{allow: allow}
	if pattern, r.anchored = strings.CutSuffix(pattern, "$"); r.anchored {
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

// Allows reports whether the crawler may fetch path, which includes any query and may be percent-encoded.
func (r Rules) Allows(path string) bool {
	if path = normalize(path); path == "/robots.txt" {
		return true
	}
	for _, rule := range r.rules {
		if rule.matches(path) {
			return rule.allow
		}
	}
	return true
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

// normalize gives equivalent spellings one form. An unreserved character is bare. A reserved one stays as it was written,
// since %2F is not / in a path; but in a query both spell the same. All others, and the wildcards, are encoded.
func normalize(s string) string {
	const hex = "0123456789ABCDEF"
	var b strings.Builder
	inQuery := false
	for i := 0; i < len(s); i++ {
		c, encoded := s[i], false
		if c == '%' && i+2 < len(s) {
			if n, err := strconv.ParseUint(s[i+1:i+3], 16, 8); err == nil {
				c, encoded, i = byte(n), true, i+2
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

func isLetter(c rune) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' }
