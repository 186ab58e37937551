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
	for i := len(b.formatting) - 1; i >= 0 && b.formatting[i] != nil; i-- {
		if n := b.formatting[i]; n.DataAtom == b.tag && slices.Equal(n.Attr, b.attributes) {
			twins++
			if twins >= 3 {
				b.unlist(n)
			}
		}
	}
	b.pushFormatting(b.insertElement())
}

// pushFormatting lists an element, or a marker if n is nil.
func (b *builder) pushFormatting(n *html.Node) {
	if len(b.formatting) > maxDepth {
		b.decline("too deep")
	}
	b.formatting = append(b.formatting, n)
}

// unlist takes n out of the list, if it is there.
func (b *builder) unlist(n *html.Node) {
	if i := slices.Index(b.formatting, n); i >= 0 {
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
	for _, n := range slices.Backward(b.formatting) {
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
	for i > 0 && b.formatting[i-1] != nil && b.indexOf(b.formatting[i-1]) == 0 {
		i--
	}
	for ; i < len(b.formatting); i++ {
		n := b.copyOf(b.formatting[i])
		b.current().node.AppendChild(n)
		b.push(n, n.DataAtom, category.Formatting)
		b.formatting[i] = n
	}
}

// copyOf gives an element like n, with no parent or children. The two share their attributes.
func (b *builder) copyOf(n *html.Node) *html.Node {
	b.copiesLeft -= 1 + len(n.Attr)
	if b.copiesLeft < 0 {
		b.decline("too much reopened formatting")
	}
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
	if current := b.current(); current.tag == b.tag {
		if last := len(b.formatting) - 1; last >= 0 && b.formatting[last] == current.node {
			b.formatting = b.formatting[:last] // The tags are well nested.
			b.pop()
			return
		}
		if !slices.Contains(b.formatting, current.node) {
			b.pop()
			return
		}
	}
	for range 8 {
		subject := b.lastFormatting(b.tag)
		if subject == nil {
			b.anyOtherEndTag()
			return
		}
		i := b.indexOf(subject)
		if i == 0 {
			b.unlist(subject)
			return
		}
		if b.inScope(b.tag) == 0 {
			return
		}
		distance := slices.IndexFunc(b.open[i:], func(e element) bool { return e.is.Has(category.Special) })
		if distance < 0 {
			b.popThrough(i)
			b.unlist(subject)
			return
		}
		b.adopt(i, i+distance)
	}
}

// adopt is one round of the adoption agency. It takes the indexes in the stack of the formatting element and of the
// standard's "furthest block", the first special element inside it.
func (b *builder) adopt(subjectIndex, blockIndex int) {
	subject, block := b.open[subjectIndex].node, b.open[blockIndex].node
	if b.open[blockIndex].is.Has(category.Scoping) {
		b.decline("formatting that ends across a scope") // Only an unlisted element of the same name lets this happen.
		return
	}

	// The block takes along copies of the nearest formatting elements between the two. All else there is closed.
	bookmark := subject // In the list, the copy of the subject will follow this.
	moved := block
	block.Parent.RemoveChild(block)
	for i := blockIndex - 1; i > subjectIndex; i-- {
		listed := slices.Index(b.formatting, b.open[i].node)
		if listed < 0 {
			b.open = slices.Delete(b.open, i, i+1)
			continue
		}
		if blockIndex-i > 3 {
			b.unlist(b.open[i].node) // x/net/html departs from the standard, which also takes it off the stack.
			continue
		}
		copied := b.copyOf(b.open[i].node)
		b.formatting[listed] = copied
		b.open[i].node = copied
		if moved == block {
			bookmark = copied
		}
		copied.AppendChild(moved)
		moved = copied
	}
	b.open[subjectIndex-1].node.AppendChild(moved)

	copied := b.copyOf(subject)
	for child := block.FirstChild; child != nil; child = block.FirstChild {
		block.RemoveChild(child)
		copied.AppendChild(child)
	}
	block.AppendChild(copied)

	b.formatting = slices.Insert(b.formatting, slices.Index(b.formatting, bookmark)+1, copied)
	b.unlist(subject)
	b.remove(subject)
	blockIndex = b.indexOf(block)
	opened := element{node: copied, tag: b.tag, is: category.Formatting, inParagraph: b.open[blockIndex].inParagraph}
	b.open = slices.Insert(b.open, blockIndex+1, opened)
}
