package css

import (
	"regexp/syntax"
	"strings"

	"github.com/andybalholm/cascadia"
	"golang.org/x/net/html"
)

// minScanWork is how many bytes a textTest reads, element by element, before it considers scanning the whole page. It
// spares a test that is little used the cost of finding out the size of the page.
const minScanWork = 1 << 12

// A textTest is :contains, :matches or one of their Own forms.
//
// cascadia tests one element at a time, so nested text is read once for each element around it, which is quadratic on a
// deep page. Once the test has read more than the page holds, [Tree.scanText] finds the results for all elements in one
// pass.
type textTest struct {
	matcher cascadia.Matcher
	own     bool         // only the element's own text nodes count
	program *syntax.Prog // the same test as a regex, for scanText
	fold    bool         // program is for text in lower case
	key     memoKey
}

func newContainsTest(text string, own bool) (*textTest, error) {
	matcher, err := cascadia.Parse(":contains(" + cascadiaString(text) + ")")
	if err != nil {
		return nil, err
	}
	literal := &syntax.Regexp{Op: syntax.OpLiteral, Rune: []rune(strings.ToLower(text))}
	program, err := syntax.Compile(literal)
	return &textTest{matcher: matcher, own: own, program: program, fold: true}, err
}

func newMatchesTest(pattern string, own bool) (*textTest, error) {
	re, err := syntax.Parse(pattern, syntax.Perl)
	if err != nil {
		return nil, err
	}
	program, err := syntax.Compile(re.Simplify())
	if err != nil {
		return nil, err
	}
	matcher, err := cascadia.Parse(":matches((?:" + hideBrackets(re.String()) + "))")
	return &textTest{matcher: matcher, own: own, program: program}, err
}

// hideBrackets rewrites the brackets that stand for themselves in a printed regex, since cascadia finds the end of a
// regex by counting brackets of every sort. Package syntax prints each of them with a backslash.
// An escaped backslash is replaced by itself, so that its second half is not taken to escape a bracket.
func hideBrackets(printed string) string {
	return strings.NewReplacer(`\\`, `\\`, `\(`, `\x28`, `\)`, `\x29`, `\[`, `\x5b`, `\]`, `\x5d`).Replace(printed)
}

func (x *textTest) match(t *Tree, n *html.Node) bool {
	m := t.memo(&x.key)
	if has, ok := m.hasText[n]; ok || m.scanned {
		return has
	}
	if !x.own && m.bytesRead > minScanWork && m.bytesRead > t.index().size {
		m.hasText = t.scanText(x)
		m.scanned = true
		t.youngSize += len(m.hasText)
		return m.hasText[n]
	}
	text, nodes := t.textOf(n, x.own)
	has := x.matcher.Match(t.proxy.withText(text))
	m.bytesRead += nodes + len(text)
	work := nodes + len(text)/textBytesPerWork
	t.work += work
	if work <= maxUncachedWork {
		return has
	}
	if m.hasText == nil {
		m.hasText = map[*html.Node]bool{}
	}
	m.hasText[n] = has
	t.youngSize++
	return has
}

// textOf joins the text nodes in n, and counts the nodes that it looked at.
func (t *Tree) textOf(n *html.Node, own bool) (text string, nodes int) {
	var b strings.Builder
	add := func(c *html.Node) {
		nodes++
		if c.Type == html.TextNode {
			b.WriteString(c.Data)
		}
	}
	if own {
		for c := t.firstNode(n); c != nil; c = c.NextSibling {
			add(c)
		}
	} else {
		for c := range t.nodes(n) {
			add(c)
		}
	}
	return b.String(), nodes
}
