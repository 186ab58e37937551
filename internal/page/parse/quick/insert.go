package quick

import (
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

func (b *builder) newNode(kind html.NodeType, data string) *html.Node {
	n := b.arena.nodes.next()
	n.Type = kind
	n.Data = data
	return n
}

// appendChild is like parent.AppendChild(n) for a new node, and is inlined.
func appendChild(parent, n *html.Node) {
	n.Parent = parent
	if last := parent.LastChild; last != nil {
		last.NextSibling = n
		n.PrevSibling = last
	} else {
		parent.FirstChild = n
	}
	parent.LastChild = n
}

// place is the standard's "appropriate place for inserting a node": in parent, before next or else at the end.
func (b *builder) place() (parent, next *html.Node) {
	if b.fostering {
		return b.fosterPlace(len(b.open) - 1)
	}
	return b.current().node, nil
}

// fosterPlace gives the place for content of the element at i in the stack. What a table cannot hold goes before it.
func (b *builder) fosterPlace(i int) (parent, next *html.Node) {
	for ; holdsOnlyParts(b.open[i].tag); i-- {
		if e := b.open[i]; e.tag == atom.Table {
			return e.node.Parent, e.node
		}
	}
	return b.open[i].node, nil
}

// leafDepth is the limit for a node that is never opened, which may lie one level deeper than others.
const leafDepth = MaxDepth + 1

// insert puts a new element or comment in its place. If more elements than limit are open, it goes beside its parent,
// as in Chromium.
func (b *builder) insert(n *html.Node, limit int) {
	switch parent, next := b.place(); {
	case next != nil:
		parent.InsertBefore(n, next)
	case len(b.open)-1 > limit:
		appendChild(parent.Parent, n)
	default:
		appendChild(parent, n)
	}
}

// insertTag inserts an element for the token, and does not open it.
func (b *builder) insertTag(limit int) *html.Node {
	n := b.newNode(html.ElementNode, b.name)
	n.DataAtom = b.tag
	n.Attr = b.attributes
	b.insert(n, limit)
	return n
}

// insertEmpty inserts an element for the token that will have no content.
func (b *builder) insertEmpty() *html.Node { return b.insertTag(leafDepth) }

// insertElement inserts an element for the token, and opens it.
func (b *builder) insertElement() *html.Node {
	n := b.insertTag(MaxDepth)
	b.push(n, b.stackTag(false), b.is)
	return n
}

// insertImplied inserts and opens an element whose start tag the page leaves out.
func (b *builder) insertImplied(tag atom.Atom) *html.Node {
	implied := nameOf(tag)
	n := b.newNode(html.ElementNode, implied.name)
	n.DataAtom = tag
	b.insert(n, MaxDepth)
	b.push(n, tag, implied.is)
	return n
}

// insertTextElement inserts the whole of an element that holds only text. It stands for the "text" insertion mode.
func (b *builder) insertTextElement() {
	n := b.insertTag(MaxDepth)
	text := b.readRawText()
	if n.DataAtom == atom.Textarea {
		text = trimFirstNewline(text)
	}
	if text != "" {
		appendChild(n, b.newNode(html.TextNode, text))
	}
}

// trimFirstNewline drops the newline that may follow the start tag of a pre or a textarea. x/net/html also drops a CR,
// which can only come from a character reference.
func trimFirstNewline(text string) string {
	return strings.TrimPrefix(strings.TrimPrefix(text, "\r"), "\n")
}

func (b *builder) insertText(text string) {
	if text == "" {
		return
	}
	parent, next := b.place()
	previous := parent.LastChild
	if next != nil {
		previous = next.PrevSibling
	}
	switch {
	case previous != nil && previous.Type == html.TextNode:
		b.joinText(previous, text)
	case next != nil:
		parent.InsertBefore(b.newNode(html.TextNode, text), next)
	default:
		appendChild(parent, b.newNode(html.TextNode, text))
	}
}

// joinText adds to a text node, as happens after an ignored tag. A buffer keeps a long series of those linear.
func (b *builder) joinText(n *html.Node, text string) {
	if b.joined == nil {
		b.joined = map[*html.Node]*strings.Builder{}
	}
	buffer := b.joined[n]
	if buffer == nil {
		buffer = new(strings.Builder)
		buffer.WriteString(n.Data)
		b.joined[n] = buffer
	}
	buffer.WriteString(text)
	n.Data = buffer.String()
}

// cutWhitespace takes the leading whitespace off a character token, and gives it.
func (b *builder) cutWhitespace() string {
	all := b.data
	b.data = strings.TrimLeft(all, whitespace)
	return all[:len(all)-len(b.data)]
}

// isWhitespace reports whether a character token holds nothing else.
func (b *builder) isWhitespace() bool { return strings.TrimLeft(b.data, whitespace) == "" }

func (b *builder) insertComment() {
	n := b.newNode(html.CommentNode, b.data)
	switch {
	case b.mode == afterBody:
		appendChild(b.open[htmlIndex].node, n)
	case b.mode == afterAfterBody, b.mode == afterAfterFrameset:
		appendChild(b.document, n)
	default:
		b.insert(n, leafDepth)
	}
}

// mergeAttributes gives the attributes of a further start tag to the html or body element, at i in the stack. Those
// that it had already are dropped when the page ends.
func (b *builder) mergeAttributes(i int) {
	if b.hasTemplate() {
		return
	}
	if b.merged == nil {
		b.merged = map[*html.Node]bool{}
	}
	n := b.open[i].node
	n.Attr = append(n.Attr, b.attributes...)
	b.merged[n] = true
}
