package css

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
)

// This file makes random selectors, each with a naive matcher that follows the definitions and remembers nothing
// but its own results. It shares no code with the package.

type predicate func(n, scope *html.Node) bool

type sample struct {
	src   string
	match predicate
	names bool // it has a tag, class, id, attribute or :scope
	isRow bool
}

type generator struct{ *rand.Rand }

func (g generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g generator) tag() string { return g.pick("a", "a", "b", "p", "tr", "tbody") }

// tree makes a tree with runs of siblings and of ancestors that are long enough for searches to be cached.
func (g generator) tree() *html.Node {
	root := document(element("html", "root", nil))
	wide := root.FirstChild
	n := wide
	deepen := g.IntN(100)
	for i := range 160 {
		name := g.tag()
		if name == "tbody" && n.Data == "tbody" || g.IntN(10) < 6 {
			name = "a"
		}
		if g.IntN(200) == 0 {
			name = "template"
		}
		class := html.Attribute{Key: "class", Val: g.pick("", "", "", "x", "y", "y x x")}
		e := element(name, fmt.Sprint("n", i), []html.Attribute{class})
		if g.IntN(2) == 0 {
			text := strings.Repeat(g.pick("o", "ab", "b\n", "É ", "c"), 1+g.IntN(2)*g.IntN(40))
			n.AppendChild(&html.Node{Type: html.TextNode, Data: text})
		}
		n.AppendChild(e)
		switch r := g.IntN(100); {
		case r < deepen:
			n = e
		case r > 96:
			n = wide
		case r > 90 && n != wide:
			n = n.Parent
		}
	}
	return root
}

func children(n *html.Node) (list []*html.Node) {
	for c := range n.ChildNodes() {
		if c.Type == html.ElementNode && n.Data != "template" {
			list = append(list, c)
		}
	}
	return list
}

func descendants(n *html.Node) (list []*html.Node) {
	for _, c := range children(n) {
		list = append(append(list, c), descendants(c)...)
	}
	return list
}

func allText(n *html.Node, own bool) (text string) {
	for c := range n.ChildNodes() {
		if n.Data == "template" {
			break
		} else if c.Type == html.TextNode {
			text += c.Data
		} else if !own {
			text += allText(c, false)
		}
	}
	return text
}

// related returns the elements on the right of a combinator that has n on its left.
func related(n *html.Node, combinator string, skipTbody bool) []*html.Node {
	siblings := children(n.Parent)
	later := siblings[slices.Index(siblings, n)+1:]
	switch combinator {
	case " ":
		return descendants(n)
	case "+":
		return later[:min(1, len(later))]
	case "~":
		return later
	}
	list := children(n)
	for _, c := range list {
		if skipTbody && c.Data == "tbody" {
			list = append(list, children(c)...)
		}
	}
	return list
}

// cached keeps the naive matchers from taking exponential time.
func cached(p predicate) predicate {
	known := map[[2]*html.Node]bool{}
	return func(n, scope *html.Node) bool {
		key := [2]*html.Node{n, scope}
		if _, ok := known[key]; !ok {
			known[key] = p(n, scope)
		}
		return known[key]
	}
}

func (g generator) list(depth int) sample {
	a := g.chain(g.compound(depth), g.IntN(4), depth)
	if g.IntN(3) > 0 {
		return a
	}
	b := g.list(depth)
	return sample{src: a.src + ", " + b.src, names: a.names || b.names,
		match: func(n, scope *html.Node) bool { return a.match(n, scope) || b.match(n, scope) }}
}

// chain adds length compounds on the right of left.
func (g generator) chain(left sample, length, depth int) sample {
	if length == 0 {
		return left
	}
	combinator := g.pick(" ", ">", "+", "~")
	right := g.compound(depth)
	reached := map[*html.Node]map[*html.Node]bool{} // by scope
	match := func(n, scope *html.Node) bool {
		if reached[scope] == nil {
			reached[scope] = map[*html.Node]bool{}
			ancestors := slices.Collect(n.Ancestors())
			for _, l := range descendants(ancestors[len(ancestors)-1]) {
				if left.match(l, scope) {
					for _, r := range related(l, combinator, left.names && right.isRow) {
						reached[scope][r] = true
					}
				}
			}
		}
		return reached[scope][n] && right.match(n, scope)
	}
	joined := sample{src: left.src + " " + combinator + " " + right.src, match: match, names: right.names}
	return g.chain(joined, length-1, depth)
}

