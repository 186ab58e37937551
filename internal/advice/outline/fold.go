package outline

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// foldRune maps the characters that a user may type for one another to the same one, and those that do not show to -1.
func foldRune(r rune) rune {
	switch {
	case 'a' <= r && r <= 'z':
		return r
	case unicode.IsSpace(r) || r == '¶' || r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r):
		return -1
	case r == '"' || r >= utf8.RuneSelf && strings.ContainsRune("‘’‚‛“”„‟«»‹›′″", r):
		return '\''
	case r >= utf8.RuneSelf && (r == '−' || unicode.Is(unicode.Pd, r)):
		return '-'
	}
	return unicode.ToLower(unicode.ToUpper(r))
}

// fold returns text without what an example need not get right: white space, case, and kinds of quote and dash.
func fold(text string) string {
	return strings.Map(foldRune, strings.ReplaceAll(norm.NFC.String(text), "…", "..."))
}

// cutAround returns the parts of text before, at and after the first place that folds to a folded example. Some
// digits of a longer number are no such place.
func cutAround(text, example string) (before, part, after string, found bool) {
	var folded strings.Builder
	var starts, ends []int // in text, of the character that each byte of folded comes from
	var segments norm.Iter
	for segments.InitString(norm.NFC, text); !segments.Done(); {
		start := segments.Pos()
		folded.WriteString(fold(string(segments.Next())))
		for len(starts) < folded.Len() {
			starts = append(starts, start)
			ends = append(ends, segments.Pos())
		}
	}
	for from := 0; ; from++ {
		i := strings.Index(folded.String()[from:], example)
		if i < 0 {
			return "", "", "", false
		}
		from += i
		start, end := starts[from], ends[from+len(example)-1]
		if !splitsNumber(text, start) && !splitsNumber(text, end) {
			return text[:start], text[start:end], text[end:], true
		}
	}
}

// splitsNumber reports whether an offset in text is between two digits, or before the fraction of a number.
func splitsNumber(text string, offset int) bool {
	last, _ := utf8.DecodeLastRuneInString(text[:offset])
	next, size := utf8.DecodeRuneInString(text[offset:])
	if next == '.' || next == ',' {
		next, _ = utf8.DecodeRuneInString(text[offset+size:])
	}
	return unicode.IsDigit(last) && unicode.IsDigit(next)
}
