package page

import (
	"strings"

	"golang.org/x/net/html"
)

// TextAfter gives the text that follows e on its line, tidied as by Text. It ends at a line break, at the edge of a
// block, and at the next element of e's tag, so that reading what follows each of many labels takes linear time.
func (e Element) TextAfter() string {
	if e.node == nil {
		return ""
	}
	t := e.tree
	r := valueReader{textReader: newTextReader(t), label: e.node}
	for n := e.node.Parent; n != nil && !r.preformatted; n = n.Parent {
		r.preformatted = t.layoutOf(n) == preformatted
	}
	// The line goes on past the end of an inline parent or a cell.
	for n := e.node; r.read(n.NextSibling) && n.Parent != nil; n = n.Parent {
		if t.endsLine(n.Parent) || t.isHidden(n.Parent) {
			break
		}
		r.gap = r.gap || t.layoutOf(n.Parent) == cell
	}
	return r.finish()
}

func (t *tree) endsLine(n *html.Node) bool {
	layout := t.layoutOf(n)
	return layout != inline && layout != cell
}

// A valueReader gathers the text after a label.
type valueReader struct {
	*textReader
	label        *html.Node
	preformatted bool
}

// read adds the text of first and its later siblings, and reports whether the value goes on after them.
func (r valueReader) read(first *html.Node) bool {
	for n := first; n != nil; n = n.NextSibling {
		if n.Type == html.TextNode && !r.readText(n.Data) || n.Type == html.ElementNode && !r.readElement(n) {
			return false
		}
	}
	return true
}

func (r valueReader) readText(text string) bool {
	ended := false
	if r.preformatted {
		text, _, ended = strings.Cut(text, "\n")
	}
	r.collapse(text)
	return !ended
}

func (r valueReader) readElement(n *html.Node) bool {
	isLabel := r.label.Type == html.ElementNode && n.Data == r.label.Data
	if r.tree.isHidden(n) {
		return !isLabel || !r.tree.isHidden(r.label) // A hidden label ends only the value of another such.
	}
	if isLabel || r.tree.endsLine(n) {
		return false
	}
	if isFormula(n) {
		r.formula(n)
		return true
	}
	isCell := r.tree.layoutOf(n) == cell
	r.gap = r.gap || isCell
	more := r.read(r.tree.firstChild(n))
	r.gap = r.gap || isCell
	return more
}
