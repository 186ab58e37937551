package watch

import (
	"bytes"
	"fmt"
	"maps"
	"slices"

	"hawk/internal/lang/diag"
)

// A summary is what a state says of the last complete run.
type summary struct {
	Records   int              `json:"records"`
	Forbidden int              `json:"forbidden"` // as in Outcome
	Sample    int              `json:"sample"`    // how many records the fields were counted in
	Fields    map[string]tally `json:"fields"`
}

// A tally counts the values that a field has had.
type tally struct {
	Values  int `json:"values"`
	Numbers int `json:"numbers"`
	Texts   int `json:"texts"`
}

// add counts a value, which is JSON. Null, blank text and an empty table are none.
func (t *tally) add(text []byte) {
	switch c := text[0]; {
	case c == 'n', (c == '{' || c == '[') && len(text) == 2, c == '"' && isBlank(text):
		return
	case c == '"':
		t.Texts++
	case c == '-' || '0' <= c && c <= '9':
		t.Numbers++
	}
	t.Values++
}

func isBlank(quoted []byte) bool {
	return len(quoted) <= 2 || len(bytes.TrimSpace(quoted[1:len(quoted)-1])) == 0
}

// Among fewer records than these, a loss may well be chance.
const (
	minRecordsToHalve = 10
	minSample         = 5
)

// breakage returns the signs that the run which now describes no longer finds what the one before it did.
func breakage(before, now summary, complete bool) []string {
	var signs []string
	gone := now.Records == 0 && before.Records > 0
	halved := before.Records >= minRecordsToHalve && 2*now.Records < before.Records
	if complete && (gone || halved) {
		signs = append(signs, fmt.Sprintf("it has %s, and the last had %d",
			diag.Count(now.Records, "record"), before.Records))
	}
	if min(before.Sample, now.Sample) < minSample {
		return signs
	}
	for _, name := range slices.Sorted(maps.Keys(before.Fields)) {
		was, is := before.Fields[name], now.Fields[name]
		switch {
		case !isUsual(was.Values, before.Sample):
		case 2*is.Values < now.Sample:
			signs = append(signs, fmt.Sprintf("%s has a value in %d of %d records, and had one in %d of %d",
				diag.Quote(name), is.Values, now.Sample, was.Values, before.Sample))
		case isUsual(was.Numbers, was.Values) && 2*is.Texts > is.Values:
			signs = append(signs, fmt.Sprintf("%s is text in %d of %d records, and was a number in %d of %d",
				diag.Quote(name), is.Texts, now.Sample, was.Numbers, before.Sample))
		}
	}
	return signs
}

// isUsual reports whether part is nine in ten of all, or more.
func isUsual(part, all int) bool { return 10*part >= 9*all }
