package parse

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/net/html"
)

// brackets writes a tree as name[attributes](children).
func brackets(n *html.Node) string {
	var children []string
	for child := range n.ChildNodes() {
		children = append(children, brackets(child))
	}
	switch n.Type {
	case html.TextNode:
		return fmt.Sprintf("%q", n.Data)
	case html.CommentNode:
		return fmt.Sprintf("#%q", n.Data)
	case html.ElementNode:
		name := strings.TrimPrefix(n.Namespace+"|"+n.Data, "|")
		for _, a := range n.Attr {
			name += fmt.Sprintf("[%s=%s]", strings.TrimPrefix(a.Namespace+"|"+a.Key, "|"), a.Val)
		}
		return name + "(" + strings.Join(children, " ") + ")"
	}
	return strings.Join(children, " ")
}

func TestLiteral(t *testing.T) {
	for text, want := range map[string]string{
		`<p><div>a</div></p>`:                        `p(div("a"))`,
		`<table><tr><td></td></tr>x</table>`:         `table(tr(td()) "x")`,
		`<a><a><br>b</a></a>`:                        `a(a(br() "b"))`,
		"<pre>\n&lt;&amp;&nbsp;&#13;</pre>":          `pre("\n<&\u00a0\r")`,
		`<script>a<b &amp;<!--</script><!--&lt;<-->`: `script("a<b &amp;<!--") #"&lt;<"`,
		`<i ="="" a"b="&quot;&gt;" @x:y="1"></i>`:    `i[="=][a"b=">][@x:y=1]()`,

		`<svg viewBox="0"><a xlink:href="u"></a><foreignObject><a></a></foreignObject></svg>`: `svg|svg[viewBox=0](` +
			`svg|a[xlink|href=u]() svg|foreignObject(a()))`,
	} {
		doc, quirks := Literal(text)
		if got := brackets(doc); got != want || !quirks {
			t.Errorf("%s\n got %s (quirks: %t)\nwant %s", text, got, quirks, want)
		}
		for end := range text { // An archive may hold anything, and none of it may panic or hang.
			Literal(text[:end])
		}
	}
	if _, quirks := Literal("<!DOCTYPE html><html></html>"); quirks {
		t.Error("a snapshot with a doctype is in quirks mode")
	}
}
