// Package quick builds the tree of an ordinary HTML page several times as fast as x/net/html, or declines the page.
//
// The tree is the one that html.Parse gives with scripting off, node for node. Where that parser departs from the HTML
// standard, this one follows it or declines, and a comment says so. The parts have the standard's names: a tokenizer
// hands one token at a time to the current insertion mode, which works on the stack of open elements and the list of
// active formatting elements.
//
// The speed comes from what is left out. Strings are slices of the page unless they must be rewritten, nodes and
// attributes come from the slabs of an [Arena], and what real pages seldom need is declined:
//   - frames, and content that must be moved out of a table ("foster parenting");
//   - NUL and CR characters, and a page that ends inside a comment or a template;
//   - the few shapes that x/net/html misreads, such as a template in SVG;
//   - more nesting, attributes or reopened formatting than the limits below, which keep the time linear.
package quick

import (
	"errors"
	"strings"

	"golang.org/x/net/html"

	"hawk/internal/page/parse/category"
)

const (
	maxDepth      = 500 // of the stack and of the formatting list; x/net/html gives up at 512
	maxAttributes = 256 // of one element

	// A page may need copyAllowance copies of formatting elements and their attributes, and one more for each
	// bytesPerCopy bytes of its text.
	copyAllowance = 1000
	bytesPerCopy  = 8
)

// Parse gives the tree of text, which lasts until the arena is reset. An error says why the page was declined.
func Parse(text string, arena *Arena) (*html.Node, error) {
	if strings.IndexByte(text, 0) >= 0 || strings.IndexByte(text, '\r') >= 0 {
		return nil, errors.New("a NUL or CR character")
	}
	b := builder{
		tokenizer:  tokenizer{text: text, arena: arena, ampersand: -1},
		document:   arena.nodes.next(),
		open:       make([]element, 0, 32),
		copiesLeft: copyAllowance + len(text)/bytesPerCopy,
	}
	b.document.Type = html.DocumentNode
	b.open = append(b.open, element{node: b.document, is: category.Special | category.Scoping})
	b.run()
	if b.declined != nil {
		return nil, b.declined
	}
	return b.document, nil
}

// A builder holds the state of tree construction.
type builder struct {
	tokenizer

	mode          mode
	templateModes []mode       // one for each open template
	open          []element    // the stack of open elements, on top of the document
	formatting    []*html.Node // the list of active formatting elements, with nil for a marker
	quirks        bool
	copiesLeft    int

	document, head, form *html.Node

	joined     *html.Node      // the text node that was last added to
	joinedText strings.Builder // its text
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
)

// run processes tokens until the page ends or is declined.
func (b *builder) run() {
	for b.kind != endOfFile && b.declined == nil {
		b.nextToken(b.current().foreign)
		// Nearly all tokens are text and tags in the body. Taking them straight there saves a tenth of the time.
		done := false
		if b.mode == inBody && !b.current().foreign {
			switch b.kind {
			case characters:
				b.charactersInBody()
				done = true
			case startTag:
				b.startTagInBody()
				done = true
			case endTag:
				done = b.endTagInBody()
			}
		}
		for !done {
			done = b.dispatch()
		}
	}
	if b.hasTemplate() {
		b.decline("an unclosed template")
	}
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
	}
	return b.inBody()
}

// reprocessIn switches to another mode, and gives the result that has the token processed there.
func (b *builder) reprocessIn(m mode) (done bool) {
	b.mode = m
	return false
}
