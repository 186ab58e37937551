package builtin

import (
	"hawk/internal/page"
	"hawk/internal/value"
)

var elementFuncs = []Func{
	{
		Name: "text", UsesThis: true,
		Doc: "What a reader sees, on one line, without scripts, styles and hidden parts. " +
			"Of a `<script>`, its source; of a match, the matched text.",
		Forms: []Form{{"(e element) string", elementText}, {"(m match) string", matchText}},
		Example: Example{
			Page:    "<p><b>4</b>2&nbsp; kg<br>net<i hidden>gross</i></p>",
			Program: `[@ p @] { print(text()) }`, Output: "42 kg net\n",
		},
	},
	{
		Name: "lines", UsesThis: true,
		Doc:   "The text as a list, cut at each `<br>`, block and line of a `<pre>`.",
		Forms: []Form{{"(e element) table string", lines}},
		Example: Example{
			Page:    "<address>1 Quay St<br>Leith</address>",
			Program: `[@ address @] { print(lines()) }`, Output: "{\"1 Quay St\", \"Leith\"}\n",
		},
	},
	{
		Name: "own_text", UsesThis: true,
		Doc:   "The text that stands directly in the element, not in its children.",
		Forms: []Form{{"(e element) string", ownText}},
		Example: Example{
			Page:    "<li><b>Colour:</b> teal</li>",
			Program: `[@ li @] { print(own_text()) }`, Output: "teal\n",
		},
	},
	{
		Name: "text_after", UsesThis: true,
		Doc: "The text that follows the element on its line, up to a `<br>`, a block or the next element of its tag: " +
			"the value after a label.",
		Forms: []Form{{"(e element) string", textAfter}},
		Example: Example{
			Page:    "<p><b>Colour:</b> teal <b>Size:</b> 40<br>In stock",
			Program: `[@ b @] { print(text_after()) }`, Output: "teal\n40\n",
		},
	},
	{
		Name: "raw_text", UsesThis: true,
		Doc:   "Every text node as it is, like the DOM's `textContent`.",
		Forms: []Form{{"(e element) string", rawText}},
		Example: Example{
			Page:    "<p>a   b<i hidden>c</i></p>",
			Program: `[@ p @] { print(raw_text()) }`, Output: "a   bc\n",
		},
	},
	{
		Name: "tag", UsesThis: true,
		Doc:   "The element's name.",
		Forms: []Form{{"(e element) string", tag}},
		Example: Example{
			Page:    "<H2 class=title>Tides</H2>",
			Program: `[@ .title @] { print(tag()) }`, Output: "h2\n",
		},
	},
	{
		Name: "inner_html", Reserved: true, UsesThis: true,
		Doc:   "The markup inside the element, as a browser writes it.",
		Forms: []Form{{"(e element) string", innerHTML}},
		Example: Example{
			Page:    "<p>low <b>tide</p>",
			Program: `[@ p @] { print(inner_html()) }`, Output: "low <b>tide</b>\n",
		},
	},
	{
		Name: "outer_html", UsesThis: true,
		Doc:   "The markup of the element, with its own tags.",
		Forms: []Form{{"(e element) string", outerHTML}},
		Example: Example{
			Page:    "<a href=/map>Map</a>",
			Program: `[@ a @] { print(outer_html()) }`, Output: "<a href=\"/map\">Map</a>\n",
		},
	},
	{
		Name: "rows", UsesThis: true,
		Doc:   "A `<table>` as a list of rows, each a list of texts, all of one length. A cell that spans is repeated.",
		Forms: []Form{{"(e element) table table string", rows}},
		Example: Example{
			Page:    "<table><tr><td colspan=2>closed<tr><td>9:00<td>17:00</table>",
			Program: `[@ table @] { print(rows()) }`,
			Output:  "{{\"closed\", \"closed\"}, {\"9:00\", \"17:00\"}}\n",
		},
	},
	{
		Name: "records", UsesThis: true,
		Doc: "The body rows of a `<table>`, each keyed by the header. " +
			"Stacked headers are joined, a repeated name gets `_2`, and a blank one is `column_N`.",
		Forms: []Form{{"(e element) table table string", records}},
		Example: Example{
			Page:    "<table><tr><th>Port<th>Berths<tr><td>Leith<td>12</table>",
			Program: `[@ table @] { for (i, r in records()) emit(r) }`,
			Output:  "{\"Port\":\"Leith\",\"Berths\":\"12\"}\n",
		},
	},
	{
		Name: "cells", UsesThis: true,
		Doc: "As `records`, but each value is the cell's element, so that its link or icon can be read. " +
			"A row of icons alone counts.",
		Forms: []Form{{"(e element) table table element", cells}},
		Example: Example{
			Page:    "<table><tr><th>Port<th>Open<tr><td>Leith<td><img alt=yes></table>",
			Program: `[@ table @] { for (i, r in cells()) print(text(r["Port"]), first(r["Open"], "img")["alt"]) }`,
			Output:  "Leith yes\n",
		},
	},
}

// element returns the first argument.
func (c *Call) element() page.Element { return c.Args[0].Element() }

func elementText(c *Call) (value.Value, error) { return value.String(c.element().Text()), nil }
func matchText(c *Call) (value.Value, error)   { return value.String(c.Args[0].Match().Text()), nil }
func ownText(c *Call) (value.Value, error)     { return value.String(c.element().OwnText()), nil }
func textAfter(c *Call) (value.Value, error)   { return value.String(c.element().TextAfter()), nil }
func rawText(c *Call) (value.Value, error)     { return value.String(c.element().RawText()), nil }
func tag(c *Call) (value.Value, error)         { return value.String(c.element().Tag()), nil }
func innerHTML(c *Call) (value.Value, error)   { return value.String(c.element().InnerHTML()), nil }
func outerHTML(c *Call) (value.Value, error)   { return value.String(c.element().OuterHTML()), nil }

func lines(c *Call) (value.Value, error) {
	return value.StringList(c.element().Lines()).Value(), nil
}

func rows(c *Call) (value.Value, error) {
	grid, err := c.element().Rows()
	list := make([]value.Value, len(grid))
	for i, row := range grid {
		list[i] = value.StringList(row).Value()
	}
	return c.list(list), err
}

func records(c *Call) (value.Value, error) {
	header, grid, err := c.element().Records()
	return recordList(c, header, grid, value.String), err
}

func cells(c *Call) (value.Value, error) {
	header, grid, err := c.element().RecordCells()
	return recordList(c, header, grid, value.Element), err
}

// recordList returns the rows of grid, keyed by header, as the result of the call.
func recordList[T any](c *Call, header []string, grid [][]T, valueOf func(T) value.Value) value.Value {
	list := make([]value.Value, len(grid))
	for i, row := range grid {
		record := value.NewObject(c.Result.Elem().Elem(), len(header))
		for column, name := range header {
			record.Set(value.StringKey(name), valueOf(row[column]))
		}
		list[i] = record.Value()
	}
	return c.list(list)
}
