package xpath

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/html"
)

// A reference evaluates the syntax tree as the standard words it, with no thought of speed. An axis is a condition
// that is tried on every node of the page. It shares the parser, node tests and string functions with the real thing.
type reference struct {
	tree  *Tree
	nodes []Node // in document order
	order map[Node]int
}

// A value is a []Node, a string, a float64 or a bool.
type value any

func newReference(tree *Tree) *reference {
	r := &reference{tree: tree, order: map[Node]int{}}
	r.add(tree.document)
	for i, n := range r.nodes {
		r.order[n] = i
	}
	return r
}

func (r *reference) add(n *html.Node) {
	if n.Type == html.DoctypeNode {
		return
	}
	r.nodes = append(r.nodes, Node{Node: n})
	if n.Type == html.ElementNode {
		for i := range namespaces(n) {
			r.nodes = append(r.nodes, Node{n, -i - 1})
		}
	}
	for i, a := range n.Attr {
		if r.tree.mode == HTML || !strings.HasPrefix(a.Key, "xmlns") {
			r.nodes = append(r.nodes, Node{n, i + 1})
		}
	}
	for child := n.FirstChild; child != nil && !r.tree.isHTML(n, "template"); child = child.NextSibling {
		r.add(child)
	}
}

func (r *reference) isAncestor(a, n Node) bool {
	parent := r.tree.parent(n)
	return parent.Node != nil && (parent == a || r.isAncestor(a, parent))
}

func (r *reference) isOnAxis(a axis, from, n Node) bool {
	parent := r.tree.parent(n)
	inTree := n.Attr == 0
	isSibling := inTree && from.Attr == 0 && parent == r.tree.parent(from)
	switch a {
	case childAxis:
		return inTree && parent == from
	case descendantAxis:
		return inTree && r.isAncestor(from, n)
	case descendantOrSelfAxis:
		return n == from || inTree && r.isAncestor(from, n)
	case followingAxis:
		return inTree && r.order[n] > r.order[from] && !r.isAncestor(from, n)
	case followingSiblingAxis:
		return isSibling && r.order[n] > r.order[from]
	case attributeAxis:
		return n.Attr > 0 && parent == from
	case namespaceAxis:
		return n.Attr < 0 && parent == from
	case selfAxis:
		return n == from
	case parentAxis:
		return n == r.tree.parent(from)
	case ancestorAxis:
		return r.isAncestor(n, from)
	case ancestorOrSelfAxis:
		return n == from || r.isAncestor(n, from)
	case precedingAxis:
		return inTree && r.order[n] < r.order[from] && !r.isAncestor(n, from)
	}
	return isSibling && r.order[n] < r.order[from]
}

func (r *reference) step(s stepSyntax, from Node) []Node {
	var found []Node
	for _, n := range r.nodes {
		parent := r.tree.parent(n).Node
		isRow := s.skipsTbody && parent != nil && r.tree.isTableBody(parent) && from == Node{Node: parent.Parent}
		if (isRow || r.isOnAxis(s.axis, from, n)) && r.tree.passes(n, s.axis, &s.test) {
			found = append(found, n)
		}
	}
	if s.axis.isReverse() {
		slices.Reverse(found)
	}
	return r.filter(found, s.predicates)
}

func (r *reference) filter(nodes []Node, predicates []bracket) []Node {
	for _, b := range predicates {
		var kept []Node
		for i, n := range nodes {
			v := r.eval(b.condition, context{n, i + 1, len(nodes)})
			if position, ok := v.(float64); ok && position == float64(i+1) || !ok && r.boolean(v) {
				kept = append(kept, n)
			}
		}
		nodes = kept
	}
	return nodes
}

func (r *reference) sorted(nodes []Node) []Node {
	slices.SortFunc(nodes, func(a, b Node) int { return cmp.Compare(r.order[a], r.order[b]) })
	return slices.Compact(nodes)
}

