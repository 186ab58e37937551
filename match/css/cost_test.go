package css

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"
)

func wideList(items int) string {
	return "<ul><h1></h1>" + strings.Repeat("<li class=item><a href=x>item</a></li>\n", items) + "<p>end</p></ul>"
}

// deepNesting has a tenth as many levels as items, up to what the parser takes.
func deepNesting(items int) string {
	levels := min(items/10, 500)
	return strings.Repeat("<div>"+strings.Repeat("<a>some words </a>", items/levels-1), levels)
}

func bigTable(cells int) string {
	return "<table class=data>" + strings.Repeat("<tr><th>h"+strings.Repeat("<td>1", 9), cells/10)
}

// A job is one call, or one call for each of the elements that a selector finds.
type job struct {
	page     func(int) string
	each     string // empty for a single SelectSet
	call     string
	selector string
}

func jobs() []job {
	return []job{
		{wideList, "", "", "a[href]"},
		{wideList, "", "", "li:last-child"},
		{wideList, "", "", "li:nth-child(2n)"},
		{wideList, "", "", "li:nth-last-of-type(3n)"},
		{wideList, "", "", "li:nth-last-child(2n of .item)"},
		{wideList, "", "", "h1 ~ li"},
		{wideList, "", "", "h2 ~ li ~ li ~ li"},
		{wideList, "", "", "ul:has(b) li"},
		{wideList, "", "", "li:has(~ b)"},
		{wideList, "", "", "ul:contains(zebra) > li"},
		{wideList, "", "", "ul:containsOwn(zebra) > li"},
		{wideList, "li", "Matches", "li:nth-child(2n)"},
		{wideList, "li", "Matches", "h1 ~ li"},
		{wideList, "li", "Matches", "h1 ~ :scope"},
		{wideList, "li", "Select", "ul:has(b) a"},
		{wideList, "li", "Select", "+ li"},
		{wideList, "li", "Select", "~ p"},
		{wideList, "li", "Select", "~ h2 + li"},
		{wideList, "li", "First", "~ li"},
		{wideList, "li", "First", "~ :nth-last-child(2) ~ p"},
		{wideList, "li", "First", "~ b"},
		{wideList, "li", "First", "~ h2 + li"},
		{wideList, "li", "First", "~ li ~ p"},
		{wideList, "li", "First", "~ .item + p, ~ li > b"},
		{wideList, "a", "Closest", "ul:has(> b)"},
		{wideList, "li", "Closest", "ul:has(> :scope)"},
		{wideList, "li", "FirstOfParent", "p"},
		{wideList, "li", "Select", ".absent"},
		{wideList, "li", "MatchesParent", "ul:containsOwn(zebra)"},
		{wideList, "li", "Handle", "*"},
		{deepNesting, "", "", "p div div div div div"},
		{deepNesting, "", "", "div:has(div div b)"},
		{deepNesting, "", "", "a:lang(en), :not(p *) > a"},
		{deepNesting, "", "", "div:contains(zebra)"},
		{deepNesting, "", "", `div:matches(^s.*\d$)`},
		{deepNesting, "a", "Closest", "p"},
		{deepNesting, "div", "Select", "> a"},
		{bigTable, "", "", ".data > tr:nth-child(odd) > td:last-child"},
		{bigTable, "", "", "table:has(> tr > b) td"},
		{bigTable, "tr", "Select", "> td"},
		{bigTable, "td", "Closest", "table:not(:has(b))"},
	}
}

func (j job) String() string { return strings.TrimSpace(j.call + " " + j.selector) }

// prepare builds the page, and returns a function that does the job on a new Tree and returns the Tree.
func (j job) prepare(tb testing.TB, size int, backwards bool) func() *Tree {
	root := parseHTML(tb, j.page(size))
	s := mustCompile(tb, j.selector)
	set := NewSet(s)
	var items []*html.Node
	if j.each != "" {
		items = NewTree(root, Standard).Select(root, mustCompile(tb, j.each))
	}
	if backwards {
		slices.Reverse(items)
	}
	return func() *Tree {
		tree := NewTree(root, Standard)
		if j.each == "" {
			tree.SelectSet(set)
		}
		for _, n := range items {
			switch j.call {
			case "Matches":
				tree.Matches(n, s)
			case "MatchesParent":
				tree.Matches(n.Parent, s)
			case "Select":
				tree.Select(n, s)
			case "First":
				tree.First(n, s)
			case "FirstOfParent":
				tree.First(n.Parent, s)
			case "Closest":
				tree.Closest(n, s)
			case "Handle":
				tree.Handle(n)
			}
		}
		return tree
	}
}

