package builtin

import (
	"strings"

	"hawk/internal/data/weburl"
	"hawk/internal/page"
	"hawk/internal/value"
)

var documentFuncs = []Func{
	{
		Name:  "document",
		Doc:   "The root element of the current input. It is absent in BEGIN, and in END it is that of the last input.",
		Forms: []Form{{"() element", document}},
		Example: Example{
			Page:    "<title>Tides</title><p>6:10",
			Program: `[@ p @] { print(text(first(document(), "title")), text()) }`, Output: "Tides 6:10\n",
		},
	},
	{
		Name: "source",
		Doc: "The path or final URL of the current input, or of `e`'s document: " +
			"`-` for standard input, and `\"\"` in BEGIN.",
		Forms:   []Form{{"() string", source}, {"(e element) string", source}},
		Example: Example{Page: "<p>6:10", Program: `[@ p @] { print(source()) }`, Output: "-\n"},
	},
	{
		Name: "url",
		Doc: "A link made absolute against `<base>`, the page's URL or `--base`. " +
			"With none of them, the link as it is. `e` is an element of the page that the link is from.",
		Forms: []Form{{"(link string) string", absoluteURL}, {"(e element, link string) string", absoluteURLAt}},
		Example: Example{
			Page:    "<base href=https://example.com/ports/><a href=../map>Map</a>",
			Program: `[@ a @] { print(url(this["href"])) }`, Output: "https://example.com/map\n",
		},
	},
	{
		Name:  "parse_html",
		Doc:   "The root element of some markup, such as a feed's description or a field of JSON.",
		Forms: []Form{{"(markup string) element", parseHTML}},
		Example: Example{
			Program: `BEGIN { print(text(parse_html("<b>Fish</b> &amp; chips"))) }`,
			Output:  "Fish & chips\n",
		},
	},
	{
		Name: "header",
		Doc: "A header of the response that gave the current input or `e`'s document, or `\"\"`. " +
			"Case in the name does not matter.",
		Forms:   []Form{{"(name string) string", header}, {"(e element, name string) string", header}},
		Example: Example{Page: "<p>saved", Program: `[@ p @] { print(header("Last-Modified") == "") }`, Output: "1\n"},
	},
	{
		Name:    "status",
		Doc:     "The status of the response that gave the current input or `e`'s document, or 0 if there was none.",
		Forms:   []Form{{"() int", status}, {"(e element) int", status}},
		Example: Example{Program: `BEGIN { print(status(fetch("` + ExampleSite + `/"))) }`, Output: "200\n"},
	},
	{
		Name:    "body",
		Doc:     "The decoded source of the current input or of `e`'s document, such as the JSON that an API sent.",
		Forms:   []Form{{"() string", body}, {"(e element) string", body}},
		Example: Example{Page: "<p>6:10", Program: `[@ p @] { print(body()) }`, Output: "<p>6:10\n"},
	},
	{
		Name: "follow", Effects: Network,
		Doc:   "Queues a link, so that the patterns run on its page too. A copy of `context` goes with it.",
		Forms: []Form{{"(link string, context? table T)", follow}},
		Example: Example{
			Page:    "<a href=cod.html>Cod</a>",
			Program: `[@ a @] { follow(this["href"], {"name": text()}); print("saw", text()) }`, Output: "saw Cod\n",
		},
	},
	{
		Name:  "context",
		Doc:   "A copy of the record that `follow` or `visit` sent to the current page. It is empty on a start page.",
		Forms: []Form{{"() table any", followContext}},
		Example: Example{
			Page:    "<h1>Fish</h1>",
			Program: `[@ h1 @] { print(get(context(), "name", "start"), text()) }`,
			Output:  "start Fish\n",
		},
	},
}

func document(c *Call) (value.Value, error) {
	if doc := c.Host.Document(); doc != nil {
		return value.Element(doc.Root()), nil
	}
	return value.Element(page.Element{}), nil
}

// subject returns the document of the first argument if that is an element, and otherwise the current input.
// It returns nil if there is none.
func (c *Call) subject() *page.Document {
	if len(c.Args) > 0 && c.Args[0].Kind() == value.KindElement {
		return c.Args[0].Document()
	}
	return c.Host.Document()
}

// origin returns that of the call's subject.
func (c *Call) origin() page.Origin {
	if doc := c.subject(); doc != nil {
		return doc.Origin()
	}
	return page.Origin{}
}

func source(c *Call) (value.Value, error) { return value.String(c.origin().Name), nil }

func status(c *Call) (value.Value, error) { return value.Int(int32(c.origin().Status)), nil }

func header(c *Call) (value.Value, error) {
	values := c.origin().Header.Values(c.Args[len(c.Args)-1].Str())
	return value.String(strings.ToValidUTF8(strings.Join(values, ", "), "\ufffd")), nil
}

func body(c *Call) (value.Value, error) {
	if doc := c.subject(); doc != nil {
		return value.String(doc.Text()), nil
	}
	return value.String(""), nil
}

func absoluteURL(c *Call) (value.Value, error) {
	link := c.Args[0].Str()
	if absolute, ok := c.fetchedLink(link); ok {
		return value.String(absolute), nil
	}
	if this := c.Host.This(); this.Exists() && this.Document() == c.Host.Document() {
		return value.String(this.Resolve(link)), nil
	}
	if doc := c.Host.Document(); doc != nil {
		return value.String(doc.Resolve(link)), nil
	}
	if resolved, err := weburl.Resolve(c.Base, link); link != "" && c.Base != "" && err == nil {
		return value.String(resolved), nil
	}
	return c.Args[0], nil
}

func absoluteURLAt(c *Call) (value.Value, error) {
	return value.String(c.element().Resolve(c.Args[1].Str())), nil
}

func parseHTML(c *Call) (value.Value, error) {
	return value.Element(page.ParseHTML(c.Args[0].Str()).Root()), nil
}

func follow(c *Call) (value.Value, error) {
	return none, c.Crawl.Follow(c.rebase(c.Args[0].Str()), c.contextArg())
}

// contextArg returns a copy of the second argument, or nil if there is none.
func (c *Call) contextArg() *value.Table {
	if len(c.Args) < 2 {
		return nil
	}
	return snapshot(c.Args[1].Table())
}

func followContext(c *Call) (value.Value, error) {
	if context := c.Host.Context(); context != nil {
		return context.Clone().Value(), nil
	}
	return newRecord(c)
}

// snapshot returns a deep copy of t as a table any. Tables that were shared, or held themselves, still are and do.
func snapshot(t *value.Table) *value.Table {
	root := value.NewObject(value.KindAny.Type(), t.Len())
	if t.Len() > 0 && t.IsList() {
		root = value.NewTable(value.KindAny.Type())
	}
	for k, v := range t.All() {
		root.Add(k, v)
	}
	copies := map[*value.Table]*value.Table{}
	for shallow := []*value.Table{root}; len(shallow) > 0; shallow = shallow[1:] {
		for k, v := range shallow[0].All() {
			if v.Kind() != value.KindTable {
				continue
			}
			inner, ok := copies[v.Table()]
			if !ok {
				inner = v.Table().Clone()
				copies[v.Table()] = inner
				shallow = append(shallow, inner)
			}
			*shallow[0].Find(k) = inner.Value()
		}
	}
	return root
}
