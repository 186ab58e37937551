package outline

import (
	"cmp"
	"slices"
	"strings"
)

// xmlAttributes returns the readings of an item, or of an element with no text: its link, or else all its attributes.
func xmlAttributes(n *node) []reading {
	if n.own > 0 && (!n.group.repeats() || n.parent.group.repeats()) {
		return nil
	}
	var readings []reading
	for name := range n.Attrs() {
		if oneOf(name, "href url") && !n.group.repeats() || name == "href" && n.tag == "link" {
			return []reading{asURL(name)}
		}
		if !strings.HasPrefix(name, "xml") {
			readings = append(readings, asAttr(name))
		}
	}
	return firstN(readings, maxColumns)
}

// holdsMarkup reports whether the text of an element of XML is HTML.
func holdsMarkup(n *node) bool {
	return n.own > 0 && slices.ContainsFunc([]string{"</", "/>", "<br", "<p>"}, func(sign string) bool {
		return strings.Contains(n.Text(), sign)
	})
}

func xmlName(f *field) string {
	n := f.model()
	name := n.tag
	if f.attr != "" && f.attr != "term" && !f.isLink() {
		name = f.attr
	} else if name == "name" && n.parent.tag == "author" {
		name = "author"
	} else if rel := n.attr("rel"); name == "link" && rel != "" && rel != "alternate" {
		name = rel
	}
	name = name[strings.LastIndexByte(name, ':')+1:]
	usual := map[string]string{
		"pubDate": "date", "published": "date", "creator": "author", "encoded": "content", "loc": "link",
		"thumbnail": "image",
	}
	return cmp.Or(usual[name], identifier(words(name)), "text")
}
