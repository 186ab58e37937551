package outline

import (
	"cmp"
	"slices"
	"strings"
)

// visitXML is visit for XML, where each leaf element, and each attribute of an item, is a field.
func (s *fieldSearch) visitXML(column, nodes []*node) {
	n := nodes[0]
	leaf := len(n.children) == 0 || n.own > 0 || n.attr("type") == "xhtml"
	switch {
	case leaf && totalLength(nodes) > 0:
		if f := s.add(column, asText, ""); slices.ContainsFunc(f.values, looksLikeMarkup) {
			f.reading = asMarkup
		}
		if s.visits > 1 {
			return
		}
	case n.attr("href") != "":
		s.add(column, asURL, "href")
		return
	case n.attr("url") != "":
		s.add(column, asURL, "url")
		return
	}
	if s.visits == 1 || len(n.children) == 0 {
		for name := range n.Attrs() {
			if !strings.HasPrefix(name, "xml") && len(s.found) < maxVisits {
				s.add(column, asAttr, name)
			}
		}
	}
	for _, slot := range s.slots(column) {
		if slot.repeated && totalLength(nonNil(slot.column)) > 0 {
			s.add(slot.column, asJoined, "")
		} else {
			s.visit(slot.column, true)
		}
	}
}

func looksLikeMarkup(text string) bool {
	return strings.Contains(text, "</") || strings.Contains(text, "/>") ||
		strings.Contains(text, "<br") || strings.Contains(text, "<p>")
}

func xmlName(f *field) string {
	n := f.first()
	name := n.tag
	if f.reading == asAttr && f.attr != "term" {
		name = f.attr
	} else if name == "name" && n.parent.tag == "author" {
		name = "author"
	} else if rel := n.attr("rel"); name == "link" && rel != "" && rel != "alternate" {
		name = rel
	}
	name = name[strings.LastIndexByte(name, ':')+1:]
	switch name {
	case "pubDate", "published":
		return "date"
	case "creator":
		return "author"
	case "encoded":
		return "content"
	case "loc":
		return "link"
	case "thumbnail":
		return "image"
	}
	return cmp.Or(identifier(words(name)), "text")
}
