package number

import (
	"math/big"
	"strings"
	"unicode"
	"unicode/utf8"
)

// An Extra is something that touches the digits of a number and changes its value. [Find] leaves it out.
type Extra string

const (
	NoExtra        Extra = ""
	Scale          Extra = "scale"
	Fraction       Extra = "fraction"
	AccountingSign Extra = "accounting sign"
)

// A Context tells what a text may leave unsaid.
type Context struct {
	Mark Mark

	// Language gives the language of the text as a tag such as "pt-BR", or "". It may be nil, and is called only if
	// the text needs it.
	Language func() string

	// IsOutsideTable says that the text is on a page, but in no cell. There "(125)" is mostly a count, and no debt.
	IsOutsideTable bool
}

// A Reading is the value of an amount.
type Reading struct {
	Value float64
	Doubt string // the part of the text that may have been meant otherwise, if any
}

// maxNumbers bounds the search for a currency. Each number of a long row of groups may have to read all the rest.
const maxNumbers = 200

// Amount returns the first number in s that has a currency beside it, or else the first, with its extras.
func Amount(s string, context Context) (Reading, bool) {
	r := reader{spellFractions(s), context}
	n, ok := firstNumber(r.text, r.Mark)
	if !ok {
		return Reading{}, false
	}
	best := r.read(n)
	for a, count := best, 1; best.money < surelyMoney && count < maxNumbers; count++ {
		n, ok = nextNumeral(r.text, a.after, r.Mark)
		if !ok {
			break
		}
		previous := a
		a = r.read(n)
		if gap := n.before[min(len(r.text)-len(previous.after), len(n.before)):]; gap == "," || gap == "." {
			a.doubt = gap // It may be the tail of a mistyped number, as in "1.21,50 €".
		}
		if a.money > best.money {
			best = a
		}
	}
	return Reading{best.value(), best.doubt}, true
}

// FindWithExtra is like [Find], but also returns what that leaves out of the number.
func FindWithExtra(s string, context Context) (f float64, extra Extra, ok bool) {
	n, ok := firstNumber(s, context.Mark)
	if !ok {
		return 0, NoExtra, false
	}
	f = n.value()
	r := reader{spellFractions(s), context}
	if r.text != s {
		n, _ = firstNumber(r.text, r.Mark)
	}
	// Most numbers have nothing around them that could be a sign or a range, and need no search for a currency.
	if !strings.ContainsFunc(s, maySignOrJoin) && !isListed(firstWord(n.after), rangeWords+pairWords) {
		return f, r.readSize(n).extra, true
	}
	return f, r.read(n).extra, true
}

func maySignOrJoin(r rune) bool {
	return r == ')' || r == '-' || r == '~' || r >= '‐' && (isDash(r) || strings.ContainsRune("）△—−〜～", r))
}

// A reader reads the amounts of a text.
type reader struct {
	text string
	Context
}

func (r *reader) language() string {
	if r.Language == nil {
		return ""
	}
	language, _, _ := strings.Cut(strings.ToLower(r.Language()), "-")
	return language
}

// An amount is a numeral with its extras. Its field after is the text that follows those.
type amount struct {
	numeral
	exact  *big.Rat // its size, if it has a fraction or a scale
	power  int      // of its first scale
	isOwed bool     // it has accounting's sign
	money  certainty
	extra  Extra // one that it surely has
	doubt  string
}

// A certainty says how sure it is that an amount is one of money.
type certainty uint8

const (
	notMoney certainty = iota
	perhapsMoney
	surelyMoney
)

func (a *amount) rat() *big.Rat {
	if a.exact != nil {
		return a.exact
	}
	size, _ := new(big.Rat).SetString("0" + a.whole + "." + a.fraction + "0")
	return size
}

func (a *amount) value() float64 {
	f := a.numeral.value()
	if a.exact != nil {
		size, _ := a.exact.Float64()
		f = a.signed(size)
	}
	if a.isOwed && f > 0 {
		return -f
	}
	return f
}

