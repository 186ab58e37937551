// Package markdown writes what a reader sees of an element as GitHub Flavored Markdown.
//
// The library html-to-markdown does the writing. It changes the tree that it is given, knows nothing of what is
// hidden, and is at its best on tidy markup, so it never sees the page. It gets a copy (copy.go) that holds only what
// Markdown can say: blocks, whose paragraphs hold text under at most one mark of each kind, and rectangular tables
// (table.go) whose cells hold no blocks. Nesting in the copy is shallow, which keeps the library's time linear.
//
// A few of the library's rules are replaced (render.go), where it would alter an address, or let the page's text be
// read as markup.
package markdown

import (
	"fmt"
	"sync"

	"github.com/JohannesKaufmann/html-to-markdown/v2/converter"
	"github.com/JohannesKaufmann/html-to-markdown/v2/plugin/base"
	"github.com/JohannesKaufmann/html-to-markdown/v2/plugin/commonmark"
	"github.com/JohannesKaufmann/html-to-markdown/v2/plugin/strikethrough"
	"github.com/JohannesKaufmann/html-to-markdown/v2/plugin/table"

	"hawk/internal/page"
)

// Of gives the Markdown of e, with no newline at its end.
func Of(e page.Element) (string, error) {
	if !e.Exists() {
		return "", nil
	}
	conv, ok := converters.Get().(*converter.Converter)
	if !ok {
		conv = newConverter()
	}
	defer converters.Put(conv)
	text, err := conv.ConvertNode(tidyCopy(e))
	if err != nil {
		return "", fmt.Errorf("cannot write Markdown: %w", err)
	}
	return string(text), nil
}

// converters gives each goroutine a converter of its own, since one takes a lock for every node.
var converters sync.Pool

func newConverter() *converter.Converter {
	conv := converter.NewConverter(converter.WithPlugins(
		base.NewBasePlugin(),
		commonmark.NewCommonmarkPlugin(commonmark.WithHorizontalRule("---"), commonmark.WithListEndComment(false)),
		strikethrough.NewStrikethroughPlugin(),
		table.NewTablePlugin(
			table.WithHeaderPromotion(true),
			table.WithCellPaddingBehavior(table.CellPaddingBehaviorMinimal), // One long cell would widen every row.
		),
	))
	conv.Register.PreRenderer(dropUnreadableEmphasis, converter.PriorityLate+1)
	conv.Register.Renderer(render, converter.PriorityEarly)
	conv.Register.TextTransformer(escapeReferences, converter.PriorityEarly)
	conv.Register.TextTransformer(keepWordsWhole, converter.PriorityLate)
	conv.Register.EscapedChar(':')
	conv.Register.UnEscaper(needsBackslash, converter.PriorityEarly)
	return conv
}
