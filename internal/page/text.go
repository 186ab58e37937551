package page

import (
	"bytes"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// Text gives what a reader sees of the element, on one line. Of a script it gives the source, and of an attribute,
// a text node or a comment the value as it is.
func (e Element) Text() string {
	if value, ok := e.Value(); ok {
		return value
	}
	switch {
	case e.node == nil:
		return ""
	case e.isScript():
		return e.RawText()
	}
	return e.tree.text(e.node)
}

// text gives what a reader sees inside n.
func (t *tree) text(n *html.Node) string {
	first := t.firstChild(n)
	if first != nil && first.NextSibling == nil && first.Type == html.TextNode && isTidy(first.Data) {
		return strings.Clone(first.Data)
	}
	r := newTextReader(t)
	r.inside(n)
	return r.finish()
}

// Lines gives the text split at line breaks and blocks, without empty lines. Preformatted text
// keeps its lines as they are, but for white space at their ends.
func (e Element) Lines() []string {
	if e.node == nil {
		return nil
	}
	if _, ok := e.Value(); ok || e.isScript() {
		return e.PreformattedLines()
	}
	return e.lines(e.tree.spacingWithin(e.node))
}

// PreformattedLines gives what Lines would if e were a <pre>.
func (e Element) PreformattedLines() []string { return e.lines(AllKept) }

func (e Element) lines(spacing Spacing) []string {
	r := newTextReader(e.tree)
	r.splitLines = true
	r.spacing = spacing
	if value, ok := e.Value(); ok {
		r.keepLines(value)
	} else {
		r.inside(e.node)
	}
	r.endBlock()
	lines := r.lines
	r.finish()
	return lines
}

// OwnText gives the text directly inside the element, tidied as by Text.
func (e Element) OwnText() string {
	if e.node == nil {
		return ""
	}
	r := newTextReader(e.tree)
	if value, ok := e.Value(); ok {
		r.collapse(value)
		return r.finish()
	}
	for n := e.tree.firstChild(e.node); n != nil; n = n.NextSibling {
		if n.Type == html.TextNode {
			r.collapse(n.Data)
		} else if n.Type == html.ElementNode && e.tree.layoutOf(n) != inline && !e.tree.isHidden(n) {
			r.gap = true
		}
	}
	return r.finish()
}

// RawText gives the DOM's textContent.
func (e Element) RawText() string {
	if e.node == nil {
		return ""
	}
	if value, ok := e.Value(); ok {
		return value
	}
	r := newTextReader(e.tree)
	r.raw(e.node)
	return r.finish()
}

func (e Element) isScript() bool { return e.node.DataAtom == atom.Script && !e.tree.isXML() }

// isTidy reports whether collapsing the white space in s is sure to change nothing.
func isTidy(s string) bool {
	afterSpace := true
	for _, r := range s {
		isSpace := r <= ' ' || r >= utf8.RuneSelf && unicode.IsSpace(r)
		if isSpace && (afterSpace || r != ' ') {
			return false
		}
		afterSpace = isSpace
	}
	return !afterSpace
}

// A textReader gathers the text of a subtree.
type textReader struct {
	tree         *tree
	line         []byte
	gap          bool // a space is due before the next word
	afterFormula bool

	splitLines bool
	lines      []string
	spacing    Spacing
	afterBlock bool // nothing has followed the end of a block in preformatted text
	blockStart int  // the first of lines that belongs to the current block
}

// textReaders lets a call allocate only its result.
var textReaders sync.Pool

func newTextReader(t *tree) *textReader {
	r, ok := textReaders.Get().(*textReader)
	if !ok {
		r = new(textReader)
	}
	r.tree = t
	return r
}

// finish gives the current line, and returns r to the pool.
func (r *textReader) finish() string {
	const maxKept = 1 << 20
	text := string(r.line)
	if cap(r.line) <= maxKept {
		*r = textReader{line: r.line[:0]}
		textReaders.Put(r)
	}
	return text
}

// raw adds every text node below parent as it is.
func (r *textReader) raw(parent *html.Node) {
	for n := r.tree.firstChild(parent); n != nil; n = n.NextSibling {
		if n.Type == html.TextNode {
			r.line = append(r.line, n.Data...)
		} else {
			r.raw(n)
		}
	}
}

// inside adds what a reader sees of n, even if n itself is hidden.
func (r *textReader) inside(n *html.Node) {
	if isFormula(n) {
		r.collapse(formulaText(n))
	} else {
		r.content(n)
	}
}

// content adds what a reader sees below parent.
func (r *textReader) content(parent *html.Node) {
	for n := r.tree.firstChild(parent); n != nil; n = n.NextSibling {
		switch {
		case n.Type == html.TextNode && r.spacing == Collapsed:
			r.collapse(n.Data)
		case n.Type == html.TextNode:
			r.keepLines(n.Data)
		case n.Type != html.ElementNode:
		case r.tree.isHidden(n):
			if isTeXScript(n) && isFormula(n) {
				r.formula(n)
			}
		case isFormula(n):
			r.formula(n)
		case !isAuxiliary(n):
			r.element(n)
		}
	}
}

// formula adds one, apart from any digit beside it.
func (r *textReader) formula(n *html.Node) {
	isBlock := n.DataAtom == atom.Div || holds(n, func(n *html.Node) bool { return nodeAttr(n, "display") == "block" })
	r.gap = r.gap || isBlock || len(r.line) > 0 && unicode.IsDigit(rune(r.line[len(r.line)-1]))
	r.collapse(formulaText(n))
	r.afterFormula = true
	r.gap = r.gap || isBlock
}

func (r *textReader) element(n *html.Node) {
	layout := r.tree.layoutOf(n)
	if !r.splitLines {
		r.gap = r.gap || layout != inline
		r.content(n)
		r.gap = r.gap || layout != inline
		return
	}
	r.edge(layout)
	outer := r.spacing
	r.spacing = r.tree.spacingOf(n, outer)
	r.afterBlock = r.afterBlock && layout == inline
	r.content(n) // in XML, an unclosed <br> holds what follows it
	r.spacing = outer
	if layout != lineBreak {
		r.edge(layout)
	}
}

// edge marks the start or the end of an element.
func (r *textReader) edge(layout layout) {
	switch {
	case layout == inline:
	case layout == cell:
		r.gap = true
	case layout == lineBreak:
		r.endLine()
	case r.spacing != AllKept:
		r.endBlock()
	default: // Highlighters make a block of each line, and the empty lines among them count.
		if len(r.line) > 0 {
			r.endLine()
		}
		r.afterBlock = true
	}
}

// collapse adds the words of text, with one space for each run of white space between words.
func (r *textReader) collapse(text string) {
	start := 0
	for i, c := range text {
		if c > ' ' && c < utf8.RuneSelf {
			continue
		}
		isSingle := c == ' ' && i > start && i+1 < len(text) && text[i+1] > ' ' && text[i+1] < utf8.RuneSelf
		if !isSingle && unicode.IsSpace(c) {
			r.add(text[start:i])
			r.gap = true
			start = i + utf8.RuneLen(c)
		}
	}
	r.add(text[start:])
}

// keepLines adds text whose lines are kept, and perhaps its spaces.
func (r *textReader) keepLines(text string) {
	if r.afterBlock && strings.Trim(text, " \t\n") == "" {
		return // It only lays the markup out.
	}
	for more := true; more; {
		var line string
		line, text, more = strings.Cut(text, "\n")
		if r.spacing == AllKept {
			r.add(strings.ReplaceAll(line, "\u00A0", " "))
		} else {
			r.collapse(line)
		}
		if more {
			r.endLine()
		}
	}
}

func (r *textReader) add(text string) {
	if text == "" {
		return
	}
	if (r.gap || r.afterFormula && unicode.IsDigit(rune(text[0]))) && len(r.line) > 0 {
		r.line = append(r.line, ' ')
	}
	r.line = append(r.line, text...)
	r.gap = false
	r.afterFormula = false
	r.afterBlock = false
}

// endLine moves the current line to the list. An empty one is kept only below other lines of a preformatted block.
func (r *textReader) endLine() {
	line := bytes.TrimRightFunc(r.line, unicode.IsSpace)
	if len(line) > 0 || r.spacing == AllKept && len(r.lines) > r.blockStart {
		r.lines = append(r.lines, string(line))
	}
	r.line = r.line[:0]
}

// endBlock ends the line, and drops the empty lines at the end of the block.
func (r *textReader) endBlock() {
	r.endLine()
	for len(r.lines) > r.blockStart && r.lines[len(r.lines)-1] == "" {
		r.lines = r.lines[:len(r.lines)-1]
	}
	r.blockStart = len(r.lines)
}
