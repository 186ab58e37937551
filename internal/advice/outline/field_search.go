package outline

import (
	"slices"
	"strings"
)

const (
	maxFields     = 16 // of a record from HTML
	maxColumns    = 24 // of a record from XML, or of a table that is read cell by cell
	maxCellFields = 4
	maxVisits     = 400 // of places in the items of one list
	maxChildren   = 60  // of one element, that are looked at
)

// A fieldSearch walks the sampled items side by side. A column is the elements at one place, by item.
type fieldSearch struct {
	*tree
	item   *node // the first
	found  []*field
	part   int
	visits int
	label  string // waiting for its value
}

// fields finds and names what varies from item to item.
func (t *tree) fields(l *list) []*field {
	search := &fieldSearch{tree: t, item: l.items[0]}
	sample := sampleOf(l.items, sampleSize)
	for ; search.part <= len(l.followers); search.part++ {
		column := make([]*node, len(sample))
		for i, item := range sample {
			column[i] = l.parts(item)[search.part]
		}
		search.visit(column, true)
	}
	return t.name(l, search.found)
}

// withData adds to fields the items' data attributes of a known kind that the text lacks, such as data-sku.
// Trackers use such attributes too, so they play no part in choosing the list.
func (t *tree) withData(fields []*field, sample []*node) []*field {
	search := &fieldSearch{tree: t}
	for attr := range sample[0].Attrs() {
		name, ok := strings.CutPrefix(attr, "data-")
		if !oneOf(name, "lat lng lon latitude longitude isbn") {
			name = roleOfName(name)
		}
		if !ok || name == "" || oneOf(name, "title name") || len(fields) >= maxFields ||
			slices.ContainsFunc(fields, func(f *field) bool { return f.name == name }) {
			continue
		}
		f := search.add(sample, asAttr, attr)
		if f.coverage() >= 0.6 && !f.isConstant() && !slices.ContainsFunc(fields, f.repeats) {
			f.name = name
			fields = append(fields, f)
		}
	}
	return fields
}

func (s *fieldSearch) add(column []*node, how reading, attr string) *field {
	f := &field{reading: how, attr: attr, part: s.part}
	f.fill(column)
	sample := strings.Join(f.values, "")
	if !strings.ContainsFunc(sample, isWordCharacter) && !strings.Contains(sample, "★") {
		return f
	}
	if n := f.first(); !s.xml && how == asText && f.isConstant() && len(n.Text()) < 30 &&
		(strings.HasSuffix(n.Text(), ":") || oneOf(n.tag, "dt th b strong label")) {
		s.label = n.Text()
		return f
	}
	if how != asURL {
		f.label = s.label
		s.label = ""
	}
	if !s.xml {
		f.cutPrefix()
	}
	s.found = append(s.found, f)
	return f
}

// visit collects the fields of a column. Where an ancestor's text is already a field, wantText is false.
func (s *fieldSearch) visit(column []*node, wantText bool) {
	nodes := nonNil(column)
	s.visits++
	isRare := len(nodes)*5 < len(column) || len(nodes) == 1 && len(column) > 2
	if s.visits > maxVisits || isRare {
		return
	}
	if s.xml {
		s.visitXML(column, nodes)
		return
	}
	n := nodes[0]
	if oneOf(n.tag, "button input") || s.visits > 1 && isSameKind(n, s.item) && s.isReply(n) {
		return
	}
	wantText = s.addAttributes(column, nodes) && wantText
	ownText := fraction(nodes, func(n *node) bool { return n.own > 0 }) >= 0.3
	switch {
	case !wantText:
	case s.addReducedPrice(column):
		wantText = false
	case s.addLabelled(column):
		wantText = false
	case isRunningText(nodes):
		s.add(column, asText, "")
		if totalLength(nodes) > 100*len(nodes) {
			return // links in running text are not the item's
		}
		wantText = false
	case ownText && fraction(nodes, hasOneText) >= 0.7:
		s.add(column, asText, "")
		wantText = false
	case ownText:
		defer s.addOwnText(column) // after the children, one of which may be its label
	}
	for _, slot := range s.slots(column) {
		if slot.repeated && wantText {
			s.addRepeated(slot.column)
		} else {
			s.visit(slot.column, wantText)
		}
	}
}

