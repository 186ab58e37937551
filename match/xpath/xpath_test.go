package xpath

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/net/html"

	pageparse "hawk/internal/page/parse"
)

func mustCompile(t testing.TB, src string) *Expr {
	t.Helper()
	x, err := Compile(src)
	if err != nil {
		t.Fatalf("%s: %v", src, err)
	}
	return x
}

func parseHTML(t testing.TB, markup string) *Tree {
	t.Helper()
	root, err := html.Parse(strings.NewReader(markup))
	if err != nil {
		t.Fatal(err)
	}
	return NewTree(root, HTML)
}

// check compares the values of expressions. That of a node-set is the values of its nodes, joined by |.
func check(t *testing.T, tree *Tree, cases [][2]string) {
	t.Helper()
	for _, c := range cases {
		x := mustCompile(t, c[0])
		from := Node{Node: tree.document}
		got := tree.Evaluate(from, x)
		if x.SelectsNodes() {
			var values []string
			for _, n := range tree.Select(from, x) {
				values = append(values, tree.stringValue(n))
			}
			got = strings.Join(values, "|")
		}
		if got != c[1] {
			t.Errorf("%s = %q, want %q", c[0], got, c[1])
		}
	}
}

const harbour = `<!doctype html><html lang=en-GB><ul id=ports class="big  list"><li><a href=/a>A</a><li>none` +
	`<li><a href=/b>B</a><!--shut--></ul><table><thead><tr><th>Port<tbody><tr><td>1<tr><td>2<tbody><tr><td>3</table>` +
	`<template><p>later</template><svg viewBox=v><linearGradient>g</linearGradient><a xlink:href=x /></svg><o:p>o</o:p>`

func TestHTML(t *testing.T) {
	check(t, parseHTML(t, harbour), [][2]string{
		{"//li[a][2]/a/@href", "/b"},
		{"//li[2][a]", ""},
		{"(//a)[last() - 1] | //li[2] | //a[1][@href]", "A|none|B"},
		{"//li[3]/preceding-sibling::li[1]", "none"},
		{"(//li[3]/preceding-sibling::li)[1]", "A"},
		{"//comment()", "shut"},
		{"count(/node())", "1"},
		{"id('nowhere ports')/li[1]", "A"},
		{"//*[has-class('list', 'big')]/@id", "ports"},
		{"//*[has-class('lis')]", ""},
		{"count(//li[lang('EN')]) - count(//li[lang('e')])", "3"},
		{"//UL/@ID", "ports"},
		{"//a[@href = “/a”]", "A"},

		{"//table/tr", "1|2|3"},
		{"//table/tr[3]", "3"},
		{"//table/./tr[last()]", "3"},
		{"//table/tbody/tr[1]", "1|3"},
		{"//tr[3]", ""},
		{"count(//table[tr])", "1"},
		{"count(//*[tr])", "3"},
		{"name(//table/tr/..)", "tbody"},

		{"//p | //template/node() | //*[. = 'later']", ""},
		{"//svg/@viewbox | //lineargradient | //svg/@viewBox", "v|g"},
		{"name(//svg/*)", "linearGradient"},
		{"//@xlink:href", "x"},
		{"//@*:href", "/a|/b|x"},
		{"//@href", "/a|/b"},
		{"//o:p", "o"},
		{"namespace-uri(//svg/*)", "http://www.w3.org/2000/svg"},
	})
}

func TestXML(t *testing.T) {
	root, _ := pageparse.XML(`<feed xmlns="urn:f" xmlns:dc="urn:dc" v="1"><link>a</link>` +
		`<dc:link dc:to="t">b</dc:link>` +
		`<Link xmlns="" xml:lang="fr">c</Link><table><tbody><tr>d</tr></tbody></table><template>e</template></feed>`)
	check(t, NewTree(root, XML), [][2]string{
		{"//link", "a"},
		{"//dc:link | //Link", "b|c"},
		{"//*:link", "a|b"},
		{"//dc:* | //@dc:*", "b|t"},
		{"//*[local-name() = 'link']", "a|b"},
		{"concat(name(//dc:*), ' ', namespace-uri(//dc:*), ' ', namespace-uri(//link))", "dc:link urn:dc urn:f"},
		{"concat(namespace-uri(//Link), namespace-uri(//@v))", ""},
		{"/feed/@*", "1"},
		{"//Link/namespace::*", xmlNamespace + "|urn:dc"},
		{"//link/namespace::dc/..", "a"},
		{"//*[lang('fr')]", "c"},
		{"//table/tr | //template/text()", "e"},
	})
}

