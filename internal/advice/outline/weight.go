package outline

import (
	"slices"
	"strings"
)

// The weights of the parts of a page. Plain content has 1.
const (
	boilerplateWeight = 0.03 // menus, footers, sidebars
	asideWeight       = 0.15 // related items, references, hidden parts
	commentsWeight    = 0.4  // comments, which matter unless there is an article above them
)

// weigh gives n and its descendants the weight of the least promising part that they are in.
func (t *tree) weigh(n *node, weight float64, inContent bool) {
	if !t.xml {
		weight = min(weight, t.ownWeight(n, inContent))
	}
	n.weight = weight
	inContent = inContent || n.tag == "main" || n.tag == "article" || n.tag == "section"
	for _, child := range n.children {
		t.weigh(child, weight, inContent)
	}
}

func (t *tree) ownWeight(n *node, inContent bool) float64 {
	root := t.nodes[0]
	role := n.attr("role")
	switch {
	case n.tag == "html" || n.tag == "body" || n.tag == "main":
		return 1
	case n.tag == "nav" || oneOf(role, "navigation menu menubar tablist contentinfo banner dialog"):
		return boilerplateWeight
	case isDialog(n) && !slices.ContainsFunc(t.descendants(n, maxVisits), func(d *node) bool { return d.tag == "h1" }):
		return boilerplateWeight
	case holdsContent(n, root):
		return 1
	case n.tag == "aside" || n.tag == "footer" || n.tag == "header" && !inContent || role == "complementary":
		return boilerplateWeight
	case isSiteMenu(n), isFurtherReading(n):
		return boilerplateWeight
	case n.hidden || n.tag == "pre" && n.linked*5 < n.length || n.tag == "code":
		return asideWeight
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

// isDialog reports whether n lies over the page, as a request for consent does. It may have more text than the page.
func isDialog(n *node) bool {
	if n.tag == "dialog" || n.attr("aria-modal") == "true" || n.attr("role") == "alertdialog" {
		return true
	}
	return n.tag == "div" && slices.ContainsFunc(append(namesOf(n), n.attr("id")), isDialogName)
}

func isDialogName(name string) bool {
	parts := words(name)
	return slices.ContainsFunc(parts, func(word string) bool { return oneOf(word, "modal dialog popup consent") }) &&
		!oneOf(parts[0], "has with no is") && !oneOf(parts[len(parts)-1], "open link trigger")
}

// holdsContent reports whether n holds the page's content, whatever it is called, such as "layout-sidebar".
func holdsContent(n, root *node) bool {
	plain := n.length - n.linked
	return n.length*10 > root.length*8 ||
		slices.ContainsFunc(n.children, func(child *node) bool { return child.tag == "main" }) ||
		plain > 100 && plain*10 > (root.length-root.linked)*6 && n.length*2 > root.length
}

// isSiteMenu reports whether n is links to the pages that every site has, whatever it is called.
func isSiteMenu(n *node) bool {
	if len(n.children) < 3 || n.linked*10 < n.length*7 || n.length > 20*len(n.children) {
		return false
	}
	return fraction(sampleOf(n.children, sampleSize), func(child *node) bool {
		if child.linked == 0 || child.length > 20 {
			return false
		}
		return oneOf(strings.Join(words(child.Text()), ""), "home about aboutus contact contactus blog shop "+
			"login signin signup register help faq careers pricing privacy privacypolicy terms support "+
			"account myaccount cart products services")
	}) >= max(0.3, 1.5/float64(len(n.children))) // One such link may be chance.
}

// isFurtherReading reports whether n starts with a heading that offers other pages.
// An item of a list may have such a title by chance, so it does not count.
func isFurtherReading(n *node) bool {
	return n.linked > 0 && !hasSimilarSibling(n) && startsWith(n, func(child *node) bool {
		if !child.isHeading() || child.tag == "h1" || child.linked > 0 || child.length > 40 {
			return false
		}
		heading := " " + strings.Join(words(child.Text()), " ") + " "
		return slices.ContainsFunc([]string{
			" related ", " similar ", " also like ", " also bought ", " also viewed ", " see also ",
			" more from ", " more like ", " read next ", " recently viewed ", " recommended for ",
		}, func(phrase string) bool { return strings.Contains(heading, phrase) })
	})
}

// hasSimilarSibling reports whether a sibling beside n has its tag and first class, and starts as it does.
func hasSimilarSibling(n *node) bool {
	near := n.parent.children[max(0, n.position-2):min(len(n.parent.children), n.position+1)]
	return slices.ContainsFunc(near, func(m *node) bool {
		return m != n && m.tag == n.tag && len(m.children) > 0 && len(n.children) > 0 &&
			m.children[0].tag == n.children[0].tag &&
			slices.Equal(m.classes[:min(1, len(m.classes))], n.classes[:min(1, len(n.classes))])
	})
}

// isAtTop reports whether n is under no heading, and comes before the page's title or nearly all of its text.
func (t *tree) isAtTop(n *node) bool {
	before := 0
	for _, m := range t.nodes[:n.index] {
		before += m.own
		if m.isHeading() && m.linked == 0 {
			return false
		}
	}
	return before < 40 || slices.ContainsFunc(t.nodes[n.index:], func(m *node) bool { return m.tag == "h1" })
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
		case oneOf(word, "nav navbar navbox navigation menu menus submenu dropdown breadcrumb breadcrumbs "+
			"pagination pager toc cloud tagcloud share sharing social cookie cookies consent masthead toolbar "+
			"blogroll facet facets filters"),
			strings.HasSuffix(word, "sidebar"), strings.HasSuffix(word, "footer"),
			oneOf(word, "header secondary") && len(parts) == 1:
			return boilerplateWeight
		case oneOf(word, "related recommended recommendations trending popular ad ads advert sponsored newsletter "+
			"references reflist footnotes catlinks tags infobox modal aside rail side foot "+
			"carousel slider slideshow swiper slick owl"):
			weight = min(weight, asideWeight)
		case oneOf(word, "comments commentlist"), word == "comment":
			weight = min(weight, commentsWeight)
		}
	}
	return weight
}
