package number

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A run is digits after a single other character, its lead. The zero run means that there is none.
type run struct {
	lead   rune   // folded
	digits string // in ASCII
	rest   string
}

func nextRun(s string) run {
	lead, after := cutFirst(s)
	digits, rest := cutDigits(after)
	if digits == "" {
		return run{}
	}
	return run{fold(lead), digits, rest}
}

// fold maps each separator to one of its kind. '_' stands for those that only ever group digits.
//
// A plain space may group digits too, because text() makes one of a no-break space.
func fold(r rune) rune {
	switch r {
	case '．', '\u066b':
		return '.'
	case '\u060c':
		return ','
	case '’', 'ʼ', '‘', '´', '`':
		return '\''
	case '\u00a0', '\u2007', '\u2008', '\u2009', '\u200a', '\u202f', '，', '\u066c':
		return '_'
	}
	return r
}

// cutDigits returns the digits of any script that start s, as ASCII, and the rest of s.
func cutDigits(s string) (digits, rest string) {
	rest = strings.TrimLeftFunc(s, unicode.IsDigit)
	return ASCIIDigits(s[:len(s)-len(rest)]), rest
}

// ASCIIDigits returns s with the digits of every script replaced by 0 to 9.
func ASCIIDigits(s string) string {
	return strings.Map(func(r rune) rune {
		if r < utf8.RuneSelf || !unicode.IsDigit(r) {
			return r
		}
		zero := r // Unicode keeps digits in sets of ten, in order
		for unicode.IsDigit(zero - 1) {
			zero--
		}
		return '0' + (r-zero)%10
	}, s)
}

func isDash(r rune) bool { return strings.ContainsRune("-‐‑‒–﹣－", r) }

// isInvisible reports whether r is a direction mark, or another character that takes no room.
func isInvisible(r rune) bool { return r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r) }

func isBlank(r rune) bool { return unicode.IsSpace(r) || isInvisible(r) }

func isCurrencySign(r rune) bool { return unicode.Is(unicode.Sc, r) }

func isWordChar(r rune) bool { return unicode.IsLetter(r) || unicode.IsMark(r) }

func skipBlanks(s string) string { return strings.TrimLeftFunc(s, isBlank) }

func startsWithLetter(s string) bool {
	r, _ := cutFirst(s)
	return unicode.IsLetter(r)
}

func cutWord(s string) (word, rest string) {
	rest = strings.TrimLeftFunc(s, isWordChar)
	return s[:len(s)-len(rest)], rest
}

// firstWord returns the word that starts s, after any blanks.
func firstWord(s string) string {
	word, _ := cutWord(skipBlanks(s))
	return word
}

func cutLastWord(s string) (word, before string) {
	before = strings.TrimRightFunc(s, isWordChar)
	return s[len(before):], before
}

func cutFirst(s string) (first rune, rest string) {
	first, size := utf8.DecodeRuneInString(s)
	return first, s[size:]
}

func cutLast(s string) (last rune, before string) {
	last, size := utf8.DecodeLastRuneInString(s)
	return last, s[:len(s)-size]
}

// isListed reports whether word is in list, which has a space before and after each of its words.
func isListed(word, list string) bool { return word != "" && strings.Contains(list, " "+word+" ") }
