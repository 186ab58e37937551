package parse

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/net/html"

	"hawk/internal/page/parse/quick"
)

func TestDetect(t *testing.T) {
	const (
		declaration = `<?xml version="1.0"?>`
		xhtmlRoot   = `<html xmlns="http://www.w3.org/1999/xhtml">`
		notice      = "<br />\n<b>Warning</b>: no such key on line <b>3</b><br />\n"
	)
	// Each text has one letter for each claim: none, HTML, XHTML and XML.
	for _, test := range []struct{ want, text string }{
		{"XXXX", declaration + "<catalog/>"},
		{"XXXX", "\n<!-- made today --><rss>"},
		{"XXXX", "<feed xmlns='x'>"},
		{"XXXX", "<atom:feed>"},
		{"XXXX", "<urlset>"},
		{"XXXX", "<sitemapindex>"},
		{"XXXX", `<!DOCTYPE rss [<!ENTITY a "<html>">]><rss>`},
		{"XXXX", notice + declaration + "<rss><channel>"},
		{"XXXX", "Deprecated: x in a.php\n<urlset></urlset>"},
		{"XXXX", "a" + declaration + "<feed></feed>"},
		{"hhxX", notice + declaration + "<catalog/>"},
		{"hhxX", "<feedback>"},
		{"hhxX", "<list><link>a</link></list>"},
		{"hhxX", "<table><row><link>a</link></row></table>"},
		{"xhxx", declaration + "<html>"},
		{"xhxx", declaration + `<!DOCTYPE html PUBLIC "x"><div>`},
		{"hhxx", "<html><p>"},
		{"xxxx", xhtmlRoot + "<title/><p>"},
		{"xxxx", xhtmlRoot + `<title>a</title><script src="a" /><p>`},
		{"hhxx", xhtmlRoot + `<script src="a" /></script><p>`},
		{"hhxx", xhtmlRoot + "<title>a<p>"},
		{"hhxx", "<div><p>a<br>b<ul><li>c"},
		{"hhxx", `<?xml encoding="utf-8"?><div>`},
		{"hhxx", "<p>Error</p>" + declaration + "<svg></svg><p><p><p>"},
		{"hhxx", "<p>Error<textarea>" + declaration + "<rss></rss></textarea><p><p>"},
		{"hhxX", "see <rss>"},
		{"hhxx", `{"a": "<b>"}`},
		{"hhxx", ""},
	} {
		var got string
		for _, claimed := range []Format{Unknown, HTMLFormat, XHTMLFormat, XMLFormat} {
			got += string("?hxX"[Detect(test.text, claimed)])
		}
		if got != test.want {
			t.Errorf("%q: %s, want %s", test.text, got, test.want)
		}
	}
}

func TestXHTMLAsHTML(t *testing.T) {
	for text, want := range map[string]string{
		`<title/><script src="a/>" /><p>`:          `<title></title><script src="a/>" ></script><p>`,
		`<br/><img src='a'/><br></br>`:             `<br/><img src='a'/><br>`,
		`<a href=/shop/>a</a><td nowrap/>`:         `<a href=/shop/>a</a><td nowrap></td>`,
		`<p><![CDATA[a<b/>&]]></p><!-- <i/> -->`:   `<p>a&lt;b/&gt;&amp;</p><!-- <i/> -->`,
		`<script><![CDATA["<i/>"]]></SCRIPT><i/>`:  `<script><![CDATA["<i/>"]]></SCRIPT><i></i>`,
		`<!DOCTYPE html [<!ENTITY a "<i/>">]>&a;<`: `<!DOCTYPE html ><i></i><`,
	} {
		if got := XHTMLAsHTML(text); got != want {
			t.Errorf("%s: %s, want %s", text, got, want)
		}
	}
}

