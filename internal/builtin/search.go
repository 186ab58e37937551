package builtin

import (
	"errors"
	"strings"

	"hawk/internal/lang/diag"
	"hawk/internal/lang/pattern"
	"hawk/internal/page"
	"hawk/internal/value"
	"hawk/match/xpath"
)

var searchFuncs = []Func{
	{
		Name: "select", UsesThis: true,
		Doc: "The descendants that match, in document order. The selector may also start with `>`, `+` or `~`, " +
			"or be an XPath that starts from the element.",
		Forms: []Form{{"(e element, sel selector) table element", selectAll}},
		Example: Example{
			Page:    "<ul><li>Fish<ol><li>Cod</ol><li>Crab</ul>",
			Program: `[@ ul @] { print(length(select("li")), length(select("> li"))) }`, Output: "3 2\n",
		},
	},
	{
		Name: "first", UsesThis: true,
		Doc:   "The first element that `select` would give, or the absent element.",
		Forms: []Form{{"(e element, sel selector) element", first}},
		Example: Example{
			Page:    "<li><a href=/cod>Cod</a></li>",
			Program: `[@ li @] { print(first("a")["href"], exists(first("img"))) }`, Output: "/cod 0\n",
		},
	},
	{
		Name: "texts", UsesThis: true,
		Doc:   "The list of the texts of what `select` would give. An XPath may select attributes.",
		Forms: []Form{{"(e element, sel selector) table string", texts}},
		Example: Example{
			Page:    "<ul><li><a href=/cod>Cod</a><li>Crab</ul>",
			Program: `[@ ul @] { print(texts("li"), texts(".//a/@href")) }`, Output: "{\"Cod\", \"Crab\"} {\"/cod\"}\n",
		},
	},
	{
		Name: "children", Reserved: true, UsesThis: true,
		Doc:   "The list of child elements.",
		Forms: []Form{{"(e element) table element", children}},
		Example: Example{
			Page:    "<p><b>1</b> or <i>2</i></p>",
			Program: `[@ p @] { print(tag(children()[1])) }`, Output: "i\n",
		},
	},
	{
		Name: "parent", UsesThis: true,
		Doc:   "The parent element; absent for the root.",
		Forms: []Form{{"(e element) element", parent}},
		Example: Example{
			Page:    "<a href=/big><img></a>",
			Program: `[@ img @] { print(parent()["href"]) }`, Output: "/big\n",
		},
	},
	{
		Name: "next_sibling", UsesThis: true,
		Doc:   "The next element under the same parent, or the absent element.",
		Forms: []Form{{"(e element) element", nextSibling}},
		Example: Example{
			Page:    "<dl><dt>Depth<dd>9 m</dl>",
			Program: `[@ dt @] { print(text(next_sibling())) }`, Output: "9 m\n",
		},
	},
	{
		Name: "prev_sibling", UsesThis: true,
		Doc:   "The previous element under the same parent, or the absent element.",
		Forms: []Form{{"(e element) element", prevSibling}},
		Example: Example{
			Page:    "<dl><dt>Depth<dd>9 m</dl>",
			Program: `[@ dd @] { print(text(prev_sibling())) }`, Output: "Depth\n",
		},
	},
	{
		Name: "closest", UsesThis: true,
		Doc:   "The element itself or its nearest ancestor that matches, or the absent element.",
		Forms: []Form{{"(e element, sel selector) element", closest}},
		Example: Example{
			Page:    "<section id=fees><p><b>12</b></p></section>",
			Program: `[@ b @] { print(closest("section")["id"]) }`, Output: "fees\n",
		},
	},
	{
		Name: "matches", UsesThis: true,
		Doc:   "Whether the element matches the selector.",
		Forms: []Form{{"(e element, sel selector) int", matches}},
		Example: Example{
			Page:    "<li class=sold>Cod<li>Crab",
			Program: `[@ li @] { print(matches(".sold")) }`, Output: "1\n0\n",
		},
	},
	{
		Name: "without", UsesThis: true,
		Doc:   "A copy of the element that lacks the descendants that match. The page stays as it is.",
		Forms: []Form{{"(e element, sel selector) element", without}},
		Example: Example{
			Page:    "<p>Leith<sup>[1]</sup></p>",
			Program: `[@ p @] { print(text(without("sup"))) }`, Output: "Leith\n",
		},
	},
	{
		Name: "xpath", UsesThis: true, Check: checkXPath,
		Doc:   "The string value of any XPath 1.0 expression at the element. Of nodes, that is the text of the first.",
		Forms: []Form{{"(e element, expr string) string", evaluateXPath}},
		Example: Example{
			Page:    "<ul><li><a href=/cod>Cod</a><li>Crab</ul>",
			Program: `[@ ul @] { print(xpath("count(li)"), xpath("li/a/@href")) }`, Output: "2 /cod\n",
		},
	},
}

