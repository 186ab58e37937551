package output

import (
	"bytes"
	"strings"

	"github.com/rivo/uniseg"

	"hawk/internal/value"
)

// maxWidth keeps one huge cell from padding every row to its size. A wider cell sticks out.
const maxWidth = 500

// aligned writes a plain or a Markdown table. Widths depend on every record, so
// it holds them all, and the text printed among them, until the end.
type aligned struct {
	out      *sink
	markdown bool
	columns  columns
	rows     []heldRow
	widths   []int
}

type heldRow struct {
	cells   []cell
	printed []byte // the text that follows the row
}

// A cell is escaped text and the columns that it takes on a screen.
type cell struct {
	text  string
	width int
}

func (f *aligned) print(text []byte) {
	if len(f.rows) == 0 {
		f.out.write(text)
		return
	}
	last := &f.rows[len(f.rows)-1]
	last.printed = append(last.printed, text...)
}

func (f *aligned) emit(t *value.Table) error {
	texts, err := layOut(&f.columns, nil, t, cellText)
	if err == nil && f.columns.started() {
		f.rows = append(f.rows, heldRow{cells: f.measure(texts)})
	}
	return err
}

// measure escapes a row, and widens the columns to hold it.
func (f *aligned) measure(texts []string) []cell {
	escape := escapePlain
	minWidth := 1
	if f.markdown {
		escape = escapeMarkdown
		minWidth = len("---")
	}
	cells := make([]cell, len(texts))
	for i, text := range texts {
		text = escape(text)
		cells[i] = cell{text, uniseg.StringWidth(text)}
		if i == len(f.widths) {
			f.widths = append(f.widths, minWidth)
		}
		if cells[i].width <= maxWidth {
			f.widths[i] = max(f.widths[i], cells[i].width)
		}
	}
	return cells
}

func (f *aligned) end() {
	if len(f.rows) == 0 {
		return
	}
	if f.markdown || !f.columns.lists { // Markdown has no table without a header.
		f.writeRow(f.measure(f.columns.header))
		rule := make([]cell, len(f.widths))
		for i, width := range f.widths {
			rule[i] = cell{strings.Repeat("-", width), width}
		}
		f.writeRow(rule)
	}
	for _, row := range f.rows {
		f.writeRow(row.cells)
		f.out.write(row.printed)
	}
}

func (f *aligned) writeRow(cells []cell) {
	left, right := "", "  "
	if f.markdown {
		left, right = "| ", " "
	}
	var line []byte
	for i, width := range f.widths {
		line = append(line, left...)
		if i < len(cells) {
			line = append(line, cells[i].text...)
			width -= cells[i].width
		}
		for range width {
			line = append(line, ' ')
		}
		line = append(line, right...)
	}
	if f.markdown {
		line = append(line, '|')
	}
	f.out.endLine()
	f.out.write(append(bytes.TrimRight(line, " "), '\n'))
}
