package outline

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// How well an example fits a text.
const (
	wholeFit   = 1.0
	startFit   = 0.6
	midWordFit = 0.4 // it is the start, but ends within a word
)

// foldRune maps the characters that a user may type for one another to the same one, and those that do not show to -1.
func foldRune(r rune) rune {
	switch {
	case r == '¶': // It marks a heading's link to itself, and shows only under the pointer.
		return -1
	case unicode.IsSpace(r) || r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r):
		return -1
	case r == '"' || r >= utf8.RuneSelf && strings.ContainsRune("‘’‚‛“”„‟«»‹›′″", r):
		return '\''
	case r >= utf8.RuneSelf && (r == '−' || unicode.Is(unicode.Pd, r)):
		return '-'
	}
	return unicode.ToLower(unicode.ToUpper(r))
}

// normalize gives one spelling to the texts that look the same.
func normalize(text string) string { return strings.ReplaceAll(norm.NFC.String(text), "…", "...") }

// fold returns text without what an example need not get right: white space, case, and kinds of quote and dash.
func fold(text string) string { return strings.Map(foldRune, normalize(text)) }

// fitOf returns how well a folded example fits a normalized text, or 0 if it is not its start.
// The first digits of a number are not its start.
func fitOf(example, text string) float64 {
	var last rune
	for i, r := range text {
		if example == "" {
			switch {
			case strings.IndexFunc(text[i:], func(r rune) bool { return foldRune(r) >= 0 }) < 0:
				return wholeFit
			case unicode.IsDigit(last) && continuesNumber(text[i:]):
				return 0
			case isWordCharacter(last) && isWordCharacter(r):
				return midWordFit
			}
			return startFit
		}
		if folded := foldRune(r); folded >= 0 {
			want, size := utf8.DecodeRuneInString(example)
			if folded != want {
				return 0
			}
			example = example[size:]
			last = r
		}
	}
	if example != "" || last == 0 {
		return 0
	}
	return wholeFit
}

func continuesNumber(rest string) bool {
	first, size := utf8.DecodeRuneInString(rest)
	second, _ := utf8.DecodeRuneInString(rest[size:])
	return unicode.IsDigit(first) || (first == '.' || first == ',') && unicode.IsDigit(second)
}

// nearestText returns the one of texts that is most like example, or "" if none has anything in common with it.
// That is the shortest which holds it, or else the one whose start shares the most pairs of characters with it.
func nearestText(example string, texts []string) string {
	example = fold(example)
	length := utf8.RuneCountInString(example)
	wanted := pairsOf(example)
	var best string
	bestScore := 0.0
	for _, text := range texts {
		folded := fold(shorten(text, 2000))
		score := 1 + 1/float64(1+len(text))
		if !strings.Contains(folded, example) {
			pairs := pairsOf(shorten(folded, length+length/4+2))
			shared := 0
			for pair := range pairs {
				if wanted[pair] {
					shared++
				}
			}
			// Of texts with the same start, the shorter is nearer.
			score = float64(2*shared) / (float64(len(wanted)+len(pairs)) + float64(len(text))/1e4)
		}
		if score > bestScore {
			best = text
			bestScore = score
		}
	}
	return best
}

func pairsOf(text string) map[[2]rune]bool {
	pairs := map[[2]rune]bool{}
	var previous rune
	for _, r := range text {
		pairs[[2]rune{previous, r}] = true
		previous = r
	}
	return pairs
}
