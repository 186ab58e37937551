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
	return len(t.header) == 7 && len(t.rows) <= 6 &&
		share(t.rows, func(row []string) bool { return len(strings.Join(row, "")) <= 14 }) > 0.7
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
	case share(first.kids, func(c *node) bool { return c.length > 0 }) < 0.5:
		return false
	case isCalledHeader(first) || share(first.kids, func(c *node) bool { return c.length == 0 || isCalledHeader(c) }) == 1:
		return true
	case first.kids[0].tag == "th" || slices.ContainsFunc(header, func(name string) bool { return len(name) > 40 }):
		return false
	case share(first.kids, isBold) == 1 && share(last.kids, isBold) < 1:
		return true
	case share(header, isColumnWord) >= 0.5 && first.linked == 0 && share(body, func(row []string) bool { return isColumnWord(row[0]) }) == 0:
		return true
	}
	// Words over a column of numbers.
	for x := range header {
		if share(body, func(row []string) bool { return hasDigit(row[x]) }) >= 0.9 {
			return !slices.ContainsFunc(header, hasDigit) && first.linked == 0
		}
	}
	return false
}

func isColumnWord(text string) bool {
	return len(words(text)) <= 2 && roleOfName(text) != "" ||
		oneOf(strings.ToLower(text), "id item product type country capital city state region role department team code notes")
}

func isCalledHeader(n *node) bool {
	return slices.ContainsFunc(n.classes, func(c *class) bool { return strings.Contains(strings.ToLower(c.name), "head") })
}

func enclosesBold(n *node) bool {
	for ; len(n.kids) > 0; n = n.kids[0] {
		if tag := n.kids[0].tag; tag == "b" || tag == "strong" {
			return true
		}
	}
	return false
}

// byRows returns the tables' rows as a list, if they have links or icons, which records() would lose.
// It returns nil if they have none, or if spans keep a cell's place from telling its column.
func (s *survey) byRows(tables *list) *list {
	header := tables.table.header
	l := &list{items: plainRows(tables)}
	if l.items == nil || len(header) > 2*maxFields {
		return nil
	}
	var link *field
	sample, longest, icons := spread(l.items, sampleSize), 0, false
	for x, name := range header {
		cells := make([]*node, len(sample))
		for i, row := range sample {
			cells[i] = row.kids[x]
		}
		place := "> :nth-child(" + strconv.Itoa(x+1) + ")"
		links := s.attributeIn(cells, place, "a", "href")
		if length := totalLength(present(links.nodes)); variety(links) >= 0.75 && (link == nil || length > 2*longest) {
			link, longest = links, length
		}
		f := &field{selector: place}
		if totalLength(cells) == 0 {
			if name == "column_"+strconv.Itoa(x+1) {
				continue
			} else if alt := s.attributeIn(cells, place, "img", "alt"); alt.coverage() > 0 {
				f, icons = alt, true
			} else if src := s.attributeIn(cells, place, "img", "src"); src.coverage() > 0 {
				f, icons = src, true
			}
		}
		f.name, l.fields = name, append(l.fields, f)
	}
	if link != nil {
		link.name, l.fields = "link", append(l.fields, link)
	} else if !icons {
		return nil
	}
	l.fields = numbered(l.fields)
	if l.selector, _ = s.selectorFor(l.items, noOthers); l.selector == "" {
		return nil
	}
	return l
}

// plainRows returns the rows that records() gives, or nil unless each has just one cell for each column.
func plainRows(tables *list) []*node {
	var rows []*node
	for _, t := range tables.items {
		all := slices.DeleteFunc(rowsOf(t), func(row *node) bool { return row.length == 0 })
		_, body, _ := t.Records() // it has been read once without an error
		rows = append(rows, all[max(0, len(all)-len(body)):]...)
	}
	for _, row := range rows {
		if len(row.kids) != len(tables.table.header) || row.parent.tag != "tbody" || slices.ContainsFunc(row.kids, func(c *node) bool {
			return c.hidden || c.attr("rowspan") > "1" || c.attr("rowspan") == "0" || c.attr("colspan") > "1"
		}) {
			return nil
		}
	}
	return rows
}

// attributeIn returns the field for an attribute of the first element with some tag in each cell.
func (s *survey) attributeIn(cells []*node, place, tag, attr string) *field {
	f := &field{reading: asURL, attr: attr, selector: place + " " + tag}
	f.nodes, f.values = make([]*node, len(cells)), make([]string, len(cells))
	if attr == "alt" {
		f.reading = asAttr
	}
	for i, cell := range cells {
		inside := s.below(cell, 20)
		at := slices.IndexFunc(inside, func(n *node) bool { return n.tag == tag })
		if at >= 0 && (tag != "a" || leadsAway(inside[at])) {
			f.nodes[i], f.values[i] = inside[at], inside[at].attr(attr)
		}
	}
	return f
}

// header returns the row that names the columns of a list which is laid out as a table, or nil.
func (l *list) header() *node {
	if first := l.items[0]; first.place > 1 && isHeaderOf(first.parent.kids[first.place-2], l.items) {
		return first.parent.kids[first.place-2]
	}
	return nil
}

// isHeaderOf reports whether row is a few plain words over each column of rows, and is marked as a header
// or stands over numbers.
func isHeaderOf(row *node, rows []*node) bool {
	rows = spread(rows, sampleSize)
	if len(row.kids) < 2 || row.linked+row.pictures > 0 || row.length > 25*len(row.kids) || hasDigit(row.Text()) ||
		share(row.kids, func(cell *node) bool { return cell.length > 0 }) < 0.6 ||
		share(rows, func(n *node) bool { return len(n.kids) == len(row.kids) }) < 0.9 {
		return false
	}
	return isCalledHeader(row) && !isCalledHeader(rows[0]) || share(rows, func(n *node) bool { return hasDigit(n.Text()) }) == 1
}

func hasDigit(text string) bool { return strings.ContainsFunc(text, unicode.IsDigit) }

// columnName returns the header's word for the column that n is in, or "".
func (l *list) columnName(n *node) string {
	header := l.header()
	for ; header != nil && n.parent != nil; n = n.parent {
		if n.parent.group == l.items[0].group && n.place <= len(header.kids) {
			return identifier(words(header.kids[n.place-1].Text()))
		}
	}
	return ""
}