func (r *reference) path(p *path, c context) []Node {
	nodes := []Node{c.node}
	if p.absolute {
		nodes = r.nodes[:1]
	} else if p.head != nil {
		nodes = r.filter(r.eval(p.head, c).([]Node), p.predicates)
	}
	for _, s := range p.steps {
		var next []Node
		for _, n := range nodes {
			next = append(next, r.step(s, n)...)
		}
		nodes = r.sorted(next)
	}
	return nodes
}

func (r *reference) eval(e expr, c context) value {
	switch e := e.(type) {
	case stringLiteral:
		return string(e)
	case numberLiteral:
		return float64(e)
	case *negation:
		return -r.number(r.eval(e.operand, c))
	case *path:
		return r.path(e, c)
	case *union:
		var all []Node
		for _, operand := range e.operands {
			all = append(all, r.eval(operand, c).([]Node)...)
		}
		return r.sorted(all)
	case *binary:
		return r.binary(e.op, r.eval(e.left, c), r.eval(e.right, c))
	}
	var args []value
	for _, arg := range e.(*call).args {
		args = append(args, r.eval(arg, c))
	}
	return r.call(e.(*call).function.name, args, c)
}

func is[T any](v value) bool {
	_, ok := v.(T)
	return ok
}

func (r *reference) binary(op operator, a, b value) value {
	switch {
	case op == opOr:
		return r.boolean(a) || r.boolean(b)
	case op == opAnd:
		return r.boolean(a) && r.boolean(b)
	case op >= opAdd:
		return op.calculate(r.number(a), r.number(b))
	}
	return r.compare(op, a, b)
}

func (r *reference) compare(op operator, a, b value) bool {
	switch {
	case is[[]Node](a) && is[bool](b), is[bool](a) && is[[]Node](b):
		return r.compare(op, r.boolean(a), r.boolean(b))
	case is[[]Node](a):
		return slices.ContainsFunc(a.([]Node), func(n Node) bool { return r.compare(op, r.text(n), b) })
	case is[[]Node](b):
		return slices.ContainsFunc(b.([]Node), func(n Node) bool { return r.compare(op, a, r.text(n)) })
	case op != opEqual && op != opNotEqual:
		return op.holds(r.number(a), r.number(b))
	case is[bool](a) || is[bool](b):
		return (r.boolean(a) == r.boolean(b)) == (op == opEqual)
	case is[float64](a) || is[float64](b):
		return op.holds(r.number(a), r.number(b))
	}
	return (a == b) == (op == opEqual)
}

func (r *reference) call(name string, args []value, c context) value {
	switch name {
	case "position":
		return float64(c.position)
	case "last":
		return float64(c.size)
	case "count":
		return float64(len(args[0].([]Node)))
	case "not":
		return !r.boolean(args[0])
	case "string":
		return r.string(args[0])
	case "contains":
		return strings.Contains(r.string(args[0]), r.string(args[1]))
	case "name":
		if nodes := args[0].([]Node); len(nodes) > 0 {
			return nodes[0].Name()
		}
		return ""
	}
	panic("the reference lacks " + name)
}

func (r *reference) text(n Node) string {
	text, ok := n.Value()
	for _, m := range r.nodes {
		if !ok && m.Node.Type == html.TextNode && r.isAncestor(n, m) {
			text += m.Node.Data
		}
	}
	return text
}

func (r *reference) string(v value) string {
	switch v := v.(type) {
	case []Node:
		if len(v) == 0 {
			return ""
		}
		return r.text(v[0])
	case float64:
		return formatNumber(v)
	case bool:
		return strconv.FormatBool(v)
	}
	return v.(string)
}

func (r *reference) number(v value) float64 {
	switch v {
	case true:
		return 1
	case false:
		return 0
	}
	if n, ok := v.(float64); ok {
		return n
	}
	return parseNumber(r.string(v))
}

func (r *reference) boolean(v value) bool {
	switch v := v.(type) {
	case []Node:
		return len(v) > 0
	case float64:
		return v != 0 && !math.IsNaN(v)
	case string:
		return v != ""
	}
	return v.(bool)
}
