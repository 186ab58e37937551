package page

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/text/ascii"
	"hawk/match/xpath"
)

// This file serves [Element.Records]. It finds a table's header where that is hidden, and the rows that only look like
// it: rows of search fields, and copies of the header.

// hasBody reports whether the table e has a <tbody>, be it empty or hidden.
func (e Element) hasBody() bool {
	return slices.ContainsFunc(e.Children(), func(section Element) bool { return section.node.DataAtom == atom.Tbody })
}

// endHead takes the rows of data out of a <thead> that was never closed, and so holds the whole table.
func (t *tree) endHead(rows []gridRow) {
	names := leading(rows, func(r gridRow) bool { return r.isHeader() || r.isEmpty() || t.isFilter(r) })
	if names == 0 || slices.ContainsFunc(rows, func(r gridRow) bool { return !r.inHead && !r.inFoot }) {
		return
	}
	for y := names; y < len(rows); y++ {
		rows[y].inHead = false
	}
}

// withoutFilters drops the rows of search fields that stand above the data or in the foot. In the <thead> it blanks
// them instead, so that the first row of data is not taken for the header.
func (t *tree) withoutFilters(rows []gridRow) []gridRow {
	kept := rows[:0]
	aboveData := true
	for y, row := range rows {
		isFilter := false
		switch {
		case row.inHead, row.inFoot, aboveData && row.isHeader():
			isFilter = t.isFilter(row) || len(kept) > 0 && isLabelledFilter(row, kept[len(kept)-1])
		case aboveData:
			isFilter = t.startsWithFilter(rows[y:])
			aboveData = isFilter || row.isBanner()
		}
		if !isFilter {
			kept = append(kept, row)
		} else if row.inHead {
			kept = append(kept, gridRow{inHead: true})
		}
	}
	return kept
}

// startsWithFilter reports whether the first of rows is a filter. If the next is like it, both are data to be edited.
func (t *tree) startsWithFilter(rows []gridRow) bool {
	return len(rows) > 1 && t.isFilter(rows[0]) && !rows[1].hasFields()
}

// isFilter reports whether the row holds search fields, and no text but theirs and that of buttons.
func (t *tree) isFilter(row gridRow) bool {
	hasLabel := func(c gridCell) bool { return t.textWithout(c.node, isControl) != "" }
	return row.hasFields() && !slices.ContainsFunc(row.cells, hasLabel)
}

// isLabelledFilter reports whether row is one of fields with labels, such as "From" and "To", below a row that names
// each column already.
func isLabelledFilter(row, above gridRow) bool {
	if above.isEmpty() || above.hasSpans() || above.inFoot || row.inFoot || !row.hasFields() || above.hasFields() {
		return false
	}
	return above.inHead || above.isHeader()
}

func (r gridRow) hasFields() bool {
	return slices.ContainsFunc(r.cells, func(c gridCell) bool { return holds(c.node, isField) })
}

// isField reports whether n is a control in which a reader types or chooses a value.
func isField(n *html.Node) bool {
	if n.DataAtom != atom.Input {
		return n.DataAtom == atom.Select || n.DataAtom == atom.Textarea || n.DataAtom == atom.Datalist
	}
	others := []string{"hidden", "checkbox", "radio", "submit", "reset", "button", "image"}
	return !slices.Contains(others, ascii.Lower(nodeAttr(n, "type")))
}

func isControl(n *html.Node) bool { return isField(n) || n.DataAtom == atom.Button }

// textWithout gives the text of a cell without that of the elements that pass the test.
func (t *tree) textWithout(cell *html.Node, test func(*html.Node) bool) string {
	return t.text(copyUnless(cell, func(part xpath.Node) bool { return part.Attr == 0 && test(part.Node) }))
}

// dropFieldText takes the choices of a filter out of the header cells that hold one beside their name.
func (t *tree) dropFieldText(head []gridRow) {
	for _, row := range head {
		for i, c := range row.cells {
			if holds(c.node, isField) {
				row.cells[i].text = t.textWithout(c.node, isField)
			}
		}
	}
}

// headings is the set of a header's cells.
type headings struct {
	exact map[heading]bool
	loose map[heading]bool // by looseText
}

type heading struct {
	column int
	text   string
}

func headingsOf(head []gridRow) headings {
	h := headings{exact: map[heading]bool{}, loose: map[heading]bool{}}
	for _, row := range head {
		h.add(row)
	}
	return h
}

func (h headings) add(row gridRow) {
	for _, c := range row.cells {
		h.exact[heading{c.column, c.text}] = true
		h.loose[heading{c.column, looseText(c.text)}] = true
	}
}