func TestXML(t *testing.T) {
	tests := []struct{ text, tree, warning string }{
		{`<?xml version="1.0"?> <r><link>u</link><a/><dc:pubDate xml:Lang='en'/></r> `,
			"r(link('u')a()dc:pubDate[xml:Lang=en]())", ""},
		{"<r>a<![CDATA[<b>&amp;]]>c<!--d--><?pi x?></r>", "r('a<b>&amp;c'#d#)", ""},
		{"<r>&lt;&#233;&#xE9;&nbsp;&apos;&semi;</r>", "r('<éé\u00A0';')", ""},
		{"<r a='?x&copy=1&amp;y'>R&D &notit; &; &nope; 1 < 2 a<b</r>",
			"r[a=?x&copy=1&y]('R&D &notit; &; &nope; 1 < 2 a<b')", ""},
		{"<r a=1 b c = \"x\ny>\"><s d=2/></r>", "r[a=1][b=][c=x y>](s[d=2]())", ""},
		{`<!DOCTYPE r [<!ENTITY a "1]>"><!ENTITY b '&a;&a;'>]><r>&b;</r>`, "r('1]>1]>')", ""},
		{`<!DOCTYPE r [<!ENTITY x SYSTEM "secret.txt">]><r>&x;</r>`, "r('&x;')", "left &x; as written"},
		{"<r>\n<i>é</i><i>b", "r('\n'i('é')i('b'))", "line 2, column 13: the XML is cut off inside <i>"},
		{"<r><i>a</i><i href='x", "r(i('a'))", "cut off inside <i>"},
		{"<r><![CDATA[a", "r('a')", "cut off inside <r>"},
		{"<r><d>a<br>b</d><e/></r>", "r(d('a'br('b'))e())", "<br> is still open at </d>"},
		{"<r>a</p>b</R>", "r('ab')", "skipped </p>"},
		{`<!DOCTYPE r [<!ENTITY a "&b;!"><!ENTITY b "x"><!ENTITY b "y">]><r c="&a;">&a;</r>`, "r[c=x!]('x!')", ""},
		{`<!DOCTYPE r [<!ENTITY a "<b>&lt;&#38;#60;</b>">]><r>1&a;2</r>`, "r('1'b('<<')'2')", ""},
		{`<!DOCTYPE r [<?a it's?><!-- <!ENTITY a "x"> --><!ENTITY a "y">]><r>&a;</r>`, "r('y')", ""},
		{`<!DOCTYPE r [<!ENTITY % p "<!ENTITY a 'x'>">%p;<!ENTITY lt "&#60;">]><r>&a;&lt;b></r>`, "r('x<b>')", ""},
		{`<!DOCTYPE r [<!ENTITY a "&b;"><!ENTITY b "&a;">]><r>&a;</r>`, "r('&a;')", "left &a; as written"},
		{"<b>Notice</b>\n<?xml version='1.0'?><rss>a</rss>", "rss('a')", "skipped a message"},
		{"<r/>junk<r/>", "r()r()", "outside the root"},
	}
	for _, test := range tests {
		doc, warnings := XML(test.text)
		if diff := cmp.Diff(test.tree, outline(doc)); diff != "" {
			t.Errorf("%s:\n%s", test.text, diff)
		}
		if len(warnings) != min(1, len(test.warning)) || !strings.Contains(strings.Join(warnings, ""), test.warning) {
			t.Errorf("%s: warnings %q, want %q", test.text, warnings, test.warning)
		}
	}
}

func TestEntityBomb(t *testing.T) {
	doctype := `<!DOCTYPE r [<!ENTITY e0 "ha">`
	for i := range 12 {
		doctype += fmt.Sprintf(`<!ENTITY e%d "%s">`, i+1, strings.Repeat(fmt.Sprintf("&e%d;", i), 10))
	}
	doc, warnings := XML(doctype + "]><r>&e12;" + strings.Repeat("&e4;", 1000) + "</r>")
	if size := len(outline(doc)); size > 2*entityAllowance || len(warnings) != 1 {
		t.Errorf("%d bytes, warnings %q", size, warnings)
	}
}

func TestDeepXML(t *testing.T) {
	doc, warnings := XML(strings.Repeat("<a>x", 5000) + strings.Repeat("</a>", 5000))
	got := []int{depth(doc), count(doc, html.ElementNode, "a"), count(doc, html.TextNode, "x"), len(warnings)}
	if diff := cmp.Diff([]int{quick.MaxDepth + 1, 5000, 5000, 0}, got); diff != "" {
		t.Error(diff)
	}
}

func FuzzXML(f *testing.F) {
	f.Add(`<?xml version="1.0"?><!DOCTYPE r [<!ENTITY a "&#60;"><!-- ] -->]><r b='&a;' c=d/><![CDATA[x]]></r>`)
	f.Add("<a><b>&amp<!--x--></a></b><c d")
	f.Fuzz(func(t *testing.T, text string) {
		Detect(text, XMLFormat)
		XHTMLAsHTML(text)
		doc, _ := XML(text)
		for n := range doc.Descendants() {
			if n.Type != html.CommentNode && n.Data == "" {
				t.Errorf("an empty node in %s", outline(doc))
			}
		}
	})
}

func TestProcessingInstructions(t *testing.T) {
	for text, want := range map[string]string{
		`<?xml version="1.0"?><?style href="a>b"?><r>a<?note <b> ?>c</r>`: "r('ac')",
		`<?xml version="1.0"><r>a<?note?>b<?unended>c</r>`:                "r('abc')",
	} {
		if doc, warnings := XML(text); outline(doc) != want || warnings != nil {
			t.Errorf("%s: %s, with warnings %q", text, outline(doc), warnings)
		}
	}
}
