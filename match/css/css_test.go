package css

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/net/html"
)

func parseHTML(tb testing.TB, markup string) *html.Node {
	tb.Helper()
	root, err := html.ParseWithOptions(strings.NewReader(markup), html.ParseOptionEnableScripting(false))
	if err != nil {
		tb.Fatal(err)
	}
	return root
}

func mustCompile(tb testing.TB, src string) *Selector {
	tb.Helper()
	s, err := CompileRelative(src)
	if err != nil {
		tb.Fatalf("%s: %v", src, err)
	}
	return s
}

// element builds a node as the XML parser would. Its id is its label.
func element(name, id string, attrs []html.Attribute, children ...*html.Node) *html.Node {
	n := &html.Node{Type: html.ElementNode, Data: name, Attr: append(attrs, html.Attribute{Key: "id", Val: id})}
	for _, c := range children {
		n.AppendChild(c)
	}
	return n
}

func document(children ...*html.Node) *html.Node {
	root := &html.Node{Type: html.DocumentNode}
	for _, c := range children {
		root.AppendChild(c)
	}
	return root
}

// labels lists the id of each element, or its tag where it has none.
func labels(nodes ...*html.Node) string {
	var list []string
	for _, n := range nodes {
		if n == nil {
			continue
		}
		id, ok := attribute(n, "id")
		if !ok {
			id = n.Data
		}
		list = append(list, id)
	}
	return strings.Join(list, " ")
}

// expect checks Select and SelectSet against want, which maps selectors to the labels of their matches.
func expect(t *testing.T, root *html.Node, mode Mode, want map[string]string) {
	t.Helper()
	selected, inSet := map[string]string{}, map[string]string{}
	tree := NewTree(root, mode)
	for src := range want {
		s := mustCompile(t, src)
		selected[src] = labels(tree.Select(root, s)...)
		inSet[src] = labels(tree.SelectSet(NewSet(s))[0]...)
	}
	if diff := cmp.Diff(want, selected); diff != "" {
		t.Errorf("Select (-want +got):\n%s", diff)
	}
	if diff := cmp.Diff(selected, inSet); diff != "" {
		t.Errorf("-Select +SelectSet:\n%s", diff)
	}
}

func TestWhatCascadiaRejects(t *testing.T) {
	root := parseHTML(t, `<div id=a><h2 id=h></h2><p id=p></p></div><div id=b><i><p id=q></p></i></div>
		<table><td id=c colspan=2>`)
	expect(t, root, Standard, map[string]string{
		":is(h2, i) > p, :is(h2)":   "h q",
		":where(#b) p":              "q",
		":scope":                    "html",
		":scope > body > div":       "a b",
		"> body":                    "body",
		"div:has(> p)":              "a",
		":has(+ p)":                 "h",
		"div:has(~ table)":          "a b",
		"#a > :nth-child(1 of p)":   "p",
		"div:not(#a, #x)":           "b",
		"p:not(div > p)":            "q",
		"[colspan=2]":               "c",
		"div:has(:has(p)):has(i p)": "b",
	})
}

func TestWhatCascadiaGetsWrong(t *testing.T) {
	root := parseHTML(t, `<svg id=s viewBox="0 0 1 1"><linearGradient id=g /></svg><input id=i type=TEXT>
		<a id=a href=x title=" "></a><div id=d><p id=blank> </p><p id=comment><!-- --></p></div>
		<template id=t><p id=hidden>secret</p></template><u id=k title="K é" class=" x  y"></u>`)
	expect(t, root, Standard, map[string]string{
		"linearGradient":               "g",
		"lineargradient":               "g",
		"[viewBox]":                    "s",
		"[VIEWBOX^='0 0']":             "s",
		"[type=text]":                  "i",
		"[type=text s], [*|type=text]": "",
		`[href^=""], [href$=""], [href*=""], [class~=""], [class~="x  y"]`: "",
		`[title^=" "][title$=" "][title*=" "]`:                             "a",
		`[title="k é" i]`:                                                  "k",
		`[title="k É" i], [title^="\212a" i]`:                              "",
		"p:empty":                                                          "comment",
		"div:has(html p)":                                                  "",
		"p":                                                                "blank comment",
		"template:empty":                                                   "t",
		"template:has(p), template > *, :contains(secret)": "",
	})
}