// read reads the extras of n, and those that it shares with the end of its range, as in "2-3 million €".
func (r *reader) read(n numeral) amount {
	a := r.readSize(n)
	a.money = a.moneyness()
	if strings.ContainsFunc(r.text[len(n.before):len(r.text)-len(n.after)], isCurrencySign) { // 24€95
		a.money = surelyMoney
	}
	if a.money == notMoney && a.exact == nil && r.hasTwoReadings(n) {
		other := r.withComma(n)
		switch language := r.language(); {
		case usesComma(language):
			a.numeral = other
		case language != "en" && other.isGrouped && !n.isGrouped: // 2.500
			a.doubt = "."
		}
	}
	r.readAccountingSign(&a)
	if last, ok := r.endOfRange(&a); ok {
		if a.power == 0 && last.power > 0 && !a.isInCode() && a.isShort() && a.numeral.value() < last.numeral.value() {
			a.exact = shift(a.rat(), last.power)
			a.extra = Scale
		}
		if leading, _ := currencyBefore(last.before); leading.name == "" && !isListed(firstWord(a.after), pairWords) {
			a.money = max(a.money, last.moneyness())
		}
	}
	return a
}

// isInCode reports whether n is more likely part of a name such as B2B or 02B than a quantity.
func (n *numeral) isInCode() bool {
	word, _ := cutLastWord(n.before)
	isGlued := word != "" && word[0] < utf8.RuneSelf && lookUpCurrency(word).name == ""
	return n.fraction == "" && (isGlued && len(word) < 3 || len(n.whole) > 1 && n.whole[0] == '0')
}

// isShort reports whether exact arithmetic on n is quick.
func (n *numeral) isShort() bool { return len(n.whole)+len(n.fraction) <= 30 && n.exponent == "" }

// readSize reads the fraction and the scales of n.
func (r *reader) readSize(n numeral) amount {
	a := amount{numeral: n}
	if n.after == "" || !n.isShort() {
		return a
	}
	a.readCommonFraction()
	w := r.cutScale(&n, a.after)
	if w.isDoubtful {
		a.doubt = w.word
	}
	if startsPowerOfTen(a.after) {
		a.doubt = "10"
	}
	if w.power == 0 {
		return a
	}
	if w.mark == Comma && a.exact == nil && r.hasTwoReadings(n) { // 1.250 Mio.
		a.numeral = r.withComma(n)
	}
	r.readScales(&a, w)
	return a
}

// startsPowerOfTen reports whether s starts as "× 10⁶" does. In an element, a ";" stands for the raised digits.
func startsPowerOfTen(s string) bool {
	times, rest := cutFirst(skipBlanks(s))
	rest, ok := strings.CutPrefix(skipBlanks(rest), "10")
	next, _ := cutFirst(rest)
	return ok && strings.ContainsRune("×x·*", times) && strings.ContainsRune("^;⁻"+raisedDigits, next)
}

// hasTwoReadings reports whether only the language can tell if the last three digits of n are thousandths.
func (r *reader) hasTwoReadings(n numeral) bool {
	return r.Mark == Infer && (n.isGrouped && n.fraction == "" || len(n.fraction) == 3)
}

// withComma reads n again with a decimal comma, if all of it can be read so.
func (r *reader) withComma(n numeral) numeral {
	if again, _ := nextNumeral(r.text, r.text[len(n.before):], Comma); len(again.after) == len(n.after) {
		return again
	}
	return n
}

// A term is a part of an amount, such as the 2万 of 1億2万.
type term struct {
	size  *big.Rat
	power int
}

// readScales reads the terms of a, from its first scale w on. A scale multiplies the terms before it that have
// smaller ones, so that one rule serves for "mil millones", "1億2000万" and "2千5百万".
func (r *reader) readScales(a *amount, w scaleWord) {
	const maxScales = 8
	var terms []term
	size := a.rat()
	for range maxScales {
		for len(terms) > 0 && terms[len(terms)-1].power <= w.power {
			size = new(big.Rat).Add(size, terms[len(terms)-1].size)
			terms = terms[:len(terms)-1]
		}
		if len(terms) == 0 {
			a.power += w.power
		}
		terms = append(terms, term{shift(size, w.power), w.power})
		a.after = w.rest
		if w.isDoubtful {
			a.doubt = w.word
		}
		size, w = r.nextTerm(a, w)
		if w.power == 0 {
			break
		}
	}
	for _, t := range terms {
		size = new(big.Rat).Add(size, t.size)
	}
	a.exact = size
	a.extra = Scale
}

