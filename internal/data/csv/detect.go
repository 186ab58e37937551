package csv

import (
	"slices"
	"strings"

	"hawk/internal/lang/diag"
)

// sampleSize is how many rows decide the separator and the header.
const sampleSize = 100

// detectSeparator sets the separator under which the most rows fit their header. It leaves none for a single column.
func (r *reader) detectSeparator() error {
	bestFit := 0
	rival := ""
	for _, separator := range [...]string{"\t", ";", "|", ","} {
		trial := *r
		trial.separator = separator
		rows, _ := trial.rows(sampleSize) // A bad quote only ends the sample. It is reported if this separator wins.
		fit := scoreFit(rows)
		switch {
		case fit > bestFit:
			bestFit = fit
			r.separator = separator
			rival = ""
		case fit == bestFit && fit > 0 && r.separator != "\t" && !rows[countTitles(rows)].isProse():
			rival = separator
		}
	}
	if rival != "" {
		return diag.Errorf("both %q and %q could be the separator of this CSV", r.separator, rival).
			Hintf("name it, as in parse_csv(s, %q)", rival)
	}
	return nil
}

// scoreFit counts the header and the rows that have its number of cells.
// It returns 0 if rows are more likely a single column, some of whose cells hold the separator.
func scoreFit(rows []row) int {
	titles := countTitles(rows)
	if len(rows) == 0 || len(rows[titles].cells) == 1 {
		return 0
	}
	head := rows[titles]
	body := rows[titles+1:]
	fitting := 0
	split := 0
	for _, r := range body {
		if head.width() <= len(r.cells) && r.width() <= len(head.cells) {
			fitting++
		}
		if len(r.cells) > 1 {
			split++
		}
	}
	underLoneCell := titles > 0 && !head.afterGap && len(rows[titles-1].cells) == 1
	if underLoneCell && (2*split <= len(body) || head.isProse() || head.countNumbers() == head.width()) {
		return 0
	}
	if titles == 0 && fitting == len(body) && fitting > 0 {
		return sampleSize + fitting // A reading that explains every row beats any that does not.
	}
	return 1 + fitting
}

// countTitles counts the rows above the header.
func countTitles(rows []row) int {
	rows = rows[:min(len(rows), sampleSize)]
	if n := countPreamble(rows); n > 0 {
		return n
	}
	n := max(0, slices.IndexFunc(rows, func(r row) bool { return r.width() > 1 }))
	if n+1 < len(rows) && rows[n].isProse() && rows[n+1].looksLikeHeader() && isSetApart(rows[n], rows[n+1]) {
		return n + 1 // The title is a sentence with a comma.
	}
	if n == 1 && len(rows[0].cells) > 1 && !rows[1].afterGap && rows[1].width() == 2 && rows[1].countNumbers() > 0 {
		return 0 // The first row is a header whose second column has no name.
	}
	return n
}

// isSetApart reports whether first is too unlike second to be its header.
func isSetApart(first, second row) bool { return second.afterGap || first.width() != second.width() }

// countPreamble counts the rows, such as "Account;1234", that a gap parts from a wider header.
func countPreamble(rows []row) int {
	widest := 0
	for i, r := range rows {
		if widest > 1 && r.width() > widest {
			if r.afterGap && r.looksLikeHeader() && i+1 < len(rows) {
				return i
			}
			break
		}
		widest = max(widest, r.width())
	}
	return 0
}

func (r row) looksLikeHeader() bool {
	isPadded := func(cell string) bool { return strings.HasPrefix(cell, " ") }
	return r.width() > 1 && r.countNumbers() == 0 && !slices.ContainsFunc(r.cells, isPadded)
}

// isProse reports whether a space follows each separator, as it does a comma in a sentence.
func (r row) isProse() bool {
	isTight := func(cell string) bool { return !strings.HasPrefix(cell, " ") }
	return r.width() > 1 && !slices.ContainsFunc(r.cells[1:r.width()], isTight)
}

// countNumbers counts the cells that hold digits and no word. They are seldom names of columns.
func (r row) countNumbers() int {
	n := 0
	for _, cell := range r.cells {
		if isNumber(cell) {
			n++
		}
	}
	return n
}

func isNumber(cell string) bool {
	return hasDigit(cell) && strings.Trim(cell, "0123456789+-.,:/% $€£") == ""
}

func hasDigit(cell string) bool { return strings.ContainsAny(cell, "0123456789") }
