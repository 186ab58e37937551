package number

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// This file holds the habits of shops. Each needs evidence that the number is a price, which is mostly a currency
// beside it, so that other numbers keep their plain meaning.

// pointGroupsThousands reports whether the only point of a number groups thousands, as in "Rp 45.000" but not in
// "3.141". The three digits of group follow the point, and after follows them.
func (n *numeral) pointGroupsThousands(group, after string) bool {
	grouped := numeral{before: n.before, after: after}
	grouped.readLooseCents(Comma)
	if grouped.fraction != "" || startsWithNoCents(after) {
		return true
	}
	c, _ := currencyBefore(n.before)
	if trailing, rest := currencyAfter(after); trailing.style != doubtful && !startsNextPrice(after) {
		after = rest
		if c.style == doubtful || isListed(trailing.name, pesos) {
			c = trailing
		}
	}
	if c.name == "" {
		return isListed(firstWord(after), " HT TTC ") ||
			isListed(labelBefore(n.before), priceLabels) && endsPrice(after)
	}
	if isListed(c.name, " € EUR $ USD R$ ") && startsWithFineUnit(after) {
		return false
	}
	if c.style != mixed {
		return c.style == thousands
	}
	// English puts no space after a dollar sign, and Latin America mostly does.
	if last, _ := cutLast(n.before); c.name == "$" && unicode.IsSpace(last) {
		return true
	}
	// Nobody quotes a tenth of a cent in order to write a round figure.
	endsIn := func(digits string) bool { return strings.HasSuffix(group, digits) }
	return endsIn("00") || endsIn("90") || len(n.whole) > 1 && (endsIn("0") || endsIn("99"))
}

// priceLabels holds the word for a price in languages whose decimal mark is a comma.
const priceLabels = " preis prix precio preço prezzo prijs pris hinta cena cijena preț pret ár ára fiyat fiyatı " +
	"harga giá τιμή цена ціна "

// labelBefore returns, in lower case, the word that ends s but for a colon and blanks.
func labelBefore(s string) string {
	word, _ := cutLastWord(strings.TrimRightFunc(s, func(r rune) bool { return r == ':' || isBlank(r) }))
	return strings.ToLower(word)
}

// cutMarkOfCents reports whether digits are the cents of a price with no whole part, as in ",99 €", "-,99 €" and
// "Fr. -.50", where the dash stands for zero. It returns the text before the mark and the dash.
func (n *numeral) cutMarkOfCents(digits string, mark Mark) (before string, ok bool) {
	last, before := cutLast(n.before)
	if len(digits) != 2 || !isMark(last, mark) || isMark(nextRun(n.after).lead, Infer) {
		return "", false
	}
	dash, earlier := cutLast(before)
	if isDash(dash) {
		before = earlier
	}
	leading, _ := currencyBefore(before)
	if last == '.' {
		return before, isDash(dash) && isListed(leading.name, " Fr SFr CHF ")
	}
	if leading.style != doubtful {
		end, _ := cutLast(before)
		return before, isDash(dash) || isBlank(end) // The comma of "EUR,50" may part two fields.
	}
	trailing, _ := currencyAfter(n.after)
	return before, skipBlanks(before) == "" && trailing.style != doubtful
}

// readIrregularPrice reads the rest of a price whose marks follow no convention, and reports whether n is one.
func (n *numeral) readIrregularPrice() bool {
	separator, rest := cutFirst(skipBlanks(n.after))
	group, rest := cutDigits(skipBlanks(rest))
	if len(n.whole) > 3 || n.whole[0] == '0' || len(group) != 3 {
		return false
	}
	isTight := nextRun(n.after).lead == fold(separator)
	last := nextRun(rest)
	hasCents := isMark(last.lead, Infer) && len(last.digits) == 2 && !isMark(nextRun(last.rest).lead, Infer)
	price := numeral{before: n.before, whole: n.whole + group, after: rest, isGrouped: true}
	if hasCents {
		price.fraction, price.after = last.digits, last.rest
	}
	leading, _ := currencyBefore(n.before)

	var ok bool
	switch {
	case fold(separator) == '\'' && isTight: // $1'299.900, where the apostrophe marks millions
		ok = isListed(leading.name, " $ COP ") && last.lead == '.' && len(last.digits) == 3
		price.whole += last.digits
		price.after = last.rest
	case !isMark(separator, Infer):
	case isTight: // $1.299.00
		ok = hasCents && last.lead == separator && price.isMoney()
	default: // $1, 299.00
		ok = leading.style != doubtful && (hasCents && last.lead != separator || separator == ',' && endsPrice(rest))
	}
	if ok {
		*n = price
	}
	return ok
}

// startsWithNoCents reports whether s starts with the dash that stands for no cents, as in "45,-" and "45:-".
func startsWithNoCents(s string) bool {
	mark, rest := cutFirst(s)
	dash, rest := cutFirst(strings.TrimPrefix(rest, " "))
	next, _ := cutFirst(rest)
	return strings.ContainsRune(",.:", mark) && (isDash(dash) || dash == '—' || dash == '=') && !unicode.IsDigit(next)
}

