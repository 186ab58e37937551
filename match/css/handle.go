package css

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/html"

	"hawk/internal/text/ascii"
)

// Handle returns a selector that matches n and no other element of the tree, or "" if n is not an element.
// It is a path down from the nearest element with a plain, unique id, or else from the root.
func (t *Tree) Handle(n *html.Node) string {
	if n == nil || n.Type != html.ElementNode {
		return ""
	}
	var path []string
	for ; ; n = n.Parent {
		id, _ := attribute(n, "id")
		if id != "" && Escape(id) == id && t.index().ids[t.idKey(id)].count == 1 {
			path = append(path, "#"+id)
			break
		}
		if parent(n) == nil {
			path = append(path, t.rootHandle(n))
			break
		}
		path = append(path, t.childHandle(n))
	}
	slices.Reverse(path)
	return strings.Join(path, " > ")
}

func (t *Tree) rootHandle(n *html.Node) string {
	switch {
	case t.previous(n) != nil || t.next(n) != nil: // Ill-formed XML may have several roots.
		return ":root" + t.nthChild(n)
	case Escape(n.Data) == n.Data && t.index().namedLikeRoot == 1:
		return n.Data
	}
	return ":root"
}

// childHandle returns a compound that tells n from its siblings.
func (t *Tree) childHandle(n *html.Node) string {
	name := Escape(n.Data)
	if name != n.Data || !t.hasUniqueName(n) {
		return name + t.nthChild(n)
	}
	return name
}

func (t *Tree) nthChild(n *html.Node) string {
	return ":nth-child(" + strconv.FormatInt(t.position(n), 10) + ")"
}

// hasUniqueName reports whether no sibling of n has its tag. In a long list it gives up and reports false, which keeps
// the handles of all the items linear in total.
func (t *Tree) hasUniqueName(n *html.Node) bool {
	const maxSiblings = 48
	seen := 0
	for m := n.Parent.FirstChild; m != nil; m = m.NextSibling {
		seen++
		if seen > maxSiblings || m != n && m.Type == html.ElementNode && ascii.EqualFold(m.Data, n.Data) {
			return false
		}
	}
	return true
}

// Escape returns name as a CSS identifier, as CSS.escape does in a browser. It also escapes the no-break space,
// which Compile would read as a space.
func Escape(name string) string {
	var b strings.Builder
	for i, r := range name {
		leadingDigit := '0' <= r && r <= '9' && (i == 0 || i == 1 && name[0] == '-')
		switch {
		case r == 0:
			b.WriteRune('\uFFFD')
		case r < ' ' || r == 0x7f || r == '\u00a0' || leadingDigit:
			fmt.Fprintf(&b, `\%x `, r)
		case r >= 0x80 || isNameByte(byte(r)) && name != "-":
			b.WriteRune(r)
		default:
			b.WriteByte('\\')
			b.WriteRune(r)
		}
	}
	return b.String()
}
