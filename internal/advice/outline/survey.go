package outline

import (
	"cmp"
	"slices"
	"strings"
)

const (
	maxPlaces = 200 // in the items of one list, that a survey looks at
	longText  = 100 // the length from which a text is prose, and no longer a line of values
)

// A survey walks the sampled items of a list from the top, and finds their fields.
//
// What recurs from item to item is the template, and the rest is content. So an element is one field, unless it has
// parts that its counterparts have too: a card has its title and its price, while a post's text has any number of
// paragraphs.
type survey struct {
	*list
	found  []*field
	places map[*node]*place // of each element that has been looked at, or whose counterpart has
	opened int              // how many places there are
	prices []*node          // which are fields already
}

// A place is an element and its counterparts.
type place struct {
	targets column
	nodes   []*node          // those that are present
	whole   bool             // their text is one field
	kinds   map[string]*kind // of their children
}

// A kind is the children of a place that look alike.
type kind struct {
	nodes        []*node
	parents      int
	fewest, most int  // that one of those has
	isPlain      bool // each is one text
	isRun        bool // they come in any number, as tags, paragraphs and comments do
}

// survey returns the fields of l, with their names.
func (l *list) survey() []*field {
	s := &survey{list: l, places: map[*node]*place{}, found: l.priceFields(l.contents)}
	for _, f := range s.found {
		s.prices = append(s.prices, nonNil(f.nodes)...)
	}
	for _, item := range l.sample {
		for _, part := range l.parts(item) {
			s.visit(item, part, true)
		}
	}
	return l.record(s.found)
}

// visit looks at n, which is in the record of item. Where the text is already part of a field, wantText is false.
func (s *survey) visit(item, n *node, wantText bool) {
	if n.hidden || oneOf(n.tag, "button input") || n != item && s.isReply(n, item) {
		return
	}
	wantText = wantText && n.length > 0 && !slices.Contains(s.prices, n)
	if s.places[n] == nil && s.opened < maxPlaces && (wantText || len(s.attributesOf(n)) > 0) {
		s.open(n, wantText)
	}
	p := s.places[n]
	if p != nil && p.whole && (s.xml || n.length > longText && !n.isHeading() && n.linked < n.length) {
		return // The links and images of a text are not the item's.
	}
	for _, child := range firstN(n.children, maxPlaces) {
		switch {
		case p == nil || p.whole || !wantText:
			s.visit(item, child, false)
		case p.kinds[child.kind()] == nil || !p.kinds[child.kind()].isRun:
			s.visit(item, child, true)
		}
	}
}

// open makes a place of n and its counterparts, and adds the fields that they have.
func (s *survey) open(n *node, wantText bool) {
	s.opened++
	p := &place{targets: s.counterparts(n)}
	p.nodes = nonNil(p.targets)
	for _, other := range p.nodes {
		s.places[other] = cmp.Or(s.places[other], p)
	}
	// An odd wrapper hides nothing, since the other items lead to what is in it.
	if len(p.nodes)*5 < len(s.sample) {
		p.whole = true
		return
	}
	p.kinds = s.kindsIn(p.nodes)
	add := func(seed *node, r reading) { s.found = append(s.found, s.fieldAt(p.targets, seed, r)) }
	for _, r := range s.attributesOf(n) {
		if most(p.nodes, func(other *node) bool { return other.attr(r.attr) != "" }) {
			add(n, r)
			p.whole = p.whole || !s.xml && !r.isLink()
		}
	}
	if p.whole || !wantText {
		return
	}
	p.whole = s.isWhole(p)
	switch {
	case s.xml && slices.ContainsFunc(p.nodes, holdsMarkup):
		add(n, asMarkup())
	case most(p.nodes, (*node).labelsText):
		add(n, asTextAfter())
	case p.whole:
		add(n, asText())
	case slices.ContainsFunc(p.nodes, hasUnlabelledText):
		add(n, asOwnText())
	}
	for _, child := range n.children {
		if k := p.kinds[child.kind()]; !p.whole && k != nil && k.isRun && k.isPlain && child == k.nodes[0] {
			s.found = append(s.found, s.runOf(child, asJoined(child)))
		}
	}
}

// runOf returns the field that reads n together with the siblings of its kind.
func (l *list) runOf(n *node, r reading) *field {
	parent := l.aim(l.counterparts(n.parent), n.parent, "")
	if strings.Contains(parent, ",") {
		parent = ":is(" + parent + ")"
	}
	own := ownSelector(n)
	isMistaken := func(sibling *node) bool { return ownSelector(sibling) == own && sibling.kind() != n.kind() }
	if slices.ContainsFunc(n.parent.children, isMistaken) {
		own = lookSelector(n)
	}
	return l.field(strings.TrimSpace(parent+" > "+own), r)
}

func hasUnlabelledText(n *node) bool {
	return n.own > longText || n.own > 0 && !slices.ContainsFunc(n.children, (*node).labelsText)
}