// withoutCopies drops the rows of a table's <thead> that repeat those above them. Scripts copy a header to make it
// stick to the window.
func withoutCopies(rows []gridRow) []gridRow {
	top := leading(rows, func(r gridRow) bool { return r.inHead })
	h := headingsOf(nil)
	kept := rows[:0]
	for _, row := range rows[:top] {
		if !row.hasOwnText() || !h.hasAll(row) {
			kept = append(kept, row)
			h.add(row)
		}
	}
	return append(kept, rows[top:]...)
}

// isRepeatedBy reports whether a row below the header repeats it. A row that looks like data must do so exactly, and
// have names: in a table of figures with no header, the first row stands in for one and may well occur again.
func (h headings) isRepeatedBy(row gridRow) bool {
	if row.isHeader() || row.inFoot {
		return h.hasAll(row) && row.hasOwnText() || h.hasMost(row)
	}
	return h.hasAll(row) && row.hasSeveralNames()
}

// hasAll reports whether each cell of row that has text is in the header.
func (h headings) hasAll(row gridRow) bool {
	return !slices.ContainsFunc(row.cells, func(c gridCell) bool {
		return c.text != "" && !h.exact[heading{c.column, c.text}]
	})
}

// hasMost allows for a sorting arrow, and for a first cell that names the section below it.
func (h headings) hasMost(row gridRow) bool {
	var same, different int
	for _, c := range row.cells {
		text := looseText(c.text)
		switch {
		case text == "":
		case h.loose[heading{c.column, text}]:
			same++
		case c.column == 0 && row.isHeader():
		default:
			different++
		}
	}
	return same >= 2 && different*4 <= same
}

// looseText gives text in lower case, and without the marks at its ends.
func looseText(text string) string {
	isMark := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsNumber(r) }
	return strings.ToLower(strings.TrimFunc(text, isMark))
}

func (r gridRow) hasOwnText() bool {
	return slices.ContainsFunc(r.cells, func(c gridCell) bool { return c.text != "" })
}

// hasSeveralNames reports whether two of the row's cells have letters, and differ.
func (r gridRow) hasSeveralNames() bool {
	var first string
	for _, c := range r.cells {
		if !strings.ContainsFunc(c.text, unicode.IsLetter) {
			continue
		}
		if first != "" && c.text != first {
			return true
		}
		first = c.text
	}
	return false
}

// isHeaderRow reports whether a row is in a <thead>, or has <th> cells and nothing in any <td>.
func isHeaderRow(tr *html.Node) bool {
	hasHeading := false
	for n := range tr.ChildNodes() {
		if n.DataAtom == atom.Td && n.FirstChild != nil {
			return tr.Parent.DataAtom == atom.Thead
		}
		hasHeading = hasHeading || n.DataAtom == atom.Th
	}
	return hasHeading || tr.Parent.DataAtom == atom.Thead
}

// hasHiddenHeader reports whether it is worth laying out the table e again, with its hidden rows.
func (e Element) hasHiddenHeader() bool {
	if e.node == nil {
		return false
	}
	t := e.tree
	for _, group := range t.rowGroups(e.node, hiddenHeaderToo) {
		for _, tr := range group {
			if !isHeaderRow(tr) {
				return false
			}
			if t.isHiddenHeader(tr) {
				return true
			}
		}
	}
	return false
}

func (t *tree) isHiddenHeader(tr *html.Node) bool {
	return isHeaderRow(tr) && (t.isHidden(tr.Parent) || t.isHidden(tr) || t.hidesAllCells(tr))
}

func (t *tree) hidesAllCells(tr *html.Node) bool {
	return !slices.ContainsFunc(cellsOf(tr), func(cell *html.Node) bool { return !t.isHidden(cell) })
}

// hiddenColumns gives the test for the cells of a hidden header row that stand over hidden columns. Their own markup
// need not tell, so the cells of a row of data decide if there are just as many.
func (t *tree) hiddenColumns(tr *html.Node, data []*html.Node) func(*html.Node) bool {
	cells := cellsOf(tr)
	hidesAll := t.hidesAllCells(tr)
	hidden := map[*html.Node]bool{}
	for i, cell := range cells {
		if len(cells) == len(data) {
			hidden[cell] = t.isHidden(data[i])
		} else {
			hidden[cell] = !hidesAll && t.isHidden(cell)
		}
	}
	return func(cell *html.Node) bool { return hidden[cell] }
}

func firstDataCells(groups [][]*html.Node) []*html.Node {
	for _, tr := range slices.Concat(groups...) {
		if !isHeaderRow(tr) {
			return cellsOf(tr)
		}
	}
	return nil
}

func cellsOf(tr *html.Node) []*html.Node {
	return slices.DeleteFunc(slices.Collect(tr.ChildNodes()), func(n *html.Node) bool { return !isCell(n) })
}