// startsWithFineUnit reports whether s starts with a unit in which money is quoted to three decimals:
// "/gal", "per kWh", "billion".
func startsWithFineUnit(s string) bool {
	word, rest := cutWord(skipBlanks(strings.TrimPrefix(skipBlanks(s), "/")))
	if isListed(word, " per pro par por a al le ") {
		word = firstWord(rest)
	} else if isListed(strings.ToLower(word), " million billion trillion mn bn m b mio mrd ") {
		return !strings.Contains(s[:len(s)-len(rest)], "/")
	}
	return isListed(strings.ToLower(word), " l lt ltr liter litre litro gal gallon kwh therm mmbtu lb share ")
}

// readLooseCents reads two digits of cents that no plain decimal mark joins to the whole part.
func (n *numeral) readLooseCents(mark Mark) {
	if cents, rest := cutRaisedDigits(n.after); len(cents) == 2 {
		if price := (numeral{before: n.before, after: rest}); price.isMoney() {
			n.fraction, n.after = cents, rest
		}
		return
	}
	if cents, rest := cutNamedCents(n.after); cents != "" {
		n.fraction, n.after = cents, rest
		return
	}
	between := skipBlanks(n.after)
	joint, rest := cutFirst(between)
	if unicode.IsDigit(joint) {
		joint = ' '
		rest = between
	}
	cents, after := cutDigits(skipBlanks(rest))
	if len(cents) != 2 {
		return
	}
	g := gap{joint: fold(joint), spaceBefore: between != n.after, spaceAfter: skipBlanks(rest) != rest}
	if n.centsFollow(g, after, mark) {
		n.fraction, n.after = cents, after
	}
}

// cutNamedCents returns the two digits of cents in a text such as " zł 99 gr", and the rest of s from their name on.
func cutNamedCents(s string) (cents, rest string) {
	c, rest := currencyAfter(s)
	if c.style == doubtful {
		return "", s
	}
	cents, rest = cutDigits(skipBlanks(strings.TrimPrefix(rest, ".")))
	const names = " коп копеек к ст gr groszy bani kuruş øre öre cents centimes centavos "
	if len(cents) != 2 || !isListed(firstWord(rest), names) {
		return "", s
	}
	return cents, rest
}

// A gap is what stands between a whole number and two more digits.
type gap struct {
	joint                   rune // a space, if there is nothing else
	spaceBefore, spaceAfter bool
}

// centsFollow reports whether the two digits between g and after are the cents of n.
func (n *numeral) centsFollow(g gap, after string, mark Mark) bool {
	leading, _ := currencyBefore(n.before)
	trailing, rest := currencyAfter(after)
	hasLeading := leading.style != doubtful
	hasTrailing := trailing.style != doubtful && !startsNextPrice(after)
	startsText := strings.TrimFunc(n.before, isBlank) == ""

	switch {
	case strings.ContainsRune("€$£", g.joint) && !hasLeading:
		if !g.spaceBefore && !g.spaceAfter { // 24€95, but not 10€20€ or 10€20,50
			next, _ := cutFirst(after)
			return !isCurrencySign(next) && next != '%' && !isMark(nextRun(after).lead, Infer)
		}
		// "24 € 95" is a price, but "2 $50" is a count and a price.
		second, rest := cutDigits(skipBlanks(after))
		isLast := endsPrice(after) || second != "" && strings.HasPrefix(rest, string(g.joint))
		return isLast && (g.spaceAfter || g.joint == '€' && startsText)
	case isMark(g.joint, mark):
		if hasLeading || hasTrailing { // 24, 95 €
			return hasTrailing || endsPrice(after)
		}
		// "119. 95" is a price, but "10, 20" is a list.
		return startsText && skipBlanks(after) == "" && (g.joint == '.' || g.spaceBefore)
	case g.joint == ' ': // $24 95
		return hasLeading && endsPrice(after) || hasTrailing && startsText && endsPrice(rest)
	}
	return false
}

// startsNextPrice reports whether s starts with a space and a currency sign that touches digits, as " $5" does.
func startsNextPrice(s string) bool {
	return skipBlanks(s) != s && isCurrencySign(nextRun(skipBlanks(s)).lead)
}

// endsPrice reports whether s can follow a price, and could not be what the digits before it count.
func endsPrice(s string) bool {
	s = skipBlanks(s)
	return s == "" || s == "." || s[0] == '*' || s[0] == '/' && startsWithLetter(skipBlanks(s[1:])) ||
		isListed(firstWord(s), " TTC HT dont each ea ")
}

const raisedDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹"

// cutRaisedDigits returns the superscript digits that start s, as ASCII, and the rest of s.
func cutRaisedDigits(s string) (digits, rest string) {
	rest = strings.TrimLeft(s, raisedDigits)
	return norm.NFKD.String(s[:len(s)-len(rest)]), rest
}

// priceAfterDiscount returns the price that directly follows n, if n is a percentage, as in "-20% $15.99".
func (n *numeral) priceAfterDiscount(mark Mark) (price numeral, ok bool) {
	rest, ok := strings.CutPrefix(skipBlanks(n.after), "%")
	if !ok {
		return numeral{}, false
	}
	price, ok = firstNumeral(rest, mark)
	lead := price.before
	if c, earlier := currencyBefore(lead); c.name != "" {
		lead = earlier
	}
	return price, ok && skipBlanks(lead) == "" && price.isMoney()
}
