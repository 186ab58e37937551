package date

import (
	"strings"
	"sync"
	"unicode/utf8"
)

// A period is a part of the day, which tells the two readings of an hour from 1 to 12 apart.
type period string

const (
	noPeriod   period = ""
	beforeNoon period = "am"
	afterNoon  period = "pm"
	midday     period = "midday"
	evening    period = "evening" // its 12 is the midnight that ends the day
	night      period = "night"   // its 12 is the midnight that starts the day
)

// hour returns the hour of the day that is written as h in that period. It reports false if there is no telling.
func (p period) hour(h int) (hour int, ok bool) {
	switch {
	case h == 12 && (p == beforeNoon || p == night):
		return 0, true
	case p == afterNoon && h < 12, p == midday && h < 9, p == evening && 4 <= h && h <= 12,
		p == night && 8 <= h && h < 12:
		return h + 12, true
	}
	return h, p != night || h != 7
}

// A periodName is what a phrase means in one language.
type periodName struct {
	period   period
	language string
	spelling string
	isNoun   bool
}

var periods = sync.OnceValue(func() vocabulary[periodName] {
	v := vocabulary[periodName]{}
	for _, table := range []string{periodNouns, otherPeriods, periodTable} {
		for _, row := range rows(table) {
			for _, name := range row[2:] {
				v.add(name, periodName{period(row[1]), row[0], name, table == periodNouns})
			}
		}
	}
	return v
})

// isShort reports whether t, which spells n, is so short that it may well be a word of another language.
func (n periodName) isShort(t token) bool {
	return n.language != "" && n.language != "en" && len(t.text) <= 4 && t.text[0] < utf8.RuneSelf
}

// periodName reads a phrase such as "p.m.", and returns the index after it, or i.
func (p *parser) periodName(i int) (periodName, int) {
	start := p.skip(i, "'") // Dutch has 's avonds.
	meanings, end := periods().lookUp(&p.scanner, start)
	for _, name := range meanings {
		if end > start+1 || p.isMeant(name, start) {
			return name, p.skip(end, ".")
		}
	}
	return periodName{}, i
}

// isMeant reports whether the single word at i is that name. Of a short one, such as Hungarian's "este" or
// Vietnamese's "CH", its accents or the language of the text must tell.
func (p *parser) isMeant(name periodName, i int) bool {
	t := p.at(i)
	if t.source == "am" { // In "12:30 am 3. März", it means "on".
		isGerman := p.at(i+1).kind == word && p.isIn("de", i) && !p.isIn("en", i)
		return !isGerman && !(p.at(i+1).hasDigits(1, 2) && p.at(i+2).is(".") && p.isIn("de", i))
	}
	if !name.isShort(t) {
		return true
	}
	hasAccent := len(t.source) > len(t.text)
	isSpelledSo := strings.EqualFold(t.source, strings.TrimSuffix(name.spelling, "."))
	return isSpelledSo && (hasAccent || p.isIn(name.language, i))
}

// isIn reports whether the text around token i is in that language, by the name of a month or else by its tag.
func (p *parser) isIn(language string, i int) bool {
	const reach = 12
	for at := i - reach; at <= i+reach; at++ {
		// Many languages share the short English names.
		month := p.month(at)
		if month.isIn(language) && (language == "en" || !month.isIn("en") || len(p.at(at).text) > 3) {
			return true
		}
	}
	tag, _ := p.locale()
	return tag == language
}

// periodAfter reads the period that follows a time, and returns the index after it, or i.
func (p *parser) periodAfter(i int) (period, int) {
	t := p.at(i)
	if t.is("a", "p") && p.touches(i) && p.at(i-2).is(":") && !p.at(i+1).is(".", "m") { // 7:10p
		return period(t.text + "m"), i + 1
	}
	name, end := p.periodName(i)
	if end == i {
		return noPeriod, i
	}
	first, _ := utf8.DecodeRuneInString(t.source)
	mayStartPhrase := name.isNoun || end == i+1 && name.isShort(t) && len(t.source) == len(t.text) ||
		p.at(end-1).isTitle() && len(p.at(end-1).text) > 2
	if mayStartPhrase && p.isOtherWord(end) || isEastAsian(first) && p.at(end).kind == word {
		return noPeriod, i // 10:30 Night buses return
	}
	return name.period, end
}
