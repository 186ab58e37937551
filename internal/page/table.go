package page

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

const (
	maxColspan = 1000 // both as in the HTML standard
	maxRowspan = 65534

	// Spans and padding let a few bytes ask for a vast grid. A grid may have baseSlots slots, and
	// slotsPerCell more for each cell that is written out.
	baseSlots    = 4_000_000
	slotsPerCell = 4

	// Likewise for the text that spans, and the keys of records, repeat.
	maxRepeatedText = 1 << 30
)

// Rows gives the text of a table's cells as equally long rows. A cell that spans is repeated.
func (e Element) Rows() ([][]string, error) {
	g, err := e.grid(visibleRows)
	if err != nil {
		return nil, err
	}
	return mapSlots(g.rows, g.width, gridRow.text), nil
}

// A grid is a table laid out by the HTML table model.
type grid struct {
	rows  []gridRow
	width int
}

type gridRow struct {
	cells  []gridCell  // those written in this row
	slots  []*gridCell // by column; nil, or missing at the end, where no cell reaches
	inHead bool
	inFoot bool
}

type gridCell struct {
	node    *html.Node
	text    string
	header  bool
	colspan int
	lastRow int // the index of the last row that it covers
	column  int // the first that it covers
}

// A visibility says which rows a grid holds.
type visibility uint8

const (
	visibleRows     visibility = iota
	hiddenHeaderToo            // A page may hide the header for its looks, or show a copy of it elsewhere.
)

func (e Element) grid(shown visibility) (grid, error) {
	var g grid
	if e.node == nil {
		return g, nil
	}
	if e.Node().DataAtom != atom.Table {
		return g, fmt.Errorf(`<%.40s> is not a <table>; reach one with first("table") or closest("table")`, e.Tag())
	}
	t := e.tree
	groups := t.rowGroups(e.node, shown)
	var firstData []*html.Node
	if shown == hiddenHeaderToo {
		firstData = firstDataCells(groups)
	}
	for _, group := range groups {
		lastRow := len(g.rows) + len(group) - 1
		for _, tr := range group {
			skips := t.isHidden
			if shown == hiddenHeaderToo && t.isHiddenHeader(tr) {
				skips = t.hiddenColumns(tr, firstData)
			}
			g.rows = append(g.rows, gridRow{
				cells:  t.cells(tr, len(g.rows), lastRow, skips),
				inHead: tr.Parent.DataAtom == atom.Thead,
				inFoot: tr.Parent.DataAtom == atom.Tfoot,
			})
		}
	}
	if err := g.place(); err != nil {
		return g, err
	}
	return g, checkRepeated("spans", g.repeatedText())
}

// repeatedText counts the bytes that the slots hold beyond one copy of each cell.
func (g *grid) repeatedText() int64 {
	var size int64
	for y, row := range g.rows {
		for _, c := range row.cells {
			size += int64(len(c.text)) * int64(c.colspan*(c.lastRow-y+1)-1)
		}
	}
	return size
}

func checkRepeated(cause string, size int64) error {
	if size > maxRepeatedText {
		return fmt.Errorf("the table's %s repeat %d MiB of text, over the limit of %d MiB",
			cause, size>>20, maxRepeatedText>>20)
	}
	return nil
}

// rowGroups gives the rows of a table by section: heads, bodies, then feet.
func (t *tree) rowGroups(table *html.Node, shown visibility) [][]*html.Node {
	var heads, bodies, feet [][]*html.Node
	for section := range table.ChildNodes() {
		switch {
		case section.DataAtom == atom.Thead && (shown == hiddenHeaderToo || !t.isHidden(section)):
			heads = append(heads, t.rowsIn(section, shown))
		case t.isHidden(section):
		case section.DataAtom == atom.Tbody && len(bodies) == 0:
			bodies = append(bodies, t.rowsIn(section, shown))
		case section.DataAtom == atom.Tbody:
			bodies = append(bodies, t.rowsIn(section, visibleRows))
		case section.DataAtom == atom.Tfoot:
			feet = append(feet, t.rowsIn(section, visibleRows))
		}
	}
	bare := [][]*html.Node{t.rowsIn(table, visibleRows)} // Only XML has rows outside any section.
	return slices.Concat(heads, bare, bodies, feet)
}

