package parse

import (
	"slices"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page/parse/category"
)

// This file follows which elements each tag opens and closes, by the HTML standard's rules for a
// body, a table and foreign content. It does not move elements about, as the standard does for
// misnested formatting and for stray content in tables, since that barely changes the depth.

// startTag follows a start tag, and reports whether it was read as HTML rather than as SVG or MathML.
func (s *splitter) startTag(tag html.Token, written string) (isHTML bool) {
	if top := s.top(); top.foreign && !category.LeavesForeign(tag.DataAtom, tag.Attr) {
		namespace := top.namespace
		if top.name == "annotation-xml" && tag.DataAtom == atom.Svg {
			namespace = "svg"
		}
		s.insert(tag, written, namespace)
		return false
	}
	for s.top().foreign {
		s.closeTop()
	}
	switch tag.DataAtom {
	case atom.Html, atom.Body:
		if s.latest["template"] == 0 { // In a template, the parser would ignore it.
			s.pass(s.overflow.truncateRoot(tag))
		}
	case atom.Head:
		s.pass(written)
	case atom.Svg, atom.Math:
		s.reopen()
		s.insert(tag, written, tag.Data)
	default:
		if tag.DataAtom == atom.Image {
			tag.DataAtom = atom.Img
			tag.Data = "img"
		}
		if s.prepare(tag) {
			s.insert(tag, written, "")
		} else if s.depth < s.limit && tag.DataAtom != atom.Select {
			s.passIfShallow(written) // The model may be wrong to ignore it.
		}
	}
	return true
}

// prepare closes and opens what a start tag implies. It reports whether the tag adds an element.
func (s *splitter) prepare(tag html.Token) bool {
	is := category.Of(tag.DataAtom)
	if is.Has(category.TablePart) {
		return s.prepareInTable(tag.DataAtom)
	}
	switch tag.DataAtom {
	case atom.Li, atom.Dd, atom.Dt:
		i := s.top().nearest.itemStop
		open := s.entries[i].tag
		if open == tag.DataAtom || tag.DataAtom != atom.Li && (open == atom.Dd || open == atom.Dt) {
			s.closeFrom(i)
		}
	case atom.Table:
		if s.betweenCells() {
			s.closeFrom(s.inTable("table"))
		}
		if !s.quirks {
			is |= category.ClosesP
		}
	case atom.Form:
		if s.inForm {
			return false
		}
		s.inForm = true
		if s.betweenCells() {
			return false // It is closed at once.
		}
	case atom.A, atom.Nobr:
		if s.top().node == nil || s.entries[s.latest[tag.Data]].node != nil {
			s.endFormatting(tag.Data)
		}
	case atom.Button:
		s.closeFrom(s.inScope("button"))
	case atom.Select, atom.Input:
		if s.inScope("select") > 0 {
			s.endTag(html.Token{DataAtom: atom.Select, Data: "select"}, "</select>")
			if tag.DataAtom == atom.Select {
				return false
			}
		}
	case atom.Option:
		s.closeWhile(atom.Option)
	case atom.Optgroup:
		s.closeWhile(atom.Option)
		if s.inScope("select") > 0 {
			s.closeWhile(atom.Optgroup)
		}
	case atom.Rb, atom.Rp, atom.Rt, atom.Rtc:
		if s.inScope("ruby") > 0 {
			s.closeWhile(atom.Rb, atom.Rp, atom.Rt)
		}
	}
	if is.Has(category.ClosesP) {
		s.closeFrom(s.inScope("p", "button"))
	} else if !is.Has(category.NoReopen) {
		s.reopen()
	}
	if is.Has(category.Heading) && s.top().is.Has(category.Heading) {
		s.closeTop()
	}
	return true
}

// prepareInTable closes or opens elements until the current one can be the parent of a part of a table.
// It reports whether there is a table for the part.
func (s *splitter) prepareInTable(part atom.Atom) bool {
	for {
		i := s.top().nearest.tableContext
		if i == 0 {
			return false
		}
		open := s.entries[i].tag
		step, inside := stepToward(part, open)
		if !inside {
			s.closeFrom(i)
			continue
		}
		s.closeFrom(i + 1)
		if step == part {
			return true
		}
		s.insertImplied(step)
	}
}

// stepToward gives the child of open that is, or leads to, part, if part can lie inside open.
func stepToward(part, open atom.Atom) (step atom.Atom, inside bool) {
	isCell := part == atom.Td || part == atom.Th
	switch open {
	case atom.Table:
		if isCell || part == atom.Tr {
			return atom.Tbody, true
		}
		if part == atom.Col {
			return atom.Colgroup, true
		}
		return part, true
	case atom.Tbody, atom.Thead, atom.Tfoot:
		return atom.Tr, isCell || part == atom.Tr
	case atom.Tr:
		return part, isCell
	case atom.Colgroup:
		return part, part == atom.Col
	}
	return part, open == atom.Template
}