func TestPositions(t *testing.T) {
	root := parseHTML(t, `<ul><li id=1 class=x>t<li id=2><!----></li><b id=3></b><li id=4 class=x><li id=5></ul>`)
	expect(t, root, Standard, map[string]string{
		"ul > :nth-child(odd)":                   "1 3 5",
		"ul > :NTH-CHILD( EVEN )":                "2 4",
		"ul > :nth-child(+3)":                    "3",
		"ul > :nth-child(-n+2)":                  "1 2",
		"ul > :nth-child(N + 4)":                 "4 5",
		"ul > :nth-child(3n-1)":                  "2 5",
		"ul > :nth-child(3n- 1)":                 "2 5",
		"ul > :nth-child(3n/**/ -1)":             "2 5",
		"ul > :nth-child(-2n+5)":                 "1 3 5",
		"ul > :nth-child(0n+2)":                  "2",
		"ul > :nth-child(+n)":                    "1 2 3 4 5",
		"ul > :nth-child(-n), :nth-child(-1)":    "",
		"ul > :nth-child(99999999999999999999n)": "",
		"ul > :nth-last-child(2)":                "4",
		"li:nth-of-type(3)":                      "4",
		"li:nth-last-of-type(3)":                 "2",
		":nth-child(2 of .x)":                    "4",
		":nth-child(0)":                          "",
		":nth-last-child(2n of.x, b)":            "3",
		"ul > :first-child, ul > :last-child":    "1 5",
		"ul > :first-of-type":                    "1 3",
		"ul > :last-of-type":                     "3 5",
		"ul > :only-of-type":                     "3",
		":only-child":                            "html ul",
	})
}

func TestSpelling(t *testing.T) {
	root := parseHTML(t, `<p id=123 class="md:flex w-1/2 -x --y é"></p><p id="What’s_new" title='a"b' lang="it’s"></p>
		<p id=s title="a b"></p><p id=n title="a&nbsp;b"></p><o:p id=o></o:p><p id=q title="“q”"></p>`)
	expect(t, root, Standard, map[string]string{
		`#\31 23`:                                "123",
		`#\00003123`:                             "123",
		`.md\:flex.w-1\/2.-x.--y.é`:              "123",
		`\70.\e9`:                                "123",
		"P/* c */.é":                             "123",
		"/**/body/**/>/**/.é/**/":                "123",
		"*|p.é, |p":                              "123",
		"*|*[*|title='a b'][|id]":                "s",
		"#What’s_new":                            "What’s_new",
		`[title="a\"b"]`:                         "What’s_new",
		"[title='a\\\n b']":                      "s",
		`O\:P`:                                   "o",
		"[title=“a b”]":                          "s",
		"[title=‘a b’ i]":                        "s",
		`[title="a b”]`:                          "s",
		"[lang=‘it’s’]":                          "What’s_new",
		`[title="“q”"]`:                          "q",
		"body\u00a0>\u00a0#s":                    "s",
		"[title='a\u00a0b']":                     "n",
		"html > body > p:nth-child(1).md\\:flex": "123",
	})
}

func TestLenientForms(t *testing.T) {
	root := parseHTML(t, `<table id=t class=wikitable><thead id=head><tr id=h><tbody id=body><tr id=r>
		<td id=c colspan=2><a id=a href="http://x/?q=1" name="f[0]" title="Read more"></a>
		<table id=inner><tr id=s></table></table>`)
	expect(t, root, Standard, map[string]string{
		"table . wikitable":        "t",
		"table # inner":            "inner",
		"body > . wikitable":       "t",
		"table .wikitable":         "",
		"table . wikitable > tr":   "r",
		"table > tr":               "r s",
		"#t > tr > td":             "c",
		":is(#t) > tr":             "r",
		"table:has(> tr > td)":     "t",
		"td:has(> table > tr)":     "c",
		"table > tbody > tr":       "r s",
		":not(tbody) > tr":         "h",
		"body > * > tr":            "",
		"#t > :has(> tr)":          "head body",
		"body > :has(> tr)":        "",
		"[href^=http://x]":         "a",
		"[href=http://x/?q=1]":     "a",
		"[href^= HTTP://X  i ]":    "a",
		"[name=f[0]]":              "a",
		"[title=Read more]":        "a",
		"[colspan=2/* comment */]": "c",
	})
}