// Work is counted, not timed: five times the page would take 25 times the work if a job were quadratic.
func TestWorkIsLinear(t *testing.T) {
	for _, j := range jobs() {
		for _, backwards := range []bool{false, true} {
			small := j.prepare(t, 400, backwards)().work
			large := j.prepare(t, 2000, backwards)().work
			if large > 8*small {
				t.Errorf("%s (backwards: %t): work grows from %d to %d", j, backwards, small, large)
			}
		}
	}
}

func TestCommonSelectorsAllocateNothing(t *testing.T) {
	root := parseHTML(t, `<div class="w x"><p><span class="y z"><a href=x>`)
	tree := NewTree(root, Standard)
	body := tree.First(root, mustCompile(t, "body"))
	for _, src := range []string{"a[href]", ".x .y", "div > p", "> div", "p:first-child a[href^=x]", "div:has(a)"} {
		s := mustCompile(t, src)
		if allocations := testing.AllocsPerRun(10, func() { tree.First(body, s) }); allocations != 0 {
			t.Errorf("%s: %v allocations", src, allocations)
		}
	}
}

// Memos of selectors that are used once are evicted, while that of a selector in constant use is kept.
func TestMemoryIsBounded(t *testing.T) {
	root := parseHTML(t, wideList(500))
	tree := NewTree(root, Standard)
	last := tree.First(root, mustCompile(t, "p"))
	const selectors = 6000
	inUse := mustCompile(t, "h2 ~ p")
	tree.Matches(last, inUse)
	for i := range selectors {
		tree.Matches(last, mustCompile(t, fmt.Sprintf("#n%d ~ p", i)))
		before := tree.work
		tree.Matches(last, inUse)
		if tree.work-before > maxUncachedWork {
			t.Fatalf("the selector in use was forgotten after %d others", i)
		}
	}
	if memos := len(tree.young) + len(tree.old); memos == 0 || memos > selectors/2 {
		t.Errorf("%d memos are kept after %d selectors", memos, selectors)
	}
}

func BenchmarkScaling(b *testing.B) {
	for _, j := range jobs() {
		for _, size := range []int{4000, 40_000} {
			b.Run(fmt.Sprintf("%s/%d", j, size), func(b *testing.B) {
				run := j.prepare(b, size, false)
				b.ReportAllocs()
				for b.Loop() {
					run()
				}
			})
		}
	}
}

// BenchmarkSet shows what patterns add to the cost of parsing.
func BenchmarkSet(b *testing.B) {
	page := strings.Repeat(`<div class="card wide"><h2><a class=title href="/item">Item</a></h2>
		<p>Some <em>words</em> <span class=price>1</span></p>
		<ul class=tags><li><a href=#a rel=tag>a</a><li><a href=#b rel=tag>b</a></ul></div>`, 2000)
	var selectors []*Selector
	for _, src := range []string{
		"a[href]", "h1", "h2 > a", ".card .price", "div > p", "#main", "img[src]", "ul li", "li:first-child",
		"table tr", ".nav a", "[rel=next]", "p em", "span.price", "pre code", "dt + dd", "meta[name]", ".tags > li",
		"h2 ~ ul", "div:has(> h3)",
	} {
		selectors = append(selectors, mustCompile(b, src))
	}
	b.Run("parse", func(b *testing.B) {
		for b.Loop() {
			parseHTML(b, page)
		}
	})
	root := parseHTML(b, page)
	for _, count := range []int{1, len(selectors)} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			set := NewSet(selectors[:count]...)
			b.ReportAllocs()
			for b.Loop() {
				NewTree(root, Standard).SelectSet(set)
			}
		})
	}
}