// nextTerm reads what follows the scale last, if that is more of a. The digits or the scale of it may be zero.
func (r *reader) nextTerm(a *amount, last scaleWord) (*big.Rat, scaleWord) {
	none := new(big.Rat)
	rest := strings.TrimPrefix(a.after, " ")
	if after, ok := cutHalf(rest); ok {
		a.after = after
		return shift(big.NewRat(1, 2), last.power), scaleWord{}
	}
	first, _ := cutFirst(rest)
	if !unicode.IsDigit(first) {
		w := r.cutScale(&a.numeral, a.after)
		if w.power < last.power || len(last.word) == 1 {
			w = scaleWord{}
		}
		if last.isEastAsian() && strings.ContainsRune("一二两三四五六七八九十", first) {
			a.doubt = string(first)
		}
		return none, w
	}
	n, _ := nextNumeral(r.text, rest, r.Mark)
	if !n.isShort() || a.fraction != "" || len(n.whole) > last.power {
		return none, scaleWord{}
	}
	next := amount{numeral: n}
	w := r.cutScale(&n, n.after)
	touches := last.isEastAsian() && rest == a.after
	switch {
	case w.power > 0 && (touches || w.power < last.power && len(last.word) > 2):
		return next.rat(), w
	case w.power > 0, !touches && !(last.isEastAsian() && strings.HasPrefix(n.after, "원")) &&
		!(last.power == 3 && len(last.word) > 2 && len(n.whole) == 3):
		if isListed(last.word, " tỷ triệu ") && w.power == 0 { // In Vietnamese, "1 tỷ 2" is mostly 1.2 billion.
			a.doubt = last.word
		}
		return none, scaleWord{}
	}
	a.after = n.after
	if len(n.whole) == 1 && last.power > 2 && !strings.HasPrefix(n.after, "円") && r.language() != "ja" {
		return shift(next.rat(), last.power-1), scaleWord{} // In Chinese, 1万5 is 15,000.
	}
	return next.rat(), scaleWord{}
}

// shift returns x times that power of ten.
func shift(x *big.Rat, power int) *big.Rat {
	factor := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(power)), nil)
	return new(big.Rat).Mul(x, new(big.Rat).SetInt(factor))
}

// These join two numbers that may share a scale. Those of a range may share a currency too.
const (
	rangeWords = " to bis tot до 到 至 "
	pairWords  = " and or und oder à et ou a y e o "
)

// endOfRange returns the second amount of "10-20" or "10 to 20", of which a is the first.
func (r *reader) endOfRange(a *amount) (last amount, ok bool) {
	joint, rest := cutWord(skipBlanks(a.after))
	if dash, afterDash := cutFirst(rest); joint == "" && (isDash(dash) || strings.ContainsRune("—~〜～", dash)) {
		// A loose dash may as well part a name from its price, as in "Pack of 2 - 9 €".
		ok = rest == a.after || !strings.ContainsFunc(a.before[max(0, len(a.before)-8):], unicode.IsLetter)
		rest = afterDash
	}
	if !ok && !isListed(joint, rangeWords+pairWords) {
		return amount{}, false
	}
	first, _ := cutFirst(strings.TrimLeftFunc(skipBlanks(rest), isCurrencySign))
	if !unicode.IsDigit(first) {
		return amount{}, false
	}
	n, _ := nextNumeral(r.text, rest, r.Mark)
	return r.readSize(n), true
}

// moneyness tells whether a currency stands beside a.
func (a *amount) moneyness() certainty {
	isSign := func(r rune) bool { return isDash(r) || r == '(' }
	leading, label := currencyBefore(strings.TrimRightFunc(a.before, isSign))
	after := strings.TrimPrefix(a.after, " de ") // 3 millions de dollars
	trailing, rest := currencyAfter(after)
	next, _ := firstNumeral(rest[:min(len(rest), 16)], Infer)
	if startsNextPrice(after) || skipBlanks(next.before) == "" && len(next.fraction) == 2 && a.fraction == "" {
		trailing = currency{} // It is that of the next number, as in "2 € 5.00".
	}
	word := firstWord(after)
	sign, _ := cutFirst(word)
	money := notMoney
	if startsWithNoCents(after) || strings.ContainsRune("円元원", sign) ||
		isListed(strings.ToLower(word), " dollar dollars dólares pesos reais yen yuan rupees francs franken ευρώ ") {
		money = surelyMoney
	}
	for _, c := range []currency{leading, trailing} {
		if isListed(c.name, " ALL CUP GEL MAD MOP PEN PHP SOS TOP TRY RON Re din BD DT JD KD ") {
			money = max(money, perhapsMoney)
		} else if c.style != doubtful {
			money = surelyMoney
		}
	}
	if isListed(labelBefore(label), " was save rrp msrp statt uvp ") || word == "off" {
		return min(money, perhapsMoney) // The price to pay comes first.
	}
	return money
}
