package css

import (
	"golang.org/x/net/html"

	"hawk/internal/text/ascii"
)

// A treeIndex holds the facts that take a walk of the whole tree to find out.
type treeIndex struct {
	size          int                 // nodes, plus bytes of text
	ids           map[string]idUse    // by Tree.idKey
	namedLikeRoot int                 // how many elements are named like the root element
	language      string              // from <meta http-equiv=content-language>
	checked       map[*html.Node]bool // the options and radio buttons that are on
}

// An idUse tells which element is the first to have some id, and how many have it.
type idUse struct {
	first *html.Node
	count int
}

// idKey returns id in the form in which it is compared.
func (t *Tree) idKey(id string) string {
	if t.mode == Quirks {
		return ascii.Lower(id)
	}
	return id
}

// index returns the index of the tree, which it builds on first use.
func (t *Tree) index() *treeIndex {
	if t.cachedIndex != nil {
		return t.cachedIndex
	}
	x := &treeIndex{ids: map[string]idUse{}}
	var root *html.Node
	var controls []*html.Node
	for n := range t.nodes(t.root) {
		x.size++
		if n.Type != html.ElementNode {
			x.size += len(n.Data)
			continue
		}
		if root == nil {
			root = n
		}
		if ascii.EqualFold(n.Data, root.Data) {
			x.namedLikeRoot++
		}
		if id, ok := attribute(n, "id"); ok {
			use := x.ids[t.idKey(id)]
			use.count++
			if use.first == nil {
				use.first = n
			}
			x.ids[t.idKey(id)] = use
		}
		switch {
		case t.isHTML(n, "option"),
			t.isHTML(n, "input") && attributeIs(n, "type", "radio") && hasAttribute(n, "checked"):
			controls = append(controls, n)
		case t.isHTML(n, "meta") && attributeIs(n, "http-equiv", "content-language"):
			if language, ok := attribute(n, "content"); ok {
				x.language = language
			}
		}
	}
	x.checked = t.checkedControls(controls, x.ids)
	t.cachedIndex = x
	return x
}

// attributeIs reports whether the attribute has this value, in any case.
func attributeIs(n *html.Node, name, keyword string) bool {
	value, _ := attribute(n, name)
	return ascii.EqualFold(value, keyword)
}
