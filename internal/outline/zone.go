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
