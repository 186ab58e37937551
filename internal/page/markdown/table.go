package markdown

import (
	"cmp"
	"strings"

	"golang.org/x/net/html/atom"

	"hawk/internal/page"
	"hawk/internal/text/ascii"
)

// Spans let a few bytes ask for a vast table.
const (
	maxSlotsPerCell = 16   // on average; a table with more is written as plain rows
	maxRepeatedSize = 1000 // in bytes; a longer cell fills only the first slot that it spans
)

// addTable writes a table of data as a rectangle. One that only lays the page out gives the blocks within it.
func (w *writer) addTable(e page.Element) {
	if cells := numberedCode(e); cells != nil {
		w.addNumberedCode(e, cells)
		return
	}
	var rows [][]page.Element
	if w.kind == paragraph {
		rows = dataRows(e)
	}
	if rows == nil {
		w.addBlock(e)
		return
	}
	w.endLine()
	for _, child := range e.Children() {
		if child.Node().DataAtom == atom.Caption {
			w.add(child)
		}
	}
	var lines []string
	repeats := map[page.Element]string{{}: ""} // what a cell puts in its later slots
	for _, row := range rows {
		texts := make([]string, len(row))
		for i, e := range row {
			text, ok := repeats[e]
			if !ok {
				text = w.oneLine(e, cell)
				repeats[e] = text
			}
			if len(text) > maxRepeatedSize {
				repeats[e] = ""
			}
			texts[i] = text
		}
		if cmp.Or(texts...) != "" {
			lines = append(lines, "| "+strings.Join(texts, " | ")+" |")
		}
		if len(lines) == 1 {
			lines = append(lines, headerRule(row))
		}
	}
	w.writeBlock(lines...)
}

func headerRule(header []page.Element) string {
	rule := []byte("|")
	for _, e := range header {
		switch ascii.Lower(attr(e, "align")) {
		case "left":
			rule = append(rule, ":--|"...)
		case "center":
			rule = append(rule, ":-:|"...)
		case "right":
			rule = append(rule, "--:|"...)
		default:
			rule = append(rule, "---|"...)
		}
	}
	return string(rule)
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
