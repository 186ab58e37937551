package outline

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A table is what records() makes of one or more tables with the same header.
type table struct {
	header []string
	rows   [][]string
}

// tables returns the tables of data that have a header, as lists and as elements in document order.
// The rows of any other table are left to be found as a group.
func (s *survey) tables() (lists []*list, all []*node) {
	byHeader := map[string]*list{}
	for _, n := range s.nodes {
		if s.xml || n.tag != "table" || len(all) > 0 && all[len(all)-1].holds(n) || !s.holdsData(n) {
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
			byHeader[key], lists = l, append(lists, l)
		}
		l.items, l.table.rows, all = append(l.items, n), append(l.table.rows, rows...), append(all, n)
		size := float64(min(n.length, fullItem*len(rows)) + 10*len(rows)*min(len(header), 6))
		l.score += n.weight * size * 2 * min(1, float64(len(rows))/4)
	}
	for _, l := range lists {
		if isCalendar(l.table) {
			l.score *= furniture
		}
	}
	sortByScore(lists)
	return lists, all
}

func isCalendar(t *table) bool {
	return len(t.header) == 7 && len(t.rows) <= 6 && share(t.rows, func(row []string) bool { return len(strings.Join(row, "")) <= 14 }) > 0.7
}

// holdsData tells a table of data from one that lays out the page.
func (s *survey) holdsData(table *node) bool {
	if oneOf(table.attr("role"), "presentation none") {
		return false
	}
	rows := rowsOf(table)
	for _, row := range rows {
		for _, cell := range row.kids {
			if cell.length > fullItem && cell.length*10 > table.length*6 {
				return false
			}
		}
	}
	return len(rows) >= 2
}

func rowsOf(table *node) []*node {
	var rows []*node
	for _, section := range table.kids {
		for _, row := range section.kids {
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
	i := slices.IndexFunc(rows, func(row *node) bool { return len(row.kids) > 1 && row.length > 0 })
	if i < 0 {
		return false
	}
	first, last := rows[i], rows[len(rows)-1]
	isBold := func(cell *node) bool {
		return cell.length == 0 || cell.own == 0 && enclosesBold(cell)
	}
	switch {
	case first.parent.tag == "thead" || share(first.kids, func(c *node) bool { return c.tag == "th" || c.length == 0 }) == 1:
		return true
	case first.kids[0].tag == "th" || slices.ContainsFunc(header, func(name string) bool { return len(name) > 40 }):
		return false
	case share(first.kids, isBold) == 1 && share(last.kids, isBold) < 1:
		return true
	}
	// Words over a column of numbers.
	hasDigit := func(text string) bool { return strings.ContainsFunc(text, unicode.IsDigit) }
	for x := range header {
		if share(body, func(row []string) bool { return hasDigit(row[x]) }) >= 0.9 {
			return !slices.ContainsFunc(header, hasDigit) && first.linked == 0
		}
	}
	return false
}

func enclosesBold(n *node) bool {
	for ; len(n.kids) > 0; n = n.kids[0] {
		if tag := n.kids[0].tag; tag == "b" || tag == "strong" {
			return true
		}
	}
	return false
}

// linkedRows returns the tables' rows as a list, if each has a link, which records() would lose.
// It returns nil if there are no such links, or if spans keep a cell's place from telling its column.
func (s *survey) linkedRows(tables *list) *list {
	header := tables.table.header
	l := &list{}
	for _, t := range tables.items {
		for _, row := range rowsOf(t) {
			if row.parent.tag != "tbody" || !slices.ContainsFunc(row.kids, func(c *node) bool { return c.tag == "td" }) {
				continue
			}
			if len(row.kids) != len(header) || slices.ContainsFunc(row.kids, func(c *node) bool {
				return c.hidden || c.attr("rowspan") > "1" || c.attr("colspan") > "1"
			}) {
				return nil
			}
			l.items = append(l.items, row)
		}
	}
	if len(l.items) != len(tables.table.rows) || len(header) > maxFields {
		return nil
	}
	var link *field
	sample, longest := spread(l.items, sampleSize), -1
	for x, name := range header {
		cells, links := &field{name: name}, &field{name: "link", reading: asURL, attr: "href"}
		for _, row := range sample {
			cell, anchor, href := row.kids[x], (*node)(nil), ""
			inside := s.below(cell, 20)
			if i := slices.IndexFunc(inside, func(n *node) bool { return n.tag == "a" && leadsAway(n) }); i >= 0 {
				anchor, href = inside[i], inside[i].attr("href")
			}
			cells.nodes, cells.values = append(cells.nodes, cell), append(cells.values, cell.Text())
			links.nodes, links.values = append(links.nodes, anchor), append(links.values, href)
		}
		if length := totalLength(present(links.nodes)); variety(links) >= 0.75 && (link == nil || length > 2*longest) {
			link, longest = links, length
			link.selector = "> :nth-child(" + strconv.Itoa(x+1) + ") a"
		}
		if cells.selector = "> :nth-child(" + strconv.Itoa(x+1) + ")"; cells.coverage() > 0 || !strings.HasPrefix(name, "column_") {
			l.fields = append(l.fields, cells)
		}
	}
	if link == nil {
		return nil
	}
	l.fields = numbered(append(l.fields, link))
	if l.selector, _ = s.selectorFor(l.items, func(*node) bool { return false }); l.selector == "" {
		return nil
	}
	return l
}
