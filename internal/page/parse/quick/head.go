package quick

import (
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/text/ascii"
)

// This file has the insertion modes that come before the body, and those of templates.

func (b *builder) initial() (done bool) {
	switch b.kind {
	case characters:
		b.cutWhitespace()
		if b.data == "" {
			return true
		}
	case doctype:
		n, quirks := readDoctype(b.data)
		b.document.AppendChild(n)
		b.quirks = quirks
		b.mode = beforeHTML
		return true
	}
	b.quirks = true
	return b.reprocessIn(beforeHTML)
}

// readDoctype gives the node for markup, which starts with "<!doctype" in any case, and whether it sets quirks mode.
func readDoctype(markup string) (n *html.Node, quirks bool) {
	if ascii.EqualFold(markup, "<!doctype html>") {
		return &html.Node{Type: html.DoctypeNode, Data: "html"}, false
	}
	// x/net/html alone takes a name in capitals to mean quirks mode.
	name := skip(markup, len("<!doctype"), space)
	end := skipTo(markup, name, space|greaterThan)
	markup = ascii.Lower(markup[:end]) + strings.TrimSuffix(markup[end:], ">") + ">"
	// It keeps its mode to itself, but shows it: only in quirks mode does a table stay inside a paragraph.
	doc, err := html.Parse(strings.NewReader(markup + "<p><table>"))
	if err != nil {
		return &html.Node{Type: html.DoctypeNode}, true
	}
	n = doc.FirstChild
	doc.RemoveChild(n)
	body := doc.LastChild.LastChild
	return n, body.LastChild != nil && body.LastChild.DataAtom == atom.P
}

// isIgnoredBeforeHead reports whether the token counts for nothing until the head is open. It drops leading whitespace.
func (b *builder) isIgnoredBeforeHead() bool {
	if b.kind == characters {
		b.cutWhitespace()
		return b.data == ""
	}
	return b.kind == endTag && b.tag != atom.Head && !b.impliesBody()
}

// impliesBody reports whether an end tag is one of the few that end the head and open the body.
func (b *builder) impliesBody() bool {
	return b.tag == atom.Body || b.tag == atom.Html || b.tag == atom.Br
}

func (b *builder) isStartTag(tag atom.Atom) bool { return b.kind == startTag && b.tag == tag }

func (b *builder) isEndTag(tag atom.Atom) bool { return b.kind == endTag && b.tag == tag }

func (b *builder) beforeHTML() (done bool) {
	switch {
	case b.isIgnoredBeforeHead():
	case b.isStartTag(atom.Html):
		b.insertElement()
		b.mode = beforeHead
	default:
		b.insertImplied(atom.Html)
		return b.reprocessIn(beforeHead)
	}
	return true
}

func (b *builder) beforeHead() (done bool) {
	switch {
	case b.isIgnoredBeforeHead():
	case b.isStartTag(atom.Html):
		return b.inBody()
	case b.isStartTag(atom.Head):
		b.head = b.insertElement()
		b.mode = inHead
	default:
		b.head = b.insertImplied(atom.Head)
		return b.reprocessIn(inHead)
	}
	return true
}

// isMetadata reports whether a start tag follows the rules of the head wherever it stands.
func isMetadata(tag atom.Atom) bool {
	switch tag {
	case atom.Base, atom.Basefont, atom.Bgsound, atom.Link, atom.Meta, atom.Noframes, atom.Script, atom.Style,
		atom.Template, atom.Title:
		return true
	}
	return false
}

func (b *builder) insertMetadata() {
	switch b.tag {
	case atom.Noframes, atom.Script, atom.Style, atom.Title:
		b.insertTextElement()
	case atom.Template:
		b.startTemplate()
	default:
		b.insertEmpty()
	}
}

func (b *builder) inHead() (done bool) {
	switch {
	case b.isEndTag(atom.Head):
		b.pop()
		b.mode = afterHead
	case b.isStartTag(atom.Noscript):
		b.insertElement()
		b.mode = inHeadNoscript
	case b.kind == startTag && isMetadata(b.tag):
		b.insertMetadata()
	case !b.aroundHead():
		b.pop()
		return b.reprocessIn(afterHead)
	}
	return true
}

// aroundHead has the rules that the "in head" and "after head" modes share. It reports whether one applied.
func (b *builder) aroundHead() (done bool) {
	switch {
	case b.kind == characters:
		b.insertText(b.cutWhitespace())
		return b.data == ""
	case b.isStartTag(atom.Html):
		return b.inBody()
	case b.isEndTag(atom.Template):
		b.endTemplate()
		return true
	}
	return b.isStartTag(atom.Head) || b.kind == endTag && !b.impliesBody()
}

func (b *builder) inHeadNoscript() (done bool) {
	switch b.kind {
	case characters:
		if b.isWhitespace() {
			return b.inHead()
		}
	case startTag:
		switch b.tag {
		case atom.Html, atom.Basefont, atom.Bgsound, atom.Link, atom.Meta, atom.Noframes, atom.Style:
			return b.inHead()
		case atom.Head, atom.Noscript:
			return true
		}
	case endTag:
		if b.tag == atom.Noscript {
			b.pop()
			b.mode = inHead
		}
		if b.tag != atom.Br {
			return true
		}
	}
	b.pop()
	return b.reprocessIn(inHead)
}

func (b *builder) afterHead() (done bool) {
	switch {
	case b.isStartTag(atom.Body):
		b.insertElement()
		b.mode = inBody
	case b.isStartTag(atom.Frameset):
		b.insertElement()
		b.mode = inFrameset
	case b.kind == startTag && isMetadata(b.tag):
		b.push(b.head, atom.Head, nameOf(atom.Head).is)
		b.insertMetadata()
		b.remove(b.head)
	case !b.aroundHead():
		b.insertImplied(atom.Body)
		b.framesetOK = true
		return b.reprocessIn(inBody)
	}
	return true
}

func (b *builder) startTemplate() {
	b.insertElement()
	b.pushFormatting(nil)
	b.templateModes = append(b.templateModes, inTemplate)
	b.mode = inTemplate
}

func (b *builder) endTemplate() {
	if !b.hasTemplate() {
		return
	}
	for b.current().tag != atom.Template {
		b.pop()
	}
	b.pop()
	b.clearFormattingToMarker()
	b.templateModes = b.templateModes[:len(b.templateModes)-1]
	b.resetInsertionMode()
}

func (b *builder) hasTemplate() bool { return len(b.templateModes) > 0 }

func (b *builder) inTemplate() (done bool) {
	if b.kind == endTag && b.tag != atom.Template {
		return true
	}
	if b.kind != startTag || isMetadata(b.tag) {
		return b.inBody()
	}
	content := inBody
	switch b.tag {
	case atom.Caption, atom.Colgroup, atom.Tbody, atom.Tfoot, atom.Thead:
		content = inTable
	case atom.Tr:
		content = inTableBody
	case atom.Td, atom.Th:
		content = inRow
	case atom.Col:
		content = inColumnGroup
	}
	b.templateModes[len(b.templateModes)-1] = content
	return b.reprocessIn(content)
}
