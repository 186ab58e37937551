package css

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/net/html"
)

func keep(nodes []*html.Node, p predicate, scope *html.Node) []*html.Node {
	return slices.DeleteFunc(slices.Clone(nodes), func(n *html.Node) bool { return !p(n, scope) })
}

// Each tree serves many selectors and scopes in a random order, so that each meets what the others have cached.
func TestAgreesWithNaiveMatcher(t *testing.T) {
	for seed := range uint64(30) {
		g := generator{rand.New(rand.NewPCG(seed, 1))}
		root := g.tree()
		all := descendants(root)
		tree := NewTree(root, Standard)
		check := func(call, src string, want []*html.Node, got ...*html.Node) {
			t.Helper()
			if diff := cmp.Diff(labels(want...), labels(got...)); diff != "" {
				t.Fatalf("seed %d: %s of %s (-want +got):\n%s", seed, call, src, diff)
			}
		}
		first := func(nodes []*html.Node) []*html.Node { return nodes[:min(1, len(nodes))] }

		var samples []sample
		var selectors []*Selector
		for range 20 {
			want := g.list(g.IntN(3))
			s := mustCompile(t, want.src)
			samples = append(samples, want)
			selectors = append(selectors, s)
			for range 2 {
				n := all[g.IntN(len(all))]
				upward := append([]*html.Node{n}, slices.Collect(n.Ancestors())...)
				check("Closest", want.src, first(keep(upward[:len(upward)-1], want.match, n)), tree.Closest(n, s))
				if got := tree.Matches(n, s); got != want.match(n, n) {
					t.Fatalf("seed %d: Matches of %s on %s is %t", seed, want.src, labels(n), got)
				}
				if len(s.bounds.siblings) == 0 {
					below := keep(descendants(n), want.match, n)
					check("First", want.src, first(below), tree.First(n, s))
					check("Select", want.src, below, tree.Select(n, s)...)
				}
			}
		}
		for i, got := range tree.SelectSet(NewSet(selectors...)) {
			want := keep(all, samples[i].match, all[0])
			check("SelectSet", samples[i].src, want, got...)
			check("Select", samples[i].src, want, tree.Select(root, selectors[i])...)
		}

		scope := sample{names: true, match: func(n, scope *html.Node) bool { return n == scope }}
		for range 10 {
			a, b := g.chain(scope, 1+g.IntN(3), 1), g.chain(scope, 1+g.IntN(2), 0)
			src := ":scope" + a.src + ", :scope" + b.src
			s := mustCompile(t, src)
			for range 4 {
				n := all[g.IntN(len(all))]
				want := keep(all, func(m, n *html.Node) bool { return a.match(m, n) || b.match(m, n) }, n)
				check("First", src, first(want), tree.First(n, s))
				check("Select", src, want, tree.Select(n, s)...)
			}
		}
	}
}

func TestTextScanAgreesWithCascadia(t *testing.T) {
	for seed := range uint64(10) {
		g := generator{rand.New(rand.NewPCG(seed, 2))}
		root := g.tree()
		tree := NewTree(root, Standard)
		// The last has more states than the DFA keeps.
		for _, src := range []string{`:contains("é É a")`, `:contains("")`, `:matches(^(ab|o)+$)`, `:matches(\Bc\b)`,
			`:matches((?m)b$\n^[^b])`, `:matches((?s)^(...)*$)`, `:matches((?s)[ao].{60}c$)`} {
			x := mustCompile(t, src).subjects[0].tests[0].(*textTest)
			scanned := tree.scanText(x)
			for _, n := range descendants(root) {
				want := x.matcher.Match(tree.proxy.withText(allText(n, false)))
				if scanned[n] != want {
					t.Fatalf("seed %d: %s on %s: the scan gives %t, want %t", seed, src, labels(n), scanned[n], want)
				}
			}
		}
	}
}