func (t *tree) rowsIn(section *html.Node, shown visibility) []*html.Node {
	var rows []*html.Node
	for n := range section.ChildNodes() {
		if n.DataAtom != atom.Tr {
			continue
		}
		if shown == hiddenHeaderToo && !isHeaderRow(n) {
			shown = visibleRows // The header has ended.
		}
		if shown == hiddenHeaderToo || !t.isHidden(n) {
			rows = append(rows, n)
		}
	}
	return rows
}

func isCell(n *html.Node) bool { return n.DataAtom == atom.Td || n.DataAtom == atom.Th }

// cells reads the cells of the row at index row, whose section ends at lastRow.
func (t *tree) cells(tr *html.Node, row, lastRow int, skips func(*html.Node) bool) []gridCell {
	count := 0
	for n := nextElement(tr.FirstChild); n != nil; n = nextElement(n.NextSibling) {
		count++
	}
	cells := make([]gridCell, 0, count)
	for n := range tr.ChildNodes() {
		if !isCell(n) || skips(n) {
			continue
		}
		c := gridCell{node: n, text: t.text(n), header: n.DataAtom == atom.Th, lastRow: lastRow}
		c.colspan = max(1, span(n, "colspan", maxColspan))
		if rowspan := span(n, "rowspan", maxRowspan); rowspan > 0 {
			c.lastRow = min(lastRow, row+rowspan-1)
		}
		cells = append(cells, c)
	}
	return cells
}

// span reads the digits that start an attribute, as browsers do. With none it gives 1.
func span(cell *html.Node, name string, limit int) int {
	value := strings.TrimPrefix(strings.TrimLeft(nodeAttr(cell, name), " \t\n\f\r"), "+")
	digits := strings.TrimSuffix(value, strings.TrimLeft(value, "0123456789"))
	if digits == "" {
		return 1
	}
	n, _ := strconv.Atoi(digits) // With too many, it gives the greatest int.
	return min(n, limit)
}

// place gives each cell its slots. Where two cells overlap, the one from above keeps the slot.
func (g *grid) place() error {
	limit := baseSlots
	for _, row := range g.rows {
		limit += slotsPerCell * len(row.cells)
	}
	var above []*gridCell
	for y := range g.rows {
		row := &g.rows[y]
		slots := make([]*gridCell, len(above))
		for x, c := range above {
			if c != nil && c.lastRow >= y {
				slots[x] = c
			}
		}
		x := 0
		for i := range row.cells {
			for x < len(slots) && slots[x] != nil {
				x++
			}
			c := &row.cells[i]
			c.column = x
			g.width = max(g.width, x+c.colspan)
			if g.width > limit/len(g.rows) {
				return fmt.Errorf("the table's spans make %d rows of at least %d columns, over the limit of %d cells",
					len(g.rows), g.width, limit)
			}
			for ; x < c.column+c.colspan; x++ {
				if x == len(slots) {
					slots = append(slots, c)
				} else if slots[x] == nil {
					slots[x] = c
				}
			}
		}
		row.slots = slots
		above = slots
	}
	return nil
}

// mapSlots gives what read finds in the first width columns of rows.
func mapSlots[T any](rows []gridRow, width int, read func(r gridRow, column int) T) [][]T {
	if len(rows) == 0 {
		return nil
	}
	found := make([][]T, len(rows))
	all := make([]T, len(rows)*width)
	for y, row := range rows {
		found[y] = all[:width:width]
		all = all[width:]
		for x := range width {
			found[y][x] = read(row, x)
		}
	}
	return found
}

// at gives the cell that covers a column, or the zero one.
func (r gridRow) at(column int) gridCell {
	if column >= len(r.slots) || r.slots[column] == nil {
		return gridCell{}
	}
	return *r.slots[column]
}

func (r gridRow) text(column int) string { return r.at(column).text }