func TestQuirks(t *testing.T) {
	root := parseHTML(t, `<p id=Ab class="Cd É">`)
	expect(t, root, Quirks, map[string]string{"#aB": "Ab", ".cD": "Ab", "[id=ab], [class~=cd], .é": ""})
	expect(t, root, Standard, map[string]string{"#aB, .cD": "", "#Ab.Cd": "Ab"})
}

func TestForeignElements(t *testing.T) {
	root := parseHTML(t, `<svg xmlns=x xml:lang=fr lang=de><use id=u xlink:href=#a /><a id=a xlink:href=x type=X />
		<a id=b href=x /><foreignObject id=f><p id=p></p></foreignObject><template><g id=g /></template></svg>
		<math lang=it><mi id=m definitionURL=x>`)
	expect(t, root, Standard, map[string]string{
		"[href]":             "b",
		"[xmlns], :lang(it)": "",
		"[*|xmlns]":          "svg",
		"[*|href]":           "u a b",
		`[xlink\:href="#a"]`: "u",
		":any-link":          "a b",
		"[type=x]":           "",
		"FOREIGNOBJECT > p":  "p",
		"p:lang(fr)":         "p",
		"template > g":       "g",
		"[definitionURL]":    "m",
	})
}

func TestXML(t *testing.T) {
	root := document(element("rss", "rss", []html.Attribute{{Key: "xml:lang", Val: "en"}},
		element("pubDate", "date", []html.Attribute{{Key: "isPermaLink"}, {Key: "type", Val: "A"}}),
		element("dc:creator", "dc", []html.Attribute{{Key: "x:y"}}),
		element("creator", "plain", nil),
		element("template", "t", nil, element("a", "a", []html.Attribute{{Key: "href"}})),
		element("table", "table", nil, element("tbody", "tbody", nil, element("tr", "tr", nil)))))
	expect(t, root, XML, map[string]string{
		"pubDate[isPermaLink][type=a i]":   "date",
		"pubdate, [ispermalink], [type=a]": "",
		`dc\:creator[x\:y][*|y]`:           "dc",
		"creator":                          "plain",
		"*|creator":                        "dc plain",
		"|creator:lang(en)":                "plain",
		"template > a":                     "a",
		"table > tr, :link":                "",
	})
}

func TestStates(t *testing.T) {
	root := parseHTML(t, `<meta http-equiv=Content-Language content=nl><link href=x><a id=a href></a><a></a>
		<div lang=EN-gb><p id=en></p><p id=none lang=""></p><p lang=en-></p><p lang=en-U_S></p></div><p id=nl></p>
		<input id=c type=CHECKBOX checked><input id=text checked>
		<input id=r1 type=radio name=r checked><input id=r2 type=radio name=r checked>
		<form id=form><input id=r3 type=radio name=r checked><input type=radio name=s checked></form>
		<input id=r4 type=radio name=s form=form checked><input id=r5 type=radio checked>
		<select><option id=o1 disabled><option id=o2><option></select>
		<select><option selected><option id=o3 selected></select>
		<select multiple><option><option id=o4 selected><option id=o5 selected></select><select size=2><option></select>
		<fieldset id=f disabled><legend><input id=in></legend><legend><input id=out></legend>
		<p><button id=b></button></fieldset>`)
	expect(t, root, Standard, map[string]string{
		":link":                        "a",
		"p:lang(en)":                   "en",
		"p:lang(e), p:lang(en-US)":     "",
		`p:lang("fr", nl)`:             "nl p",
		":checked":                     "c r2 r3 r4 r5 o2 o3 o4 o5",
		":disabled":                    "o1 f out b",
		"fieldset :enabled, a:enabled": "in",
		":root":                        "html",
		":visited, :hover, :focus, :active, :target, :focus-within": "",
	})
}

func TestText(t *testing.T) {
	root := parseHTML(t, `<p id=a>Unit <b id=b>PRICE</b> (net)</p><p id=c>42</p><p id=d>a]b</p>`)
	expect(t, root, Standard, map[string]string{
		`p:contains("unit price")`:   "a",
		`p:contains(Unit price (n))`: "",
		`p:contains(price (net))`:    "a",
		"p:contains(“Price”)":        "a",
		`:containsOwn(price)`:        "b",
		`p:contains("")`:             "a c d",
		`p:matches(^\d+$)`:           "c",
		`p:matches(price)`:           "",
		`p:matches((?i)price \()`:    "a",
		`p:matches([)]$)`:            "a",
		`p:matches([]x]b)`:           "d",
		`p:matches(^[[:digit:])]+$)`: "c",
		`:matchesOwn(^Unit  \()`:     "a",
	})
}

