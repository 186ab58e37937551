package number

import "strings"

// readAccountingSign reads the brackets of "(5.25)", the last sign of "5.25-", or the first of Japan's "△525".
func (r *reader) readAccountingSign(a *amount) {
	leading, before := currencyBefore(a.before)
	if leading.style == doubtful {
		before = a.before
	}
	trailing, after := currencyAfter(a.after)
	if trailing.style == doubtful {
		after = strings.TrimPrefix(a.after, "%")
	}
	// Counts, years and ratings are often in brackets too.
	isSum := a.money > notMoney || len(a.fraction) >= 2
	isYear := len(a.whole) == 4 && !a.isGrouped && a.fraction == "" && (a.whole[:2] == "19" || a.whole[:2] == "20")
	if !isSum && (isYear || a.power > 0) || a.isNegative() {
		return
	}
	before = strings.TrimFunc(before, isBlank)
	open, label := cutLast(before)
	closer, rest := cutFirst(skipBlanks(after))
	switch {
	case strings.ContainsRune("(（", open) && strings.ContainsRune(")）", closer):
		r.readBrackets(a, strings.TrimRightFunc(label, isBlank), rest, isSum)
		isSum = isSum || a.isGrouped || a.fraction != "" && strings.Contains(a.after, "%")
	case isDash(closer) || closer == '−':
		// Japanese ends a price with a dash, where others would write ",-".
		a.isOwed = after == skipBlanks(after) && holdsOnlyUnit(rest) && !isListed(leading.name, " ¥ ￥ ")
		isSum = isSum || a.isGrouped || a.fraction != ""
	case isListed(skipBlanks(after), " CR DR Dr "): // Which of credit and debit is negative depends on the account.
		a.doubt = skipBlanks(after)
	case open == '△':
		a.isOwed = true
		isSum = true
	case isListed(before, " - – — minus Minus ") && (isSum || a.fraction != ""), open == '▲' && r.language() == "ja":
		a.doubt = before // It may be a sign, or else a bullet or an arrow.
	}
	if a.isOwed && isSum {
		a.extra = AccountingSign
	}
}

// readBrackets settles whether those around a are a sign. They follow label, and rest follows them.
func (r *reader) readBrackets(a *amount, label, rest string, isSum bool) {
	if outer, _ := currencyBefore(label); outer.style != doubtful && !a.isMoney() { // $ (12)
		a.isOwed = true
		return
	}
	isLast := holdsOnlyUnit(rest) || (isSum || a.isGrouped) && !startsWithLetter(skipBlanks(rest))
	isAlone := label == "" || strings.HasSuffix(label, ":")
	switch {
	case !isLast:
	case a.money > notMoney: // After other words, as in "Large ($5.25)", brackets are an aside.
		a.isOwed = isAlone
	case !isAlone && len(a.fraction) != 2:
		if a.isGrouped { // "Net loss (1,234)" and "Reviews (1,234)" look alike.
			a.doubt = "("
		}
	case r.IsOutsideTable:
		a.isOwed = isSum
		a.doubt = "("
	default:
		a.isOwed = true
	}
}

// holdsOnlyUnit reports whether s has nothing but perhaps a currency or a mark such as %.
func holdsOnlyUnit(s string) bool {
	if c, rest := currencyAfter(s); c.name != "" {
		s = rest
	}
	return skipBlanks(strings.TrimLeft(s, " %*.")) == ""
}
