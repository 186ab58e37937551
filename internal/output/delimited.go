package output

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"

	"hawk/internal/value"
)

// delimited writes CSV or TSV.
type delimited struct {
	out      *sink
	rawCells bool
	guarded  func(cell string)
	writeRow func(cells []string)
	columns  columns
	cells    []string
}

func (f *delimited) print(text []byte) { f.out.write(text) }
func (f *delimited) end()              {}

func (f *delimited) emit(t *value.Table) error {
	hadHeader := f.columns.header != nil
	cells, err := layOut(&f.columns, f.cells, t, cellText)
	if err != nil || !f.columns.started() {
		return err
	}
	if !hadHeader && f.columns.header != nil {
		f.writeGuarded(slices.Clone(f.columns.header))
	}
	f.writeGuarded(cells)
	f.cells = cells
	return nil
}

func (f *delimited) writeGuarded(cells []string) {
	for i, cell := range cells {
		if !f.rawCells && isFormula(cell) {
			f.guarded(cell)
			cells[i] = "'" + cell
		}
	}
	f.writeRow(cells)
}

// isFormula reports whether a spreadsheet might run cell.
func isFormula(cell string) bool {
	if cell == "" || cell == "-" {
		return false
	}
	switch cell[0] {
	case '=', '@', '\t', '\r':
		return true
	case '+', '-':
		return !isNumber(cell[1:])
	}
	return false
}

// isNumber reports whether s is digits, with any points and commas, and then
// at most an exponent or a percent sign.
func isNumber(s string) bool {
	rest := strings.TrimLeft(s, "0123456789.,")
	if strings.Trim(s[:len(s)-len(rest)], ".,") == "" {
		return false
	}
	if rest == "" || rest == "%" {
		return true
	}
	_, err := strconv.Atoi(rest[1:])
	return (rest[0] == 'e' || rest[0] == 'E') && err == nil
}

func csvRows(out *sink) func(cells []string) {
	var line bytes.Buffer
	w := csv.NewWriter(&line)
	return func(cells []string) {
		line.Reset()
		if len(cells) == 1 && cells[0] == "" {
			line.WriteString(`""`) // Readers would skip an empty line.
		}
		_ = w.Write(cells) // A bytes.Buffer does not fail.
		w.Flush()
		out.write(line.Bytes())
	}
}

func tsvRows(out *sink) func(cells []string) {
	escaper := strings.NewReplacer("\t", `\t`, "\n", `\n`, "\r", `\r`, `\`, `\\`)
	var line []byte
	return func(cells []string) {
		line = line[:0]
		for i, cell := range cells {
			if i > 0 {
				line = append(line, '\t')
			}
			line = append(line, escaper.Replace(cell)...)
		}
		line = append(line, '\n')
		out.write(line)
	}
}
