package page

import (
	"iter"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"hawk/internal/text/ascii"
)

// An element with more attributes gets an index, so that reading them all by name is not quadratic.
const maxScannedAttrs = 64

// Attr gives the value of an attribute, named with its prefix if it has one. Only in XML does the
// case of name matter. A node that has a Value has one attribute: that value, under its Tag.
func (e Element) Attr(name string) (string, bool) {
	if e.node == nil {
		return "", false
	}
	if value, ok := e.Value(); ok {
		if e.tree.attrKey(name) != e.tree.attrKey(e.Tag()) {
			return "", false
		}
		return value, true
	}
	if len(e.node.Attr) > maxScannedAttrs {
		value, ok := e.tree.attrIndex(e.node)[e.tree.attrKey(name)]
		return strings.Clone(value), ok
	}
	for i := range e.node.Attr {
		a := &e.node.Attr[i]
		if key := attrName(a); key == name || !e.tree.isXML() && ascii.EqualFold(key, name) {
			return strings.Clone(a.Val), true
		}
	}
	return "", false
}

// Attrs yields each attribute's name and value.
func (e Element) Attrs() iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		if e.node == nil {
			return
		}
		if value, ok := e.Value(); ok {
			yield(e.Tag(), value)
			return
		}
		for i := range e.node.Attr {
			a := &e.node.Attr[i]
			if !yield(strings.Clone(attrName(a)), strings.Clone(a.Val)) {
				return
			}
		}
	}
}

func attrName(a *html.Attribute) string {
	if a.Namespace == "" {
		return a.Key
	}
	return a.Namespace + ":" + a.Key
}

func (t *tree) attrIndex(n *html.Node) map[string]string {
	index := t.attrIndexes[n]
	if index != nil {
		return index
	}
	index = make(map[string]string, len(n.Attr))
	for _, a := range slices.Backward(n.Attr) { // the first of a name wins
		index[t.attrKey(attrName(&a))] = a.Val
	}
	if t.attrIndexes == nil {
		t.attrIndexes = map[*html.Node]map[string]string{}
	}
	t.attrIndexes[n] = index
	return index
}

func (t *tree) attrKey(name string) string {
	if t.isXML() {
		return name
	}
	return ascii.Lower(name)
}
