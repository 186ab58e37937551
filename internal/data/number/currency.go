package number

import (
	_ "embed"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// A currency is a sign, a code or a word that stands beside an amount. The zero currency means that there is none.
type currency struct {
	name  string
	style style
}

// A style says what a currency tells of a point that three digits follow.
type style uint8

const (
	doubtful    style = iota // nothing, since the word has other meanings, as L and KM have
	thousandths              // it is a decimal point
	mixed                    // it depends on the country
	thousands                // it groups thousands
)

// currencyTable holds a style, and names that have it: signs, short forms, and the codes of ISO 4217, past and present.
// A point joins the parts of a name. Those in thousandths are divided into a thousand parts or more, or are never
// written with points between thousands.
//
//go:embed currencies.tsv
var currencyTable string

var currencyStyles = sync.OnceValue(func() map[string]style {
	styles := map[string]style{}
	for line := range strings.Lines(currencyTable) {
		row := strings.Fields(line)
		rowStyle := style(slices.Index([]string{"doubtful", "thousandths", "mixed", "thousands"}, row[0]))
		for _, name := range row[1:] {
			styles[name] = rowStyle
		}
	}
	return styles
})

// pesos holds the codes that may stand beside a dollar sign, to say that it is that of a peso.
const pesos = " ARS CLP COP UYU "

// lookUpCurrency returns the currency of that name, or the zero one. A sign that the table lacks is mixed.
func lookUpCurrency(name string) currency {
	if style, ok := currencyStyles()[name]; ok {
		return currency{name, style}
	}
	if first, rest := cutFirst(name); isCurrencySign(first) && rest == "" {
		return currency{name, mixed}
	}
	return currency{}
}

// currencyAfter returns the currency that starts s, after any blanks, and the text that follows it.
func currencyAfter(s string) (c currency, rest string) {
	s = skipBlanks(s)
	if first, rest := cutFirst(s); isCurrencySign(first) {
		return lookUpCurrency(string(first)), rest
	}
	word, rest := cutWord(s)
	return lookUpCurrency(word), rest
}

// currencyBefore returns the currency that ends s, but for blanks, and the text that precedes it.
func currencyBefore(s string) (c currency, before string) {
	s = strings.TrimRightFunc(s, isBlank)
	if last, earlier := cutLast(s); isCurrencySign(last) {
		if code, before := cutLastWord(strings.TrimRightFunc(earlier, isBlank)); isListed(code, pesos) { // COP $
			return lookUpCurrency(code), before
		}
		before = strings.TrimRightFunc(earlier, isWordChar) // R$
		if c := lookUpCurrency(s[len(before):]); c.name != "" {
			return c, before
		}
		return lookUpCurrency(string(last)), strings.TrimRightFunc(earlier, unicode.IsUpper) // US$
	}
	s = strings.TrimSuffix(s, ".")
	before = strings.TrimRightFunc(strings.TrimSuffix(s, "/"), isWordChar)
	word := s[len(before):]
	last, earlier := cutLast(before)
	switch {
	case isCurrencySign(last) && len(word) <= 2 && word == strings.ToUpper(word): // $CA
		return lookUpCurrency(string(last)), earlier
	case last == '.' || isBlank(last) && word == "CFA": // Bs.S, F CFA
		first, start := cutLastWord(earlier)
		if c := lookUpCurrency(first + "." + word); c.name != "" {
			return c, start
		}
	}
	return lookUpCurrency(word), before
}

// IsMoney reports whether a currency stands beside the first number in s.
func IsMoney(s string) bool {
	n, ok := firstNumeral(s, Infer)
	return ok && n.isMoney()
}

func (n *numeral) isMoney() bool {
	leading, _ := currencyBefore(n.before)
	trailing, _ := currencyAfter(n.after)
	return leading.style != doubtful || trailing.style != doubtful
}
