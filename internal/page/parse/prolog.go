package parse

import (
	"strings"

	"hawk/internal/text/ascii"
)

const space = " \t\n\f\r"

// A prolog is what comes before the first start tag of a page.
type prolog struct {
	xmlDeclaration           bool
	doctypeStart, doctypeEnd int // both 0 if there is no doctype that counts
	tagStart                 int
	tag                      string // in lower case; "" if there is no start tag
	afterText                bool   // there is text before the tag
}

func readProlog(text string) prolog {
	var p prolog
	for at := 0; ; {
		gap := strings.IndexByte(text[at:], '<')
		if gap < 0 {
			return p
		}
		p.afterText = p.afterText || strings.Trim(text[at:at+gap], space) != ""
		at += gap
		rest := text[at:]
		switch {
		case strings.HasPrefix(rest, "<!--"):
			at += 2 + through(rest[2:], "-->")
		case ascii.HasPrefixFold(rest, "<!doctype") && p.doctypeEnd == 0 && !p.afterText:
			p.doctypeStart = at
			p.doctypeEnd = at + through(rest, ">")
			at += doctypeLength(rest)
		case strings.HasPrefix(rest, "<?"), strings.HasPrefix(rest, "<!"):
			end := through(rest, ">")
			if !p.afterText && startsWithName(rest[2:], "xml") && strings.Contains(rest[:end], "version") {
				// Without a version, it is PHP's trick for declaring the encoding of an HTML page.
				p.xmlDeclaration = true
			}
			at += end
		case len(rest) > 1 && startsName(rest[1]):
			p.tagStart = at
			p.tag = strings.ToLower(rest[1 : 1+nameLength(rest[1:])])
			return p
		default:
			p.afterText = true
			at++
		}
	}
}

func (p prolog) doctype(text string) string { return text[p.doctypeStart:p.doctypeEnd] }

func (p prolog) hasHTMLDoctype(text string) bool {
	return p.doctypeEnd > 0 && startsWithName(strings.TrimLeft(text[p.doctypeStart+len("<!doctype"):], space), "html")
}

// withTable opens a table before the row or cell that a fragment starts with, which the parser would ignore.
func withTable(text string) string {
	switch p := readProlog(text); p.tag {
	case "tr", "td", "th", "tbody", "thead", "tfoot", "caption", "colgroup", "col":
		return text[:p.tagStart] + "<table>" + text[p.tagStart:]
	}
	return text
}

// doctypeLength gives the length of the doctype that starts s, with any internal subset.
func doctypeLength(s string) int {
	open := strings.IndexAny(s, "[>")
	if open < 0 || s[open] == '>' {
		return through(s, ">")
	}
	for at := open; at < len(s); at++ {
		switch {
		case s[at] == '<':
			at += declarationLength(s[at:]) - 1
		case s[at] == ']':
			return at + through(s[at:], ">")
		}
	}
	return len(s)
}

// through gives the length of s up to and including end, or of all of s if end is not there.
func through(s, end string) int {
	if i := strings.Index(s, end); i >= 0 {
		return i + len(end)
	}
	return len(s)
}

func startsWithName(s, name string) bool {
	return len(s) > len(name) && endsName(s[len(name)]) && ascii.HasPrefixFold(s, name)
}

func startsName(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' || c >= 0x80 }

func endsName(c byte) bool { return c <= ' ' || c == '>' || c == '/' }

func nameLength(s string) int {
	n := 0
	for n < len(s) && !endsName(s[n]) {
		n++
	}
	return n
}
