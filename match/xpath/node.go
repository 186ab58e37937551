package xpath

import (
	"strings"

	"golang.org/x/net/html"

	"hawk/internal/text/ascii"
)

// A Node is a node as XPath sees it: a document, an element, a text node, a comment, or an attribute or a namespace
// of an element. Nodes are comparable.
type Node struct {
	Node *html.Node
	// Attr is zero for Node itself. Otherwise it picks one of Node's attributes, counting from 1, or one of its
	// namespaces, counting from -1.
	Attr int
}

// Name returns the name of an element or an attribute, with its prefix, or the prefix of a namespace.
// Other nodes have none.
func (n Node) Name() string {
	switch {
	case n.Attr > 0:
		return qualifiedName(&n.Node.Attr[n.Attr-1])
	case n.Attr < 0:
		return namespaces(n.Node)[-n.Attr-1].prefix
	case n.Node.Type == html.ElementNode:
		return n.Node.Data
	}
	return ""
}

// Value returns the value of an attribute, a namespace, a text node or a comment. For an element or a document,
// ok is false.
func (n Node) Value() (value string, ok bool) {
	switch {
	case n.Attr > 0:
		return n.Node.Attr[n.Attr-1].Val, true
	case n.Attr < 0:
		return namespaces(n.Node)[-n.Attr-1].uri, true
	case n.Node.Type == html.TextNode || n.Node.Type == html.CommentNode:
		return n.Node.Data, true
	}
	return "", false
}

func (n Node) isElement() bool { return n.Attr == 0 && n.Node.Type == html.ElementNode }

func qualifiedName(a *html.Attribute) string {
	if a.Namespace == "" {
		return a.Key
	}
	return a.Namespace + ":" + a.Key
}

// attribute returns the value of the attribute of n that has exactly this name.
func attribute(n *html.Node, name string) (string, bool) {
	for i := range n.Attr {
		if a := &n.Attr[i]; qualifiedName(a) == name {
			return a.Val, true
		}
	}
	return "", false
}

// isHTML reports whether n is the HTML element of that name.
func (t *Tree) isHTML(n *html.Node, name string) bool {
	return n.Data == name && n.Namespace == "" && t.mode == HTML && n.Type == html.ElementNode
}

// parent returns the parent of n, or the zero Node for the document.
func (t *Tree) parent(n Node) Node {
	if n.Attr != 0 {
		return Node{Node: n.Node}
	}
	return Node{Node: t.up(n.Node)}
}

// up is n.Parent, except that it leads from a detached root to the document that NewTree made for it.
func (t *Tree) up(n *html.Node) *html.Node {
	if n.Parent == nil && n != t.document {
		return t.document
	}
	return n.Parent
}

// firstChild is n.FirstChild, except that a template has none, since its content is not part of the page.
func (t *Tree) firstChild(n *html.Node) *html.Node {
	if t.isHTML(n, "template") {
		return nil
	}
	return n.FirstChild
}

// next returns the node after n in document order, or nil if there is none below top.
func (t *Tree) next(n, top *html.Node) *html.Node {
	if child := t.firstChild(n); child != nil {
		return child
	}
	return skip(n, top)
}

// skip is like next, but passes over the descendants of n.
func skip(n, top *html.Node) *html.Node {
	for ; n != top && n != nil; n = n.Parent {
		if n.NextSibling != nil {
			return n.NextSibling
		}
	}
	return nil
}

// A namespace is a prefix with the URI that it stands for. The default namespace has no prefix.
type namespace struct{ prefix, uri string }

const xmlNamespace = "http://www.w3.org/XML/1998/namespace"

// declaredPrefix returns the prefix that a declares, if it is xmlns or xmlns:prefix.
func declaredPrefix(a *html.Attribute) (prefix string, ok bool) {
	name := qualifiedName(a)
	if name == "xmlns" {
		return "", true
	}
	return strings.CutPrefix(name, "xmlns:")
}

