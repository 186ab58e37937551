// Package quick builds the tree of an HTML page, several times as fast as x/net/html and always in linear time.
//
// The tree is the one that html.Parse gives with scripting off, node for node. Where that parser departs from the HTML
// standard, this one follows it, and a comment says so. The exceptions are the pages that it refuses or misreads, which
// get Chromium's tree: those nested deeper than [MaxDepth], <!DOCTYPE HTML>, a <th> in a caption, and a template or
// other HTML names in SVG or MathML.
//
// The parts have the standard's names: a tokenizer hands one token at a time to the current insertion mode, which works
// on the stack of open elements and the list of active formatting elements. Strings are slices of the page unless they
// must be rewritten, and nodes and attributes come from the slabs of an [Arena]. Elements may share their
// attributes, so nothing may change those in place.
package quick

import (
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page/parse/category"
)

// MaxDepth is the deepest element that can have element children, counting the root as 1. It is Chromium's figure.
const MaxDepth = 512

// Misnested formatting is mended with copies, whose number could be the square of the page's size. A page may have
// copyAllowance of them, and one more for each bytesPerCopy bytes. Every attributesPerCopy attributes count as a copy.
const (
	copyAllowance     = 200_000
	bytesPerCopy      = 8
	attributesPerCopy = 4
)

// Parse gives the tree of text, which lasts until the arena is reset, and reports whether it is in quirks mode.
func Parse(text string, arena *Arena) (doc *html.Node, quirks bool) {
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	}
	b := builder{
		tokenizer:  tokenizer{text: text, arena: arena, ampersand: -1, hasNUL: strings.Contains(text, "\x00")},
		open:       make([]element, 0, 32),
		copiesLeft: copyAllowance + len(text)/bytesPerCopy,
	}
	b.document = b.newNode(html.DocumentNode, "")
	b.open = append(b.open, element{node: b.document, is: category.Special | category.Scoping})
	b.run()
	for n := range b.merged {
		n.Attr = withoutDuplicates(n.Attr)
	}
	return b.document, b.quirks
}

// A builder holds the state of tree construction.
type builder struct {
	tokenizer

	mode          mode
	templateModes []mode       // one for each open template
	open          []element    // the stack of open elements, on top of the document
	index         index        // of the stack
	formatting    []*html.Node // the list of active formatting elements, with nil for a marker
	copiesLeft    int

	quirks     bool
	framesetOK bool
	fostering  bool // content that a table cannot hold goes before it

	document, head, form *html.Node

	madeUpTags map[otherName]atom.Atom
	joined     map[*html.Node]*strings.Builder // the text nodes that were added to
	merged     map[*html.Node]bool             // html and body, if they were given further attributes
}

// A mode is an insertion mode. Each has a method of its name, which reports whether it is done with the token. If it is
// not, it has changed the mode, and the token is processed again.
type mode uint8

const (
	initial mode = iota
	beforeHTML
	beforeHead
	inHead
	inHeadNoscript
	afterHead
	inBody
	inTable
	inCaption
	inColumnGroup
	inTableBody
	inRow
	inCell
	inTemplate
	afterBody
	afterAfterBody
	inFrameset
	afterFrameset
	afterAfterFrameset
)

func (b *builder) run() {
	for b.nextToken(b.current().foreign) {
		for !b.dispatch() {
		}
		b.runInBody()
	}
	for b.hasTemplate() {
		b.endTemplate()
	}
	for !b.inCurrentMode() { // The end of the file implies the head and the body, if they are still missing.
	}
}

// runInBody is a short cut for the tokens that make up nearly all of a page: the text, start tags and well-nested end
// tags of the body. It stops before any other.
func (b *builder) runInBody() {
	for b.mode == inBody && !b.current().foreign {
		switch rest := b.text[b.at:]; {
		case len(rest) < len("<a>"):
			return
		case rest[0] != '<':
			b.readCharacters()
			b.charactersInBody()
		case isLetter(rest[1]):
			b.readStartTag()
			if b.kind == startTag {
				b.startTagInBody()
			}
		case rest[1] != '/' || !b.closeCurrent(rest):
			return
		}
	}
}

// closeCurrent takes the end tag that starts rest, if all that it does is close the current element.
func (b *builder) closeCurrent(rest string) (done bool) {
	e := b.current()
	end := len("</") + len(e.node.Data)
	if len(rest) <= end || rest[end] != '>' || rest[2:end] != e.node.Data {
		return false
	}
	switch last := len(b.formatting) - 1; {
	case e.is.Has(category.Formatting) && last >= 0 && b.formatting[last] == e.node:
		b.formatting = b.formatting[:last]
	case e.is.Has(category.Formatting|category.Marker|setsMode) || e.tag == atom.Form:
		return false
	}
	b.pop()
	b.at += end + len(">")
	return true
}

// dispatch is the standard's tree construction dispatcher.
func (b *builder) dispatch() (done bool) {
	if b.current().foreign && b.isForeignToken() {
		return b.inForeignContent()
	}
	return b.inCurrentMode()
}

func (b *builder) inCurrentMode() (done bool) {
	// Nearly all modes treat comments and doctypes alike.
	switch {
	case b.kind == comment:
		b.insertComment()
		return true
	case b.kind == doctype && b.mode != initial && b.mode != afterBody:
		return true
	}
	switch b.mode {
	case initial:
		return b.initial()
	case beforeHTML:
		return b.beforeHTML()
	case beforeHead:
		return b.beforeHead()
	case inHead:
		return b.inHead()
	case inHeadNoscript:
		return b.inHeadNoscript()
	case afterHead:
		return b.afterHead()
	case inTable:
		return b.inTable()
	case inCaption:
		return b.inCaption()
	case inColumnGroup:
		return b.inColumnGroup()
	case inTableBody:
		return b.inTableBody()
	case inRow:
		return b.inRow()
	case inCell:
		return b.inCell()
	case inTemplate:
		return b.inTemplate()
	case afterBody, afterAfterBody:
		return b.afterBody()
	case inFrameset, afterFrameset, afterAfterFrameset:
		return b.inFrameset()
	}
	return b.inBody()
}

// reprocessIn switches to another mode, and gives the result that has the token processed there.
func (b *builder) reprocessIn(m mode) (done bool) {
	b.mode = m
	return false
}
