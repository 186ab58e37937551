package quick

import (
	"golang.org/x/net/html/atom"

	"hawk/internal/page/parse/category"
)

// This file has the insertion modes of the body and of what follows it.

func (b *builder) inBody() (done bool) {
	switch b.kind {
	case characters:
		b.charactersInBody()
	case startTag:
		b.startTagInBody()
	case endTag:
		return b.endTagInBody()
	}
	return true
}

func (b *builder) charactersInBody() {
	b.noteContent()
	text := b.data
	if e := b.current(); (e.tag == atom.Pre || e.tag == atom.Listing) && e.node.FirstChild == nil {
		text = trimFirstNewline(text)
	}
	text = b.replaceNULs(text, "")
	if text != "" {
		b.reconstructFormatting()
		b.insertText(text)
	}
}

// startTagInBody closes what a start tag implies, and then inserts its element as its categories say. The cases that
// return have a way of their own.
func (b *builder) startTagInBody() {
	b.noteContent()
	switch b.tag {
	case atom.Html:
		b.mergeAttributes(htmlIndex)
		return
	case atom.Body:
		b.mergeAttributes(bodyIndex)
		return
	case atom.Caption, atom.Col, atom.Colgroup, atom.Frame, atom.Head, atom.Tbody, atom.Td, atom.Tfoot, atom.Th,
		atom.Thead, atom.Tr:
		return
	case atom.Frameset:
		b.replaceBody()
		return
	case atom.Plaintext:
		b.closeParagraph()
		b.insertElement()
		b.readPlainText()
		b.charactersInBody()
		return
	case atom.Template:
		b.startTemplate()
		return
	case atom.Iframe, atom.Noembed, atom.Noframes, atom.Script, atom.Style, atom.Textarea, atom.Title:
		b.insertTextElement()
		return
	case atom.Xmp:
		b.closeParagraph()
		b.reconstructFormatting()
		b.insertTextElement()
		return
	case atom.Math, atom.Svg:
		b.reconstructFormatting()
		b.insertForeign(b.name)
		return
	case atom.Form:
		b.startForm()
		return
	case atom.Table:
		if !b.quirks {
			b.closeParagraph()
		}
		b.mode = inTable
	case atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6:
		b.closeParagraph()
		if b.current().is.Has(category.Heading) {
			b.pop()
		}
	case atom.Li:
		b.closeListItem(atom.Li, atom.Li)
	case atom.Dd, atom.Dt:
		b.closeListItem(atom.Dd, atom.Dt)
	case atom.A:
		b.closeAnchor()
	case atom.Nobr:
		b.reconstructFormatting()
		if b.inScope(atom.Nobr) > 0 {
			b.adoptionAgency()
		}
	case atom.Button:
		b.popThrough(b.inScope(atom.Button))
	case atom.Image:
		b.tagName = nameOf(atom.Img)
	case atom.Input:
		b.popThrough(b.inScope(atom.Select))
	case atom.Select:
		if b.popThrough(b.inScope(atom.Select)) {
			return
		}
	case atom.Hr:
		b.closeParagraph()
		b.closeImpliedIn(atom.Select, 0)
	case atom.Option:
		b.closeOption(atom.Optgroup)
	case atom.Optgroup:
		b.closeOption(0)
	case atom.Rb, atom.Rtc:
		b.closeImpliedIn(atom.Ruby, 0)
	case atom.Rp, atom.Rt:
		b.closeImpliedIn(atom.Ruby, atom.Rtc)
	}

	if b.is.Has(category.ClosesP) {
		b.closeParagraph()
	} else if !b.is.Has(category.NoReopen) {
		b.reconstructFormatting()
	}
	switch {
	case b.is.Has(category.Void):
		b.insertEmpty()
	case b.is.Has(category.Formatting):
		b.insertFormatting()
	case b.is.Has(category.Marker):
		b.insertElement()
		b.pushFormatting(nil)
	default:
		b.insertElement()
	}
}

// closeListItem closes the item before a new one, which has either tag.
func (b *builder) closeListItem(one, other atom.Atom) {
	if i := b.topmost(trait{is: boundsItem}); b.open[i].tag == one || b.open[i].tag == other {
		b.popThrough(i)
	}
}

// closeImpliedIn generates implied end tags if the container is in scope, and reports whether it is.
func (b *builder) closeImpliedIn(container, except atom.Atom) bool {
	if b.inScope(container) == 0 {
		return false
	}
	b.generateImpliedEndTags(except)
	return true
}

func (b *builder) closeOption(except atom.Atom) {
	if !b.closeImpliedIn(atom.Select, except) && b.current().tag == atom.Option {
		b.pop()
	}
}

func (b *builder) startForm() {
	if b.form != nil && !b.hasTemplate() {
		return
	}
	b.closeParagraph()
	form := b.insertElement()
	if !b.hasTemplate() {
		b.form = form
	}
}

func (b *builder) endForm() {
	i := b.inScope(atom.Form)
	if b.hasTemplate() {
		b.popThrough(i)
		return
	}
	if i > 0 && b.open[i].node == b.form {
		b.generateImpliedEndTags(0)
		b.remove(b.form)
	}
	b.form = nil
}

func (b *builder) endTagInBody() (done bool) {
	switch b.tag {
	case atom.Body, atom.Html:
		if b.inScope(atom.Body) > 0 {
			b.mode = afterBody
			return b.tag == atom.Body
		}
	case atom.Address, atom.Article, atom.Aside, atom.Blockquote, atom.Button, atom.Center, atom.Dd, atom.Details,
		atom.Dialog, atom.Dir, atom.Div, atom.Dl, atom.Dt, atom.Fieldset, atom.Figcaption, atom.Figure, atom.Footer,
		atom.Header, atom.Hgroup, atom.Listing, atom.Main, atom.Menu, atom.Nav, atom.Ol, atom.Pre, atom.Search,
		atom.Section, atom.Select, atom.Summary, atom.Ul:
		b.popThrough(b.inScope(b.tag))
	case atom.Applet, atom.Marquee, atom.Object:
		if b.popThrough(b.inScope(b.tag)) {
			b.clearFormattingToMarker()
		}
	case atom.Form:
		b.endForm()
	case atom.P:
		b.endParagraph()
	case atom.Li:
		b.popThrough(b.inListItemScope())
	case atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6:
		b.popThrough(b.headingInScope())
	case atom.Br:
		b.kind = startTag
		b.attributes = nil
		return false
	case atom.Template:
		b.endTemplate()
	default:
		if b.is.Has(category.Formatting) {
			b.adoptionAgency()
		} else {
			b.anyOtherEndTag()
		}
	}
	return true
}

func (b *builder) endParagraph() {
	if !b.current().inParagraph {
		b.leaveForeign()
		b.closeParagraph()
		b.insertImplied(atom.P)
	}
	b.closeParagraph()
}

func (b *builder) anyOtherEndTag() {
	b.popThrough(b.above(category.Special, b.stackTag(false)))
}

// afterBody also serves the "after after body" mode, which differs only in where comments go.
func (b *builder) afterBody() (done bool) {
	switch {
	case b.kind == endOfFile:
		return true
	case b.kind == characters && b.isWhitespace(), b.isStartTag(atom.Html):
		return b.inBody()
	case b.isEndTag(atom.Html) && b.mode == afterBody:
		b.mode = afterAfterBody
		return true
	}
	return b.reprocessIn(inBody)
}
