package quick

import (
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// newChild makes a node at the end of parent.
func (b *builder) newChild(parent *html.Node, kind html.NodeType, data string) *html.Node {
	n := b.arena.nodes.next()
	n.Type = kind
	n.Data = data
	n.Parent = parent
	if last := parent.LastChild; last != nil {
		last.NextSibling = n
		n.PrevSibling = last
	} else {
		parent.FirstChild = n
	}
	parent.LastChild = n
	return n
}

// insertEmpty inserts an element for the token, and does not open it.
func (b *builder) insertEmpty() *html.Node {
	n := b.newChild(b.current().node, html.ElementNode, b.name)
	n.DataAtom = b.tag
	n.Attr = b.attributes
	return n
}

// insertElement inserts an element for the token, and opens it.
func (b *builder) insertElement() *html.Node {
	n := b.insertEmpty()
	b.push(n, b.tag, b.is)
	return n
}

// insertImplied inserts and opens an element whose start tag the page leaves out.
func (b *builder) insertImplied(tag atom.Atom) *html.Node {
	implied := nameOf(tag)
	n := b.newChild(b.current().node, html.ElementNode, implied.name)
	n.DataAtom = tag
	b.push(n, tag, implied.is)
	return n
}

// insertTextElement inserts the whole of an element that holds only text. It stands for the "text" insertion mode.
func (b *builder) insertTextElement() {
	n := b.insertEmpty()
	text := b.readRawText()
	if n.DataAtom == atom.Textarea {
		text = trimFirstNewline(text)
	}
	if text != "" {
		b.newChild(n, html.TextNode, text)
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
	parent := b.current().node
	if last := parent.LastChild; last != nil && last.Type == html.TextNode {
		b.joinText(last, text)
	} else {
		b.newChild(parent, html.TextNode, text)
	}
}

// joinText adds to a text node, as happens after an ignored tag. The buffer keeps a long series of those linear.
func (b *builder) joinText(n *html.Node, text string) {
	if b.joined != n {
		b.joined = n
		b.joinedText.Reset()
		b.joinedText.Grow(len(n.Data) + len(text))
		b.joinedText.WriteString(n.Data)
	}
	b.joinedText.WriteString(text)
	n.Data = b.joinedText.String()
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
	parent := b.current().node
	switch b.mode {
	case afterBody:
		parent = b.open[htmlIndex].node
	case afterAfterBody:
		parent = b.document
	}
	b.newChild(parent, html.CommentNode, b.data)
}

// mergeAttributes gives the html or body element those attributes of a further start tag that it lacks.
func (b *builder) mergeAttributes(n *html.Node) {
	for _, a := range b.attributes {
		if len(n.Attr) == maxAttributes {
			b.decline("too many attributes")
			return
		}
		if !hasAttribute(n.Attr, a.Key) {
			n.Attr = append(n.Attr, a)
		}
	}
}
