package xpath

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"
)

var pages = flag.Int("pages", 120, "how many random pages TestAgreesWithReference tries")

// A generator makes random pages, and expressions that are likely to select something in them.
type generator struct{ *rand.Rand }

func (g generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g generator) element(depth int) *html.Node {
	n := &html.Node{Type: html.ElementNode, Data: g.pick("a", "a", "b", "b", "table", "tbody", "tr", "tr", "template")}
	for _, name := range []string{"x", "y", "xmlns:p"} {
		if g.IntN(4) == 0 {
			n.Attr = append(n.Attr, html.Attribute{Key: name, Val: g.pick("1", "2", "k")})
		}
	}
	for range g.IntN(min(depth, 3)+1) + depth/3 {
		switch g.IntN(7) {
		case 0, 1:
			n.AppendChild(&html.Node{Type: html.TextNode, Data: g.pick("1", "2", "k")})
		case 2:
			n.AppendChild(&html.Node{Type: html.CommentNode, Data: "1"})
		default:
			child := g.element(depth - 1)
			if g.IntN(4) > 0 && (n.Data == "table" || n.Data == "tbody") {
				child.Data = map[string]string{"table": "tbody", "tbody": "tr"}[n.Data]
			}
			n.AppendChild(child)
		}
	}
	return n
}

func (g generator) page() *Tree {
	root := g.element(4)
	root.Data = g.pick("a", "table")
	if g.IntN(4) > 0 {
		document := &html.Node{Type: html.DocumentNode}
		document.AppendChild(&html.Node{Type: html.DoctypeNode, Data: "html"})
		document.AppendChild(root)
		root = document
	}
	return NewTree(root, Mode(g.IntN(3)/2))
}

func (g generator) path(depth int) string {
	path := g.pick("", "", "", "//", "//", ".//", "/")
	if depth > 0 && g.IntN(6) == 0 {
		path = "(" + g.path(depth-1) + g.pick("", " | "+g.path(depth-1)) + ")" + g.predicates(depth-1) + "/"
	}
	path += g.step(depth)
	for range g.IntN(3) {
		path += g.pick("/", "/", "/", "//") + g.step(depth)
	}
	return path
}

func (g generator) step(depth int) string {
	if g.IntN(5) == 0 {
		return g.pick(".", "..", "@x", "@*", "tr", "*") + g.predicates(depth)
	}
	return g.pick(axisNames[:]...) + "::" + g.pick("a", "b", "tr", "*", "*", "*", "node()", "node()", "text()") +
		g.predicates(depth)
}

func (g generator) predicates(depth int) string {
	var list string
	for g.IntN(5) < 2 {
		list += "[" + g.condition(depth) + "]"
	}
	return list
}

func (g generator) condition(depth int) string {
	comparison := g.pick("=", "=", "!=", "<", "<=", ">", ">=")
	place := g.pick("1", "1", "2", "3", "0", "1.5", "last()", "last() - 1")
	switch choice := g.IntN(10); {
	case choice < 2:
		return place
	case choice < 4:
		return g.pick("position()"+comparison+place, place+comparison+"position()", "position() mod 2")
	case choice < 5 || depth == 0:
		return g.pick("@x", "not(@y)", "@x = 1", ". = 'k'", "contains(., '1')", "name() = 'a'", "tr")
	case choice < 7:
		return g.condition(depth-1) + g.pick(" and ", " and ", " or ") + g.condition(depth-1)
	case choice < 8:
		return g.path(depth - 1)
	}
	return g.operand(depth-1) + comparison + g.operand(depth-1)
}

func (g generator) operand(depth int) string {
	path := g.path(depth)
	return g.pick(path, path, "count("+path+")", "string("+path+")", "not("+path+")", "1", "'k'", "'2'")
}

func TestAgreesWithReference(t *testing.T) {
	fruitful, tried := 0, 0
	for seed := range uint64(*pages) {
		g := generator{rand.New(rand.NewPCG(seed, 1))}
		tree := g.page()
		indexed := &Tree{document: tree.document, mode: tree.mode, indexes: indexes{eager: true}}
		r := newReference(tree)
		for range 25 {
			src := g.path(2)
			x := mustCompile(t, src)
			syntax, _ := parse(src)
			for range 3 {
				from := r.nodes[g.IntN(len(r.nodes))]
				want := r.eval(syntax, context{from, 1, 1}).([]Node)
				tried++
				fruitful += min(len(want), 1)
				for name, tree := range map[string]*Tree{"walking": tree, "indexed": indexed} {
					if problem := disagreement(r, tree, x, from, want); problem != "" {
						t.Fatalf("seed %d, %s, from node %d: %s: %s", seed, name, r.order[from], src, problem)
					}
				}
			}
		}
	}
	if fruitful < tried/8 {
		t.Errorf("only %d of %d expressions selected anything", fruitful, tried)
	}
}

func disagreement(r *reference, tree *Tree, x *Expr, from Node, want []Node) string {
	numbers := func(nodes []Node) string {
		var list []string
		for _, n := range nodes {
			list = append(list, fmt.Sprint(r.order[n]))
		}
		return "[" + strings.Join(list, " ") + "]"
	}
	if got := tree.Select(from, x); !slices.Equal(got, want) {
		return fmt.Sprintf("Select gave %s, want %s", numbers(got), numbers(want))
	}
	if got, ok := tree.First(from, x); ok != (len(want) > 0) || ok && got != want[0] {
		return fmt.Sprintf("First gave %s, %v, want the first of %s", numbers([]Node{got}), ok, numbers(want))
	}
	if got := tree.Evaluate(from, x); got != r.string(want) {
		return fmt.Sprintf("Evaluate gave %q, want %q", got, r.string(want))
	}
	if got := tree.Matches(from, x); got != slices.Contains(want, from) {
		return fmt.Sprintf("Matches gave %v for %s", got, numbers(want))
	}
	return ""
}