// betweenCells reports whether the innermost table has no cell or caption open.
func (s *splitter) betweenCells() bool {
	i := s.top().nearest.tableContext
	return i > 0 && !s.entries[i].is.Has(category.Marker)
}

func (s *splitter) endTag(tag html.Token, written string) {
	wasShallow := s.top().node == nil
	nearest := s.top().nearest
	is := category.Of(tag.DataAtom)
	i := s.latest[tag.Data]
	switch {
	case i > nearest.html: // It ends an SVG or MathML element.
	case tag.DataAtom == atom.Br:
		s.startTag(html.Token{Type: html.StartTagToken, DataAtom: atom.Br, Data: "br"}, "<br>")
		return
	case tag.DataAtom == atom.Body, tag.DataAtom == atom.Html:
		s.inBody = false
	case tag.DataAtom == atom.P:
		i = s.inScope("p", "button")
		if i == 0 && (!wasShallow || s.depth >= s.limit) {
			s.insertImplied(atom.P)
			s.closeTop()
			return
		}
	case tag.DataAtom == atom.Form:
		s.inForm = false
		i = s.inScope("form")
		if i > 0 {
			if s.entries[i].node == nil && wasShallow {
				s.pass(written)
			}
			s.closeWhile(atom.P, atom.Li, atom.Dd, atom.Dt, atom.Option)
			s.remove(i)
			s.closeFrom(len(s.entries)) // This drops the form if it is on top.
			return
		}
	case is.Has(category.Formatting):
		if s.entries[i].node != nil {
			s.endFormatting(tag.Data)
		} else if wasShallow || i > nearest.special {
			s.endFormatting(tag.Data)
			s.pass(written)
		}
		return
	case tag.DataAtom == atom.Template:
	case tag.DataAtom == atom.Li:
		i = s.inScope("li", "ul", "ol")
	case is.Has(category.Heading):
		i = s.inScope(s.entries[nearest.heading].name)
	case is.Has(category.TablePart), tag.DataAtom == atom.Table:
		i = s.inTable(tag.Data)
	case is.Has(category.Special|category.ClosesP) && tag.DataAtom != atom.Noscript:
		i = s.inScope(tag.Data)
	case i < nearest.special:
		i = 0
	}
	if wasShallow || i > 0 && s.entries[i].node == nil {
		s.pass(written)
	}
	s.closeFrom(i)
}

// endFormatting closes the latest formatting element of a name. Blocks and other formatting
// inside it stay open.
func (s *splitter) endFormatting(name string) {
	i := s.inScope(name)
	if s.entries[i].node == nil {
		listed := s.formatting.take(name)
		if listed != nil && !listed.open {
			return
		}
	}
	if i == 0 {
		return
	}
	block := s.top().nearest.special
	s.remove(i)
	s.closeFrom(max(i, block) + 1)
	if s.top().node != nil {
		return // The stack has no bound here, and its depth no longer matters.
	}
	for j := len(s.entries) - 1; j > i; j-- {
		if !s.entries[j].is.Has(category.Special | category.Formatting) {
			s.remove(j)
		}
	}
}

// reopen follows the parser in reopening closed formatting. Where the copies would lie too deep or
// be too many, it has the parser forget them instead, which an end tag for each does.
func (s *splitter) reopen() {
	closed := s.formatting.closed()
	if len(closed) == 0 || s.top().node != nil {
		return
	}
	cost := 0
	for _, listed := range closed {
		cost += 1 + len(listed.tag.Attr)/attributesPerCopy
	}
	if s.depth+len(closed) > s.limit || cost > s.copies {
		for _, listed := range slices.Backward(closed) {
			s.pass("</" + listed.tag.Data + ">")
		}
		group := s.formatting.group()
		*group = (*group)[:len(*group)-len(closed)]
		return
	}
	s.copies -= cost
	for _, listed := range closed {
		listed.open = true
		s.push(entry{
			name:   listed.tag.Data,
			tag:    listed.tag.DataAtom,
			is:     category.Formatting,
			listed: listed,
			level:  s.depth + 1,
		})
	}
}

func (s *splitter) closeTop() { s.closeFrom(len(s.entries) - 1) }

func (s *splitter) closeWhile(tags ...atom.Atom) {
	for slices.Contains(tags, s.top().tag) {
		s.closeTop()
	}
}

// closeFrom closes the entry at i and all above it. The root and the body stay open.
func (s *splitter) closeFrom(i int) {
	for i >= bodyDepth && (len(s.entries) > i || s.top().removed) {
		e := s.top()
		if e.listed != nil {
			e.listed.open = false
		}
		if e.is.Has(category.Marker) {
			s.formatting = s.formatting[:len(s.formatting)-1]
		}
		s.remove(len(s.entries) - 1)
		s.entries = s.entries[:len(s.entries)-1]
	}
}
