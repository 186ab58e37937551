package xpath

import "golang.org/x/net/html"

// An axis is the direction in which a step looks from its context node.
type axis uint8

const (
	childAxis axis = iota
	descendantAxis
	descendantOrSelfAxis
	followingAxis
	followingSiblingAxis
	attributeAxis
	namespaceAxis
	selfAxis
	parentAxis // this and the rest are the reverse axes
	ancestorAxis
	ancestorOrSelfAxis
	precedingAxis
	precedingSiblingAxis
)

var axisNames = [...]string{
	"child", "descendant", "descendant-or-self", "following", "following-sibling", "attribute", "namespace", "self",
	"parent", "ancestor", "ancestor-or-self", "preceding", "preceding-sibling",
}

// isReverse reports whether positions on the axis count against document order.
func (a axis) isReverse() bool { return a >= parentAxis }

// descends reports whether the axis is descendant or descendant-or-self.
func (a axis) descends() bool { return a == descendantAxis || a == descendantOrSelfAxis }

// staysInside reports whether the axis leads only to the context node and what it holds.
func (a axis) staysInside() bool {
	return a == childAxis || a.descends() || a == attributeAxis || a == namespaceAxis || a == selfAxis
}

// takesSubtrees reports whether the axis holds the descendants of each node that it holds.
func (a axis) takesSubtrees() bool { return a.descends() || a == followingAxis || a == precedingAxis }

// isAmongSiblings reports whether all the nodes on the axis have one parent.
func (a axis) isAmongSiblings() bool {
	return a == childAxis || a == followingSiblingAxis || a == precedingSiblingAxis
}

// A walk follows the axis of a step from one node, and pushes the nodes that the step accepts, nearest first.
type walk struct {
	*Tree
	step   *step
	wanted int // the walk ends when it has pushed this many more
}

// visit offers n to the step, and reports whether the walk goes on.
func (w *walk) visit(n Node) bool {
	w.work++
	if w.passes(n, w.step.axis, &w.step.test) && w.allHold(w.step.leading, n) {
		w.stack = append(w.stack, n)
		w.wanted--
	}
	return w.wanted > 0
}

func (w *walk) from(n Node) {
	switch a := w.step.axis; a {
	case selfAxis:
		w.visit(n)
	case parentAxis:
		if parent := w.parent(n); parent.Node != nil {
			w.visit(parent)
		}
	case ancestorAxis:
		w.ancestors(w.parent(n))
	case ancestorOrSelfAxis:
		w.ancestors(n)
	case descendantOrSelfAxis:
		if w.visit(n) && n.Attr == 0 {
			w.inOrder(w.firstChild(n.Node), n.Node)
		}
	case followingAxis:
		if n.Attr == 0 {
			w.inOrder(skip(n.Node, nil), nil)
		} else {
			w.inOrder(w.next(n.Node, nil), nil) // an element's children follow its attributes
		}
	case precedingAxis:
		w.preceding(n.Node)
	default:
		if n.Attr == 0 {
			w.fromTreeNode(n.Node)
		}
	}
}

// fromTreeNode follows the axes that lead nowhere from an attribute or a namespace.
func (w *walk) fromTreeNode(n *html.Node) {
	switch w.step.axis {
	case childAxis:
		w.children(n)
	case descendantAxis:
		w.inOrder(w.firstChild(n), n)
	case followingSiblingAxis:
		for sibling := n.NextSibling; sibling != nil && w.visit(Node{Node: sibling}); {
			sibling = sibling.NextSibling
		}
	case precedingSiblingAxis:
		for sibling := n.PrevSibling; sibling != nil && w.visit(Node{Node: sibling}); {
			sibling = sibling.PrevSibling
		}
	case attributeAxis:
		w.attributes(n)
	case namespaceAxis:
		w.namespaces(n)
	}
}

func (w *walk) children(parent *html.Node) {
	for child := w.firstChild(parent); child != nil && w.wanted > 0; child = child.NextSibling {
		if w.step.skipsTbody && w.isTableBody(child) {
			w.children(child)
		} else {
			w.visit(Node{Node: child})
		}
	}
}

// isTableBody reports whether n is the tbody of an HTML table.
func (t *Tree) isTableBody(n *html.Node) bool {
	return t.isHTML(n, "tbody") && n.Parent != nil && t.isHTML(n.Parent, "table")
}

// inOrder visits n and the nodes that come after it below top.
func (w *walk) inOrder(n, top *html.Node) {
	for n != nil && w.visit(Node{Node: n}) {
		n = w.next(n, top)
	}
}

// ancestors visits n and its ancestors.
func (w *walk) ancestors(n Node) {
	for n.Node != nil && w.visit(n) {
		n = w.parent(n)
	}
}

// preceding visits the nodes before n, backwards, except for its ancestors.
func (w *walk) preceding(n *html.Node) {
	ancestor := n.Parent
	for n = w.previous(n); n != nil; n = w.previous(n) {
		if n == ancestor {
			ancestor = n.Parent
		} else if !w.visit(Node{Node: n}) {
			return
		}
	}
}

// previous returns the node before n in document order, or nil.
func (t *Tree) previous(n *html.Node) *html.Node {
	if n.PrevSibling == nil {
		return n.Parent
	}
	n = n.PrevSibling
	for t.firstChild(n) != nil {
		n = n.LastChild
	}
	return n
}

func (w *walk) attributes(n *html.Node) {
	if n.Type != html.ElementNode {
		return
	}
	for i := range n.Attr {
		if w.mode == XML {
			if _, ok := declaredPrefix(&n.Attr[i]); ok {
				continue // it is on the namespace axis
			}
		}
		if !w.visit(Node{n, i + 1}) {
			return
		}
	}
}

func (w *walk) namespaces(n *html.Node) {
	if n.Type != html.ElementNode {
		return
	}
	for i := range namespaces(n) {
		if !w.visit(Node{n, -i - 1}) {
			return
		}
	}
}
