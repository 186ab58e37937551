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
	if !isSum && (isYear || a.power > 0) {
		return
	}
	open, label := cutLast(strings.TrimRightFunc(before, isBlank))
	closer, rest := cutFirst(skipBlanks(after))
	switch {
	case strings.ContainsRune("(（", open) && strings.ContainsRune(")）", closer):
		label = strings.TrimRightFunc(label, isBlank)
		outer, _ := currencyBefore(label)
		if outer.style != doubtful && leading.style == doubtful { // $ (12)
			a.isOwed = true
			break
		}
		// After other words, as in "Large ($5.25)", brackets are an aside.
		isAlone := label == "" || strings.HasSuffix(label, ":")
		a.isOwed = holdsOnlyUnit(rest) && (isAlone || len(a.fraction) == 2 && a.money == notMoney)
		if a.isOwed && !isSum && r.IsOutsideTable && !strings.HasPrefix(a.after, "%") {
			a.isOwed = false
			a.doubt = "("
		}
	case isDash(closer) || closer == '−':
		// Japanese ends a price with a dash, where others would write ",-".
		a.isOwed = after == skipBlanks(after) && holdsOnlyUnit(rest) && !isListed(leading.name, " ¥ ￥ ")
		isSum = isSum || a.isGrouped || a.fraction != ""
	case isListed(skipBlanks(after), " CR DR Dr "): // Which of credit and debit is negative depends on the account.
		a.doubt = skipBlanks(after)
	case open == '△':
		a.isOwed = true
		isSum = true
	}
	if a.isOwed && isSum && !a.isNegative() {
		a.extra = AccountingSign
	}
}

// holdsOnlyUnit reports whether s has nothing but perhaps a currency or a mark such as %.
func holdsOnlyUnit(s string) bool {
	if c, rest := currencyAfter(s); c.name != "" {
		s = rest
	}
	return skipBlanks(strings.TrimLeft(s, " %*.")) == ""
}
