package date

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"hawk/internal/data/number"
)

type tokenKind uint8

const (
	endOfText tokenKind = iota
	digits
	word   // letters, or a single character of a script that has no spaces
	symbol // any other character
)

// A token is a number, a word or a symbol.
type token struct {
	kind   tokenKind
	spaced bool   // white space precedes it
	source string // as it was written
	text   string // in lower case, without accents, and with ASCII digits
	value  int    // of digits
}

func (t token) is(texts ...string) bool { return slices.Contains(texts, t.text) }

// hasDigits reports whether t is a number written with that many digits.
func (t token) hasDigits(least, most int) bool {
	return t.kind == digits && least <= len(t.text) && len(t.text) <= most
}

// isYear reports whether t can be a year. Those outside this range are more likely counts, or Buddhist years.
func (t token) isYear() bool { return t.hasDigits(4, 4) && 1000 <= t.value && t.value < 2400 }

func (t token) isCapitals() bool { return t.source == strings.ToUpper(t.source) }

// startsInLowerCase is false for a name or a heading, and for any word of a script that has no capitals.
func (t token) startsInLowerCase() bool {
	first, _ := utf8.DecodeRuneInString(t.source)
	return t.kind == word && unicode.IsLower(first)
}

func (t token) startsWithCapital() bool {
	first, _ := utf8.DecodeRuneInString(t.source)
	return unicode.IsUpper(first)
}

// isTitle reports whether t is written as a name is, with a capital and then small letters.
func (t token) isTitle() bool { return t.startsWithCapital() && !t.isCapitals() }

// maxLookBehind is how many tokens before its start a form may look at.
const maxLookBehind = 16

// A scanner cuts tokens from a text as they are asked for, and keeps only a window of them.
type scanner struct {
	rest   string
	window []token
	first  int // the index of window[0]
}

// at returns token i, or the zero token if it is outside the text.
func (s *scanner) at(i int) token {
	for i >= s.first+len(s.window) && s.rest != "" {
		var t token
		t, s.rest = cutToken(s.rest)
		if s.window == nil {
			s.window = make([]token, 0, 16)
		}
		s.window = append(s.window, t)
	}
	if i < s.first || i >= s.first+len(s.window) {
		return token{}
	}
	return s.window[i-s.first]
}

// forgetBefore lets the scanner drop the tokens before i. It does so in batches, since the rest must be moved.
func (s *scanner) forgetBefore(i int) {
	const batch = 256
	if n := min(i-s.first, len(s.window)); n >= batch {
		s.window = slices.Delete(s.window, 0, n)
		s.first += n
	}
}

// skip returns the index after token i if it is one of texts, and else i.
func (s *scanner) skip(i int, texts ...string) int {
	if s.at(i).is(texts...) {
		return i + 1
	}
	return i
}

// touches reports whether token i follows another with no space between them.
func (s *scanner) touches(i int) bool {
	t := s.at(i)
	return i > 0 && t.kind != endOfText && !t.spaced
}

// joinsDigits reports whether token i is one of symbols, and touches digits on both sides.
func (s *scanner) joinsDigits(i int, symbols ...string) bool {
	return s.at(i).is(symbols...) && s.touches(i) && s.touches(i+1) &&
		s.at(i-1).kind == digits && s.at(i+1).kind == digits
}

func cutToken(s string) (t token, rest string) {
	start := strings.TrimLeftFunc(s, func(r rune) bool { return unicode.IsSpace(r) || isInvisible(r) })
	t.spaced = strings.ContainsFunc(s[:len(s)-len(start)], unicode.IsSpace)
	first, size := utf8.DecodeRuneInString(start)
	rest = start[size:]
	switch {
	case start == "":
		return token{}, ""
	case unicode.IsDigit(first):
		t.kind = digits
		rest = strings.TrimLeftFunc(rest, unicode.IsDigit)
		if isYearAndHour(start[:len(start)-len(rest)], rest) {
			rest = start[len("2026"):]
		}
	case isEastAsian(first):
		t.kind = word
	case unicode.IsLetter(first):
		t.kind = word
		rest = strings.TrimLeftFunc(rest, continuesWord)
	default:
		t.kind = symbol
	}
	t.source = start[:len(start)-len(rest)]
	if t.kind == digits {
		t.text = number.ASCIIDigits(t.source)
		t.value, _ = strconv.Atoi(t.text) // every form limits the number of digits
	} else {
		t.text = fold(t.source)
	}
	return t, rest
}

// isYearAndHour reports whether a run of digits is that of "March 3, 20267:10", which is the text of a date and a time
// in two inline elements. The text after the run is rest.
func isYearAndHour(run, rest string) bool {
	return (len(run) == 5 || len(run) == 6) && strings.HasPrefix(run, "20") && strings.HasPrefix(rest, ":") &&
		strings.Trim(run, "0123456789") == ""
}

// isInvisible reports whether r is a direction mark, or another character that takes no room.
func isInvisible(r rune) bool { return r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r) }

func isEastAsian(r rune) bool {
	return r >= 'ᄀ' && unicode.In(r, unicode.Han, unicode.Hangul, unicode.Hiragana, unicode.Katakana)
}

func continuesWord(r rune) bool {
	return unicode.IsLetter(r) && !isEastAsian(r) || r >= utf8.RuneSelf && unicode.IsMark(r)
}

// fold maps the spellings of a word or a symbol to one. People leave accents out, and capitals often have none.
func fold(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return strings.ToLower(s)
	}
	folded := strings.Map(func(r rune) rune {
		switch r {
		case '‐', '‑', '‒', '–', '—', '−':
			return '-'
		case '’', '‘':
			return '\''
		case '،', '、':
			return ','
		case '॰', '׳': // these end abbreviations
			return '.'
		case 'ı':
			return 'i'
		case 'ł', 'Ł':
			return 'l'
		case 'ς':
			return 'σ'
		}
		if '\u0300' <= r && r <= '\u036f' || '\u064b' <= r && r <= '\u0652' { // accents, and Arabic's vowels
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(s))
	return norm.NFC.String(folded)
}
