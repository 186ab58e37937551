package quick

import (
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page/parse/category"
)

// This file has the insertion modes of tables.

// isTablePart reports whether the token is a tag, of the given kind, of something that belongs in a table.
func (b *builder) isTablePart(kind tokenKind) bool {
	return b.kind == kind && b.is.Has(category.TablePart)
}

// isStrayInTable reports whether the token is an end tag that a table ignores, if no earlier rule has taken it.
func (b *builder) isStrayInTable() bool {
	return b.isTablePart(endTag) || b.isEndTag(atom.Body) || b.isEndTag(atom.Html)
}

func isCell(tag atom.Atom) bool { return tag == atom.Td || tag == atom.Th }

func isSection(tag atom.Atom) bool {
	return tag == atom.Tbody || tag == atom.Thead || tag == atom.Tfoot
}

// holdsOnlyParts reports whether the tag is that of a table, a section or a row.
func holdsOnlyParts(tag atom.Atom) bool { return tag == atom.Table || isSection(tag) || tag == atom.Tr }

// clearStackTo pops elements until the current one has one of the tags, or is a template.
func (b *builder) clearStackTo(tags ...atom.Atom) {
	for len(b.open) > bodyIndex && b.current().tag != atom.Template && !slices.Contains(tags, b.current().tag) {
		b.pop()
	}
}

func (b *builder) inTable() (done bool) {
	switch {
	case b.kind == characters && holdsOnlyParts(b.current().tag) && strings.Trim(b.data, whitespace+"\x00") == "":
		b.insertText(b.replaceNULs(b.data, ""))
	case b.isTablePart(startTag):
		return b.startTablePart()
	case b.isStartTag(atom.Table), b.isEndTag(atom.Table):
		if b.popThrough(b.inTableScope(atom.Table)) {
			b.resetInsertionMode()
			return b.kind == endTag
		}
	case b.isStartTag(atom.Script), b.isStartTag(atom.Style), b.isStartTag(atom.Template):
		b.insertMetadata()
	case b.isStartTag(atom.Input) && slices.ContainsFunc(b.attributes, isHiddenType):
		b.insertEmpty()
	case b.isStartTag(atom.Form):
		if b.form == nil && !b.hasTemplate() {
			b.form = b.insertTag(MaxDepth)
		}
	case b.isStrayInTable():
	default:
		b.fostering = true
		done = b.inBody()
		b.fostering = false
		return done
	}
	return true
}

func isHiddenType(a html.Attribute) bool {
	return a.Key == "type" && strings.EqualFold(a.Val, "hidden")
}

// startTablePart inserts a child of the table: the token's own element, or the one that it implies.
func (b *builder) startTablePart() (done bool) {
	b.clearStackTo(atom.Table)
	switch b.tag {
	case atom.Caption:
		b.pushFormatting(nil)
		b.mode = inCaption
	case atom.Colgroup:
		b.mode = inColumnGroup
	case atom.Col:
		b.insertImplied(atom.Colgroup)
		return b.reprocessIn(inColumnGroup)
	case atom.Td, atom.Th, atom.Tr:
		b.insertImplied(atom.Tbody)
		return b.reprocessIn(inTableBody)
	default:
		b.mode = inTableBody
	}
	b.insertElement()
	return true
}

func (b *builder) inCaption() (done bool) {
	switch {
	case b.isTablePart(startTag), b.isEndTag(atom.Table), b.isEndTag(atom.Caption):
		if b.popThrough(b.inTableScope(atom.Caption)) {
			b.clearFormattingToMarker()
			b.mode = inTable
			return b.isEndTag(atom.Caption)
		}
	case !b.isStrayInTable():
		return b.inBody()
	}
	return true
}

func (b *builder) inColumnGroup() (done bool) {
	if b.kind == characters {
		b.insertText(b.cutWhitespace())
	}
	switch {
	case b.kind == characters && b.data == "", b.isEndTag(atom.Col):
	case b.isStartTag(atom.Col):
		b.insertEmpty()
	case b.isStartTag(atom.Html), b.isStartTag(atom.Template), b.isEndTag(atom.Template):
		return b.inBody()
	case b.current().tag == atom.Colgroup: // In a template, it need not be.
		b.pop()
		b.mode = inTable
		return b.isEndTag(atom.Colgroup)
	}
	return true
}

func (b *builder) inTableBody() (done bool) {
	switch {
	case b.isStartTag(atom.Tr):
		b.clearStackTo(atom.Tbody, atom.Thead, atom.Tfoot)
		b.insertElement()
		b.mode = inRow
	case b.kind == startTag && isCell(b.tag):
		b.clearStackTo(atom.Tbody, atom.Thead, atom.Tfoot)
		b.insertImplied(atom.Tr)
		return b.reprocessIn(inRow)
	case b.isTablePart(startTag), b.isEndTag(atom.Table):
		if b.popThrough(b.inTableScope(atom.Tbody, atom.Thead, atom.Tfoot)) {
			return b.reprocessIn(inTable)
		}
	case b.kind == endTag && isSection(b.tag):
		if b.popThrough(b.inTableScope(b.tag)) {
			b.mode = inTable
		}
	default:
		return b.inTable()
	}
	return true
}

func (b *builder) inRow() (done bool) {
	switch {
	case b.kind == startTag && isCell(b.tag):
		b.clearStackTo(atom.Tr)
		b.insertElement()
		b.pushFormatting(nil)
		b.mode = inCell
	case b.kind == endTag && isSection(b.tag) && b.inTableScope(b.tag) == 0:
	case b.isTablePart(startTag), b.kind == endTag && holdsOnlyParts(b.tag):
		if b.popThrough(b.inTableScope(atom.Tr)) {
			b.mode = inTableBody
			return b.isEndTag(atom.Tr)
		}
	default:
		return b.inTable()
	}
	return true
}

func (b *builder) inCell() (done bool) {
	switch {
	case b.kind == endTag && isCell(b.tag):
		b.closeCell(b.inTableScope(b.tag))
	case b.kind == endTag && holdsOnlyParts(b.tag) && b.inTableScope(b.tag) == 0:
	case b.isTablePart(startTag), b.kind == endTag && holdsOnlyParts(b.tag):
		return !b.closeCell(b.inTableScope(atom.Td, atom.Th))
	case !b.isStrayInTable():
		return b.inBody()
	}
	return true
}

// closeCell closes the cell at i in the stack, and reports whether there was one.
func (b *builder) closeCell(i int) bool {
	if !b.popThrough(i) {
		return false
	}
	b.clearFormattingToMarker()
	b.mode = inRow
	return true
}