// selector returns the second argument, compiled.
func (c *Call) selector() (*pattern.Selector, error) {
	return c.lastSelector.get(c.Args[1].Str(), &c.selectors, compileSelector)
}

func compileSelector(source string) (*pattern.Selector, error) {
	sel, err := pattern.CompileArgument(source)
	if bad, ok := errors.AsType[*pattern.SyntaxError](err); ok {
		return nil, badSyntax("selector", source, bad.Offset, bad.Msg, bad.Hint)
	}
	return sel, err
}

func compileXPath(source string) (*xpath.Expr, error) {
	x, err := pattern.CompileXPath(source)
	if bad, ok := errors.AsType[*pattern.SyntaxError](err); ok {
		return nil, badSyntax("XPath", source, bad.Offset, bad.Msg, bad.Hint)
	}
	return x, err
}

// checkXPath checks an expression that is written in the call.
func checkXPath(args []Arg) (int, error) {
	source, ok := args[1].literalString()
	if !ok {
		return 0, nil
	}
	_, err := pattern.CompileXPath(source)
	bad, ok := errors.AsType[*pattern.SyntaxError](err)
	if !ok {
		return 1, err
	}
	before := source[:bad.Offset]
	escapes := strings.Count(before, `"`) + strings.Count(before, `\`) // each was written with a backslash
	pos := args[1].Pos + diag.Pos(len(`"`)+len(before)+escapes)
	return 1, &ArgError{Pos: pos, Err: diag.Errorf("%s", bad.Msg).Hintf("%s", bad.Hint)}
}

func evaluateXPath(c *Call) (value.Value, error) {
	x, err := c.lastXPath.get(c.Args[1].Str(), &c.xpaths, compileXPath)
	if err != nil {
		return none, err
	}
	return value.String(c.element().Evaluate(x)), nil
}

// badSyntax returns the error for a selector or regex that was given as a string.
func badSyntax(what, source string, offset int, msg, hint string) error {
	_, column := (&diag.Source{Text: source}).Position(diag.Pos(offset))
	return diag.Errorf("bad %s %s, at column %d: %s", what, diag.Quote(source), column, msg).Hintf("%s", hint)
}

func selectAll(c *Call) (value.Value, error) {
	sel, err := c.selector()
	if err != nil {
		return none, err
	}
	return elementList(sel.Select(c.element())), nil
}

func texts(c *Call) (value.Value, error) {
	sel, err := c.selector()
	if err != nil {
		return none, err
	}
	found := sel.Select(c.element())
	list := make([]value.Value, len(found))
	for i, e := range found {
		list[i] = value.String(e.Text())
		c.NoteAttribute(e, c.Args[len(c.Args)-1].Str(), list[i].Str())
	}
	return c.list(list), nil
}

func first(c *Call) (value.Value, error)   { return c.search((*pattern.Selector).First) }
func closest(c *Call) (value.Value, error) { return c.search((*pattern.Selector).Closest) }
func without(c *Call) (value.Value, error) { return c.search((*pattern.Selector).Without) }

func (c *Call) search(find func(*pattern.Selector, page.Element) page.Element) (value.Value, error) {
	sel, err := c.selector()
	if err != nil {
		return none, err
	}
	return value.Element(find(sel, c.element())), nil
}

func matches(c *Call) (value.Value, error) {
	sel, err := c.selector()
	if err != nil {
		return none, err
	}
	return value.Truth(sel.Matches(c.element())), nil
}

func children(c *Call) (value.Value, error)    { return elementList(c.element().Children()), nil }
func parent(c *Call) (value.Value, error)      { return value.Element(c.element().Parent()), nil }
func nextSibling(c *Call) (value.Value, error) { return value.Element(c.element().NextSibling()), nil }
func prevSibling(c *Call) (value.Value, error) { return value.Element(c.element().PrevSibling()), nil }

func elementList(elements []page.Element) value.Value {
	list := make([]value.Value, len(elements))
	for i, e := range elements {
		list[i] = value.Element(e)
	}
	return value.NewList(value.KindElement.Type(), list).Value()
}
