package css

import (
	"regexp/syntax"
	"strings"

	"github.com/andybalholm/cascadia"
	"golang.org/x/net/html"
)

// sweepAfter is how much a text test may read, element by element, before a sweep of the page is considered.
const sweepAfter = 1 << 12

// A textTest is :contains, :matches or one of their Own forms.
//
// cascadia tests one element at a time, which reads nested text once for each element around it. When that has cost
// more than the whole page holds, one sweep answers for all elements.
type textTest struct {
	matcher cascadia.Matcher
	own     bool         // only the element's own text nodes count
	program *syntax.Prog // what matcher looks for
	fold    bool         // program is for text in lower case
	key     memoKey
}

func newContainsTest(text string, own bool) (*textTest, error) {
	matcher, err := cascadia.Parse(":contains(" + spellString(text) + ")")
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
func hideBrackets(printed string) string {
	return strings.NewReplacer(`\\`, `\\`, `\(`, `\x28`, `\)`, `\x29`, `\[`, `\x5b`, `\]`, `\x5d`).Replace(printed)
}

func (x *textTest) match(t *Tree, n *html.Node) bool {
	m := t.memo(&x.key)
	if has, ok := m.hasText[n]; ok || m.swept {
		return has
	}
	if !x.own && m.spent > sweepAfter && m.spent > t.takeCensus().size {
		m.hasText, m.swept = t.sweep(x), true
		t.weight += len(m.hasText)
		return m.hasText[n]
	}
	start := t.work
	text, nodes := t.textOf(n, x.own)
	has := x.matcher.Match(t.standIn.withText(text))
	m.spent += nodes + len(text)
	if t.work += nodes + len(text)/16; t.work-start <= cheapWork {
		return has
	}
	t.settle(start)
	if m.hasText == nil {
		m.hasText = map[*html.Node]bool{}
	}
	m.hasText[n] = has
	t.weight++
	return has
}

// textOf joins the text nodes in n, and counts the nodes that it looked at.
func (t *Tree) textOf(n *html.Node, own bool) (text string, nodes int) {
	if c := t.content(n); c != nil && c.NextSibling == nil && c.Type == html.TextNode {
		return c.Data, 1
	}
	var b strings.Builder
	add := func(c *html.Node) {
		if nodes++; c.Type == html.TextNode {
			b.WriteString(c.Data)
		}
	}
	if own {
		for c := t.content(n); c != nil; c = c.NextSibling {
			add(c)
		}
	} else {
		for c := range t.nodes(n) {
			add(c)
		}
	}
	return b.String(), nodes
}