// isWhole reports whether the text of a place is one field.
func (s *survey) isWhole(p *place) bool {
	first := p.nodes[0]
	isTitle := first.isHeading() || first.role() == "title"
	switch {
	case s.xml:
		return first.own > 0 || first.attr("type") == "xhtml"
	case slices.ContainsFunc(s.prices, first.holds):
		return false
	case all(p.nodes, func(n *node) bool { return n.core().own == n.length }):
		// Of wrappers around one text, the field is the outermost that says what it is.
		return first.own > 0 || isTitle || first.role() != "" || oneOf(first.tag, "a td th dt dd p")
	case first.tag == "pre", most(p.nodes, func(n *node) bool { return isPrice(n) && isAmount(n.Text()) }):
		return true
	}
	isPart := func(child *node) bool {
		k := p.kinds[child.kind()]
		switch {
		case child.tag == "div" && child.showsText() && child.length == child.parent.length,
			child.isHeading() && child == firstThat(child.parent.children, (*node).showsText):
			return true
		case !child.showsText() || k.parents < min(len(p.nodes), max(2, len(p.nodes)/4)):
			return false
		case k.isRun:
			return child.tag != "p" && child.parent.own < len(k.nodes) && (child.linked > 0 || !child.IsInline())
		case isTitle && child.IsInline() && !child.isLink() && child.role() == "":
			return false // It is a word of the title.
		}
		return child.labelsText() || standsApart(child) && !k.isConstant()
	}
	hasPart := func(n *node) bool { return slices.ContainsFunc(n.children, isPart) }
	return fraction(filter(p.nodes, (*node).showsText), hasPart) < 0.8
}

// standsApart reports whether n is more than a stretch of its parent's text.
func standsApart(n *node) bool {
	switch {
	case oneOf(n.tag, "blockquote aside pre figure"):
		return false
	case n.tag == "p" && len(n.classes) == 0:
		return n.length <= longText && strings.TrimRight(n.Text(), ".!?。") == n.Text()
	case n.parent.own > longText:
		return n.startsParent() && (n.linked > 0 || n.isHeading()) || n.role() != ""
	case n.parent.own > 0 && n.IsInline():
		return n.linked > 0 || n.role() != "" || n.startsParent() && endsLine(n) ||
			len(n.names) > 0 && n.leadIn() != ""
	}
	return true
}

// kindsIn sorts the children that have text by their kinds.
func (t *tree) kindsIn(parents []*node) map[string]*kind {
	kinds := map[string]*kind{}
	for _, parent := range parents {
		counts := map[*kind]int{}
		for _, child := range parent.shownChildren() {
			if kinds[child.kind()] == nil {
				kinds[child.kind()] = &kind{fewest: len(parent.children)}
			}
			k := kinds[child.kind()]
			k.nodes = append(k.nodes, child)
			counts[k]++
		}
		for k, n := range counts {
			k.parents++
			k.fewest = min(k.fewest, n)
			k.most = max(k.most, n)
		}
	}
	for _, k := range kinds {
		k.judge(t.xml)
	}
	return kinds
}

// judge tells a run from children that are each a field in its place.
func (k *kind) judge(isXML bool) {
	n := k.nodes[0]
	k.isPlain = all(k.nodes, func(n *node) bool { return n.core().own > 0 || n.tag == "p" && n.linked == 0 })
	switch {
	case k.most < 2 || oneOf(n.tag, "td th tr dt dd") || n.labelsText() || n.role() == "price":
	case k.isPlain:
		k.isRun = isXML || k.most >= 2*k.fewest || k.most > 8 || n.core().role() == "tags" || n.parent.role() == "tags"
	default:
		k.isRun = k.most > 2*k.fewest && len(n.names) > 0
	}
}

func (k *kind) isConstant() bool {
	return len(k.nodes) > 1 && all(k.nodes, func(n *node) bool { return n.Text() == k.nodes[0].Text() })
}

// attributesOf returns the readings of the values that n has in attributes.
func (t *tree) attributesOf(n *node) []reading {
	firstOf := func(as func(string) reading, names ...string) []reading {
		has := func(name string) bool { return n.attr(name) != "" && !strings.HasPrefix(n.attr(name), "data:") }
		return collect(firstN(filter(names, has), 1), as)
	}
	switch {
	case t.xml:
		return xmlAttributes(n)
	case n.isLink() && hasShortenedTitle(n):
		return []reading{asURL("href"), asAttr("title")}
	case n.isLink() && linksToPage(n):
		return []reading{asURL("href")}
	case n.tag == "img":
		return append(firstOf(asURL, "data-src", "data-lazy-src", "data-original", "src"), firstOf(asAttr, "alt")...)
	case n.length == 0 && n.role() == "rating":
		return firstOf(asAttr, "content", "aria-valuenow", "data-rating", "aria-label", "title", "class")
	case n.attr("itemprop") != "":
		return firstOf(asAttr, "datetime", "content")
	}
	return firstOf(asAttr, "datetime", "data-rating")
}

// linksToPage reports whether a link leads elsewhere, be it by a route such as #/p4.
func linksToPage(n *node) bool {
	href := n.attr("href")
	isRoute := strings.HasPrefix(href, "#/") || strings.HasPrefix(href, "#!")
	return href != "" && (href[0] != '#' || isRoute) && !strings.HasPrefix(href, "javascript:")
}

func hasShortenedTitle(n *node) bool {
	start := strings.TrimRight(n.Text(), ".… ")
	full := n.attr("title")
	return start != n.Text() && len(full) > len(n.Text()) && strings.HasPrefix(full, start)
}
