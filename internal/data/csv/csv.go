// Package csv reads separated values as people and spreadsheets save them.
//
// [Parse] splits the first rows at each likely separator, and takes the one under which the most rows are as wide as
// their header. It then passes over any title, and holds every later row to the header: a row that may have been
// misread is an error or a warning. encoding/csv is not used, since it knows no lone CR as a line end, hides the
// empty lines that mark off a title, and allows a bare quote only by also allowing broken ones.
package csv

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"hawk/internal/data/header"
	"hawk/internal/lang/diag"
)

// A Sheet is the content of a CSV file.
type Sheet struct {
	Header   []string   // distinct names
	Rows     [][]string // each as wide as Header
	Warnings []string
}

// Parse reads text. If separator is "", it finds the separator.
func Parse(text, separator string) (Sheet, error) {
	r := reader{text: strings.TrimSuffix(strings.TrimPrefix(text, "\ufeff"), "\x1a"), line: 1}
	declared := r.separatorLine()
	switch {
	case separator != "":
		r.separator = separator
	case declared != "":
		r.separator = declared
	default:
		if err := r.detectSeparator(); err != nil {
			return Sheet{}, err
		}
	}
	rows, err := r.rows(len(text))
	if err != nil || len(rows) == 0 {
		return Sheet{}, err
	}
	titles := countTitles(rows)
	sheet, err := underHeader(rows[titles], rows[titles+1:], r.separator)
	sheet.Warnings = append(sheet.Warnings, doubtsOfHeader(rows, titles)...)
	return sheet, err
}

// CheckSeparator returns an error unless s can separate cells.
func CheckSeparator(s string) error {
	if utf8.RuneCountInString(s) != 1 || strings.ContainsAny(s, "\"\r\n") {
		return diag.Errorf("a separator is one character other than a quote or a line end, not %s", diag.Quote(s))
	}
	return nil
}

// underHeader fits each row of body to the columns of head.
func underHeader(head row, body []row, separator string) (Sheet, error) {
	var sheet Sheet
	var short []int // the lines of the rows that lack cells
	width := head.width()
	for _, r := range body {
		if r.width() > len(head.cells) {
			return Sheet{}, diag.Errorf("line %d of the CSV has %d cells, but its header, on line %d, has %d",
				r.line, r.width(), head.line, len(head.cells)).
				Hintf("a cell that holds %q must be in double quotes", separator)
		}
		if len(r.cells) < head.width() {
			short = append(short, r.line)
		}
		width = max(width, r.width())
	}
	if width*len(body) > maxCells {
		return Sheet{}, diag.Errorf("the CSV has more than the limit of %d cells", maxCells)
	}
	if len(short) > 0 {
		sheet.Warnings = append(sheet.Warnings, fmt.Sprintf(
			`the CSV has %s with fewer cells than its header, the first on line %d; the missing cells are ""`,
			diag.Count(len(short), "row"), short[0]))
	}
	for _, r := range body {
		cells := make([]string, width)
		copy(cells, r.cells)
		if head.isProse() { // The file has a space after each separator.
			for i := range cells {
				cells[i] = strings.TrimLeft(cells[i], " ")
			}
		}
		sheet.Rows = append(sheet.Rows, cells)
	}
	for _, name := range head.cells[:width] {
		sheet.Header = append(sheet.Header, strings.TrimSpace(name))
	}
	header.Complete(sheet.Header)
	return sheet, nil
}

// maxCells keeps a wide header over many short rows from taking all the memory.
const maxCells = 1 << 25
