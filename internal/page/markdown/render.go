package markdown

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/JohannesKaufmann/html-to-markdown/v2/converter"
	"github.com/JohannesKaufmann/html-to-markdown/v2/marker"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// render writes the elements for which the library's own rule will not do. It re-encodes the query of a link, leaves
// the lines of a code block outside the quote that holds it, and numbers items as 01, 02.
func render(ctx converter.Context, w converter.Writer, n *html.Node) converter.RenderStatus {
	switch {
	case n.DataAtom == atom.A:
		w.WriteString("[")
		ctx.RenderChildNodes(ctx, w, n)
		w.WriteString("](" + destination(nodeAttr(n, "href")) + ")")
	case n.DataAtom == atom.Img:
		w.WriteString("![")
		ctx.RenderNodes(ctx, w, &html.Node{Type: html.TextNode, Data: nodeAttr(n, "alt")})
		w.WriteString("](" + destination(nodeAttr(n, "src")) + ")")
	case n.DataAtom == atom.Sub || n.DataAtom == atom.Sup:
		w.WriteString("<" + n.Data + ">")
		ctx.RenderChildNodes(ctx, w, n)
		w.WriteString("</" + n.Data + ">")
	case n.DataAtom == atom.Br && isCell(n.Parent):
		w.WriteString("<br>")
	case n.DataAtom == atom.Blockquote:
		w.WriteString("\n\n" + indent(renderBlocks(ctx, n), "> ", "> ") + "\n\n")
	case n.DataAtom == atom.Ul:
		renderList(ctx, w, n)
	default:
		return converter.RenderTryNext
	}
	return converter.RenderSuccess
}

func renderList(ctx converter.Context, w converter.Writer, list *html.Node) {
	w.WriteString("\n\n")
	for item := range list.ChildNodes() {
		if text := renderBlocks(ctx, item); text != "" {
			bullet := nodeAttr(item, "marker")
			w.WriteString(indent(text, bullet+nodeAttr(item, "task"), strings.Repeat(" ", len(bullet))) + "\n")
		}
	}
	w.WriteString("\n")
}

// renderBlocks gives the blocks of a quote or an item, with an empty line between them.
func renderBlocks(ctx converter.Context, parent *html.Node) string {
	var blocks strings.Builder
	for n := range parent.ChildNodes() {
		var block bytes.Buffer
		ctx.RenderNodes(ctx, &block, n)
		// What needs a backslash is settled now, while the text still starts its lines.
		text := string(ctx.UnEscapeContent(bytes.TrimSpace(block.Bytes())))
		if text == "" {
			continue
		}
		if blocks.Len() > 0 {
			blocks.WriteString("\n")
			if !followsClosely(n, text) {
				blocks.WriteString("\n")
			}
		}
		blocks.WriteString(text)
	}
	return blocks.String()
}

// followsClosely reports whether n is a sublist that needs no empty line above it. Only a bullet or the number 1 can
// interrupt a paragraph.
func followsClosely(n *html.Node, text string) bool {
	return n.DataAtom == atom.Ul && n.Parent.DataAtom == atom.Li && n.PrevSibling.DataAtom == atom.P &&
		(strings.HasPrefix(text, "- ") || strings.HasPrefix(text, "1. "))
}

// indent puts first before the first line of text, and rest before each other line, those of code blocks included.
func indent(text, first, rest string) string {
	if text == "" {
		return ""
	}
	var b strings.Builder
	b.WriteString(first)
	atStart := false
	for _, r := range text {
		isNewline := r == '\n' || r == marker.MarkerCodeBlockNewline
		if atStart && isNewline {
			b.WriteString(strings.TrimRight(rest, " "))
		} else if atStart {
			b.WriteString(rest)
		}
		b.WriteRune(r)
		atStart = isNewline
	}
	return b.String()
}

// destination escapes the characters of an address that would end a link or a cell, or be decoded.
func destination(link string) string {
	var b strings.Builder
	// One pair of parentheses, as in the name of an encyclopedia's page, can stay.
	hasPair := strings.Count(link, "(") == 1 && strings.Count(link, ")") == 1 &&
		strings.Index(link, "(") < strings.Index(link, ")")
	for i := range len(link) {
		c := link[i]
		switch {
		case strings.IndexByte(" <>\\|`", c) >= 0 || (c == '(' || c == ')') && !hasPair:
			fmt.Fprintf(&b, "%%%02X", c)
		case startsReference(link[i:]):
			b.WriteString("&amp;")
		default:
			b.WriteByte(c)
		}
	}
	return b.String()
}