// has makes a relative selector, and a matcher for the element on its left.
func (g generator) has(leftNames bool, length, depth int) sample {
	if length == 0 {
		return sample{match: func(_, _ *html.Node) bool { return true }}
	}
	combinator := g.pick(" ", ">", "+", "~")
	right := g.compound(depth)
	rest := g.has(right.names, length-1, depth)
	return sample{src: combinator + " " + right.src + " " + rest.src, match: cached(func(n, scope *html.Node) bool {
		return slices.ContainsFunc(related(n, combinator, leftNames && right.isRow), func(r *html.Node) bool {
			return right.match(r, scope) && rest.match(r, scope)
		})
	})}
}

func (g generator) compound(depth int) sample {
	c := sample{src: "*", match: func(_, _ *html.Node) bool { return true }}
	add := func(s sample) {
		before := c.match
		c.src += s.src
		c.names = c.names || s.names
		c.match = func(n, scope *html.Node) bool { return before(n, scope) && s.match(n, scope) }
	}
	tag := g.tag()
	if g.IntN(2) == 0 {
		c = sample{tag, func(n, _ *html.Node) bool { return n.Data == tag }, true, tag == "tr"}
	}
	if g.IntN(2) == 0 {
		add(g.simple(depth))
	}
	if depth > 0 && g.IntN(5) == 0 {
		has := g.has(c.names, 1+g.IntN(2), depth-1)
		add(sample{src: ":has(" + has.src + ")", match: has.match})
	}
	return c
}

func (g generator) simple(depth int) sample {
	switch g.IntN(7 + 3*min(depth, 1)) {
	case 0, 1:
		class := g.pick("x", "y")
		return sample{src: "." + class, names: true, match: func(n, _ *html.Node) bool {
			return n.Attr[0].Key == "class" && slices.Contains(strings.Fields(n.Attr[0].Val), class)
		}}
	case 2:
		id := fmt.Sprint("n", g.IntN(160))
		if g.IntN(2) == 0 {
			return sample{src: "#" + id, names: true, match: func(n, _ *html.Node) bool {
				return n.Attr[len(n.Attr)-1].Val == id
			}}
		}
		return sample{src: ":scope", names: true, match: func(n, scope *html.Node) bool { return n == scope }}
	case 3:
		text := g.pick("oab", "cc", "é a", "bo", "")
		own := g.pick("", "", "Own")
		return sample{src: fmt.Sprintf(":contains%s(%q)", own, text), match: cached(func(n, _ *html.Node) bool {
			return strings.Contains(strings.ToLower(allText(n, own != "")), text)
		})}
	case 4:
		re := regexp.MustCompile(g.pick("^$", "^o", "c$", `^(..)*$`, `\bab\b`, `(?m)^c`,
			`(?i)é c|oc`, `^a.*c\B`, `o[^a]{3}$`))
		return sample{src: ":matches(" + re.String() + ")", match: cached(func(n, _ *html.Node) bool {
			return re.MatchString(allText(n, false))
		})}
	case 5, 6:
		return g.nth(nil)
	case 7:
		of := g.list(depth - 1)
		return g.nth(&of)
	case 8:
		inner := g.list(depth - 1)
		return sample{src: ":is(" + inner.src + ")", names: inner.names, match: inner.match}
	}
	inner := g.list(depth - 1)
	return sample{src: ":not(" + inner.src + ")", match: func(n, scope *html.Node) bool {
		return !inner.match(n, scope)
	}}
}

func (g generator) nth(of *sample) sample {
	a, b := g.IntN(5)-1, g.IntN(4)*g.IntN(20)-1
	end := g.pick("", "last-")
	kind := g.pick("child", "of-type")
	suffix := ""
	if of != nil {
		kind = "child"
		suffix = " of " + of.src
	}
	src := fmt.Sprintf(":nth-%s%s(%dn%+d%s)", end, kind, a, b, suffix)
	return sample{src: src, match: cached(func(n, scope *html.Node) bool {
		counted := slices.DeleteFunc(children(n.Parent), func(m *html.Node) bool {
			return kind == "of-type" && m.Data != n.Data || of != nil && !of.match(m, scope)
		})
		if end != "" {
			slices.Reverse(counted)
		}
		place := slices.Index(counted, n) + 1
		for k := range 200 {
			if place > 0 && a*k+b == place {
				return true
			}
		}
		return false
	})}
}
