package outline

import (
	"slices"
	"strconv"
)

// byRows returns the tables' rows as a list, if they have links, icons or several fields in a cell, which records()
// would lose. It returns nil if they have none, or if spans keep a cell's position from giving its column.
func (t *tree) byRows(tables *list) *list {
	header := tables.table.header
	l := &list{items: plainRows(tables)}
	if l.items == nil || len(header) > maxColumns {
		return nil
	}
	sample := sampleOf(l.items, sampleSize)
	var link *field
	longest := 0
	for x, name := range header {
		place := "> :nth-child(" + strconv.Itoa(x+1) + ")"
		links := t.fieldAt(sample, place+" a", asURL, "href")
		length := totalLength(nonNil(links.nodes))
		if variety(links) >= 0.75 && linksToPage(links.first()) && (link == nil || length > 2*longest) {
			link = links
			longest = length
		}
		cell := t.fieldAt(sample, place, asText, "")
		cell.name = name
		if cell.coverage() > 0 {
			l.fields = append(l.fields, t.splitCell(l, sample, cell)...)
		} else if name != "column_"+strconv.Itoa(x+1) {
			l.fields = append(l.fields, t.iconOrCell(sample, cell))
		}
	}
	if link != nil {
		link.name = "link"
		l.fields = append(l.fields, link)
	}
	if all(l.fields, func(f *field) bool { return f.reading == asText && f.isCell() }) {
		return nil
	}
	l.fields = numbered(l.fields)
	l.selector, _ = t.selectorFor(l.items, allowNone)
	if l.selector == "" {
		return nil
	}
	return l
}

func (f *field) isCell() bool { return f.coverage() == 0 || oneOf(f.first().tag, "td th") }

// fieldAt returns the field that a selector finds in each of the items.
func (t *tree) fieldAt(items []*node, selector string, how reading, attr string) *field {
	f := &field{selector: selector, reading: how, attr: attr}
	f.fill(t.column(items, selector))
	return f
}

// iconOrCell returns the field for the images in a column that has no text, or the column if it has none.
func (t *tree) iconOrCell(rows []*node, cell *field) *field {
	for _, f := range []*field{
		t.fieldAt(rows, cell.selector+" img", asAttr, "alt"),
		t.fieldAt(rows, cell.selector+" img", asURL, "src"),
	} {
		if f.coverage() > 0 {
			f.name = cell.name
			return f
		}
	}
	return cell
}

// splitCell returns the fields within a column, such as a topic and its author, or else the column as one field.
// The first part takes the column's name.
func (t *tree) splitCell(l *list, rows []*node, cell *field) []*field {
	search := &fieldSearch{tree: t, item: rows[0]}
	search.visit(cell.nodes, true)
	parts := filter(search.found, func(f *field) bool {
		isMenu := f.first().weight == boilerplateWeight && rows[0].weight > boilerplateWeight
		return f.attr == "" && !f.isConstant() && !isMenu
	})
	// The links and marks within a line of text are no fields, unless the page has named them.
	isSetApart := func(f *field) bool {
		return f.reading != asOwnText && enclosing(f.first(), func(n *node) bool {
			return !oneOf(n.tag, "td th tr tbody table sup") && (!n.IsInline() || endsLine(n) || len(namesOf(n)) > 0)
		})
	}
	main := slices.IndexFunc(parts, func(f *field) bool { return f.coverage() >= 0.8 })
	// One part will do if it is a title, which the marks and page links after it would only spoil.
	if main < 0 || parts[main].repeats(cell) || !slices.ContainsFunc(parts, isSetApart) ||
		len(parts) == 1 && roleOfNode(parts[0].first()) != "title" {
		return []*field{cell}
	}
	for i, f := range parts {
		f.selector = t.fieldSelector(l, rows, f)
		f.name = cell.name
		if name := textName(f, l); i != main && name != "" {
			f.name += " " + name
		}
	}
	first := parts[main]
	return mostUseful(slices.Insert(slices.Delete(parts, main, main+1), 0, first), maxCellFields)
}

// plainRows returns the rows that records() gives, or nil unless each has just one cell for each column.
func plainRows(tables *list) []*node {
	var rows []*node
	for _, table := range tables.items {
		filled := filter(rowsOf(table), func(row *node) bool { return row.length > 0 })
		_, body, _ := table.Records() // It has been read once without an error.
		rows = append(rows, filled[max(0, len(filled)-len(body)):]...)
	}
	for _, row := range rows {
		if len(row.children) != len(tables.table.header) || row.parent.tag != "tbody" ||
			slices.ContainsFunc(row.children, shiftsColumns) {
			return nil
		}
	}
	return rows
}

// shiftsColumns reports whether the cells after this one are not in the columns that their positions suggest.
func shiftsColumns(cell *node) bool {
	return cell.hidden || cell.attr("rowspan") > "1" || cell.attr("rowspan") == "0" || cell.attr("colspan") > "1"
}
