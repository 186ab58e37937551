package outline

import (
	"slices"
	"strings"
)

// The weights of the parts of a page. Plain content has 1.
const (
	boilerplateWeight = 0.03 // menus, footers, sidebars
	asideWeight       = 0.15 // related items, references, hidden parts
)

func (n *node) isAside() bool { return n.weight <= asideWeight }

// weigh gives n and its descendants the weight of the least promising part that they are in.
func (t *tree) weigh(n *node, weight float64) {
	if !t.xml {
		weight = min(weight, t.ownWeight(n))
	}
	n.weight = weight
	for _, child := range n.children {
		t.weigh(child, weight)
	}
}

func (t *tree) ownWeight(n *node) float64 {
	role := n.attr("role")
	switch {
	case n.hidden && !n.IsHidden(): // It is the head, a drawing or a control.
		return 0
	case n.tag == "nav" || oneOf(role, "navigation menu menubar tablist contentinfo banner dialog"):
		return boilerplateWeight
	case isDialog(n) && !slices.ContainsFunc(t.nodes[n.index:n.end], func(d *node) bool { return d.tag == "h1" }):
		return boilerplateWeight
	case t.holdsContent(n):
		return 1
	case oneOf(n.tag, "aside footer") || role == "complementary":
		return boilerplateWeight
	case n.hidden || n.tag == "pre" && n.linked*5 < n.length || n.tag == "code":
		return asideWeight
	}
	weight := 1.0
	if id := n.attr("id"); id != "" && !n.isHeading() && n.tag != "section" && len(words(id)) <= 3 {
		weight = nameWeight(id)
	}
	for _, c := range n.classes {
		if n.linked*3 > n.length || !strings.Contains(c.name, "menu") { // One with few links is a restaurant's.
			weight = min(weight, c.weight)
		}
	}
	return weight
}

// isDialog reports whether n lies over the page, as a request for consent does. It may have more text than the page.
func isDialog(n *node) bool {
	return n.tag == "dialog" || n.attr("aria-modal") == "true" || n.attr("role") == "alertdialog" ||
		n.tag == "div" && n.hasWord("modal dialog popup consent") && !n.hasWord("has with no is js open")
}

// holdsContent reports whether n holds the page's content, whatever it is called, such as "layout-sidebar".
func (t *tree) holdsContent(n *node) bool {
	isMain := func(n *node) bool { return n.tag == "main" }
	return n.length*2 > t.root.length || isMain(n) || slices.ContainsFunc(n.children, isMain)
}

// nameWeight returns the weight that a class or id suggests.
func nameWeight(name string) float64 {
	parts := words(name)
	switch {
	case len(parts) > 1 && oneOf(parts[0], "has with no is category tag"):
		return 1
	case hasWord(parts, "nav navbar navbox navigation menu submenu dropdown breadcrumb breadcrumbs pagination toc "+
		"share social cookie cookies facet facets filters sidebar footer"):
		return boilerplateWeight
	case hasWord(parts, "related recommended recommendations trending popular ad ads references reflist footnotes "+
		"infobox carousel slider swiper slick"):
		return asideWeight
	}
	return 1
}
