package builtin

import (
	"cmp"

	"hawk/internal/page"
	"hawk/internal/page/article"
	"hawk/internal/page/markdown"
	"hawk/internal/page/metadata"
	"hawk/internal/page/scriptdata"
	"hawk/internal/value"
)

var contentFuncs = []Func{
	{
		Name: "markdown", UsesThis: true,
		Doc:   "What a reader sees, as GitHub Flavored Markdown with absolute links and images.",
		Forms: []Form{{"(e element) string", elementMarkdown}},
		Example: Example{
			Page:    "<main><h2>Tides</h2><ul><li>high at <b>6:10</b><li hidden>low</ul></main>",
			Program: `[@ main @] { print(markdown()) }`, Output: "## Tides\n\n- high at **6:10**\n",
		},
	},
	{
		Name: "article",
		Doc: "A copy of the main content of the current input or of `e`'s document, without menus, adverts and " +
			"comments. It is absent if there is none.",
		Forms: []Form{{"() element", mainContent}, {"(e element) element", mainContent}},
		Example: Example{
			Page:    "<article><p>The harbour reopens on Monday.</article><footer>Contact us</footer>",
			Program: `[@ :root @] { print(text(article())) }`, Output: "The harbour reopens on Monday.\n",
		},
	},
	{
		Name: "metadata",
		Doc: "The `title`, `author`, `date`, `description`, `image`, `canonical`, `site` and `lang` of the current " +
			"input or of `e`'s document, from JSON-LD, OpenGraph and `<meta>`. What the page does not say is `\"\"`.",
		Forms: []Form{{"() table string", pageMetadata}, {"(e element) table string", pageMetadata}},
		Example: Example{
			Page:    "<title>Tides</title><meta name=date content='3 March 2026'>",
			Program: `[@ :root @] { m = metadata(); print(m["title"], m["date"]) }`, Output: "Tides 2026-03-03\n",
		},
	},
	{
		Name: "schema", Effects: Output,
		Doc: "A list of the JSON-LD and microdata items of the current input or of `e`'s document, in JSON-LD's " +
			"shape. With `type`, those of that type at any depth, with entities decoded and references filled in. " +
			"A broken block is skipped with a warning.",
		Forms: []Form{{"(type? string) table any", schema}, {"(e element, type? string) table any", schema}},
		Example: Example{
			Page:    "<p itemscope itemtype=https://schema.org/Product><b itemprop=name>Oar</b>",
			Program: `[@ :root @] { for (i, p in schema("Product")) emit(p) }`,
			Output:  `{"@type":"Product","name":"Oar"}` + "\n",
		},
	},
	{
		Name: "script_data",
		Doc: "A record of [the data that a page holds for its scripts](content.md#data-for-scripts), by the script's " +
			"id or the variable's name. The page is the current input, or `e`'s document.",
		Forms: []Form{{"() table any", scriptData}, {"(e element) table any", scriptData}},
		Example: Example{
			Page:    "<script>window.shop = {oar: {price: 49}, onload: start}</script>",
			Program: `[@ :root @] { emit(script_data()) }`, Output: `{"shop":{"oar":{"price":49}}}` + "\n",
		},
	},
}

func elementMarkdown(c *Call) (value.Value, error) {
	return value.String(markdown.Of(c.element())), nil
}

func mainContent(c *Call) (value.Value, error) {
	doc := c.subject()
	if doc == nil {
		return value.Element(page.Element{}), nil
	}
	return value.Element(article.Of(doc)), nil
}

func pageMetadata(c *Call) (value.Value, error) {
	var d metadata.Description
	if doc := c.subject(); doc != nil {
		d = metadata.Describe(doc)
	}
	fields := [...]struct{ key, text string }{
		{"title", d.Title}, {"author", d.Author}, {"date", d.Date}, {"description", d.Description},
		{"image", d.Image}, {"canonical", d.Canonical}, {"site", d.Site}, {"lang", d.Lang},
	}
	record := value.NewObject(value.KindString.Type(), len(fields))
	for _, field := range fields {
		record.Set(value.StringKey(field.key), value.String(field.text))
	}
	return record.Value(), nil
}

func schema(c *Call) (value.Value, error) {
	doc := c.subject()
	if doc == nil {
		return c.list(nil), nil
	}
	data := metadata.Read(doc)
	if len(data.Faults) > 0 && doc.FirstReport("schema") {
		for _, fault := range data.Faults {
			c.Host.Warning(cmp.Or(doc.Source(), "parse_html") + ": " + fault)
		}
	}
	items := data.Items
	if n := len(c.Args); n > 0 && c.Args[n-1].Kind() == value.KindString {
		items = data.OfType(c.Args[n-1].Str())
	}
	if len(items) == 0 {
		return c.list(nil), nil
	}
	// The program may change what it gets, and the next call must not see that.
	return snapshot(c.list(items).Table()).Value(), nil
}

func scriptData(c *Call) (value.Value, error) {
	doc := c.subject()
	if doc == nil {
		return value.NewRecord().Value(), nil
	}
	return snapshot(scriptdata.Of(doc)).Value(), nil
}
