package main

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/net/html"

	"hawk/internal/page"
	"hawk/match/css"
)

// A generator makes selectors by describing elements of a page and their neighbours, so that most of them match.
// It keeps to what HAWK and browsers are meant to agree on; docs/selectors.md lists the rest.
type generator struct {
	*rand.Rand
	elements []page.Element
	byTag    [][]int // so that a rare tag is chosen as often as a common one
	isXML    bool
}

func newGenerator(elements []page.Element, isXML bool, random *rand.Rand) *generator {
	g := &generator{Rand: random, elements: elements, isXML: isXML}
	groups := map[string]int{}
	for i, e := range elements {
		if _, ok := groups[e.Tag()]; !ok {
			groups[e.Tag()] = len(g.byTag)
			g.byTag = append(g.byTag, nil)
		}
		g.byTag[groups[e.Tag()]] = append(g.byTag[groups[e.Tag()]], i)
	}
	return g
}

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *generator) anyIndex() int {
	if g.oneIn(2) {
		return pick(g, pick(g, g.byTag...)...)
	}
	return g.IntN(len(g.elements))
}

func (g *generator) queries(count int) []query {
	queries := make([]query, count)
	for i := range queries {
		q := query{Call: selectInDocument, Element: g.anyIndex()}
		e := g.elements[q.Element]
		switch kind := g.IntN(20); {
		case kind == 0 && !g.isXML:
			q.Selector = e.Handle()
		case kind == 1:
			q.Call = selectInElement
			q.Selector = ":scope " + g.relative(e, 1, " ", ">")
		case kind == 2:
			q.Call = selectInElement
			q.Selector = g.list(g.related(e, " "), 2)
		case kind == 3:
			q.Call = closest
			q.Selector = g.list(g.ancestor(e), 2)
		default:
			q.Selector = g.list(e, 2)
		}
		queries[i] = q
	}
	return queries
}

// list returns a selector list that is likely to match e. depth bounds the nesting of pseudo-classes.
func (g *generator) list(e page.Element, depth int) string {
	list := g.chain(e, depth)
	for g.oneIn(5) {
		list += pick(g, ",", ", ", " ,\n") + g.chain(g.elements[g.anyIndex()], depth)
	}
	return list
}

func (g *generator) chain(e page.Element, depth int) string {
	chain := g.compound(e, depth)
	for range g.IntN(4) {
		combinator := pick(g, " ", " ", ">", "+", "~")
		left := e.PrevSibling()
		switch combinator {
		case " ":
			left = g.ancestor(e)
		case ">":
			left = e.Parent()
		case "~":
			for left.PrevSibling().Exists() && !g.oneIn(3) {
				left = left.PrevSibling()
			}
		}
		if left.Exists() && left != e {
			chain = g.compound(left, depth) + g.combinator(combinator, e) + chain
			e = left
		}
	}
	return chain
}

// relative returns a selector that starts with one of these combinators, and is likely to find something from e.
func (g *generator) relative(e page.Element, depth int, combinators ...string) string {
	combinator := pick(g, combinators...)
	right := g.related(e, combinator)
	selector := g.combinator(combinator, right) + g.compound(right, depth)
	if g.oneIn(3) {
		selector += g.relative(right, depth, " ", ">", "+", "~")
	}
	return selector
}

// combinator spells a combinator that has right on its right.
func (g *generator) combinator(combinator string, right page.Element) string {
	if combinator == ">" && right.Tag() == "tr" { // HAWK steps over a tbody here
		return " "
	}
	return pick(g, "", " ", " ", " /* c */") + combinator + pick(g, "", " ", " ", "\t")
}

func (g *generator) ancestor(e page.Element) page.Element {
	for e.Parent().Exists() {
		e = e.Parent()
		if g.oneIn(3) {
			break
		}
	}
	return e
}

// related returns an element on the right of a combinator that has e on its left, or else any element.
func (g *generator) related(e page.Element, combinator string) page.Element {
	right := e.NextSibling()
	if combinator == " " || combinator == ">" {
		right = page.Element{}
		if children := e.Children(); len(children) > 0 {
			right = pick(g, children...)
		}
	}
	switch {
	case !right.Exists():
		return g.elements[g.anyIndex()]
	case (combinator == " " || combinator == "~") && g.oneIn(2):
		return g.related(right, combinator)
	}
	return right
}

func (g *generator) compound(e page.Element, depth int) string {
	var compound string
	if !g.oneIn(3) {
		compound = g.tag(e.Node())
	}
	for range pick(g, 0, 1, 1, 2) {
		if attrs := e.Node().Attr; len(attrs) > 0 && !g.oneIn(3) {
			compound += g.attribute(pick(g, attrs...))
		} else {
			compound += g.pseudoClass(e, depth)
		}
	}
	if compound == "" {
		return pick(g, "*", "*|*")
	}
	return compound
}

