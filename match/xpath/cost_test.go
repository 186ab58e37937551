package xpath

import (
	"fmt"
	"strings"
	"testing"
)

// costCases are paths from the document, and then calls that are made on each dt.
var costCases = []struct {
	src     string
	onEach  bool
	wantAll bool // of a call on each dt; otherwise only the first node is asked for
}{
	{src: "//dl//a"},
	{src: "//dt/following::dd"},
	{src: "//dt/preceding::dd"},
	{src: "//dt/following::dd[position() > 1]"},
	{src: "//dt/following::none[1]"},
	{src: "//dt/preceding::h2[1]"},
	{src: "//dt/preceding::dd[last() - 1]/a"},
	{src: "//dt/following-sibling::dd"},
	{src: "//dt/following-sibling::dd[1]"},
	{src: "//dt/following-sibling::*[position() < 4 and a][1]"},
	{src: "//dt/following-sibling::*[position() > 1][a][1]"},
	{src: "//dt/preceding-sibling::*[position() mod 2 = 0][1]"},
	{src: "following-sibling::*[position() mod 2 = 0]", onEach: true},
	{src: "//dt/preceding-sibling::dd[last()]"},
	{src: "//a/ancestor::dl[contains(., 'z')][1]"},
	{src: "//dt/parent::dl[contains(., 'z')]"},
	{src: "//dt[following-sibling::none]"},
	{src: "//dt[count(preceding-sibling::dt) = 7]"},
	{src: "//dt[. = //h2]"},
	{src: "//dt[../dt[../dt[../none]]]"},
	{src: "//dd | //dt | //a/@href"},
	{src: "following-sibling::dd[1]", onEach: true, wantAll: true},
	{src: "preceding::h2[1]", onEach: true, wantAll: true},
	{src: "../dd[last()]", onEach: true, wantAll: true},
	{src: "//h2", onEach: true, wantAll: true},
	{src: "following-sibling::dd", onEach: true},
	{src: "following-sibling::dd/a", onEach: true},
	{src: "following::dd//none", onEach: true},
	{src: "preceding-sibling::dd", onEach: true},
	{src: "(following::a)[1]", onEach: true},
	{src: "../dd/a", onEach: true},
	{src: "ancestor::dl//a/@href", onEach: true},
}

func longList(items int) string {
	return "<h2>Terms</h2><dl>" + strings.Repeat("<dt>term<dd><a href=/x>link</a> text", items) + "</dl>"
}

// runCostCase returns the work of a case on a fresh Tree.
func runCostCase(t testing.TB, page *Tree, i int) int {
	c := costCases[i]
	x := mustCompile(t, c.src)
	tree := NewTree(page.document, HTML)
	if !c.onEach {
		tree.Select(Node{Node: tree.document}, x)
		return tree.work + tree.orderWork
	}
	for _, dt := range page.Select(Node{Node: page.document}, mustCompile(t, "//dt")) {
		if c.wantAll {
			tree.Select(dt, x)
		} else {
			tree.First(dt, x)
		}
	}
	return tree.work + tree.orderWork
}

func TestWorkIsLinear(t *testing.T) {
	small, large := parseHTML(t, longList(500)), parseHTML(t, longList(2000))
	for i, c := range costCases {
		if less, more := runCostCase(t, small, i), runCostCase(t, large, i); more > 5*less {
			t.Errorf("%s: four times the page took %d units of work, up from %d", c.src, more, less)
		}
	}
}

func TestEverydayPathsNeedNoIndex(t *testing.T) {
	for _, src := range []string{"//a/@href", "//dl//a[@href = '/x']/text()", "//dd/a[1]", "//dt[2]", "//a/.."} {
		tree := parseHTML(t, longList(500))
		found := tree.Select(Node{Node: tree.document}, mustCompile(t, src))
		if len(found) == 0 || tree.extents != nil {
			t.Errorf("%s selected %d nodes, and numbered %d", src, len(found), len(tree.extents))
		}
	}
}

func TestMemoryIsBounded(t *testing.T) {
	tree := parseHTML(t, longList(2000))
	for i := range 40 {
		tree.Select(Node{Node: tree.document}, mustCompile(t, "//node()"))
		if len(tree.constants) > 2*maxHeldCopies {
			t.Fatalf("after %d expressions the tree holds %d lists of all its nodes", i+1, len(tree.constants))
		}
	}
}

func BenchmarkLongList(b *testing.B) {
	for _, items := range []int{2000, 8000} {
		page := parseHTML(b, longList(items))
		for i, c := range costCases {
			b.Run(fmt.Sprintf("%s/%d", strings.ReplaceAll(c.src, "/", "∕"), items), func(b *testing.B) {
				for b.Loop() {
					runCostCase(b, page, i)
				}
			})
		}
	}
}

func BenchmarkDeepNesting(b *testing.B) {
	page := parseHTML(b, strings.Repeat(strings.Repeat("<div>text<a></a>", 400)+strings.Repeat("</div>", 400), 20))
	for _, src := range []string{"//div//a", "//div/a", "//a/ancestor::div", "//a/ancestor::*[2]", "//div[. = 'x']"} {
		x := mustCompile(b, src)
		b.Run(strings.ReplaceAll(src, "/", "∕"), func(b *testing.B) {
			for b.Loop() {
				NewTree(page.document, HTML).Select(Node{Node: page.document}, x)
			}
		})
	}
}
