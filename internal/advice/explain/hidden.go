package explain

import (
	"strings"

	"golang.org/x/net/html"

	"hawk/internal/page"
)

// findUnselectable looks for the failing part in markup that is not a part of the page's tree.
func (s *analysis) findUnselectable(c chain, at int, f *finding) bool {
	wanted := c[c.compoundStart(at):]
	if s.count(wanted) > 0 {
		return false
	}
	const scripts = "script[type*=html], script[type*=template]"
	for _, place := range []struct {
		name, holders       string
		markup              func(holder page.Element) string
		pattern, expression string // with which a program gets that markup
	}{
		{"a <template>", "template", page.Element.InnerHTML, "[@ template @]", "inner_html()"},
		{"a comment", "*", commentsIn, `[/ "<!--" (_*?) "-->" /]`, "this[1]"},
		{"the text of a <script>", scripts, page.Element.Text, "[@ " + scripts + " @]", "text()"},
		{"the srcdoc of an <iframe>", "[srcdoc]", srcdocOf, "[@ iframe[srcdoc] @]", `this["srcdoc"]`},
	} {
		var markup strings.Builder
		for _, holder := range selectAll(s.doc, place.holders) {
			markup.WriteString(place.markup(holder))
		}
		if n := len(selectAll(page.ParseHTML(markup.String()), wanted.String())); n > 0 {
			f.addf("%s has %s inside %s, where selectors do not look", wanted, matches(n), place.name)
			f.addf("to reach it: %s { for (i, e in select(parse_html(%s), %q)) print(text(e)) }",
				place.pattern, place.expression, wanted)
			return true
		}
	}
	return false
}

func commentsIn(e page.Element) string {
	var markup strings.Builder
	for child := range e.Node().ChildNodes() {
		if child.Type == html.CommentNode && strings.Contains(child.Data, "<") {
			markup.WriteString(child.Data)
		}
	}
	return markup.String()
}

func srcdocOf(e page.Element) string {
	markup, _ := e.Attr("srcdoc")
	return markup
}