func (g *generator) tag(n *html.Node) string {
	if g.isXML { // a browser ignores prefixes, and HAWK takes them for part of the name
		return "*|" + css.Escape(g.varyCase(n.Data[strings.Index(n.Data, ":")+1:]))
	}
	return pick(g, "", "", "", "", "*|") + css.Escape(g.varyCase(n.Data))
}

// varyCase now and then changes the case of text.
func (g *generator) varyCase(text string) string {
	if !g.oneIn(8) {
		return text
	}
	return pick(g, strings.ToUpper, strings.ToLower)(text)
}

func (g *generator) attribute(a html.Attribute) string {
	words := strings.FieldsFunc(a.Val, func(r rune) bool { return strings.ContainsRune(" \t\n\f\r", r) })
	switch {
	case a.Key == "class" && len(words) > 0 && !g.oneIn(4):
		return "." + css.Escape(g.varyCase(pick(g, words...)))
	case a.Key == "id" && a.Val != "" && !g.oneIn(4):
		return "#" + css.Escape(g.varyCase(a.Val))
	}
	name := pick(g, "", "", "", "*|") + css.Escape(g.varyCase(a.Key))
	if prefix, local, ok := strings.Cut(a.Key, ":"); g.isXML && ok {
		name = "*|" + css.Escape(local)
	} else if g.isXML && prefix == "xmlns" {
		return ""
	}
	value := []rune(a.Val)
	from, to := g.IntN(len(value)+1), g.IntN(len(value)+1)
	operator := pick(g, "", "", "=", "~=", "|=", "^=", "$=", "*=")
	operand := a.Val
	switch operator {
	case "":
		return "[" + name + "]"
	case "~=":
		operand = pick(g, append(words, a.Val)...)
	case "|=":
		operand, _, _ = strings.Cut(a.Val, "-")
	case "^=":
		operand = string(value[:to])
	case "$=":
		operand = string(value[from:])
	case "*=":
		operand = string(value[min(from, to):max(from, to)])
	}
	quote := pick(g, `"`, `'`)
	if g.oneIn(4) && operand != "" && operand[0] < utf8.RuneSelf { // HAWK takes a leading “ for a quote
		quote = ""
	}
	operand = quote + css.Escape(g.varyCase(operand)) + quote
	flag := pick(g, "", "", " ", " i", " I ")
	return "[" + name + operator + operand + flag + "]"
}

func (g *generator) pseudoClass(e page.Element, depth int) string {
	switch g.IntN(4 + 4*min(depth, 1)) {
	case 0, 1:
		return g.position(e, depth)
	case 2:
		format := pick(g, "%s", ":not(%s)", ":not(%s)")
		return fmt.Sprintf(format, pick(g, ":root", ":empty", ":link", ":any-link", ":checked", ":enabled", ":disabled",
			":visited", ":hover", ":focus", ":active", ":target", ":only-child", ":only-of-type"))
	case 3:
		language := "en"
		for ; e.Exists(); e = e.Parent() {
			if declared, _ := e.Attr("lang"); declared != "" {
				language = pick(g, declared, strings.Split(declared, "-")[0])
				break
			}
		}
		return ":lang(" + css.Escape(g.varyCase(language)) + ")"
	case 4:
		return pick(g, ":is(", ":where(", ":IS( ") + g.list(e, depth-1) + ")"
	case 5:
		return ":not(" + g.list(g.elements[g.anyIndex()], depth-1) + ")"
	}
	// Browsers refuse :has inside :has.
	return ":has(" + g.relative(e, 0, " ", ">", "+", "~") + ")"
}

func (g *generator) position(e page.Element, depth int) string {
	siblings := e.Parent().Children()
	end := pick(g, "", "last-")
	kind := pick(g, "child", "of-type")
	if kind == "of-type" {
		siblings = slices.DeleteFunc(siblings, func(s page.Element) bool { return s.Tag() != e.Tag() })
	}
	if end != "" {
		slices.Reverse(siblings)
	}
	place := max(1, slices.Index(siblings, e)+1)
	step := 1 + g.IntN(4)
	if place == 1 && g.oneIn(2) {
		return ":" + cmp.Or(end, "first-") + kind
	}
	formula := pick(g, fmt.Sprint(place), fmt.Sprintf("+%d", place),
		fmt.Sprintf("-n+%d", place), fmt.Sprintf("N + %d", place),
		fmt.Sprintf("%dn+%d", step, place%step), fmt.Sprintf("%dn- %d", step, step-place%step),
		fmt.Sprintf("-%dn+%d", step, place+step), pick(g, "odd", "even"))
	if kind == "child" && depth > 0 && g.oneIn(3) {
		formula += " of " + g.list(e, depth-1)
	}
	return ":nth-" + end + kind + "(" + formula + ")"
}
