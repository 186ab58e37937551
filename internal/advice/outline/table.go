package outline

import (
	"slices"

	"strings"
)

// A table is what records() makes of one or more tables with the same header.
type table struct {
	header []string
	rows   [][]string
}

// tables returns the tables of data that have a header, as lists and as elements in document order.
// The rows of any other table are left to be found as a group.
func (t *tree) tables() (lists []*list, found []*node) {
	byHeader := map[string]*list{}
	for _, n := range t.nodes {
		if t.xml || n.tag != "table" || len(found) > 0 && found[len(found)-1].holds(n) || !t.holdsData(n) {
			continue
		}
		header, rows, err := n.Records()
		if err != nil || len(header) < 2 || len(rows) == 0 || !hasHeader(n, header, rows) {
			continue
		}
		key := strings.Join(header, "\x00")
		l := byHeader[key]
		if l == nil {
			l = &list{table: &table{header: header}}
			byHeader[key] = l
			lists = append(lists, l)
		}
		l.items = append(l.items, n)
		l.table.rows = append(l.table.rows, rows...)
		found = append(found, n)
		size := float64(min(n.length, maxItemLength*len(rows)) + 10*len(rows)*min(len(header), 6))
		l.score += n.weight * size * 2 * min(1, float64(len(rows))/4)
	}
	sortByScore(lists)
	return lists, found
}

// holdsData tells a table of data from one that lays out the page.
func (t *tree) holdsData(table *node) bool {
	if oneOf(table.attr("role"), "presentation none") {
		return false
	}
	rows := rowsOf(table)
	for _, row := range rows {
		for _, cell := range row.children {
			if cell.length > maxItemLength && cell.length*10 > table.length*6 {
				return false
			}
		}
	}
	return len(rows) >= 2
}

func rowsOf(table *node) []*node {
	var rows []*node
	for _, section := range table.children {
		for _, row := range section.children {
			if row.tag == "tr" && !row.hidden && !section.hidden {
				rows = append(rows, row)
			}
		}
	}
	return rows
}

// hasHeader reports whether the row that records() takes for the header really is one.
func hasHeader(table *node, header []string, body [][]string) bool {
	rows := rowsOf(table)
	i := slices.IndexFunc(rows, func(row *node) bool { return len(row.children) > 1 && row.length > 0 })
	if i < 0 {
		return false
	}
	first := rows[i]
	last := rows[len(rows)-1]
	isBold := func(cell *node) bool {
		return cell.length == 0 || cell.own == 0 && enclosesBold(cell)
	}
	switch {
	case first.parent.tag == "thead",
		all(first.children, func(c *node) bool { return c.tag == "th" || c.length == 0 }):
		return true
	case fraction(first.children, func(c *node) bool { return c.length > 0 }) < 0.5:
		return false
	case isCalledHeader(first) || all(first.children, func(c *node) bool { return c.length == 0 || isCalledHeader(c) }):
		return true
	case first.children[0].tag == "th" || slices.ContainsFunc(header, func(name string) bool { return len(name) > 40 }):
		return false
	case all(first.children, isBold) && !all(last.children, isBold):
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

func isCalledHeader(n *node) bool {
	return slices.ContainsFunc(n.classes, func(c *class) bool {
		return strings.Contains(strings.ToLower(c.name), "head")
	})
}

func enclosesBold(n *node) bool {
	for ; len(n.children) > 0; n = n.children[0] {
		if tag := n.children[0].tag; tag == "b" || tag == "strong" {
			return true
		}
	}
	return false
}

// header returns the row that names the columns of a list which is laid out as a table, or nil.
func (l *list) header() *node {
	if first := l.items[0]; first.position > 1 && isHeaderOf(first.parent.children[first.position-2], l.items) {
		return first.parent.children[first.position-2]
	}
	return nil
}

// isHeaderOf reports whether row is a few plain words over each column of rows, and is marked as a header
// or stands over numbers.
func isHeaderOf(row *node, rows []*node) bool {
	rows = sampleOf(rows, sampleSize)
	if len(row.children) < 2 || row.linked+row.images > 0 || row.length > 25*len(row.children) ||
		hasDigit(row.Text()) ||
		fraction(row.children, func(cell *node) bool { return cell.length > 0 }) < 0.6 ||
		fraction(rows, func(n *node) bool { return len(n.children) == len(row.children) }) < 0.9 {
		return false
	}
	return isCalledHeader(row) && !isCalledHeader(rows[0]) ||
		all(rows, func(n *node) bool { return hasDigit(n.Text()) })
}

// headerRow returns the first row of the table that holds a row, if it is all th cells, or else nil.
func headerRow(row *node) *node {
	if row.tag != "tr" || row.parent == nil || row.parent.parent == nil {
		return nil
	}
	section := firstThat(row.parent.parent.children, func(n *node) bool { return oneOf(n.tag, "thead tbody") })
	if section == nil || len(section.children) == 0 {
		return nil
	}
	if top := section.children[0]; all(top.children, func(cell *node) bool { return cell.tag == "th" }) {
		return top
	}
	return nil
}

// columnsOver returns the same text for the rows of tables that have the same columns.
// It leaves out the first heading, which often names the table.
func columnsOver(row *node) string {
	var names []string
	if header := headerRow(row); header != nil {
		for _, cell := range firstN(header.children, maxColumns)[1:] {
			names = append(names, cell.Text())
		}
	}
	return strings.Join(names, "\x00")
}

// columnName returns the header's word for the column that n is in, or "".
func (l *list) columnName(n *node) string {
	header := l.header()
	if top := headerRow(l.items[0]); header == nil && top != nil && len(top.children) == len(l.items[0].children) {
		header = top
	}
	for ; header != nil && n.parent != nil; n = n.parent {
		if n.parent.group == l.items[0].group && n.position <= len(header.children) {
			return identifier(words(header.children[n.position-1].Text()))
		}
	}
	return ""
}
