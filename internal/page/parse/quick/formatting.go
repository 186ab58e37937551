package quick

import (
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page/parse/category"
)

// This file keeps the list of active formatting elements, by which <b>, <a> and the like outlive a misplaced end tag.

// insertFormatting inserts and opens a formatting element for the token, and lists it.
func (b *builder) insertFormatting() {
	// x/net/html sorts the attributes for the comparison below, and leaves them so in the tree.
	if len(b.attributes) > 1 {
		slices.SortFunc(b.attributes, func(x, y html.Attribute) int { return strings.Compare(x.Key, y.Key) })
	}
	// By the Noah's Ark clause, no more than three of a kind are listed.
	twins := 0
	for _, n := range slices.Backward(b.recentFormatting()) {
		if n == nil {
			break
		}
		if n.DataAtom == b.tag && slices.Equal(n.Attr, b.attributes) {
			twins++
			if twins >= 3 {
				b.unlist(n)
			}
		}
	}
	b.pushFormatting(b.insertElement())
}

// pushFormatting lists an element, or a marker if n is nil.
func (b *builder) pushFormatting(n *html.Node) { b.formatting = append(b.formatting, n) }

// recentFormatting gives the end of the list, to which searches keep. It is all that counts in a page that is not deep.
func (b *builder) recentFormatting() []*html.Node {
	return b.formatting[max(0, len(b.formatting)-MaxDepth):]
}

// listed gives the index of n in the list, or -1.
func (b *builder) listed(n *html.Node) int {
	recent := b.recentFormatting()
	if i := slices.Index(recent, n); i >= 0 {
		return len(b.formatting) - len(recent) + i
	}
	return -1
}

// unlist takes n out of the list, if it is there.
func (b *builder) unlist(n *html.Node) {
	if i := b.listed(n); i >= 0 {
		b.formatting = slices.Delete(b.formatting, i, i+1)
	}
}

func (b *builder) clearFormattingToMarker() {
	i := len(b.formatting) - 1
	for i > 0 && b.formatting[i] != nil {
		i--
	}
	b.formatting = b.formatting[:max(i, 0)]
}

// lastFormatting gives the last element with the tag that is listed after the last marker, or nil.
func (b *builder) lastFormatting(tag atom.Atom) *html.Node {
	for _, n := range slices.Backward(b.recentFormatting()) {
		if n == nil || n.DataAtom == tag {
			return n
		}
	}
	return nil
}

// reconstructFormatting opens a copy of each formatting element that something else has closed.
func (b *builder) reconstructFormatting() {
	if len(b.formatting) > 0 { // This much is inlined.
		b.reopenClosed()
	}
}

func (b *builder) reopenClosed() {
	i := len(b.formatting)
	cost := 0
	for i > 0 && b.formatting[i-1] != nil && b.topmost(trait{node: b.formatting[i-1]}) == 0 {
		i--
		cost += costOfCopy(b.formatting[i])
	}
	if !b.afford(cost) {
		b.formatting = b.formatting[:i]
	}
	for ; i < len(b.formatting); i++ {
		n := b.copyOf(b.formatting[i])
		b.insert(n, MaxDepth)
		b.push(n, n.DataAtom, anyHTML|category.Formatting)
		b.formatting[i] = n
	}
}

func costOfCopy(n *html.Node) int { return 1 + len(n.Attr)/attributesPerCopy }

// afford takes copies from the page's allowance, if it has that many left.
func (b *builder) afford(copies int) bool {
	if copies > b.copiesLeft {
		return false
	}
	b.copiesLeft -= copies
	return true
}

// copyOf gives an element like n, with no parent or children. The two share their attributes.
func (b *builder) copyOf(n *html.Node) *html.Node {
	copied := b.arena.nodes.next()
	*copied = html.Node{Type: html.ElementNode, DataAtom: n.DataAtom, Data: n.Data, Attr: n.Attr}
	return copied
}

// closeAnchor ends the link before a new one, since links do not nest.
func (b *builder) closeAnchor() {
	if a := b.lastFormatting(atom.A); a != nil {
		b.adoptionAgency()
		b.remove(a)
		b.unlist(a)
	}
}

// adoptionAgency ends the formatting element that the token names. Blocks that are open inside it stay open: each is
// moved out of it, and gets a copy of it around its content.
func (b *builder) adoptionAgency() {
	if current := b.current(); current.tag == b.tag && b.listed(current.node) < 0 {
		b.pop()
		return
	}
	for range 8 {
		subject := b.lastFormatting(b.tag)
		if subject == nil {
			b.anyOtherEndTag()
			return
		}
		i := b.topmost(trait{node: subject})
		switch {
		case i == 0:
		case b.topmost(trait{is: category.Scoping}) > i:
			return // x/net/html goes on if an unlisted element of that name is in scope, and tears tables apart.
		case b.topmost(trait{is: category.Special}) < i:
			b.popThrough(i)
		case i <= reach && b.afford(costOfCopy(subject)) && b.affordChangeAt(i):
			b.adopt(i)
			continue
		default:
			b.remove(subject) // Adoption nests what it moves, so further down it could deepen the tree without bound.
		}
		b.unlist(subject)
		return
	}
}

// adopt is one round of the adoption agency, for the formatting element at subjectIndex in the stack. It moves the
// standard's "furthest block", the first special element inside that.
func (b *builder) adopt(subjectIndex int) {
	inside := b.open[subjectIndex:]
	blockIndex := slices.IndexFunc(inside, func(e element) bool { return e.is.Has(category.Special) })
	subject, block := inside[0], inside[blockIndex]

	// The block takes along copies of the nearest formatting elements between the two. All else there is closed.
	bookmark := subject.node // In the list, the copy of the subject will follow this.
	moved := block.node
	moved.Parent.RemoveChild(moved)
	for i := blockIndex - 1; i > 0; i-- {
		e := &inside[i]
		switch listed := b.listed(e.node); {
		case listed < 0:
			e.node = nil
		case blockIndex-i > 3:
			b.unlist(e.node) // x/net/html departs from the standard, which also takes it off the stack.
		default:
			e.node = b.copyOf(e.node)
			b.formatting[listed] = e.node
			if moved == block.node {
				bookmark = e.node
			}
			e.node.AppendChild(moved)
			moved = e.node
		}
	}
	parent, next := b.fosterPlace(subjectIndex - 1)
	parent.InsertBefore(moved, next)

	copied := b.copyOf(subject.node)
	for child := block.node.FirstChild; child != nil; child = block.node.FirstChild {
		block.node.RemoveChild(child)
		copied.AppendChild(child)
	}
	block.node.AppendChild(copied)

	b.formatting = slices.Insert(b.formatting, b.listed(bookmark)+1, copied)
	b.unlist(subject.node)

	copy(inside, inside[1:blockIndex+1])
	inside[blockIndex] = element{node: copied, tag: subject.tag, is: subject.is, inParagraph: block.inParagraph}
	inside = slices.DeleteFunc(inside, func(e element) bool { return e.node == nil })
	b.open = b.open[:subjectIndex+len(inside)]
}
