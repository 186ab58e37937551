package csv

import (
	"strings"

	"hawk/internal/lang/diag"
	"hawk/internal/text/ascii"
)

// A reader splits text into rows. A copy of one reads on from the same place.
type reader struct {
	text      string // what is left
	line      int
	separator string // "" if each row is one cell
}

// A row has at least one cell that is not blank.
type row struct {
	cells    []string
	line     int
	afterGap bool // an empty row comes before it
}

// width counts the cells up to the last that is not blank.
func (r row) width() int {
	n := len(r.cells)
	for n > 0 && strings.TrimSpace(r.cells[n-1]) == "" {
		n--
	}
	return n
}

// separatorLine steps over Excel's first line, such as "sep=;", and returns its separator. Without one it returns "".
func (r *reader) separatorLine() string {
	end := strings.IndexAny(r.text, "\r\n")
	line := strings.Trim(r.text[:max(end, 0)], `"`)
	if !ascii.HasPrefixFold(line, "sep=") || CheckSeparator(line[len("sep="):]) != nil {
		return ""
	}
	r.text = r.text[end:]
	r.endLine()
	return line[len("sep="):]
}

// rows reads at most limit rows, and leaves out the empty ones. With an error it returns those before it.
func (r *reader) rows(limit int) ([]row, error) {
	var rows []row
	afterGap := false
	for r.text != "" && len(rows) < limit {
		next := row{line: r.line, afterGap: afterGap}
		for more := true; more; more = r.takeSeparator() {
			cell, err := r.cell()
			if err != nil {
				return rows, err
			}
			next.cells = append(next.cells, cell)
		}
		r.endLine()
		afterGap = next.width() == 0
		if !afterGap {
			rows = append(rows, next)
		}
	}
	return rows, nil
}

func (r *reader) takeSeparator() bool {
	rest, ok := strings.CutPrefix(r.text, r.separator)
	r.text = rest
	return ok && r.separator != ""
}

func (r *reader) endLine() {
	r.text = strings.TrimPrefix(r.text, "\r")
	r.text = strings.TrimPrefix(r.text, "\n")
	r.line++
}

// endsCell reports whether a cell ends where s starts.
func (r *reader) endsCell(s string) bool {
	return s == "" || s[0] == '\n' || s[0] == '\r' || r.separator != "" && strings.HasPrefix(s, r.separator)
}

// skipPadding returns s without the spaces that may stand around a quoted cell.
func (r *reader) skipPadding(s string) string {
	if r.separator == " " {
		return s
	}
	return strings.TrimLeft(s, " ")
}

// cell reads up to the next separator or line end. A quote means something only at the start of a cell.
func (r *reader) cell() (string, error) {
	if body, ok := strings.CutPrefix(r.skipPadding(r.text), `"`); ok {
		cell, err := r.quotedCell(body)
		if err == nil || r.separator != "\t" { // Many writers of TSV quote nothing, so there the quote is text.
			return cell, err
		}
	}
	end := 0
	for !r.endsCell(r.text[end:]) {
		end++
	}
	cell := r.text[:end]
	r.text = r.text[end:]
	return cell, nil
}

// quotedCell reads the cell whose opening quote comes before body. After an error, r has not moved.
func (r *reader) quotedCell(body string) (string, error) {
	const hint = `within a quoted cell, a quote is written twice: "a 5"" nail"`
	rest := body
	for {
		_, after, closed := strings.Cut(rest, `"`)
		if !closed {
			return "", diag.Errorf("the quote on line %d of the CSV is never closed", r.line).Hintf(hint)
		}
		var doubled bool
		rest, doubled = strings.CutPrefix(after, `"`)
		if !doubled {
			break
		}
	}
	cell := body[:len(body)-len(rest)-len(`"`)]
	rest = r.skipPadding(rest)
	if !r.endsCell(rest) {
		return "", diag.Errorf("on line %d of the CSV, text follows the quoted cell %s", r.line, diag.Quote(cell)).
			Hintf(hint)
	}
	r.text = rest
	r.line += strings.Count(cell, "\n") + strings.Count(cell, "\r") - strings.Count(cell, "\r\n")
	return strings.ReplaceAll(cell, `""`, `"`), nil
}
