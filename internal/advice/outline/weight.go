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
	parts := trimGenericWords(words(name))
	return len(parts) > 0 && oneOf(parts[len(parts)-1], "modal dialog popup consent") &&
		!oneOf(parts[0], "has with no is js open")
}

// holdsContent reports whether n holds the page's content, whatever it is called, such as "layout-sidebar".
func holdsContent(n, root *node) bool {
	plain := n.length - n.linked
	return n.length*10 > root.length*8 ||
		slices.ContainsFunc(n.children, func(child *node) bool { return child.tag == "main" }) ||
		plain > 100 && plain*10 > (root.length-root.linked)*6 && n.length*2 > root.length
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
