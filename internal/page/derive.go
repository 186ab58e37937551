package page

// This file holds what the packages that interpret a whole page need: markdown, article and metadata.

import (
	"iter"

	"golang.org/x/net/html"
)

// Derive gives the result of compute, which is called once for each key while d keeps its tree. A key is a value of
// a private type, as in package context.
func Derive[T any](d *Document, key any, compute func(*Document) T) T {
	t := d.parsed()
	if result, ok := t.derived[key]; ok {
		return result.(T)
	}
	result := compute(d)
	if t.derived == nil {
		t.derived = map[any]any{}
	}
	t.derived[key] = result
	return result
}

// FirstReport reports whether this is the first call for d with that key, so that a fault of a page is told once.
func (d *Document) FirstReport(key string) bool {
	if d.reported[key] {
		return false
	}
	if d.reported == nil {
		d.reported = map[string]bool{}
	}
	d.reported[key] = true
	return true
}

// ForgetReports undoes every call of [Document.FirstReport], for when those reports have reached nobody.
func (d *Document) ForgetReports() { d.reported = nil }

// Adopt gives the element of d whose node is root, which has no parent and must not be changed again.
func (d *Document) Adopt(root *html.Node) Element {
	return d.newTree(root, d.parsed().mode).element(root)
}

// Content yields the child elements and text nodes of e.
func (e Element) Content() iter.Seq[Element] {
	return func(yield func(Element) bool) {
		if !e.isParent() {
			return
		}
		for n := e.tree.firstChild(e.node); n != nil; n = n.NextSibling {
			if (n.Type == html.ElementNode || n.Type == html.TextNode) && !yield(Element{tree: e.tree, node: n}) {
				return
			}
		}
	}
}

// Elements yields all the elements of d, in order.
func (d *Document) Elements() iter.Seq[Element] {
	t := d.parsed()
	return Element{tree: t, node: t.root}.Descendants()
}

// Descendants yields the elements below e, in document order.
func (e Element) Descendants() iter.Seq[Element] {
	return func(yield func(Element) bool) {
		if e.isParent() {
			e.tree.yieldDescendants(e.node, yield)
		}
	}
}

func (t *tree) yieldDescendants(parent *html.Node, yield func(Element) bool) bool {
	for n := nextElement(t.firstChild(parent)); n != nil; n = nextElement(n.NextSibling) {
		if !yield(Element{tree: t, node: n}) || !t.yieldDescendants(n, yield) {
			return false
		}
	}
	return true
}

// Cells gives a table's cells where Rows gives their text, but without the columns in which no cell starts. A slot
// that no cell reaches holds the absent element. If the table has more than maxSlots slots, ok is false.
func (e Element) Cells(maxSlots int) (rows [][]Element, ok bool) {
	g, err := e.grid(visibleRows)
	if err != nil {
		return nil, false
	}
	starts := make([]bool, g.width)
	for _, row := range g.rows {
		for _, c := range row.cells {
			starts[c.column] = true
		}
	}
	var columns []int
	for x := range starts {
		if starts[x] {
			columns = append(columns, x)
		}
	}
	if len(columns)*len(g.rows) > maxSlots {
		return nil, false
	}
	cellAt := func(r gridRow, i int) Element { return e.tree.element(r.at(columns[i]).node) }
	return mapSlots(g.rows, len(columns), cellAt), true
}
