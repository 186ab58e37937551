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
	rows     [][]string
	spanned  bool // the position of a cell does not always give its column
}

// tables returns the rows of each table of data that has a header. The rows of any other are found as a group.
func (t *tree) tables() []*list {
	var tables []*table
	byHeader := map[string]*table{}
	items := map[*table][]*node{}
	end := 0 // of the last one, since a table within it is a part of a cell
	for _, n := range t.nodes {
		if t.xml || n.tag != "table" || n.index < end || !holdsData(n) {
			continue
		}
		header, body, err := n.Records()
		if err != nil || len(header) < 2 || len(body) == 0 || !hasHeader(rowsOf(n), header, body) {
			continue
		}
		key := strings.Join(header, "\x00")
		if byHeader[key] == nil {
			byHeader[key] = &table{header: header}
			tables = append(tables, byHeader[key])
		}
		same := byHeader[key]
		rows := rowsOf(n)
		rows = rows[max(0, len(rows)-len(body)):]
		same.elements = append(same.elements, n)
		same.rows = append(same.rows, body...)
		same.spanned = same.spanned || slices.ContainsFunc(rows, func(row *node) bool {
			return len(row.children) != len(header) || row.parent.tag != "tbody" ||
				slices.ContainsFunc(row.children, shiftsColumns)
		})
		items[same] = append(items[same], rows...)
		end = n.end
	}
	var lists []*list
	for _, table := range tables {
		l := t.newList(items[table], nil)
		l.table = table
		lists = append(lists, l)
	}
	return lists
}

// holdsData tells a table of data from one that lays out the page.
func holdsData(table *node) bool {
	isPage := func(cell *node) bool { return cell.length > fullItem && cell.length*10 > table.length*6 }
	rows := rowsOf(table)
	return len(rows) >= 2 && !oneOf(table.attr("role"), "presentation none") &&
		!slices.ContainsFunc(rows, func(row *node) bool { return slices.ContainsFunc(row.children, isPage) })
}

// rowsOf returns the rows of a table that show some text.
func rowsOf(table *node) []*node {
	var rows []*node
	for _, section := range filter(table.children, (*node).showsText) {
		rows = append(rows, filter(section.children, func(n *node) bool { return n.tag == "tr" && n.showsText() })...)
	}
	return rows
}

// shiftsColumns reports whether the cells after this one are not in the columns that their positions suggest.
func shiftsColumns(cell *node) bool {
	spans := func(attr string) bool {
		n, err := strconv.Atoi(strings.TrimSpace(cell.attr(attr)))
		return err == nil && n != 1
	}
	return cell.hidden || spans("rowspan") || spans("colspan")
}

// hasHeader reports whether the row that records() takes for the header really is one.
func hasHeader(rows []*node, header []string, body [][]string) bool {
	first := firstThat(rows, func(row *node) bool { return len(row.children) > 1 })
	if first == nil {
		return false
	}
	allCells := func(row *node, test func(*node) bool) bool { return all(filter(row.children, (*node).showsText), test) }
	isBold := func(cell *node) bool {
		return cell.core().isWrappedIn(func(n *node) bool { return oneOf(n.tag, "b strong") })
	}
	switch {
	case first.parent.tag == "thead", allCells(first, func(cell *node) bool { return cell.tag == "th" }),
		isCalledHeader(first), allCells(first, isCalledHeader):
		return true
	case first.children[0].tag == "th" || !most(first.children, (*node).showsText),
		slices.ContainsFunc(header, func(name string) bool { return len(name) > maxLabel }):
		return false
	case allCells(first, isBold) && !allCells(rows[len(rows)-1], isBold):
		return true
	}
	// Words over a column of numbers.
	for x := range header {
		if fraction(body, func(row []string) bool { return hasDigit(row[x]) }) >= 0.9 {
			return !slices.ContainsFunc(header, hasDigit) && first.linked == 0
		}
	}
	return false
}

func isCalledHeader(n *node) bool { return n.hasWord("head header heading thead") }

// isHeaderOf reports whether row is a few plain words over each column of rows, and is marked as a header
// or stands over numbers.
func isHeaderOf(row *node, rows []*node) bool {
	rows = sampleOf(rows, maxSample)
	if row == nil || len(row.children) < 2 || row.linked+row.images > 0 || meanLength(row.children) > maxLabel/2 ||
		hasDigit(row.Text()) || !most(row.children, (*node).showsText) ||
		!most(rows, func(n *node) bool { return len(n.children) == len(row.children) }) {
		return false
	}
	return isCalledHeader(row) && !isCalledHeader(rows[0]) || all(rows, func(n *node) bool { return hasDigit(n.Text()) })
}

// headerOf returns the row that names the columns of items which are laid out as a table, or nil.
func headerOf(items []*node) *node {
	if row := items[0].previous(); isHeaderOf(row, items) {
		return row
	}
	return nil
}

func withoutHeader(items []*node) []*node {
	if len(items) > 3 && isHeaderOf(items[0], items[1:]) {
		return items[1:]
	}
	return items
}

// heading returns the header's words for the column that n is in, or "".
func (l *list) heading(n *node) string {
	item := l.itemOf(n)
	cell := n.closest(func(outer *node) bool { return outer.parent == item })
	if item == nil || cell == nil {
		return ""
	}
	if l.table != nil {
		return at(l.table.header, cell.position-1)
	}
	if header := headerOf(l.items); header != nil && cell.position <= len(header.children) {
		return header.children[cell.position-1].Text()
	}
	return ""
}

// tableFields names the fields of a table after its columns. The first text of a column takes its name, or else an
// icon in it does.
func (l *list) tableFields(texts []*field, link *field, icons []*field) []*field {
	const maxCellFields = 4
	var fields []*field
	for x, name := range l.table.header {
		isInColumn := func(f *field) bool { return l.heading(f.model()) == name }
		parts := firstN(ranked(filter(texts, isInColumn), (*field).coverage), maxCellFields)
		if len(parts) == 0 {
			parts = firstN(filter(icons, isInColumn), 1)
		}
		if len(parts) == 0 && name != "column_"+strconv.Itoa(x+1) {
			parts = append(parts, l.field("> :nth-child("+strconv.Itoa(x+1)+")", asText()))
		}
		for i, f := range parts {
			if i == 0 {
				f.name = name
			} else {
				f.name = name + " " + cmp.Or(f.name, plainName(f, false))
			}
		}
		fields = append(fields, parts...)
	}
	if link != nil && link.variety() >= 0.75 {
		fields = append(fields, l.named(link))
	}
	return numbered(fields)
}

// recordsSelector returns the selector of l's tables if records() is the way to read them, or else "". It is where
// columns cannot be told by position, or have no more than the text of their cells.
func (l *list) recordsSelector() string {
	isCell := func(f *field) bool {
		n := f.model()
		return n == nil || f.isText() && n.isWrappedIn(func(outer *node) bool {
			return oneOf(outer.tag, "td th") && outer.length == n.length
		})
	}
	if l.table == nil || !l.table.spanned && len(l.table.header) <= maxColumns && !all(l.fields, isCell) {
		return ""
	}
	return l.selectorOf(l.table.elements...)
}
