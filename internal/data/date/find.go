package date

import (
	"strings"
	"time"
)

// A Context tells [Find] what the text may leave unsaid. Its functions are called only if the text needs them.
type Context struct {
	Hint Hint

	// Now gives the time from which relative dates count. Without it they are not read.
	Now func() (time.Time, error)

	// Language gives the language of the text as a tag such as "pl-PL", or "". It may be nil.
	Language func() string

	// IsAttribute says that the text was written for programs, so that the end of 19:00-05:00 is an offset.
	IsAttribute bool
}

// A parser reads dates from tokens. Its methods take the index of the token at which to start.
type parser struct {
	scanner
	Context
}

// locale returns the parts of the tag of the text's language, in lower case.
func (p *parser) locale() (language, region string) {
	if p.Language != nil {
		language, region, _ = strings.Cut(strings.ToLower(p.Language()), "-")
	}
	return language, region
}

// isLabel reports whether t is a word that introduces a date, such as "updated".
func (t token) isLabel() bool {
	return len(t.text) > 4 && strings.HasSuffix(t.text, "ed") || t.is("date", "due", "ends", "starts", "expires",
		"since", "until", "by", "seen", "sent", "active", "online", "available", "open", "opens", "closes", "arrives",
		"datum", "stand", "vom", "seit", "bis", "zum", "du", "au", "del", "dal", "il", "fecha", "data", "dnia",
		"от", "до", "с", "по", "дата")
}

// A match is a stretch of tokens that has the form of a date. The zero match means that there is none.
type match struct {
	date Date  // zero if the day is impossible
	err  error // why the date cannot be told
	end  int   // the index of the token after it

	period    period // of a day such as "tonight"
	isDotted  bool   // it has the form of a version
	needsTime bool   // it is no date without a time
	isWeak    bool   // it may be something else, as "today" and 20.11.10 may, so any other date comes first
}

func (m match) found() bool { return m.end > 0 }

// Find returns the first date in s, or the zero Date if there is none.
func Find(s string, context Context) (Date, error) {
	if context.Hint.layout != nil {
		return context.Hint.layout.find(s), nil
	}
	p := parser{scanner{rest: s}, context}
	var weak match
	for i := 0; p.at(i).kind != endOfText; {
		p.forgetBefore(i - maxLookBehind)
		m := p.dateAndTime(i)
		if m.isDotted && weak.isDotted { // Leith 12.01.26 - 10.04.26
			break
		}
		if !m.isWeak && (m.err != nil || m.date.Precision != None) {
			return m.date, m.err
		}
		if m.isWeak && !weak.found() {
			weak = m
		}
		i = max(i+1, m.end)
	}
	return weak.date, weak.err
}

// dateAndTime reads a date with the time of day that follows it, or else with the one that precedes it.
func (p *parser) dateAndTime(i int) match {
	if p.at(i).kind == symbol {
		return match{}
	}
	var leading clock
	m := p.day(i)
	if !m.found() {
		leading = p.clockBeforeDate(i)
		if !leading.found() {
			return match{}
		}
		if p.at(leading.end - 1).is("tonight") { // It is both the period and the day.
			leading.end--
		}
		m = p.day(leading.end)
	}
	if m.date.Precision != Day {
		return m
	}
	if trailing := p.clockAfterDate(m); trailing.found() {
		return p.withClock(m, trailing, i)
	}
	if leading.found() {
		if !leading.zone.isKnown && p.at(m.end).is("(") { // 19:10, 3 March 2026 (UTC)
			leading.zone, _ = p.zone(m.end, clock{})
		}
		return p.withClock(m, leading, i)
	}
	if m.needsTime {
		return match{}
	}
	return m
}

// withClock returns the day m at the time c, or the day alone if the hour is in doubt. The two begin at token start.
func (p *parser) withClock(m match, c clock, start int) match {
	if c.period == noPeriod && !c.isISO {
		c.period = m.period
	}
	hour, ok := p.hourOf(c, start, max(m.end, c.end))
	if !ok {
		return m
	}
	if m.period == evening && hour < 7 { // "tonight at 1:30" is tomorrow
		hour += 24
	}
	c.hour = hour
	m.date = c.on(m.date)
	return m
}

// day reads a date in any of its forms.
func (p *parser) day(i int) match {
	if p.at(i).kind == symbol || p.continuesNumber(i) {
		return match{}
	}
	forms := [...]func(*parser, int) match{
		(*parser).numericRange, (*parser).numeric, (*parser).compact, (*parser).eastAsian,
		(*parser).dayFirst, (*parser).monthFirst, (*parser).yearFirst, (*parser).relative,
	}
	for _, form := range forms {
		if m := form(p, i); m.found() {
			return m
		}
	}
	return match{}
}

// continuesNumber reports whether token i is a later part of a time, a decimal or a version.
func (p *parser) continuesNumber(i int) bool {
	return p.at(i).kind == digits && p.touches(i) && p.joinsDigits(i-1, ".", ":") &&
		!(p.at(i-1).is(":") && p.at(i).isYear()) // an id such as 17:2026-03-03
}
