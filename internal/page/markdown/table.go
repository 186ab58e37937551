package markdown

import (
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page"
	"hawk/internal/text/ascii"
)

// Spans let a few bytes ask for a vast table.
const (
	maxSlotsPerCell = 16   // on average; a table with more is written as plain rows
	maxRepeatedSize = 1000 // in bytes; a longer cell fills only the first slot that it spans
)

// addTable copies a table of data as a rectangle. One that only lays the page out gives the blocks within it.
func (c *copier) addTable(e page.Element) {
	var rows [][]page.Element
	if !c.fixed {
		rows = dataRows(e)
	}
	if rows == nil {
		c.addBlock(e)
		return
	}
	c.endLine()
	for _, child := range e.Children() {
		if child.Node().DataAtom == atom.Caption {
			c.add(child)
		}
	}
	table := newElement(atom.Table)
	repeats := map[page.Element]*html.Node{{}: newElement(atom.Td)} // what a cell puts in its later slots
	for _, row := range rows {
		tr := newElement(atom.Tr)
		for _, cell := range row {
			if repeat, ok := repeats[cell]; ok {
				tr.AppendChild(clone(repeat))
				continue
			}
			td := appendElement(tr, atom.Td)
			setAttr(td, "align", ascii.Lower(attr(cell, "align")))
			start := c.size
			c.fill(td, cell)
			repeats[cell] = td
			if c.size-start > maxRepeatedSize {
				repeats[cell] = newElement(atom.Td)
			}
		}
		if hasContent(tr) {
			table.AppendChild(tr)
		}
	}
	if table.FirstChild != nil {
		c.block.AppendChild(table)
	}
}

func hasContent(tr *html.Node) bool {
	for td := range tr.ChildNodes() {
		if td.FirstChild != nil {
			return true
		}
	}
	return false
}

// dataRows gives the cells of a table by row and column, or nil if the table is there for the layout.
func dataRows(table page.Element) [][]page.Element {
	if role := attr(table, "role"); role == "presentation" || role == "none" {
		return nil
	}
	var cells int
	var hasHeader, hasSections bool
	for e := range table.Descendants() {
		switch e.Node().DataAtom {
		case atom.Table:
			return nil
		case atom.Td:
			cells++
		case atom.Th:
			cells++
			hasHeader = true
		case atom.Thead, atom.Caption:
			hasHeader = true
		case atom.H1, atom.H2, atom.H3, atom.Pre, atom.Blockquote:
			hasSections = true
		}
	}
	if hasSections && !hasHeader {
		return nil
	}
	rows, ok := table.Cells(cells * maxSlotsPerCell)
	if !ok || len(rows) == 0 || len(rows[0]) == 0 || !hasHeader && (len(rows) == 1 || len(rows[0]) == 1) {
		return nil
	}
	return rows
}