func TestValues(t *testing.T) {
	check(t, parseHTML(t, "<p>1<p> 2.5 <p>x"), [][2]string{
		{"1 + 2 * 3 - -4 div 8", "7.5"},
		{"concat(5 mod -2, -5 mod 2, ' ', 1 div 0, -1 div 0, 0 div 0, -0)", "1-1 Infinity-InfinityNaN0"},
		{"100000000000 * 100000000000", "10000000000000000000000"},
		{"0.1 + .2", "0.30000000000000004"},
		{"3 > 2 > 1 or 1 = 1 and 2 = 3", "false"},
		{"concat(number(' -1. '), number('1e3'), number('+1'), number(''), number('.'))", "-1NaNNaNNaNNaN"},
		{"concat(round(2.5), round(-2.5), round(0.49999999999999994), 1 div round(-0.2))", "3-20-Infinity"},
		{"concat(floor(-1.5), ceiling(1.5), round(1 div 0), round(0 div 0))", "-22InfinityNaN"},
		{"sum(//p[position() < 3])", "3.5"},
		{"concat(//p > 2, //p = 'x', //p != 'x', //b != 'x', //b = false(), //p < //p)", "truetruetruefalsetruetrue"},
		{"substring('añbcd', 1.5, 2.6)", "ñbc"},
		{"substring('abcde', 0, 3)", "ab"},
		{"substring('abcde', -42, 1 div 0)", "abcde"},
		{"concat(substring('abc', 0 div 0), substring('abc', -1 div 0, 1 div 0), substring('abc', 2, -1))", ""},
		{"concat(substring-before('a/b/c', '/'), substring-after('a/b/c', '/'), substring-before('a', 'z'))", "ab/c"},
		{"translate('--añaa-', 'añ-a', 'AN')", "ANAA"},
		{"normalize-space(' a \n\tb\u00a0 ')", "a b\u00a0"},
		{"concat(string-length('añ'), lower-case('ÀB'), ends-with('ab', 'b'), starts-with('ab', 'b'))", "2àbtruefalse"},
		{"count(//div | //mod) div count(//*[* * * != 0])", "0"},
	})
}

func TestEveryFunctionIsImplemented(t *testing.T) {
	tree := parseHTML(t, harbour)
	for _, f := range functions {
		src := f.name + "(" + strings.TrimSuffix(strings.Repeat("//a,", f.minArgs), ",") + ")"
		got := tree.Evaluate(Node{Node: tree.document}, mustCompile(t, src))
		if f.result == booleanType && got != "true" && got != "false" {
			t.Errorf("%s = %q", src, got)
		}
	}
}

