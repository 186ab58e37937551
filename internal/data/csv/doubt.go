package csv

import (
	"fmt"
	"slices"
	"strings"
)

// doubtsOfHeader returns a warning for each way in which the header may be other than the row that follows the titles.
func doubtsOfHeader(rows []row, titles int) []string {
	var warnings []string
	head, body := rows[titles], rows[titles+1:min(len(rows), titles+sampleSize)]
	hasCells := func(r row) bool { return r.width() > 1 && !r.isProse() }
	// A lone name that separators follow may be a title, or a header whose other names are blank.
	isPadded := titles > 0 && !head.afterGap && len(rows[titles-1].cells) > 1 && rows[titles-1].width() == 1
	if slices.ContainsFunc(rows[:titles], hasCells) || isPadded && len(head.namesOfFigures(body)) == 0 {
		const warning = "line %d of the CSV is taken for its header, and the rows above are skipped"
		warnings = append(warnings, fmt.Sprintf(warning, head.line))
	}
	if len(body) > 1 && body[0].continuesHeader(head, body[1:]) {
		const warning = "line %d of the CSV looks like a second row of its header, but is the first record; " +
			"slice(records, 1) skips it"
		warnings = append(warnings, fmt.Sprintf(warning, body[0].line))
	}
	return warnings
}

// namesOfFigures returns the distinct cells of r that are words over a column in which each value has a digit.
func (r row) namesOfFigures(below []row) []string {
	var names []string
	for x := range r.cells {
		name := r.cell(x)
		hasFigure := func(other row) bool { return hasDigit(other.cell(x)) }
		hasWord := func(other row) bool { return other.cell(x) != "" && !hasFigure(other) }
		isOfFigures := slices.ContainsFunc(below, hasFigure) && !slices.ContainsFunc(below, hasWord)
		if name != "" && !hasDigit(name) && isOfFigures {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// continuesHeader reports whether r, which is under head, names columns too. Merged cells leave blanks in either.
func (r row) continuesHeader(head row, below []row) bool {
	if r.countNumbers() > 0 {
		return false
	}
	fillsGap := false
	for x := 1; x < len(r.cells); x++ {
		fillsGap = fillsGap || r.cell(x) != "" && (head.cell(x) == "" || head.cell(x) == head.cell(x-1))
	}
	lacksFirst := r.cell(0) == "" && below[0].cell(0) != ""
	names := len(r.namesOfFigures(below))
	return names > 1 || names == 1 && (fillsGap || lacksFirst) || fillsGap && lacksFirst
}

// cell returns the text in a column without its spaces, or "" if r ends before that.
func (r row) cell(column int) string {
	if column >= len(r.cells) {
		return ""
	}
	return strings.TrimSpace(r.cells[column])
}