func (s *fieldSearch) addOwnText(column []*node) {
	if f := s.add(column, asOwnText, ""); len(s.found) > 0 && s.found[len(s.found)-1] == f {
		if slices.ContainsFunc(nonNil(column), func(n *node) bool { return n.own > 3 }) && !f.isConstant() ||
			strings.ContainsAny(strings.Join(f.values, ""), "0123456789") {
			return
		}
		s.found = s.found[:len(s.found)-1] // words that only connect the children
	}
}

// addRepeated makes one field of siblings that come in any number, such as tags or paragraphs.
func (s *fieldSearch) addRepeated(firsts []*node) {
	if nodes := nonNil(firsts); len(nodes)*5 >= len(firsts) && nodes[0].length == 0 {
		s.visit(firsts, false)
	} else if len(nodes)*5 >= len(firsts) {
		s.add(firsts, asJoined, "")
	}
}

// hasOneText reports whether all of n's text is in one element, which may be n itself or a mere style within it.
func hasOneText(n *node) bool {
	for n.own == 0 && len(n.children) == 1 && oneOf(n.children[0].tag, "span font b strong i em") {
		n = n.children[0]
	}
	return n.own == n.length
}

// addLabelled makes a field of each value in lines such as "<b>Port:</b> Leith", and reports whether the elements
// are made of several such lines.
func (s *fieldSearch) addLabelled(column []*node) bool {
	var labels []string
	byLabel := map[string][]*node{}
	unread := totalLength(nonNil(column))
	for i, n := range column {
		for _, child := range visibleChildren(n) {
			if !child.IsInline() || child.length > 30 || !strings.HasSuffix(child.Text(), ":") {
				continue
			}
			label := labelText(child)
			if byLabel[label] == nil {
				byLabel[label] = make([]*node, len(column))
				labels = append(labels, label)
			}
			byLabel[label][i] = child
			unread -= child.length + visibleLength(child.TextAfter())
		}
	}
	if len(labels) < 2 || len(labels) > maxFields || unread > 5*len(column) {
		return false
	}
	for _, label := range labels {
		s.label = label
		s.add(byLabel[label], asTextAfter, "")
	}
	return true
}

// addAttributes adds the values that are in attributes, and reports whether the text is still of use.
func (s *fieldSearch) addAttributes(column, nodes []*node) bool {
	has := func(attr string) bool {
		return fraction(nodes, func(n *node) bool {
			return n.attr(attr) != "" && !strings.HasPrefix(n.attr(attr), "data:")
		}) >= 0.6
	}
	n := nodes[0]
	switch {
	case n.tag == "a" && fraction(nodes, linksToPage) >= 0.6:
		s.add(column, asURL, "href")
		isCut := func(n *node) bool { return isShortened(n.Text(), n.attr("title")) }
		if has("title") && fraction(nodes, isCut) >= 0.2 {
			s.add(column, asAttr, "title")
			return false
		}
	case n.tag == "img":
		sources := []string{"data-src", "data-lazy-src", "data-original", "src"}
		if i := slices.IndexFunc(sources, has); i >= 0 {
			s.add(column, asURL, sources[i])
			s.add(column, asAttr, "alt")
		}
	case has("datetime"):
		s.add(column, asAttr, "datetime")
		return false
	case has("itemprop") && has("content"):
		s.add(column, asAttr, "content")
		return false
	case totalLength(nodes) == 0 && has("data-rating"):
		s.add(column, asAttr, "data-rating")
	case totalLength(nodes) == 0 && roleOfNode(n) == "rating":
		sources := []string{"aria-label", "title", "class"}
		if i := slices.IndexFunc(sources, has); i >= 0 {
			s.add(column, asAttr, sources[i])
		}
	}
	return true
}

func linksToPage(n *node) bool {
	href := n.attr("href")
	return href != "" && href[0] != '#' && !strings.HasPrefix(href, "javascript:")
}

func isShortened(text, full string) bool {
	start := strings.TrimRight(text, ".… ")
	return start != text && len(full) > len(start) && strings.HasPrefix(full, start)
}
