package parse

import (
	"slices"
	"strings"

	"golang.org/x/net/html"

	"hawk/internal/text/ascii"
)

// A Prescan tells what the tree of an HTML page cannot hold, by searching its text, which is quicker than parsing.
// It says "may" whenever it is in doubt.
type Prescan struct {
	text    string
	misses  int
	spelled *[0x80]bool // the characters, in lower case, that text writes as references; found on first use
}

// maxMisses bounds the searches that read the whole text, so that many selectors cost little more than one.
const maxMisses = 4

// NewPrescan returns the prescan of text.
func NewPrescan(text string) *Prescan { return &Prescan{text: text} }

// MayHaveTag reports whether the tree may hold an element of that name, which is in lower case.
func (s *Prescan) MayHaveTag(name string) bool {
	switch name {
	case "html", "head", "body", "tbody", "tr", "colgroup", "p", "br", "img":
		return true // The parser makes these up, or makes them from other tags.
	case "table":
		if readProlog(s.text).startsInTable() {
			return true
		}
	}
	return s.mayContain("<" + name)
}

// MayHaveWord reports whether the value of an attribute may hold word, in any case.
func (s *Prescan) MayHaveWord(word string) bool {
	if s.mayContain(word) {
		return true
	}
	if s.spelled == nil {
		s.spelled = spelledAsReferences(s.text)
	}
	return strings.ContainsFunc(ascii.Lower(word), func(r rune) bool { return s.spelled[r] })
}

func (s *Prescan) mayContain(part string) bool {
	if s.misses == maxMisses || !isSearchable(part) || containsFold(s.text, part) {
		return true
	}
	s.misses++
	return false
}

// isSearchable reports whether s is printable ASCII, which the parser makes of
// nothing but itself and references, and of a length that is quick to look for.
func isSearchable(s string) bool {
	return 2 <= len(s) && len(s) <= 100 && !strings.ContainsFunc(s, func(r rune) bool { return r <= ' ' || r > '~' })
}

// containsFold reports whether text holds part, in any case. It looks for each way to write the first two bytes, since
// strings.Index is far quicker than a loop.
func containsFold(text, part string) bool {
	lower, upper := strings.ToLower(part[:2]), strings.ToUpper(part[:2])
	starts := []string{lower, lower[:1] + upper[1:], upper[:1] + lower[1:], upper}
	for i, start := range starts {
		if slices.Contains(starts[:i], start) {
			continue
		}
		for rest := text; ; rest = rest[1:] {
			at := strings.Index(rest, start)
			if at < 0 {
				break
			}
			rest = rest[at:]
			if ascii.HasPrefixFold(rest, part) {
				return true
			}
		}
	}
	return false
}

// spelledAsReferences finds the ASCII characters, in lower case, that text writes as character references.
func spelledAsReferences(text string) *[0x80]bool {
	var spelled [0x80]bool
	inReference := func(r rune) bool { return r == '#' || '0' <= r && r <= '9' || 'a' <= r|0x20 && r|0x20 <= 'z' }
	for {
		at := strings.IndexByte(text, '&')
		if at < 0 {
			return &spelled
		}
		rest := strings.TrimPrefix(strings.TrimLeftFunc(text[at+1:], inReference), ";")
		reference := text[at : len(text)-len(rest)]
		// Any letters after a reference with no semicolon come through too, and only add to the doubt.
		if decoded := html.UnescapeString(reference); decoded != reference {
			for _, c := range []byte(decoded) {
				if c < 0x80 {
					spelled[ascii.LowerByte(c)] = true
				}
			}
		}
		text = rest
	}
}