func TestPrefixes(t *testing.T) {
	want := [][]string{{"//a", "//a[b/c]", "//a[b/c][1]", "//a[b/c][1]//@d"}, {"e"}, {"(e)", "(e)[2]", "(e)[2]/.."}}
	if diff := cmp.Diff(want, mustCompile(t, " //a[b/c][1]//@d | (e)[2]/.. ").Prefixes()); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestErrors(t *testing.T) {
	// In src, » marks where the error points.
	for _, c := range []struct{ src, msg, inHint string }{
		{"»", "the XPath is empty", ""},
		{"//a/»", `a name must follow "/"`, "any element"},
		{"//»[@id]", `a name must follow "//"`, "any element"},
		{"//a/@»", `a name must follow "@"`, "any attribute"},
		{"//a»[@x", "this [ is never closed", "add ]"},
		{"»(//a", "this ( is never closed", "add )"},
		{"//a[@x=»'b]", "this string is never closed", "other kind"},
		{"//a[»]", `unexpected "]" in the XPath`, "empty"},
		{"1 »+", `the XPath ends after "+"`, ""},
		{"//a»::text", `unexpected "::" in the XPath`, "/text()"},
		{"//a[1]»::attr(href)", `unexpected "::" in the XPath`, "/@name"},
		{"//a/»folowing::b", "unknown axis folowing::", "following::"},
		{"//a[@x=»=1]", `unexpected "=" in the XPath`, "single"},
		{"//a[b »&& c]", `unexpected "&" in the XPath`, "and"},
		{"//a[b |»| c]", `unexpected "|" in the XPath`, "or"},
		{"//a[b »AND c]", `unexpected "AND" in the XPath`, "lower case"},
		{"//a[@x»^='b']", `unexpected "^" in the XPath`, "starts-with"},
		{"//a[@x=»$v]", `unexpected "$" in the XPath`, "variables"},
		{"//a»#b", `unexpected "#" in the XPath`, "@id"},
		{"//ul »li", `unexpected "li" in the XPath`, "joined by /"},
		{"//a», //b", `unexpected "," in the XPath`, "|"},
		{"//a»@href", `unexpected "@" in the XPath`, "a/@href"},
		{"//li»:first-child", ":first-child is CSS, not XPath", "[1]"},
		{"//»li:nth-child(2)", "li:nth-child() cannot be a step", "[2]"},
		{"//a/»string()", "string() cannot be a step", "string(path)"},
		{"//a/»txet()", "txet() cannot be a step", "text()"},
		{"//a[text(»'b')]", "text() takes no argument", `[text()="value"]`},
		{"//»(a|b)", `a name must follow "//"`, "self::a"},
		{"//a[»matches(., 'b')]", "XPath 1.0 has no function matches()", "regex"},
		{"//a[»re:test(., 'b')]", "XPath 1.0 has no function re:test()", "regex"},
		{"//a[»contians(., 'b')]", "XPath 1.0 has no function contians()", "contains()"},
		{"//a[»contains('b')]", "contains() cannot take 1 argument", "contains(text, part)"},
		{"count(»'a')", "count() needs nodes, but this is a string", ""},
		{"//a[@x = »1 | b]", "| needs nodes, but this is a number", "write or"},
		{"»string(a)/b", "/ needs nodes, but this is a string", ""},
		{strings.Repeat("(", maxNesting) + "»(a", "the XPath is nested more than 200 deep", ""},
		{strings.Repeat("1+", maxOperators) + "1»+1", "the XPath has more than 5000 operators", ""},
	} {
		src := strings.Replace(c.src, "»", "", 1)
		_, err := Compile(src)
		bad, ok := errors.AsType[*SyntaxError](err)
		if !ok {
			t.Errorf("%.50s: got %v, want a SyntaxError", src, err)
		} else if bad.Offset != strings.Index(c.src, "»") || bad.Msg != c.msg || !strings.Contains(bad.Hint, c.inHint) {
			t.Errorf("%.50s: got %q at %d", c.src, bad, bad.Offset)
		}
	}
}

func FuzzCompile(f *testing.F) {
	for _, seed := range []string{
		"//li[a][2]/a/@href", "(//a | //td)[position() > 1 and @x]/preceding::*[last() - 1]", "-1 div .5 mod 2",
		"substring(translate(., 'a', “b”), 1, 2)", "id(//@id)/namespace::*/..", "//table/tr//text()[lang('en')]",
		"//*:a[has-class('x') or sum(o:*) <= count(../node())]", "processing-instruction('x')", "//a::text",
	} {
		f.Add(seed)
	}
	tree := parseHTML(f, harbour)
	f.Fuzz(func(t *testing.T, src string) {
		x, err := Compile(src)
		if bad, ok := errors.AsType[*SyntaxError](err); ok {
			if bad.Offset < 0 || bad.Offset > len(src) {
				t.Errorf("%q: the error is at %d", src, bad.Offset)
			}
			return
		}
		from := Node{Node: tree.document}
		first, ok := tree.First(from, x)
		if all := tree.Select(from, x); ok != (len(all) > 0) || ok && first != all[0] {
			t.Errorf("%q: First disagrees with Select", src)
		}
		tree.Evaluate(from, x)
		for _, prefixes := range x.Prefixes() {
			for _, prefix := range prefixes {
				mustCompile(t, prefix)
			}
		}
	})
}
