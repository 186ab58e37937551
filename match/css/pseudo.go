package css

import (
	"strings"

	"golang.org/x/net/html"

	"hawk/internal/text/ascii"
)

// A testFunc is a pseudo-class that takes no argument.
type testFunc func(t *Tree, n *html.Node) bool

func (f testFunc) match(t *Tree, n *html.Node) bool { return f(t, n) }

func never(*Tree, *html.Node) bool { return false }

func isRoot(_ *Tree, n *html.Node) bool { return parent(n) == nil }

func inHTMLNamespace(t *Tree, n *html.Node) bool { return t.mode != XML && n.Namespace == "" }

// inNoNamespace serves |name. Every element of an HTML document is in some namespace.
func inNoNamespace(t *Tree, n *html.Node) bool {
	return t.mode == XML && !strings.Contains(n.Data, ":")
}

func isEmpty(t *Tree, n *html.Node) bool {
	for c := t.firstNode(n); c != nil; c = c.NextSibling {
		t.work++
		if c.Type == html.ElementNode || c.Type == html.TextNode && c.Data != "" {
			return false
		}
	}
	return true
}

func isLink(t *Tree, n *html.Node) bool {
	if n.Namespace == "svg" && n.Data == "a" {
		for _, a := range n.Attr {
			if a.Key == "href" { // This takes xlink:href too.
				return true
			}
		}
	}
	return (t.isHTML(n, "a") || t.isHTML(n, "area")) && hasAttribute(n, "href")
}

// A langTest is :lang(...).
type langTest struct {
	ranges   []string // in lower case
	declarer *step    // finds the nearest element that declares a language
}

func newLangTest(ranges []string) *langTest {
	declares := testFunc(func(t *Tree, n *html.Node) bool {
		_, ok := t.declaredLanguage(n)
		return ok
	})
	return &langTest{ranges, newStep(compound{tests: []test{declares}}, toAncestors, nil)}
}

func (x *langTest) match(t *Tree, n *html.Node) bool {
	var language string
	if declarer := t.search(x.declarer, n); declarer != nil {
		language, _ = t.declaredLanguage(declarer)
	} else {
		language = t.index().language
	}
	for _, r := range x.ranges {
		if ascii.HasPrefixFold(language, r) && (len(language) == len(r) || language[len(r)] == '-') {
			return isLanguageTag(language)
		}
	}
	return false
}

func (t *Tree) declaredLanguage(n *html.Node) (string, bool) {
	t.work += len(n.Attr) / attributesPerWork
	if t.mode == XML {
		return attribute(n, "xml:lang")
	}
	for _, a := range n.Attr {
		if a.Namespace == "xml" && a.Key == "lang" {
			return a.Val, true
		}
	}
	if n.Namespace == "math" {
		return "", false
	}
	return attribute(n, "lang")
}

// isLanguageTag reports whether a language tag is made of short runs of letters and digits, joined by hyphens.
// Chromium takes any other tag, such as en_US, for no language at all.
func isLanguageTag(language string) bool {
	run := 0
	for i := range len(language) {
		switch c := language[i]; {
		case c == '-' && run > 0:
			run = 0
		case run < 8 && (isLetter(c) || isDigit(c) && run < i): // The first run, where run == i, takes no digits.
			run++
		default:
			return false
		}
	}
	return run > 0
}
