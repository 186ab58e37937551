package parse

import (
	"slices"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// This file follows which elements each tag opens and closes, by the HTML standard's rules for a
// body, a table and foreign content. It does not move elements about, as the standard does for
// misnested formatting and for stray content in tables, since that barely changes the depth.

// startTag reports whether the tag was read as HTML, rather than as SVG or MathML.
func (s *splitter) startTag(tag html.Token, written string) (isHTML bool) {
	if top := s.top(); top.foreign && !leavesForeign(tag) {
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
		if s.latest["template"] == 0 { // where the parser would ignore it
			s.pass(s.overflow.thinRoot(tag))
		}
	case atom.Head:
		s.pass(written)
	case atom.Svg, atom.Math:
		s.reopen()
		s.insert(tag, written, tag.Data)
	default:
		if tag.DataAtom == atom.Image {
			tag.DataAtom, tag.Data = atom.Img, "img"
		}
		if s.makeRoom(tag) {
			s.insert(tag, written, "")
		} else if s.depth < s.limit && tag.DataAtom != atom.Select {
			s.passIfShallow(written) // in case the model is wrong to ignore it
		}
	}
	return true
}

// makeRoom closes and opens what a start tag implies. It reports whether the tag adds an element.
func (s *splitter) makeRoom(tag html.Token) bool {
	traits := traitsOf(tag.DataAtom)
	if traits&tablePart != 0 {
		return s.makeRoomInTable(tag.DataAtom)
	}
	switch tag.DataAtom {
	case atom.Li, atom.Dd, atom.Dt:
		i := s.top().nearest.itemStop
		if open := s.entries[i].tag; open == tag.DataAtom || tag.DataAtom != atom.Li && (open == atom.Dd || open == atom.Dt) {
			s.closeFrom(i)
		}
	case atom.Table:
		if s.betweenCells() {
			s.closeFrom(s.inTable("table"))
		}
		if !s.quirks {
			traits |= closesP
		}
	case atom.Form:
		if s.inForm {
			return false
		}
		if s.inForm = true; s.betweenCells() {
			return false // it is closed at once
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
	if traits&closesP != 0 {
		s.closeFrom(s.inScope("p", "button"))
	} else if traits&unstyled == 0 {
		s.reopen()
	}
	if traits&s.top().traits&heading != 0 {
		s.closeTop()
	}
	return true
}

// makeRoomInTable goes up or down to the parent that a part of a table needs.
func (s *splitter) makeRoomInTable(part atom.Atom) bool {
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
		s.insert(html.Token{Type: html.StartTagToken, DataAtom: step, Data: step.String()}, "<"+step.String()+">", "")
	}
}

// stepToward gives the child of open that is, or leads to, part, if part can lie inside open.
func stepToward(part, open atom.Atom) (step atom.Atom, inside bool) {
	isCell := part == atom.Td || part == atom.Th
	switch open {
	case atom.Table:
		if isCell || part == atom.Tr {
			return atom.Tbody, true
		} else if part == atom.Col {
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
	return i > 0 && s.entries[i].traits&marking == 0
}

func (s *splitter) endTag(tag html.Token, written string) {
	wasShallow := s.top().node == nil
	nearest, traits := s.top().nearest, traitsOf(tag.DataAtom)
	i := s.latest[tag.Data]
	switch {
	case i > nearest.html: // SVG or MathML
	case tag.DataAtom == atom.Br:
		s.startTag(html.Token{Type: html.StartTagToken, DataAtom: atom.Br, Data: "br"}, "<br>")
		return
	case tag.DataAtom == atom.Body, tag.DataAtom == atom.Html:
		s.inBody = false
	case tag.DataAtom == atom.P:
		if i = s.inScope("p", "button"); i == 0 && (!wasShallow || s.depth >= s.limit) {
			s.insert(html.Token{Type: html.StartTagToken, DataAtom: atom.P, Data: "p"}, "<p>", "")
			s.closeTop()
			return
		}
	case tag.DataAtom == atom.Form:
		if i, s.inForm = s.inScope("form"), false; i > 0 {
			if s.entries[i].node == nil && wasShallow {
				s.pass(written)
			}
			s.closeWhile(atom.P, atom.Li, atom.Dd, atom.Dt, atom.Option)
			s.remove(i)
			s.closeFrom(len(s.entries)) // drops the form if it is on top
			return
		}
	case traits&formatting != 0:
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
	case traits&heading != 0:
		i = s.inScope(s.entries[nearest.heading].name)
	case traits&tablePart != 0, tag.DataAtom == atom.Table:
		i = s.inTable(tag.Data)
	case traits&(special|closesP) != 0 && tag.DataAtom != atom.Noscript:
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
		if style := s.styles.take(name); style != nil && !style.open {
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
		return // the stack has no bound here, and its depth no longer matters
	}
	for j := len(s.entries) - 1; j > i; j-- {
		if s.entries[j].traits&(special|formatting) == 0 {
			s.remove(j)
		}
	}
}

// reopen follows the parser in reopening closed formatting. Where the copies would lie too deep or
// be too many, it has the parser forget them instead, which an end tag for each does.
func (s *splitter) reopen() {
	closed := s.styles.closed()
	if len(closed) == 0 || s.top().node != nil {
		return
	}
	cost := 0
	for _, style := range closed {
		cost += 1 + len(style.tag.Attr)/attributesPerCopy
	}
	if s.depth+len(closed) > s.limit || cost > s.copies {
		for _, style := range slices.Backward(closed) {
			s.pass("</" + style.tag.Data + ">")
		}
		group := s.styles.group()
		*group = (*group)[:len(*group)-len(closed)]
		return
	}
	s.copies -= cost
	for _, style := range closed {
		style.open = true
		s.push(entry{name: style.tag.Data, tag: style.tag.DataAtom, traits: formatting, style: style, level: s.depth + 1})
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
		if e.style != nil {
			e.style.open = false
		}
		if e.traits&marking != 0 {
			s.styles = s.styles[:len(s.styles)-1]
		}
		s.remove(len(s.entries) - 1)
		s.entries = s.entries[:len(s.entries)-1]
	}
}