func TestScopes(t *testing.T) {
	root := parseHTML(t, `<dl id=l><dt id=t1><b id=b1></b><dd id=d1><i id=i1><b id=b2></b></i><dt id=t2><dd id=d2></dl>
		<table id=table><tr id=r><td id=c></table><template id=template><p></template>`)
	tree := NewTree(root, Standard)
	byID := func(id string) *html.Node { return tree.First(root, mustCompile(t, "#"+id)) }
	for _, c := range []struct{ scope, selector, want string }{
		{"l", "> dt", "t1 t2"},
		{"l", ":scope > dd > i", "i1"},
		{"l", ":scope, dl", ""},
		{"d1", "body dl b", "b2"},
		{"t1", "+ dd", "d1"},
		{"t1", "~ dd", "d1 d2"},
		{"t1", "+ dd b", "b2"},
		{"t1", "~ dt + dd", "d2"},
		{"t1", "~ dt, + dd, b", "b1 d1 t2"},
		{"t1", "+ dd i, b", "b1 i1"},
		{"t2", "~ dt", ""},
		{"t1", "dd:scope + dd", ""},
		{"table", "> tr > td", "c"},
		{"template", "*", ""},
	} {
		s := mustCompile(t, c.selector)
		if diff := cmp.Diff(c.want, labels(tree.Select(byID(c.scope), s)...)); diff != "" {
			t.Errorf("Select(#%s, %q): %s", c.scope, c.selector, diff)
		}
	}
	got := labels(tree.Closest(byID("b2"), mustCompile(t, "b")), tree.Closest(byID("b2"), mustCompile(t, "dl > *")),
		tree.Closest(byID("b2"), mustCompile(t, "table")), tree.Closest(byID("b2"), mustCompile(t, ":has(> :scope)")))
	if diff := cmp.Diff("b2 d1 i1", got); diff != "" {
		t.Errorf("Closest: %s", diff)
	}
}

func TestDetachedRoot(t *testing.T) {
	root := element("div", "root", nil, element("div", "child", nil))
	tree := NewTree(root, Standard)
	s := mustCompile(t, "div:first-child")
	got := []string{
		labels(tree.Select(root, s)...),
		labels(tree.SelectSet(NewSet(s))[0]...),
		tree.Handle(root.FirstChild),
	}
	if diff := cmp.Diff([]string{"child", "root child", "#child"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestEmptyDocument(t *testing.T) {
	expect(t, document(), XML, map[string]string{"*, :scope, + a": ""})
}

// words is a Source that holds just these tags and attribute values.
type words []string

func (w words) MayHaveTag(name string) bool  { return slices.Contains(w, name) }
func (w words) MayHaveWord(word string) bool { return slices.Contains(w, word) }

func TestPossible(t *testing.T) {
	page := words{"ul", "li", "item"}
	for src, want := range map[string]bool{
		"UL > li.item": true, "dl, li": true, "li:not(dl)": true, "[href]": true,
		"dl li": false, "li.other": false, "[href^=x]": false,
	} {
		if got := NewSet(mustCompile(t, src)).Possible(page); got != want {
			t.Errorf("Possible(%s) = %t, want %t", src, got, want)
		}
	}
}

func TestSelectorsServeManyGoroutines(t *testing.T) {
	root := parseHTML(t, wideList(200))
	set := NewSet(mustCompile(t, "h1 ~ li.item:nth-child(2n of li):contains(item)"))
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			if got := len(NewTree(root, Standard).SelectSet(set)[0]); got != 100 {
				t.Errorf("got %d matches, want 100", got)
			}
		})
	}
	group.Wait()
}

func Example() {
	root, _ := html.Parse(strings.NewReader("<ul><li>tea<li><b>milk</b><li>rum</ul>"))
	s, _ := Compile("li:has(b) + li")
	tree := NewTree(root, Standard)
	for _, n := range tree.Select(root, s) {
		fmt.Println(n.FirstChild.Data, "at", tree.Handle(n))
	}
	// Output: rum at html > body > ul > li:nth-child(3)
}
