package outline

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"hawk/match/regex"
)

// cuts proposes readings that take a clue out of the longer text of a spot, and may take its like out of others. The
// plainer come first. Only those that give the clue back are returned.
func cuts(m *match) []reading {
	before, part, after, _ := cutAround(m.text, m.clue.folded)
	var readings []reading
	for _, separator := range []string{" · ", " • ", " | ", " / ", " – ", " — ", " - ", ", "} {
		if strings.HasSuffix(before, separator) || strings.HasPrefix(after, separator) {
			readings = append(readings, m.piece(separator, strings.Count(before, separator)))
		}
	}
	for _, end := range endings(part, after) {
		for _, lead := range leads(before) {
			if re, err := regex.Compile(lead + end); err == nil {
				readings = append(readings, m.group(re))
			}
		}
	}
	return filter(readings, func(r reading) bool { return m.clue.fit(r.read(m.node)) == 1 })
}

// leads proposes regexes for what comes before a part: the last word, the last mark, nothing, or so many words.
func leads(before string) []string {
	fields := strings.Fields(before)
	if len(fields) == 0 {
		return []string{"^"}
	}
	word := before[strings.LastIndex(before, fields[len(fields)-1]):]
	mark := before[len(strings.TrimRightFunc(before, func(r rune) bool { return !isWordCharacter(r) })):]
	leads := []string{quote(word), quote(mark), "", fmt.Sprintf(`^(?:\S+\s+){%d}`, len(fields))}
	if mark == "" || mark == " " {
		leads = slices.Delete(leads, 1, 2)
	}
	return append(leads, fmt.Sprintf(`^.{%d}`, len([]rune(before))))
}

// endings proposes regexes for a part and what follows it: its form if it has digits, all up to the end or the next
// word, or so many words or characters.
func endings(part, after string) []string {
	var ends []string
	if isMostlyDigits(part) {
		ends = append(ends, "("+formOf(part)+")")
	}
	if fields := strings.Fields(after); len(fields) == 0 {
		ends = append(ends, "(.+)")
	} else {
		word := after[:strings.Index(after, fields[0])+len(fields[0])]
		ends = append(ends, "(.+?)"+quote(word))
		if mark := word[:len(word)-len(strings.TrimLeftFunc(word, isMark))]; strings.TrimSpace(mark) != "" {
			ends = append(ends, "(.+?)"+quote(mark))
		}
	}
	return append(ends,
		"("+formOf(part)+")",
		fmt.Sprintf(`(.{%d})`, len([]rune(part))))
}

func isMark(r rune) bool { return !isWordCharacter(r) }

// formOf returns a regex for the texts that have numbers, words and marks where this one has them.
func formOf(text string) string {
	var parts []string
	runes := []rune(text)
	for i, r := range runes {
		isInNumber := (r == '.' || r == ',') && i > 0 && i+1 < len(runes) &&
			unicode.IsDigit(runes[i-1]) && unicode.IsDigit(runes[i+1])
		switch {
		case '0' <= r && r <= '9' || isInNumber:
			parts = append(parts, `\d+(?:[.,]\d+)*`)
		case unicode.IsLetter(r):
			parts = append(parts, `\pL+`)
		case unicode.IsSpace(r):
			parts = append(parts, `\s+`)
		default:
			parts = append(parts, quote(string(r))+"+")
		}
	}
	return strings.ReplaceAll(strings.Join(slices.Compact(parts), ""), `"+`, `"`)
}
