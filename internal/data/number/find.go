package number

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Mark is the character before the fraction of a number.
type Mark rune

const (
	Infer Mark = 0 // decide from the shape of the number
	Point Mark = '.'
	Comma Mark = ','
)

// Find returns the first number in s. One too large for a double is an infinity.
func Find(s string, mark Mark) (f float64, ok bool) {
	start := strings.IndexFunc(s, unicode.IsDigit)
	if start < 0 {
		return 0, false
	}
	before, rest := s[:start], s[start:]
	plain := make([]byte, 0, 32) // the number as strconv reads it
	if last, earlier := cutLast(before); isLeadingMark(fold(last), earlier, mark) {
		before = earlier
		plain, rest = appendDigits(append(plain, '.'), rest)
	} else {
		plain, rest = appendNumber(plain, rest, mark)
	}
	if n := ExponentLength(rest); n > 0 && !startsWithLetter(rest[n:]) {
		plain = append(plain, rest[:n]...)
	}
	f, _ = strconv.ParseFloat(string(plain), 64)
	if f != 0 && endsWithMinus(before) {
		f = -f
	}
	return f, true
}

// isLeadingMark tells the point of "$.50" from that of "No.5" and "...5".
func isLeadingMark(r rune, before string, mark Mark) bool {
	if mark == Infer {
		mark = Point
	}
	last, _ := cutLast(before)
	return r == rune(mark) && (before == "" || unicode.IsSpace(last) || isDash(last) ||
		unicode.In(last, unicode.Sc, unicode.Sm, unicode.Ps) || last == ':')
}

// appendNumber appends the whole part and the fraction that start s, and returns the rest of s.
func appendNumber(plain []byte, s string, mark Mark) ([]byte, string) {
	plain, s = appendDigits(plain, s)
	separator, groups := countGroups(plain, s, mark)
	for range groups {
		_, size := utf8.DecodeRuneInString(s)
		plain, s = appendDigits(plain, s[size:])
	}
	fraction := nextRun(s)
	isMark := fraction.lead == rune(mark) || mark == Infer && (fraction.lead == '.' || fraction.lead == ',')
	// A mark that comes twice belongs to a date, a version or a list.
	if fraction.digits == 0 || !isMark || fraction.lead == separator || nextRun(fraction.rest).lead == fraction.lead {
		return plain, s
	}
	_, size := utf8.DecodeRuneInString(s)
	return appendDigits(append(plain, '.'), s[size:])
}

// countGroups returns how many groups of thousands start s, after the digits head, and what separates them.
func countGroups(head []byte, s string, mark Mark) (separator rune, groups int) {
	r := nextRun(s)
	separator = r.lead
	if len(head) > 3 || head[0] == '0' || separator == rune(mark) || !strings.ContainsRune(",.' _", separator) {
		return 0, 0
	}
	if separator == ',' && len(head) <= 2 {
		// In India, all groups but the last have two digits.
		pairs, last := 0, r
		for ; last.lead == ',' && last.digits == 2; last = nextRun(last.rest) {
			pairs++
		}
		if pairs > 0 && last.lead == ',' && last.digits == 3 {
			return ',', pairs + 1
		}
	}
	for ; r.lead == separator && r.digits == 3; r = nextRun(s) {
		groups, s = groups+1, r.rest
	}
	switch {
	case groups == 0,
		separator == '.' && mark == Infer && groups == 1 && r.lead != ',', // 1.234
		separator == '.' && r.lead == '.',                                 // 192.168.100.1
		separator == ' ' && (r.lead == ' ' || startsCompound(s)):          // 555 123 4567; 3 100-watt bulbs
		return 0, 0
	}
	return separator, groups
}

// A run is digits after a single other character, its lead. The zero run means that there is none.
type run struct {
	lead   rune // folded
	digits int
	rest   string
}

func nextRun(s string) run {
	lead, size := utf8.DecodeRuneInString(s)
	rest := strings.TrimLeftFunc(s[size:], unicode.IsDigit)
	digits := utf8.RuneCountInString(s[size : len(s)-len(rest)])
	if digits == 0 {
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
	case '’', 'ʼ':
		return '\''
	case '\u00a0', '\u2007', '\u2009', '\u202f', '，', '\u066c':
		return '_'
	}
	return r
}

// appendDigits appends the digits of any script that start s, as ASCII, and returns the rest of s.
func appendDigits(plain []byte, s string) ([]byte, string) {
	for i, r := range s {
		if !unicode.IsDigit(r) {
			return plain, s[i:]
		}
		zero := r // Unicode keeps digits in sets of ten, in order
		for unicode.IsDigit(zero - 1) {
			zero--
		}
		plain = append(plain, '0'+byte((r-zero)%10))
	}
	return plain, ""
}

// endsWithMinus reports whether the text before a number makes it negative.
func endsWithMinus(before string) bool {
	// A currency may stand between: -$5, -R$ 5.
	if last, earlier := cutLast(strings.TrimRightFunc(before, unicode.IsSpace)); unicode.Is(unicode.Sc, last) {
		before = strings.TrimRightFunc(earlier, unicode.IsUpper)
	}
	if strings.HasSuffix(strings.TrimRightFunc(before, unicode.IsSpace), "−") {
		return true
	}
	// Any other dash must touch the number, and not be a hyphen, as in A-3.
	dash, earlier := cutLast(before)
	last, _ := cutLast(earlier)
	return isDash(dash) && !isDash(last) && !joinsByHyphen(last)
}

// joinsByHyphen reports whether r is a letter of a script that puts spaces between
// words. In the others, a sign follows a word directly.
func joinsByHyphen(r rune) bool {
	return unicode.IsLetter(r) && !unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana)
}

func isDash(r rune) bool { return strings.ContainsRune("-‐‑‒–﹣－", r) }

func startsWithLetter(s string) bool {
	r, _ := utf8.DecodeRuneInString(s)
	return unicode.IsLetter(r)
}

// startsCompound reports whether s is a hyphen and a word.
func startsCompound(s string) bool { return strings.HasPrefix(s, "-") && startsWithLetter(s[1:]) }

func cutLast(s string) (last rune, before string) {
	last, size := utf8.DecodeLastRuneInString(s)
	return last, s[:len(s)-size]
}
