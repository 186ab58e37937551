package quick

import (
	"slices"
	"strings"

	"golang.org/x/net/html/atom"
)

// This file has the insertion modes of a page of frames.

// rulesOutFrames reports whether the token is content that a later frameset must not replace.
func (b *builder) rulesOutFrames() bool {
	if b.kind == characters {
		return strings.Trim(b.data, whitespace+"\x00") != ""
	}
	switch b.tag {
	case atom.Applet, atom.Area, atom.Body, atom.Br, atom.Button, atom.Dd, atom.Dt, atom.Embed, atom.Hr, atom.Iframe,
		atom.Image, atom.Img, atom.Keygen, atom.Li, atom.Listing, atom.Marquee, atom.Object, atom.Pre, atom.Select,
		atom.Table, atom.Template, atom.Textarea, atom.Wbr, atom.Xmp:
		return true
	}
	return b.tag == atom.Input && !slices.ContainsFunc(b.attributes, isHiddenType)
}

// noteContent keeps the standard's "frameset-ok flag", given a start tag or characters.
func (b *builder) noteContent() {
	if b.framesetOK && b.rulesOutFrames() {
		b.framesetOK = false
	}
}

// replaceBody puts a frameset in the place of a body that was only implied, and holds nothing to see.
func (b *builder) replaceBody() {
	if b.framesetOK {
		b.open[htmlIndex].node.RemoveChild(b.open[bodyIndex].node)
		b.popThrough(bodyIndex)
		b.insertElement()
		b.mode = inFrameset
	}
}

// inFrameset also serves the two modes after it, which have fewer rules.
func (b *builder) inFrameset() (done bool) {
	switch {
	case b.kind == characters:
		b.data = strings.Map(keepWhitespace, b.data)
		if b.mode == afterAfterFrameset {
			return b.inBody()
		}
		b.insertText(b.data)
	case b.isStartTag(atom.Html), b.isStartTag(atom.Noframes):
		return b.inBody()
	case b.isEndTag(atom.Html) && b.mode == afterFrameset:
		b.mode = afterAfterFrameset
	case b.mode != inFrameset:
	case b.isStartTag(atom.Frameset):
		b.insertElement()
	case b.isStartTag(atom.Frame):
		b.insertEmpty()
	case b.isEndTag(atom.Frameset):
		b.pop()
		if b.current().tag != atom.Frameset {
			b.mode = afterFrameset
		}
	}
	return true
}

func keepWhitespace(r rune) rune {
	if strings.ContainsRune(whitespace, r) {
		return r
	}
	return -1
}
