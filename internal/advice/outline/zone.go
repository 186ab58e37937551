package outline

import (
	"slices"
	"strings"
)

// The weights of the parts of a page. Plain content has 1.
const (
	furniture  = 0.03 // menus, footers, sidebars
	aside      = 0.15 // related items, references, hidden parts
	discussion = 0.4  // comments, which matter unless there is an article above them
)

// weigh gives n and its descendants the weight of the least promising part that they are in.
func (s *survey) weigh(n *node, weight float64, inContent bool) {
	if !s.xml {
		weight = min(weight, s.ownWeight(n, inContent))
	}
	n.weight = weight
	inContent = inContent || n.tag == "main" || n.tag == "article" || n.tag == "section"
	for _, kid := range n.kids {
		s.weigh(kid, weight, inContent)
	}
}

func (s *survey) ownWeight(n *node, inContent bool) float64 {
	root := s.nodes[0]
	switch role := n.attr("role"); {
	case n.tag == "html" || n.tag == "body" || n.tag == "main":
		return 1
	case n.tag == "nav" || oneOf(role, "navigation menu menubar tablist contentinfo banner dialog"):
		return furniture
	case n.length*10 > root.length*8, slices.ContainsFunc(n.kids, func(kid *node) bool { return kid.tag == "main" }),
		n.length-n.linked > 100 && (n.length-n.linked)*10 > (root.length-root.linked)*6 && n.length*2 > root.length:
		return 1 // whatever it is called, such as "layout-sidebar", it holds the content
	case n.tag == "aside" || n.tag == "footer" || n.tag == "header" && !inContent || role == "complementary":
		return furniture
	case isSiteMenu(n), isFurtherReading(n):
		return furniture
	case n.hidden || n.tag == "pre" && n.linked*5 < n.length || n.tag == "code":
		return aside
	}
	weight := 1.0
	if id := n.attr("id"); id != "" && !n.isHeading() && n.tag != "section" && len(words(id)) <= 3 {
		weight = nameWeight(id)
	}
	for _, c := range n.classes {
		if n.linked*3 > n.length || !strings.Contains(c.name, "menu") { // one with few links is a restaurant's
			weight = min(weight, c.weight)
		}
	}
	return weight
}

// isSiteMenu reports whether n is links to the pages that every site has, whatever it is called.
func isSiteMenu(n *node) bool {
	if len(n.kids) < 3 || n.linked*10 < n.length*7 || n.length > 20*len(n.kids) {
		return false
	}
	return share(spread(n.kids, sampleSize), func(kid *node) bool {
		if kid.linked == 0 || kid.length > 20 {
			return false
		}
		return oneOf(strings.Join(words(kid.Text()), ""), "home about aboutus contact contactus blog shop login signin signup register "+
			"help faq careers pricing privacy privacypolicy terms support account myaccount cart products services")
	}) >= max(0.3, 1.5/float64(len(n.kids))) // one such link may be chance
}

// isFurtherReading reports whether n starts with a heading that offers other pages, and is not an item with such a title.
func isFurtherReading(n *node) bool {
	return n.linked > 0 && !hasTwin(n) && startsWith(n, func(kid *node) bool {
		if !kid.isHeading() || kid.tag == "h1" || kid.linked > 0 || kid.length > 40 {
			return false
		}
		heading := " " + strings.Join(words(kid.Text()), " ") + " "
		return slices.ContainsFunc([]string{
			" related ", " similar ", " also like ", " also bought ", " also viewed ", " see also ", " more from ", " more like ",
			" read next ", " recently viewed ", " recommended for ",
		}, func(phrase string) bool { return strings.Contains(heading, phrase) })
	})
}

// hasTwin reports whether a sibling beside n has its tag and first class, and starts as it does.
func hasTwin(n *node) bool {
	near := n.parent.kids[max(0, n.place-2):min(len(n.parent.kids), n.place+1)]
	return slices.ContainsFunc(near, func(m *node) bool {
		return m != n && m.tag == n.tag && len(m.kids) > 0 && len(n.kids) > 0 && m.kids[0].tag == n.kids[0].tag &&
			slices.Equal(m.classes[:min(1, len(m.classes))], n.classes[:min(1, len(n.classes))])
	})
}

// isAtTop reports whether n is under no heading, and comes before the page's title or nearly all of its text.
func (s *survey) isAtTop(n *node) bool {
	before := 0
	for _, m := range s.nodes[:n.index] {
		if before += m.own; m.isHeading() && m.linked == 0 {
			return false
		}
	}
	return before < 40 || slices.ContainsFunc(s.nodes[n.index:], func(m *node) bool { return m.tag == "h1" })
}

// nameWeight returns the weight that a class or id suggests.
func nameWeight(name string) float64 {
	parts := words(name)
	if len(parts) > 1 && oneOf(parts[0], "has with no is category tag") && parts[1] != "cloud" {
		return 1
	}
	weight := 1.0
	for _, word := range parts {
		switch {
		case oneOf(word, "nav navbar navbox navigation menu menus submenu dropdown breadcrumb breadcrumbs pagination pager "+
			"toc cloud tagcloud share sharing social cookie cookies consent masthead toolbar blogroll facet facets filters"),
			strings.HasSuffix(word, "sidebar"), strings.HasSuffix(word, "footer"), oneOf(word, "header secondary") && len(parts) == 1:
			return furniture
		case oneOf(word, "related recommended recommendations trending popular ad ads advert sponsored newsletter "+
			"references reflist footnotes catlinks tags infobox modal aside rail side foot"):
			weight = min(weight, aside)
		case oneOf(word, "comments commentlist"), word == "comment":
			weight = min(weight, discussion)
		}
	}
	return weight
}
