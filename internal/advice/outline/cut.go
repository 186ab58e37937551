package outline

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"hawk/match/regex"
)

// cuts proposes readings that take a clue out of the longer text of its match, and may take its like out of others.
// The plainer come first.
func cuts(m *match) []reading {
	before, part, after, _ := cutAround(m.text, m.clue.folded)
	var readings []reading
	for _, separator := range []string{" · ", " • ", " | ", " / ", " – ", " — ", " - ", ", "} {
		if strings.HasSuffix(before, separator) || strings.HasPrefix(after, separator) {
			readings = append(readings, m.piece(separator, strings.Count(before, separator)))
		}
	}
	// The part may follow the word or the mark before it, be the first of its form, or be at its offset.
	const separators = ":;,([/=#"
	lead := strings.TrimRight(before, " ")
	leads := []string{
		quote(before[strings.LastIndex(lead, " ")+1:]),
		quote(before[max(0, strings.LastIndexAny(before, separators)):]),
		"",
		fmt.Sprintf(`^.{%d}`, len([]rune(before))),
	}
	if before == "" {
		leads = []string{"^"}
	}
	// It may end with the text, before the word or the mark after it, with its form, or with its length.
	ends := []string{"(.+)", "(" + formOf(part) + ")", fmt.Sprintf(`(.{%d})`, len([]rune(part)))}
	if next := strings.Fields(after); len(next) > 0 {
		upTo := func(text string) string { return "(.+?)" + quote(after[:strings.Index(after, text)+len(text)]) }
		ends = slices.Insert(ends, 1, upTo(next[0]), upTo(string([]rune(next[0])[0])))
	}
	if isMostlyDigits(part) {
		ends = slices.Insert(ends, 0, "("+formOf(part)+")")
	}
	for _, end := range ends {
		for _, lead := range leads {
			if re, err := regex.Compile(lead + end); err == nil {
				readings = append(readings, m.group(re))
			}
		}
	}
	return filter(readings, func(r reading) bool { return m.clue.fit(r.read(m.node)) == 1 })
}

// formOf returns a regex for the texts that have numbers, words and marks where this one has them.
func formOf(text string) string {
	const digits = `\d+(?:[.,]\d+)*`
	var parts []string
	for i, r := range text {
		switch {
		case '0' <= r && r <= '9' || splitsNumber(text, i):
			parts = append(parts, digits)
		case unicode.IsLetter(r):
			parts = append(parts, `\pL+`)
		case unicode.IsSpace(r):
			parts = append(parts, `\s+`)
		default:
			parts = append(parts, quote(string(r)))
		}
	}
	return strings.Join(slices.Compact(parts), "")
}
