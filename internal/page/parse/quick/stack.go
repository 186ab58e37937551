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
	tag     atom.Atom // from stackTag
	is      category.Set
	foreign bool

	// inParagraph says that the stack up to here has a p element in button scope, which every block asks. It cannot go
	// stale: neither a p nor a limit of that scope is ever taken from the middle of the stack.
	inParagraph bool
}

// These are further categories, which take the bits that package category leaves free.
const (
	anyHTML          category.Set = 1 << (15 - iota)
	setsMode                      // It decides the insertion mode when that is reset.
	boundsItem                    // A new list item looks no further for the one before.
	integrationPoint              // It is SVG or MathML, and holds HTML.
)

// reach is how many elements a search walks past before it asks the index.
const reach = 2 * MaxDepth

// An otherName is the name of an element that is unknown or foreign.
type otherName struct {
	name    string
	foreign bool
}

// stackTag gives the number by which the stack knows the token's name. That is its atom for known HTML. Other names get
// a made-up one, so SVG and MathML are never taken for HTML.
func (b *builder) stackTag(foreign bool) atom.Atom {
	if b.tag != 0 && !foreign {
		return b.tag
	}
	return b.madeUpTag(otherName{b.name, foreign})
}

func (b *builder) madeUpTag(name otherName) atom.Atom {
	if b.madeUpTags == nil {
		b.madeUpTags = map[otherName]atom.Atom{}
	}
	tag, ok := b.madeUpTags[name]
	if !ok {
		tag = ^atom.Atom(len(b.madeUpTags)) // True atoms are small.
		b.madeUpTags[name] = tag
	}
	return tag
}

// These are indexes in the stack. Below them is the document, whose index, 0, also stands for "none".
const (
	htmlIndex = 1
	bodyIndex = 2
)

func (b *builder) current() *element { return &b.open[len(b.open)-1] }

func (b *builder) push(n *html.Node, tag atom.Atom, is category.Set) {
	b.index.length = min(b.index.length, len(b.open))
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

// remove takes n out of the stack, if it is there and that can be afforded.
func (b *builder) remove(n *html.Node) {
	i := b.topmost(trait{node: n})
	if i > 0 && b.affordChangeAt(i) {
		b.open = slices.Delete(b.open, i, i+1)
	}
}

// affordChangeAt pays for moving the elements from i on. Each that is out of reach must be indexed again, and counts as
// a copy.
func (b *builder) affordChangeAt(i int) bool {
	if !b.afford(max(0, len(b.open)-reach-i)) {
		return false
	}
	b.index.length = min(b.index.length, i)
	return true
}

// topmost gives the index of the topmost element that has any of the fields of t.
func (b *builder) topmost(t trait) int {
	depths := max(0, len(b.open)-reach)
	for i := len(b.open) - 1; i >= depths; i-- {
		if b.open[i].has(t) {
			return i
		}
	}
	if depths == 0 {
		return 0
	}
	return b.index.topmost(b.open[:depths], t)
}

// above gives the index of the topmost element with the tag, unless one of the bounds lies above it.
func (b *builder) above(bounds category.Set, tag atom.Atom) int {
	if i := b.topmost(trait{tag: tag, is: bounds}); b.open[i].tag == tag {
		return i
	}
	return 0
}

// inScope gives the index of the topmost element with the tag, if it is in scope.
func (b *builder) inScope(tag atom.Atom) int { return b.above(category.Scoping, tag) }

// inListItemScope gives the index of the topmost li, if it is in list item scope.
func (b *builder) inListItemScope() int {
	i := b.inScope(atom.Li)
	if i < len(b.open)-1 && max(b.inScope(atom.Ol), b.inScope(atom.Ul)) > i {
		return 0
	}
	return i
}

// headingInScope gives the index of the topmost heading, if it is in scope.
func (b *builder) headingInScope() int {
	if i := b.topmost(trait{is: category.Heading | category.Scoping}); b.open[i].is.Has(category.Heading) {
		return i
	}
	return 0
}

// inTableScope gives the index of the topmost element with one of the tags, if it is in table scope.
func (b *builder) inTableScope(tags ...atom.Atom) int {
	// A table and its open parts lie next to each other.
	for i := b.topmost(trait{is: setsMode}); i > 0; i-- {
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
	switch b.open[b.topmost(trait{is: setsMode})].tag {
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
	}
}
