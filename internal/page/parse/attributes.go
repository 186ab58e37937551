package parse

import (
	"slices"
	"strconv"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// maxAttributes is how many attributes of one element the splitter lets x/net/html see.
const maxAttributes = 256

// An overflow keeps each element's attributes beyond maxAttributes until the tree is built. In their
// place the parser sees one attribute, whose name is the marker and whose value indexes lists.
type overflow struct {
	marker string
	lists  [][]html.Attribute
	roots  map[atom.Atom]*rootAttributes
}

// rootAttributes are those of <html> or <body>, to which every tag of that name adds.
type rootAttributes struct {
	names map[string]bool
	list  int // in overflow.lists
}

// truncate gives the markup of a start tag, with no more attributes than the parser should see.
func (o *overflow) truncate(tag html.Token, written string) string {
	if len(tag.Attr) <= maxAttributes {
		return written
	}
	o.lists = append(o.lists, tag.Attr[maxAttributes:])
	tag.Attr = append(tag.Attr[:maxAttributes:maxAttributes], o.placeholder(len(o.lists)-1))
	return tag.String()
}

// truncateRoot is like truncate for <html> and <body>. It leaves out the attributes that earlier tags gave.
func (o *overflow) truncateRoot(tag html.Token) string {
	root := o.roots[tag.DataAtom]
	if root == nil {
		root = &rootAttributes{names: map[string]bool{}, list: len(o.lists)}
		o.roots[tag.DataAtom] = root
		o.lists = append(o.lists, nil)
	}
	var shown []html.Attribute
	for _, a := range tag.Attr {
		if root.names[a.Key] {
			continue
		}
		root.names[a.Key] = true
		if len(root.names) <= maxAttributes {
			shown = append(shown, a)
			continue
		}
		if o.lists[root.list] == nil {
			shown = append(shown, o.placeholder(root.list))
		}
		o.lists[root.list] = append(o.lists[root.list], a)
	}
	tag.Attr = shown
	return tag.String()
}

// placeholder gives the attribute that stands for one of the lists.
func (o *overflow) placeholder(list int) html.Attribute {
	return html.Attribute{Key: o.marker, Val: strconv.Itoa(list)}
}

// restore gives n back the attributes that were kept from the parser.
func (o *overflow) restore(n *html.Node) {
	i := slices.IndexFunc(n.Attr, func(a html.Attribute) bool { return a.Key == o.marker })
	if i < 0 {
		return
	}
	if list, err := strconv.Atoi(n.Attr[i].Val); err == nil {
		n.Attr = slices.Concat(n.Attr[:i], n.Attr[i+1:], o.lists[list])
	}
}
