package markdown

import (
	"slices"
	"strings"
	"unicode"

	"github.com/JohannesKaufmann/html-to-markdown/v2/marker"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page"
)

func (c *copier) addMarked(e page.Element, m mark) { c.withMark(m, func() { c.addContent(e) }) }

// withMark calls add with m in force, unless a mark of its kind is already. Code takes no marks within it, so a link
// inside code goes around it.
func (c *copier) withMark(m mark, add func()) {
	if c.hasMark(m.tag) || c.hasMark(atom.Code) && m.tag != atom.A {
		add()
		return
	}
	at := len(c.marks)
	if c.hasMark(atom.Code) {
		at--
	}
	c.closeMarks(at)
	c.marks = slices.Insert(c.marks, at, m)
	add()
	c.closeMarks(at)
	c.marks = slices.Delete(c.marks, at, at+1)
}

func (c *copier) hasMark(tag atom.Atom) bool {
	return slices.ContainsFunc(c.marks, func(m mark) bool { return m.tag == tag })
}

// addRaised keeps the tags of a power or an index, without which ten squared would read as 102. The brackets of a
// link set a footnote's number off well enough.
func (c *copier) addRaised(e page.Element) {
	if c.hasMark(atom.A) || slices.ContainsFunc(e.Children(), func(e page.Element) bool { return e.Tag() == "a" }) {
		c.addContent(e)
	} else {
		c.addMarked(e, mark{tag: e.Node().DataAtom})
	}
}

func (c *copier) addLink(e page.Element) {
	if strings.HasPrefix(attr(e, "href"), "#") && e.OwnText() == "¶" {
		return // Manuals show this link to a heading only under the pointer.
	}
	if href := address(e, attr(e, "href")); href != "" {
		c.addMarked(e, mark{tag: atom.A, href: href})
	} else {
		c.addContent(e)
	}
}

func (c *copier) addImage(e page.Element) {
	src := imageAddress(e)
	// A lazy image is often followed by its twin in a <noscript>.
	if src == "" || src == c.lastImage && e.Parent().Tag() == "noscript" || c.hasMark(atom.Code) {
		return
	}
	c.startWord()
	c.flush()
	img := appendElement(c.innermost(), atom.Img)
	setAttr(img, "src", src)
	setAttr(img, "alt", withoutControls(strings.Join(strings.Fields(attr(e, "alt")), " ")))
	c.lastImage = src
	c.size += len(src) + len(attr(e, "alt"))
}

func (c *copier) addText(text string) {
	for _, r := range text {
		switch {
		case unicode.IsSpace(r):
			c.gap = max(c.gap, space)
		case isControl(r):
		default:
			c.startWord()
			if r == '|' && c.hasMark(atom.Code) && isCell(c.line) {
				c.text = append(c.text, '\\') // Even in code, a bare pipe would end the cell.
			}
			c.text = append(c.text, string(r)...)
			c.lastImage = ""
			c.size++
		}
	}
}

// addBreak adds a <br>. Two in a row end the paragraph.
func (c *copier) addBreak() {
	if c.gap == lineBreak {
		c.endLine()
	} else {
		c.gap = lineBreak
	}
}

// startWord opens the paragraph and the marks that the next word needs, after the gap that is due.
func (c *copier) startWord() {
	if c.line == nil {
		c.line = appendElement(c.block, atom.P)
	}
	isFirst := c.line.FirstChild == nil && len(c.text) == 0
	switch {
	case c.gap == noGap || isFirst:
	case c.gap == space || c.fixed && !isCell(c.line):
		c.text = append(c.text, ' ')
	default:
		c.flush()
		c.closeMarks(0)
		appendElement(c.line, atom.Br)
	}
	c.gap = noGap
	for _, m := range c.marks[len(c.opened):] {
		c.flush()
		c.opened = append(c.opened, openMark(c.innermost(), m))
		c.size += len(m.href) + 1
	}
}

func openMark(parent *html.Node, m mark) *html.Node {
	// The delimiters of two like marks in a row would run together.
	if last := parent.LastChild; last != nil && last.DataAtom == m.tag && nodeAttr(last, "href") == m.href {
		return last
	}
	n := appendElement(parent, m.tag)
	if m.href != "" {
		setAttr(n, "href", m.href)
	}
	return n
}

// closeMarks closes all but the first keep of the open marks.
func (c *copier) closeMarks(keep int) {
	if keep < len(c.opened) {
		c.flush()
		c.opened = c.opened[:keep]
	}
}

// endLine ends the paragraph, or within a heading or a cell asks for a line break.
func (c *copier) endLine() {
	c.gap = lineBreak
	if !c.fixed {
		c.flush()
		c.closeMarks(0)
		c.line = nil
	}
}

func (c *copier) flush() {
	if len(c.text) > 0 {
		c.innermost().AppendChild(&html.Node{Type: html.TextNode, Data: string(c.text)})
		c.text = c.text[:0]
	}
}

func (c *copier) innermost() *html.Node {
	if len(c.opened) > 0 {
		return c.opened[len(c.opened)-1]
	}
	return c.line
}

// isControl reports whether r is a character that a reader does not see, and that a terminal or the library would
// take as a command.
func isControl(r rune) bool {
	return unicode.IsControl(r) && r != '\n' && r != '\t' || r == marker.MarkerCodeBlockNewline
}

func withoutControls(text string) string {
	return strings.Map(func(r rune) rune {
		if isControl(r) {
			return -1
		}
		return r
	}, text)
}
