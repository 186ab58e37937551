package number

import (
	"strconv"
	"strings"
	"unicode"
)

// A Mark is the character before the fraction of a number.
type Mark rune

const (
	Infer Mark = 0 // decide from the shape of the number
	Point Mark = '.'
	Comma Mark = ','

	// Cents is a decimal mark under every convention. It stands where a page shows by its markup that cents begin.
	Cents Mark = '⎖'
)

// A numeral is a number as it stands in a text.
type numeral struct {
	before, after   string // the text around it
	whole, fraction string // its digits, in ASCII
	exponent        string // such as "e-3"
	isGrouped       bool   // its thousands are set apart
}

// Find returns the first number in s. One too large for a double is an infinity.
func Find(s string, mark Mark) (f float64, ok bool) {
	n, ok := firstNumber(s, mark)
	return n.value(), ok
}

// firstNumber is like firstNumeral, but passes over a discount, and finds nothing in a spreadsheet's error.
func firstNumber(s string, mark Mark) (numeral, bool) {
	n, ok := firstNumeral(s, mark)
	if !ok || n.isError() {
		return numeral{}, false
	}
	if price, ok := n.priceAfterDiscount(mark); ok {
		return price, true
	}
	return n, true
}

// isError reports whether n is the digits in "#DIV/0!", in one of its translations, or in LibreOffice's "Err:502".
func (n *numeral) isError() bool {
	if label, ok := strings.CutSuffix(n.before, "/"); ok && n.whole == "0" {
		return strings.HasSuffix(strings.TrimSuffix(strings.TrimRightFunc(label, isWordChar), "¡"), "#")
	}
	return len(n.whole) == 3 && n.after == "" && isListed(skipBlanks(n.before), " Err: Fehler: Errore: ")
}

func (n *numeral) value() float64 {
	f, _ := strconv.ParseFloat(n.whole+"."+n.fraction+n.exponent, 64)
	return n.signed(f)
}

// signed returns size with the sign of n.
func (n *numeral) signed(size float64) float64 {
	if size != 0 && n.isNegative() {
		return -size
	}
	return size
}

func firstNumeral(s string, mark Mark) (numeral, bool) { return nextNumeral(s, s, mark) }

// nextNumeral returns the first numeral in rest, which is the end of s.
func nextNumeral(s, rest string, mark Mark) (numeral, bool) {
	start := strings.IndexFunc(rest, unicode.IsDigit)
	if start < 0 {
		return numeral{}, false
	}
	start += len(s) - len(rest)
	n := numeral{before: s[:start]}
	digits, after := cutDigits(s[start:])
	n.after = after
	if before, ok := n.cutMarkOfCents(digits, mark); ok {
		n.before = before
		n.fraction = digits
	} else if last, earlier := cutLast(n.before); isLeadingMark(fold(last), earlier, after, mark) {
		n.before = earlier
		n.fraction = digits
	} else {
		n.whole = digits
		if mark != Infer || !n.readIrregularPrice() {
			n.readGroups(mark)
			n.readFraction(mark)
		}
	}
	if size := ExponentLength(n.after); size > 0 && !startsWithLetter(n.after[size:]) {
		n.exponent, n.after = n.after[:size], n.after[size:]
	}
	return n, true
}

// isLeadingMark tells the mark of "$.50" and "€,50" from that of "No.5", "...5" and "$.750.30".
// Its arguments are the mark, the text before it, and the text after its digits.
func isLeadingMark(r rune, before, after string, mark Mark) bool {
	last, _ := cutLast(before)
	if isCurrencySign(last) && isMark(r, mark) {
		return !isMark(nextRun(after).lead, Infer)
	}
	if mark == Infer {
		mark = Point
	}
	return r == rune(mark) && (before == "" || isBlank(last) || isDash(last) || last == ':' ||
		unicode.In(last, unicode.Sm, unicode.Ps))
}

// isMark reports whether r, which is folded, may be the decimal mark.
func isMark(r rune, mark Mark) bool {
	if mark == Infer {
		return r == '.' || r == ','
	}
	return r == rune(mark)
}

// readGroups adds the groups of thousands that follow to the whole part.
func (n *numeral) readGroups(mark Mark) {
	separator := nextRun(n.after).lead
	if len(n.whole) > 3 || n.whole[0] == '0' || separator == rune(mark) || !strings.ContainsRune(",.' _", separator) {
		return
	}
	groups, after := cutGroups(n.after, separator, len(n.whole) <= 2)
	if groups == "" || !n.areThousands(groups, separator, after, mark) {
		return
	}
	n.whole += groups
	n.after = after
	n.isGrouped = true
	if nextRun(after).lead == separator {
		n.after = "" // the next digits belong to another number
	}
}

