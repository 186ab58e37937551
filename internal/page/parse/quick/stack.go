package quick

import (
	"slices"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page/parse/category"
)

// An element is an entry in the stack of open elements.
type element struct {
	node    *html.Node
	tag     atom.Atom // 0 for SVG and MathML, so that they are never taken for HTML
	is      category.Set
	foreign bool

	// inParagraph says that the stack up to here has a p element in button scope, which every block asks. It cannot go
	// stale: neither a p nor a limit of that scope is ever taken from the middle of the stack.
	inParagraph bool
}

// These are indexes in the stack. Below them is the document, whose index, 0, also stands for "none".
const (
	htmlIndex = 1
	bodyIndex = 2
)

func (b *builder) current() *element { return &b.open[len(b.open)-1] }

func (b *builder) push(n *html.Node, tag atom.Atom, is category.Set) {
	if len(b.open) > maxDepth {
		b.decline("too deep")
	}
	inParagraph := tag == atom.P || b.current().inParagraph && !is.Has(category.Scoping) && tag != atom.Button
	b.open = append(b.open, element{node: n, tag: tag, is: is, inParagraph: inParagraph})
}

func (b *builder) pop() { b.open = b.open[:len(b.open)-1] }

// popThrough pops the element at i and all above it, and reports whether there was one.
func (b *builder) popThrough(i int) bool {
	if i > 0 {
		b.open = b.open[:i]
	}
	return i > 0
}

// remove takes n out of the stack, if it is there.
func (b *builder) remove(n *html.Node) {
	if i := b.indexOf(n); i > 0 {
		b.open = slices.Delete(b.open, i, i+1)
	}
}

func (b *builder) indexOf(n *html.Node) int {
	i := len(b.open) - 1
	for i > 0 && b.open[i].node != n {
		i--
	}
	return i
}

// inScope gives the index of the topmost element with the tag, if it is in scope.
func (b *builder) inScope(tag atom.Atom) int {
	for i := len(b.open) - 1; ; i-- {
		switch e := &b.open[i]; {
		case e.tag == tag:
			return i
		case e.is.Has(category.Scoping):
			return 0
		}
	}
}

// inListItemScope gives the index of the topmost li, if it is in list item scope.
func (b *builder) inListItemScope() int {
	i := b.inScope(atom.Li)
	if i > 0 && slices.ContainsFunc(b.open[i:], func(e element) bool { return e.tag == atom.Ol || e.tag == atom.Ul }) {
		return 0
	}
	return i
}

// headingInScope gives the index of the topmost heading, if it is in scope.
func (b *builder) headingInScope() int {
	for i := len(b.open) - 1; ; i-- {
		switch e := &b.open[i]; {
		case e.is.Has(category.Heading):
			return i
		case e.is.Has(category.Scoping):
			return 0
		}
	}
}

// inTableScope gives the index of the topmost element with one of the tags, if it is in table scope.
func (b *builder) inTableScope(tags ...atom.Atom) int {
	for i := len(b.open) - 1; i > 0; i-- {
		switch tag := b.open[i].tag; {
		case slices.Contains(tags, tag):
			return i
		case tag == atom.Table || tag == atom.Template:
			return 0
		}
	}
	return 0
}

// closeParagraph closes a p element, if there is one in button scope.
func (b *builder) closeParagraph() {
	if b.current().inParagraph {
		b.popThrough(b.inScope(atom.P))
	}
}

// generateImpliedEndTags closes the elements that need no end tag, as far as one with the tag except, if that is not 0.
func (b *builder) generateImpliedEndTags(except atom.Atom) {
	for b.current().is.Has(category.ImpliedEnd) && b.current().tag != except {
		b.pop()
	}
}

// resetInsertionMode chooses the mode that suits the open elements.
func (b *builder) resetInsertionMode() {
	for _, e := range slices.Backward(b.open) {
		switch e.tag {
		case atom.Td, atom.Th:
			b.mode = inCell
		case atom.Tr:
			b.mode = inRow
		case atom.Tbody, atom.Thead, atom.Tfoot:
			b.mode = inTableBody
		case atom.Caption:
			b.mode = inCaption
		case atom.Colgroup:
			b.mode = inColumnGroup
		case atom.Table:
			b.mode = inTable
		case atom.Template:
			b.mode = b.templateModes[len(b.templateModes)-1]
		case atom.Head:
			b.mode = inHead
		case atom.Body:
			b.mode = inBody
		case atom.Html:
			b.mode = afterHead
		default:
			continue
		}
		return
	}
}
