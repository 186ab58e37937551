package outline

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// A table is what records() makes of one or more tables with the same header.
type table struct {
	elements []*node
	header   []string
	rows     []*node
	spanned  bool // the position of a cell does not always give its column
}

// tables returns the rows of each table of data that has a header. The rows of any other are found as a group.
func (t *tree) tables() []*list {
	var tables []*table
	byHeader := map[string]*table{}
	end := 0 // of the last one, since a table within it is a part of a cell
	for _, n := range t.nodes {
		if t.xml || n.tag != "table" || n.index < end || !hasHeader(n) {
			continue
		}
		header, body, err := n.Records()
		if err != nil || len(header) < 2 || len(body) == 0 {
			continue
		}
		key := strings.Join(header, "\x00")
		same := cmp.Or(byHeader[key], &table{header: header})
		byHeader[key] = same
		tables = append(tables, same)
		rows := rowsOf(n)
		rows = rows[max(0, len(rows)-len(body)):]
		same.elements = append(same.elements, n)
		same.rows = append(same.rows, rows...)
		same.spanned = same.spanned || slices.ContainsFunc(rows, func(row *node) bool {
			return len(row.children) != len(header) || row.parent.tag != "tbody" ||
				slices.ContainsFunc(row.children, shiftsColumns)
		})
		end = n.end
	}
	return collect(unique(tables), func(same *table) *list { return list{tree: t, table: same}.with(same.rows) })
}

// rowsOf returns the rows of a table that show some text.
func rowsOf(table *node) []*node {
	rows := slices.Concat(collect(table.shownChildren(), (*node).shownChildren)...)
	return filter(rows, func(n *node) bool { return n.tag == "tr" })
}

// shiftsColumns reports whether the cells after this one are not in the columns that their positions suggest.
func shiftsColumns(cell *node) bool {
	return cell.hidden || cmp.Or(cell.attr("rowspan"), "1") != "1" || cmp.Or(cell.attr("colspan"), "1") != "1"
}

// hasHeader reports whether a table holds data under a header, and does not lay out the page.
func hasHeader(table *node) bool {
	rows := rowsOf(table)
	isPage := func(cell *node) bool { return cell.length > fullItem && cell.length*10 > table.length*6 }
	holdsPage := func(row *node) bool { return slices.ContainsFunc(row.children, isPage) }
	first := slices.IndexFunc(rows, func(row *node) bool { return len(row.children) > 1 })
	return first >= 0 && !oneOf(table.attr("role"), "presentation none") && !slices.ContainsFunc(rows, holdsPage) &&
		isHeaderOf(rows[first], rows[first+1:])
}

// isHeaderOf reports whether row names the columns of rows. It is marked as a header where they are not, or is a few
// plain words over numbers.
func isHeaderOf(row *node, rows []*node) bool {
	isMarkedCell := func(n *node) bool { return oneOf(n.tag, "th b strong thead") || n.hasWord("head header thead") }
	isMarked := func(row *node) bool {
		return isMarkedCell(row) || row.parent.tag == "thead" ||
			all(row.shownChildren(), func(cell *node) bool { return isMarkedCell(cell) || isMarkedCell(cell.core()) })
	}
	rows = sampleOf(rows, maxSample)
	switch {
	case row == nil || len(rows) == 0 || len(row.children) < 2:
		return false
	case row.tag == "tr" && isMarked(row):
		return !all(rows, isMarked)
	}
	return row.linked+row.images == 0 && meanLength(row.children) < maxLabel/2 && !hasDigit(row.Text()) &&
		row.children[0].tag != "th" && most(row.children, (*node).showsText) &&
		most(rows, func(n *node) bool { return len(n.children) == len(row.children) }) &&
		(isMarked(row) && !isMarked(rows[0]) || all(rows, func(n *node) bool { return hasDigit(n.Text()) }))
}

// heading returns the header's words for the column that n is in, or "".
func (l *list) heading(n *node) string {
	item := l.itemOf(n)
	cell := n.closest(func(outer *node) bool { return outer.parent == item })
	switch {
	case item == nil || cell == nil:
		return ""
	case l.table != nil:
		return at(l.table.header, cell.position-1)
	case isHeaderOf(l.items[0].sibling(-1), l.items):
		return at(collect(l.items[0].sibling(-1).children, (*node).Text), cell.position-1)
	}
	return ""
}

// tableFields names the fields of a table after its columns. The fullest text of a column takes its name, or else an
// icon in it does.
func (l *list) tableFields(texts, icons []*field, link *field) []*field {
	const maxCellFields = 4
	var fields []*field
	for x, name := range l.table.header {
		isInColumn := func(f *field) bool { return l.heading(f.model()) == name }
		parts := firstN(ranked(filter(texts, isInColumn), (*field).coverage), maxCellFields)
		if len(parts) == 0 {
			parts = firstN(filter(icons, isInColumn), 1)
		}
		if position := strconv.Itoa(x + 1); len(parts) == 0 && name != "column_"+position {
			parts = append(parts, l.field("> :nth-child("+position+")", asText()))
		}
		for i, f := range parts {
			f.name = name + " " + cmp.Or(f.name, plainName(f, false))
			if i == 0 {
				f.name = name
			}
		}
		fields = append(fields, parts...)
	}
	if link != nil && link.variety() >= 0.75 {
		fields = append(fields, link)
	}
	return fields
}

// isCell reports whether f is no more than the text of a table's cell.
func (f *field) isCell() bool {
	n := f.model()
	isWhole := func(outer *node) bool { return oneOf(outer.tag, "td th") && outer.length == n.length }
	return n == nil || f.isText() && n.isWrappedIn(isWhole)
}

// recordsSelector returns the selector of l's tables if records() is the way to read them, or else "". It is where
// columns cannot be told by position, or have no more than the text of their cells.
func (l *list) recordsSelector() string {
	if l.table == nil || !l.table.spanned && len(l.table.header) <= maxColumns && !all(l.fields, (*field).isCell) {
		return ""
	}
	return l.selectorOf(l.table.elements...)
}