// namespaces returns those that are in scope at an element.
func namespaces(element *html.Node) []namespace {
	inScope := []namespace{{"xml", xmlNamespace}}
	seen := map[string]bool{"xml": true}
	for n := element; n != nil; n = n.Parent {
		for i := range n.Attr {
			prefix, ok := declaredPrefix(&n.Attr[i])
			if !ok || seen[prefix] {
				continue
			}
			seen[prefix] = true
			if uri := n.Attr[i].Val; uri != "" { // an empty one undoes an outer declaration
				inScope = append(inScope, namespace{prefix, uri})
			}
		}
	}
	return inScope
}

// splitName returns the two parts of the name of n. In HTML a colon is an ordinary letter, except in the few
// attributes of SVG and MathML that the parser puts in a namespace.
func (t *Tree) splitName(n Node) (prefix, local string) {
	if t.mode == HTML && n.Attr > 0 {
		a := &n.Node.Attr[n.Attr-1]
		return a.Namespace, a.Key
	}
	name := n.Name()
	if prefix, local, ok := strings.Cut(name, ":"); ok && t.mode == XML {
		return prefix, local
	}
	return "", name
}

// namespaceURI returns the namespace that the name of n is in, as a browser would.
func (t *Tree) namespaceURI(n Node) string {
	prefix, _ := t.splitName(n)
	switch {
	case prefix == "" && !n.isElement():
		return ""
	case t.mode == HTML && n.isElement():
		return htmlNamespace(n.Node.Namespace)
	case t.mode == HTML:
		return htmlNamespace(prefix)
	}
	for _, declared := range namespaces(n.Node) {
		if declared.prefix == prefix {
			return declared.uri
		}
	}
	return ""
}

// htmlNamespace returns the URI for the short name that x/net/html gives a namespace.
func htmlNamespace(name string) string {
	switch name {
	case "svg":
		return "http://www.w3.org/2000/svg"
	case "math":
		return "http://www.w3.org/1998/Math/MathML"
	case "xlink":
		return "http://www.w3.org/1999/xlink"
	case "xml":
		return xmlNamespace
	case "xmlns":
		return "http://www.w3.org/2000/xmlns/"
	}
	return "http://www.w3.org/1999/xhtml"
}

// A nodeTest is the part of a step that follows its axis.
type nodeTest struct {
	kind testKind
	name string // for the kinds that have one
}

type testKind uint8

const (
	fullName      testKind = iota // a, dc:creator
	anyName                       // *
	anyPrefix                     // *:creator
	anyLocalName                  // dc:*, whose name is "dc:"
	anyNode                       // node()
	textNode                      // text()
	commentNode                   // comment()
	instruction                   // processing-instruction(), which x/net/html has no node for
	nodeWithChild                 // not written; see simplify
)

// passes reports whether n, which was found along an axis, passes a test.
func (t *Tree) passes(n Node, along axis, test *nodeTest) bool {
	switch test.kind {
	case anyNode:
		return n.Node.Type != html.DoctypeNode
	case textNode:
		return n.Node.Type == html.TextNode
	case commentNode:
		return n.Node.Type == html.CommentNode
	case instruction:
		return false
	case nodeWithChild:
		return n.Node.FirstChild != nil
	}
	if n.isElement() {
		return t.passesName(n, n.Node.Data, test)
	}
	return (along == attributeAxis || along == namespaceAxis) && t.passesName(n, n.Name(), test)
}

func (t *Tree) passesName(n Node, name string, test *nodeTest) bool {
	switch test.kind {
	case anyName:
		return true
	case anyPrefix:
		_, name = t.splitName(n)
	case anyLocalName:
		name = name[:min(len(name), len(test.name))]
	}
	return len(name) == len(test.name) && (name == test.name || t.mode == HTML && ascii.EqualFold(name, test.name))
}