// cutGroups returns the digits of the groups of three that start s, and the rest of s.
// If indian is set, groups of two may come before a single one of three.
func cutGroups(s string, separator rune, indian bool) (groups, rest string) {
	var digits []byte
	r := nextRun(s)
	if indian && separator == ',' && len(r.digits) == 2 {
		for r.lead == ',' && len(r.digits) == 2 {
			digits = append(digits, r.digits...)
			r = nextRun(r.rest)
		}
		if r.lead != ',' || len(r.digits) != 3 {
			return "", s
		}
		return string(digits) + r.digits, r.rest
	}
	for r.lead == separator && len(r.digits) == 3 {
		digits = append(digits, r.digits...)
		s = r.rest
		r = nextRun(s)
	}
	return string(digits), s
}

// areThousands reports whether groups, which come between the whole part and after, belong to that part.
func (n *numeral) areThousands(groups string, separator rune, after string, mark Mark) bool {
	next := nextRun(after)
	switch {
	case separator == '.' && next.lead == '.': // 192.168.100.1
		return false
	case separator == ' ' && next.lead == ' ': // "1 299 1 499" is two prices, but "555 123 4567" is a telephone's
		second := nextRun(next.rest)
		return len(next.digits) < 3 && second.lead == ' ' && len(second.digits) == 3
	case separator == ' ': // 3 100-watt bulbs
		return !strings.HasPrefix(after, "-") || !startsWithLetter(after[1:])
	case mark != Infer || len(groups) > 3 || next.lead == ',' || next.lead == rune(Cents):
		return true
	case separator == '.':
		return n.pointGroupsThousands(groups, after)
	case separator == ',': // 1,799 €/l
		c, rest := currencyAfter(after)
		if isListed(c.name, " DT TND ") { // Tunisian shops give every price in thousandths.
			return next.lead == '.'
		}
		return next.lead != 0 || c.name != "€" || len(n.whole) > 1 || !startsWithFineUnit(rest)
	}
	return true
}

// readFraction reads the digits after a decimal mark, or else cents that are set apart in another way.
func (n *numeral) readFraction(mark Mark) {
	r := nextRun(n.after)
	switch {
	case r.lead != rune(Cents) && !isMark(r.lead, mark):
		n.readLooseCents(mark)
	case nextRun(r.rest).lead != r.lead: // a mark that comes twice belongs to a date, a version or a list
		n.fraction, n.after = r.digits, r.rest
	}
}

// isNegative reports whether a minus sign comes before the number, on either side of its currency.
func (n *numeral) isNegative() bool {
	looksLikeMoney := len(n.fraction) == 2 || len(n.fraction) == 3 || n.isGrouped || startsWithNoCents(n.after)
	before := strings.TrimRightFunc(n.before, isInvisible)
	if c, earlier := currencyBefore(before); c.name != "" {
		// The dash of "-R 5" may well start an option.
		return endsWithMinus(earlier) && (c.style != doubtful || looksLikeMoney)
	}
	if dash, earlier := cutLast(before); isDash(dash) && looksLikeMoney {
		// In "CHF-12.50" the dash is no hyphen, as it is in "SKU-12" and "PHP-8".
		if c, _ := currencyBefore(earlier); c.name != "" {
			return true
		}
	}
	return endsWithMinus(before)
}

func endsWithMinus(s string) bool {
	if strings.HasSuffix(strings.TrimRightFunc(s, isBlank), "−") {
		return true
	}
	// Any other dash must touch what follows, and not be a hyphen, as in A-3.
	dash, earlier := cutLast(strings.TrimRightFunc(s, isInvisible))
	if strings.HasSuffix(earlier, ":") && isListed(labelBefore(earlier), " price mrp ") {
		return false // Indian English writes ":-" for a colon.
	}
	last, _ := cutLast(earlier)
	return isDash(dash) && !isDash(last) && !unicode.IsDigit(last) && !joinsByHyphen(last)
}

// joinsByHyphen reports whether r is a letter of a script in which a dash after a word is a hyphen.
// In the others, a sign follows a word directly.
func joinsByHyphen(r rune) bool {
	return unicode.IsLetter(r) && !unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Sinhala)
}
