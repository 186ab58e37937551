package css

import (
	"golang.org/x/net/html"

	"hawk/internal/text/ascii"
)

// A census holds the facts that take a walk of the whole tree. It is taken once, when one of them is first needed.
type census struct {
	size      int                 // nodes, plus bytes of text
	ids       map[string]idUse    // by Tree.idKey
	rootNames int                 // how many elements are named like the root element
	language  string              // from <meta http-equiv=content-language>
	chosen    map[*html.Node]bool // options and radio buttons
}

type idUse struct {
	first *html.Node
	count int
}

func (t *Tree) idKey(id string) string {
	if t.mode == Quirks {
		return ascii.Lower(id)
	}
	return id
}

func (t *Tree) takeCensus() *census {
	if t.census != nil {
		return t.census
	}
	c := &census{ids: map[string]idUse{}}
	var root *html.Node
	var controls []*html.Node
	for n := range t.nodes(t.root) {
		c.size++
		if n.Type != html.ElementNode {
			c.size += len(n.Data)
			continue
		}
		if root == nil {
			root = n
		}
		if ascii.EqualFold(n.Data, root.Data) {
			c.rootNames++
		}
		if id, ok := attribute(n, "id"); ok {
			use := c.ids[t.idKey(id)]
			if use.count++; use.first == nil {
				use.first = n
			}
			c.ids[t.idKey(id)] = use
		}
		switch {
		case t.isHTML(n, "option"), t.isHTML(n, "input") && attributeIs(n, "type", "radio") && hasAttribute(n, "checked"):
			controls = append(controls, n)
		case t.isHTML(n, "meta") && attributeIs(n, "http-equiv", "content-language"):
			if language, ok := attribute(n, "content"); ok {
				c.language = language
			}
		}
	}
	c.chosen = t.choose(controls, c.ids)
	t.census = c
	return c
}

func attributeIs(n *html.Node, name, keyword string) bool {
	value, _ := attribute(n, name)
	return ascii.EqualFold(value, keyword)
}
