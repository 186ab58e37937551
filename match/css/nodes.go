package css

import (
	"iter"

	"golang.org/x/net/html"
)

// isHTML reports whether n is the HTML element of that name.
func (t *Tree) isHTML(n *html.Node, name string) bool {
	return n.Data == name && n.Namespace == "" && t.mode != XML && n.Type == html.ElementNode
}

// firstNode returns the first child node of n. A template has none, since its content is not part of the page.
func (t *Tree) firstNode(n *html.Node) *html.Node {
	if t.isHTML(n, "template") {
		return nil
	}
	return n.FirstChild
}

// parent, firstChild, next and previous move between elements, and return nil where there is none.

func parent(n *html.Node) *html.Node {
	if p := n.Parent; p != nil && p.Type == html.ElementNode {
		return p
	}
	return nil
}

func (t *Tree) firstChild(n *html.Node) *html.Node { return t.elementFrom(t.firstNode(n)) }

func (t *Tree) next(n *html.Node) *html.Node { return t.elementFrom(n.NextSibling) }

func (t *Tree) previous(n *html.Node) *html.Node {
	for n = n.PrevSibling; n != nil && n.Type != html.ElementNode; n = n.PrevSibling {
		t.work++
	}
	return n
}

// elementFrom returns the first element among n and its later siblings, or nil.
func (t *Tree) elementFrom(n *html.Node) *html.Node {
	for ; n != nil && n.Type != html.ElementNode; n = n.NextSibling {
		t.work++
	}
	return n
}

// nodes yields top and all the nodes below it, in document order.
func (t *Tree) nodes(top *html.Node) iter.Seq[*html.Node] {
	return func(yield func(*html.Node) bool) {
		for n := top; yield(n); {
			if child := t.firstNode(n); child != nil {
				n = child
				continue
			}
			for n != top && n.NextSibling == nil {
				n = n.Parent
			}
			if n == top {
				return
			}
			n = n.NextSibling
		}
	}
}

// attribute returns the value of the attribute of n that has this name and no namespace.
func attribute(n *html.Node, name string) (string, bool) {
	for i := range n.Attr {
		if a := &n.Attr[i]; a.Key == name && a.Namespace == "" {
			return a.Val, true
		}
	}
	return "", false
}

func hasAttribute(n *html.Node, name string) bool {
	_, ok := attribute(n, name)
	return ok
}
