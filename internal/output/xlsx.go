package output

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"hawk/internal/data/json"
	"hawk/internal/lang/diag"
	"hawk/internal/value"
)

// These are Excel's limits.
const (
	maxSheetRows    = 1 << 20
	maxSheetColumns = 1 << 14
	maxCellLength   = 1<<15 - 1 // UTF-16 code units
	maxCellDigits   = 15
)

// A column is as wide as its longest cell, within these bounds, in characters.
const (
	minColumnWidth = 8
	maxColumnWidth = 60
)

// workbook writes an Office Open XML workbook of one sheet. The header
// and the widths come first in it, so the rows wait in a spool until the end.
type workbook struct {
	out     *sink
	aside   *sink // takes printed text, which would break the file
	columns columns
	widths  []int
	rows    spool
	count   int // of the records in rows
	cells   []sheetCell
	line    []byte
}

// A sheetCell is a value as a sheet holds it. The zero value is an empty cell.
type sheetCell struct {
	kind cellKind
	text string
}

type cellKind uint8

const (
	emptyCell cellKind = iota
	numberCell
	longNumberCell // a whole number that Excel would show with an exponent
	booleanCell
	textCell
	headerCell
)

func newWorkbook(out *sink, o Options) *workbook {
	return &workbook{
		out:     out,
		aside:   &sink{w: o.Stderr, terminal: true},
		columns: columns{widens: true, limit: maxSheetColumns},
	}
}

func (f *workbook) print(text []byte) {
	f.aside.write(text)
	f.aside.flush()
}

// lastRow returns the number of the last row that is filled, or 0.
func (f *workbook) lastRow() int {
	if f.columns.header != nil {
		return f.count + 1
	}
	return f.count
}

func (f *workbook) emit(t *value.Table) error {
	if f.lastRow() == maxSheetRows {
		return diag.Errorf("a sheet holds at most %d rows, and this one is full", maxSheetRows).Hintf(noLimitHint)
	}
	for k := range t.All() {
		if err := checkCellLength(k.String()); err != nil {
			return err
		}
	}
	cells, err := layOut(&f.columns, f.cells, t, newSheetCell)
	if err != nil || !f.columns.started() {
		return err
	}
	f.cells = cells
	if err := f.rows.add(f.rowXML(f.lastRow()+1, cells)); err != nil {
		return err
	}
	f.count++
	return nil
}

func newSheetCell(v value.Value) (sheetCell, error) {
	switch v.Kind() {
	case value.KindNull:
		return sheetCell{}, nil
	case value.KindInt:
		return sheetCell{numberCell, v.String()}, nil
	case value.KindBool:
		return sheetCell{booleanCell, strconv.Itoa(int(v.Int()))}, nil
	case value.KindDouble:
		if cell, ok := sheetNumber(v); ok {
			return cell, nil
		}
	}
	text, err := cellText(v)
	if err != nil {
		return sheetCell{}, err
	}
	return sheetCell{textCell, text}, checkCellLength(text)
}

// sheetNumber returns the cell for a double. It reports false for a number from JSON that only text can hold.
func sheetNumber(v value.Value) (sheetCell, bool) {
	number := v.Double()
	text := string(json.AppendDouble(nil, value.Double(number)))
	size := math.Abs(number)
	switch {
	case isLongInteger(v) && len(strings.TrimPrefix(v.Spelling(), "-")) > maxCellDigits:
		return sheetCell{}, false
	case math.IsNaN(number) || math.IsInf(number, 0):
		return sheetCell{}, v.Spelling() == ""
	case 1e11 <= size && size < 1e15 && number == math.Trunc(number):
		return sheetCell{longNumberCell, text}, true
	}
	return sheetCell{numberCell, text}, true
}

func checkCellLength(text string) error {
	if len(text) <= maxCellLength {
		return nil
	}
	length := 0
	for _, r := range text {
		length += utf16.RuneLen(r)
	}
	if length > maxCellLength {
		return diag.Errorf("a cell of a sheet holds at most %d characters, and %s has %d",
			maxCellLength, diag.Quote(text), length).Hintf("shorten it with substr; " + noLimitHint)
	}
	return nil
}

// rowXML returns the markup of a row, which is good until the next call. It widens the columns to hold the cells.
func (f *workbook) rowXML(number int, cells []sheetCell) []byte {
	row := strconv.Itoa(number)
	b := append(append(append(f.line[:0], `<row r="`...), row...), `">`...)
	for i, cell := range cells {
		if i == len(f.widths) {
			f.widths = append(f.widths, minColumnWidth)
		}
		f.widths[i] = max(f.widths[i], min(len(cell.text), maxColumnWidth))
		if cell.kind != emptyCell {
			b = append(appendColumnName(append(b, `<c r="`...), i), row...)
			b = cell.appendRest(append(b, '"'))
		}
	}
	f.line = append(b, "</row>\n"...)
	return f.line
}

// appendColumnName appends the letters of the column at index: A to Z, then AA, and so on.
func appendColumnName(b []byte, index int) []byte {
	if index >= 26 {
		b = appendColumnName(b, index/26-1)
	}
	return append(b, byte('A'+index%26))
}

// appendRest appends what follows the reference in the markup of c. The styles are those of [fixedParts].
func (c sheetCell) appendRest(b []byte) []byte {
	switch c.kind {
	case textCell:
		return append(appendInlineString(append(b, ` s="1" t="inlineStr">`...), c.text), "</c>"...)
	case headerCell:
		return append(appendInlineString(append(b, ` s="2" t="inlineStr">`...), c.text), "</c>"...)
	case longNumberCell:
		b = append(b, ` s="3"`...)
	case booleanCell:
		b = append(b, ` t="b"`...)
	}
	return append(append(append(b, "><v>"...), c.text...), "</v></c>"...)
}

// appendInlineString appends text as the content of a cell.
//
// A sheet writes a character that XML lacks as _xHHHH_, so text that already looks so needs care. It is split into
// runs after each such underscore. That reads back in every program, while only some undo the escape _x005F_.
func appendInlineString(b []byte, text string) []byte {
	const start = `<t xml:space="preserve">`
	if indexEscapeLike(text) < 0 {
		return append(appendXMLText(append(b, "<is>"+start...), text), "</t></is>"...)
	}
	b = append(b, "<is>"...)
	for text != "" {
		end := len(text)
		if at := indexEscapeLike(text); at >= 0 {
			end = at + len("_")
		}
		b = append(appendXMLText(append(b, "<r>"+start...), text[:end]), "</t></r>"...)
		text = text[end:]
	}
	return append(b, "</is>"...)
}

// indexEscapeLike returns the offset of the first "_x" that four hexadecimal digits follow, or -1.
func indexEscapeLike(text string) int {
	for at := 0; at+len("_x0000") <= len(text); at++ {
		if text[at] == '_' && text[at+1] == 'x' && strings.Trim(text[at+2:at+6], "0123456789abcdefABCDEF") == "" {
			return at
		}
	}
	return -1
}

func appendXMLText(b []byte, text string) []byte {
	for _, r := range text {
		switch {
		case r == '<' || r == '>' || r == '&' || r == '\r':
			b = fmt.Appendf(b, "&#%d;", r)
		case r < ' ' && r != '\n' && r != '\t', r == 0xfffe, r == 0xffff:
			b = fmt.Appendf(b, "_x%04X_", r)
		default:
			b = utf8.AppendRune(b, r)
		}
	}
	return b
}
