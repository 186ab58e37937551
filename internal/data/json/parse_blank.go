package json

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// An htmlComment is a way to read "<!--". Pages put it around the data, and also around remarks.
type htmlComment uint8

const (
	hidesNothing htmlComment = iota
	hidesToClose             // as in HTML
	hidesLine                // as in JavaScript
)

// skipBlanks steps over white space, comments, and the marks that hide a script from other parsers.
func (p *parser) skipBlanks() {
	for p.at < len(p.text) {
		n := p.blankLength()
		if n == 0 {
			return
		}
		p.at += n
	}
}

// blankLength returns the length of the one blank that comes next, or 0.
func (p *parser) blankLength() int {
	rest := p.rest()
	switch rest[0] {
	case ' ', '\n':
		return 1
	case '/':
		return p.commentLength()
	case '<', '-', ']':
		return p.markLength()
	}
	if r, size := utf8.DecodeRuneInString(rest); unicode.IsSpace(r) || r == '\ufeff' {
		return size
	}
	return 0
}

func (p *parser) commentLength() int {
	rest := p.rest()
	if strings.HasPrefix(rest, "//") {
		return lengthThrough(rest, "\n")
	}
	if body, ok := strings.CutPrefix(rest, "/*"); ok && !p.noCommentEnd {
		if end := strings.Index(body, "*/"); end >= 0 {
			return end + len("/**/")
		}
		p.noCommentEnd = true
	}
	return 0
}

func (p *parser) markLength() int {
	rest := p.rest()
	if strings.HasPrefix(rest, "<!--") {
		switch p.htmlComment {
		case hidesToClose:
			return lengthThrough(rest, "-->")
		case hidesLine:
			return lengthThrough(rest, "\n")
		}
	}
	for _, mark := range [...]string{"<!--", "-->", "<![CDATA[", "]]>"} {
		if strings.HasPrefix(rest, mark) {
			return len(mark)
		}
	}
	return 0
}

// lengthThrough returns the length of s up to and including the first end, or all of it if there is none.
func lengthThrough(s, end string) int {
	_, after, _ := strings.Cut(s, end)
	return len(s) - len(after)
}
