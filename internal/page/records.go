package page

import (
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/data/header"
)

// Records gives a distinct name for each column of a table, and the rows of data below its header. Rows that are
// empty, hold filters or repeat the header are no data.
func (e Element) Records() (names []string, rows [][]string, err error) {
	return readRecords(e, false, gridRow.text)
}

// RecordCells is like Records, but gives the element of each cell. It is absent where a row has no cell. A row
// that has only icons is data too.
func (e Element) RecordCells() (names []string, rows [][]Element, err error) {
	return readRecords(e, true, func(r gridRow, column int) Element { return e.tree.element(r.at(column).node) })
}

func readRecords[T any](e Element, keepsIcons bool, read func(gridRow, int) T) (names []string, rows [][]T, err error) {
	head, body, err := e.headAndBody(visibleRows, keepsIcons)
	if err != nil {
		return nil, nil, err
	}
	if !namesColumns(head) && e.hasHiddenHeader() {
		hiddenHead, below, err := e.headAndBody(hiddenHeaderToo, keepsIcons)
		if err == nil && namesColumns(hiddenHead) {
			head, body = hiddenHead, below
		}
	}
	width := recordWidth(head, body)
	names = columnNames(head, width)
	var size int64
	for _, name := range names {
		size += int64(len(name))
	}
	if err := checkRepeated("column names", size*int64(len(body))); err != nil {
		return nil, nil, err
	}
	return names, mapSlots(body, width, read), nil
}

func (e Element) headAndBody(shown visibility, keepsIcons bool) (head, body []gridRow, err error) {
	g, err := e.grid(shown)
	if err != nil {
		return nil, nil, err
	}
	t := e.tree
	if keepsIcons {
		markIcons(g.rows)
	}
	if !e.hasBody() {
		t.endHead(g.rows)
	}
	rows := slices.DeleteFunc(g.rows, func(r gridRow) bool { return r.isEmpty() && !r.inHead })
	head, body = splitHeader(withoutCopies(t.withoutFilters(rows)))
	if t.startsWithFilter(body) {
		body = body[1:] // It stands below a header of <td> cells.
	}
	t.dropFieldText(head)
	return head, slices.DeleteFunc(body, headingsOf(head).isRepeatedBy), nil
}

// markIcons gives a text to the cells of data that have an icon or a link, in the rows that would be empty otherwise.
// Those above the first text are a logo or the like, and one that spans its row is a divider.
func markIcons(rows []gridRow) {
	isIcon := func(n *html.Node) bool {
		return slices.Contains([]atom.Atom{atom.Img, atom.Svg, atom.A, atom.Input, atom.Button}, n.DataAtom) ||
			!isCell(n) && n.DataAtom != atom.Hr && nodeAttr(n, "class")+nodeAttr(n, "title") != ""
	}
	for _, row := range rows[leading(rows, func(r gridRow) bool { return r.isEmpty() && !r.inHead }):] {
		if !row.isEmpty() || row.inHead || row.isBanner() && row.hasSpans() {
			continue
		}
		for i, c := range row.cells {
			if !c.header && holds(c.node, isIcon) {
				row.cells[i].text = "\uFFFC" // Unicode's stand-in for an object
			}
		}
	}
}

// namesColumns reports whether head is marked up as a header, and is more than a title.
func namesColumns(head []gridRow) bool {
	return slices.ContainsFunc(head, func(r gridRow) bool {
		return (r.inHead || r.isHeader()) && !r.isEmpty() && !(r.isBanner() && r.hasSpans())
	})
}

// splitHeader parts the rows that name the columns from those below, and drops titles above them.
func splitHeader(rows []gridRow) (head, body []gridRow) {
	if n := leading(rows, func(r gridRow) bool { return r.inHead }); n > 0 {
		head = slices.DeleteFunc(rows[:n], gridRow.isEmpty)
		body = rows[n:]
		if len(body) > 0 && body[0].isHeader() && !body[0].isBanner() && leading(head, gridRow.isBanner) == len(head) {
			return splitHeader(body) // the <thead> holds at most a title
		}
		return head[countTitles(head):], body
	}
	// A lone <th> over plain rows is the only header there is, so it is not dropped as a title.
	if titles := countTitles(rows); titles > 0 && (rows[titles].isHeader() || !rows[0].isHeader()) {
		rows = rows[titles:]
	}
	if len(rows) == 0 {
		return nil, nil
	}
	n := 1
	if rows[0].isHeader() {
		n += leading(rows[1:], func(r gridRow) bool { return r.isHeader() && !r.isBanner() })
		if n == len(rows) && !rows[0].hasSpans() {
			n = 1 // Every cell is a <th>, only to look bold, so the first row alone is the header.
		}
	}
	return rows[:n], rows[n:]
}

// countTitles counts the rows of one cell that stand above the first row of several. They must
// span columns, unless there is just one and a row of <th> follows.
func countTitles(rows []gridRow) int {
	n := leading(rows, gridRow.isBanner)
	if n < len(rows) && (leading(rows, gridRow.hasSpans) >= n || n == 1 && rows[n].isHeader()) {
		return n
	}
	return 0
}

func leading(rows []gridRow, test func(gridRow) bool) int {
	n := 0
	for n < len(rows) && test(rows[n]) {
		n++
	}
	return n
}

func (r gridRow) isEmpty() bool {
	hasText := func(c *gridCell) bool { return c != nil && c.text != "" }
	return len(r.cells) == 0 || !slices.ContainsFunc(r.slots, hasText)
}

// isBanner reports whether one cell has the row to itself.
func (r gridRow) isBanner() bool {
	isOther := func(c *gridCell) bool { return c != nil && c != &r.cells[0] }
	return len(r.cells) == 1 && !slices.ContainsFunc(r.slots, isOther)
}

// isHeader reports whether the row is of <th> cells. An empty <td> may fill the corner.
func (r gridRow) isHeader() bool {
	for i, c := range r.cells {
		if !c.header && (c.text != "" || i > 0 && r.cells[i-1].header && !r.namesSeveral()) {
			return false
		}
	}
	return len(r.cells) > 0
}

// namesSeveral tells a header with a blank over some column from a labelled row with no values.
func (r gridRow) namesSeveral() bool {
	return len(r.cells) > 1 && r.cells[1].header
}

func (r gridRow) hasSpans() bool {
	return slices.ContainsFunc(r.cells, func(c gridCell) bool { return c.colspan > 1 })
}

// recordWidth leaves out the columns at the right that only a generous colspan in the body reaches.
func recordWidth(head, body []gridRow) int {
	width := 0
	for _, row := range head {
		for _, c := range row.cells {
			width = max(width, c.column+c.colspan)
		}
	}
	for _, row := range body {
		for _, c := range row.cells {
			width = max(width, c.column+1)
		}
	}
	return width
}

func columnNames(head []gridRow, width int) []string {
	if width == 0 {
		return nil
	}
	names := make([]string, width)
	for x := range names {
		var parts []string
		for _, row := range head {
			if text := row.text(x); text != "" {
				parts = append(parts, text)
			}
		}
		names[x] = strings.Join(slices.Compact(parts), " ")
	}
	header.Complete(names)
	return names
}
