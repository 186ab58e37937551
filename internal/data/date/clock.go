package date

import (
	"slices"
	"strconv"
	"time"
)

// A clock is a time of day in the text. The zero clock means that there is none.
type clock struct {
	hour, minute, second, nanosecond int

	hasMinutes, hasSeconds bool
	isISO                  bool   // its hour is one of 24, and a sign after it starts an offset
	period                 period // it has yet to be applied to the hour
	zone                   zone
	start, end             int // the indexes of its first digits, and of the token after it
}

func (c clock) found() bool { return c.end > 0 }

// isValid allows 24:00, which is the midnight that ends a day.
func (c clock) isValid() bool {
	return c.hour < 24 && c.minute < 60 && c.second < 60 || c.hour == 24 && c.minute+c.second+c.nanosecond == 0
}

// on returns the date d at that time.
func (c clock) on(d Date) Date {
	if d.Precision == None {
		return d
	}
	year, month, day := d.Time.Date()
	local := time.Date(year, month, day, c.hour, c.minute, c.second, c.nanosecond, time.UTC)
	if !c.zone.isKnown {
		return Date{local, LocalTime}
	}
	location := time.FixedZone("", c.zone.offsetAt(local))
	return Date{time.Date(year, month, day, c.hour, c.minute, c.second, c.nanosecond, location), Instant}
}

// maxLinks bounds the tokens or phrases between a date and its time.
const maxLinks = 12

// skipLinks skips the punctuation, weekdays and small words that may stand between a date and its time.
// isAnnounced reports whether the last of the words says that a time follows.
func (p *parser) skipLinks(i int) (end int, isAnnounced bool) {
	for range maxLinks {
		if p.at(i).is(",", ".", "-", "|", "/", "·", "•", "@", "(", ")", "[", "]", ":", "_") {
			i++
			continue
		}
		meanings, next := links().lookUp(&p.scanner, i)
		if meanings == nil || p.at(next).is("本") { // 日 is Sunday, but 日本 starts the name of a zone
			break
		}
		isAnnounced = slices.Contains(meanings, timeLink)
		i = next
	}
	return i, isAnnounced
}

// isOffsetOfDay reports whether the text ends at i as XML Schema's 2026-03-03-05:00 does, with an offset and no time.
func (p *parser) isOffsetOfDay(i int) bool {
	hours := p.at(i + 1)
	return p.at(i).is("-") && !p.at(i).spaced && !hours.spaced && hours.hasDigits(2, 2) && hours.value <= 12 &&
		p.at(i+2).is(":") && p.at(i+3).is("00", "30") && p.at(i+4).kind == endOfText
}

// clockAfterDate reads the time that follows the day m.
func (p *parser) clockAfterDate(m match) clock {
	i := m.end
	if p.at(i).kind == endOfText || p.isOffsetOfDay(i) {
		return clock{}
	}
	if p.at(i).is("t") && p.touches(i+1) && p.at(i+1).hasDigits(2, 6) && !p.at(i+2).is(":") {
		c := compactClock(p.at(i + 1).text)
		c.end = i + 2
		return p.finishClock(p.withFraction(c))
	}
	start, isAnnounced := p.skipLinks(i)
	if c := p.namedHour(start, isAnnounced); c.found() {
		return c
	}
	// Chinese puts the zone first, and many languages the period.
	leadingZone, start := p.zoneBeforeClock(start)
	leading := m.period
	if name, end := p.periodBefore(start); end >= start && name.period != noPeriod {
		leading = name.period
		start, isAnnounced = p.skipLinks(end)
	}
	// Indonesian and Danish write "9 Jan 2026, 20.03", which would be a price if a currency or a unit followed.
	next := p.at(start + 3)
	isLast := next.kind == endOfText || next.is("(", ")", "|", "-", "·")
	isSetOff := p.at(start-1).is(",") && p.at(start).hasDigits(2, 2) && p.at(start+1).is(".") && isLast
	c := p.clock(start, isAnnounced || isSetOff, leading)
	if leadingZone.isKnown {
		c.zone = leadingZone
	}
	return p.withEndOfRange(c)
}

// periodBefore reads a period that precedes a time, at i. Its first word may have been skipped as a link, like that of
// "at night", and Korean's AM.
func (p *parser) periodBefore(i int) (periodName, int) {
	if name, end := p.periodName(i - 1); end > i && !p.at(i).is(".") || p.at(i-1).source == "AM" {
		return name, end
	}
	return p.periodName(i)
}

// namedHour reads "noon" or "midnight", unless it may start a name, as in "Midnight Express".
func (p *parser) namedHour(i int, isAnnounced bool) clock {
	c := clock{hasMinutes: true, isISO: true, start: i, end: i + 1}
	switch t := p.at(i); {
	case t.is("noon", "midday", "mediodia", "mezzogiorno", "полдень"), t.is("midi") && isAnnounced:
		c.hour = 12
	case !t.is("midnight", "minuit", "mitternacht", "medianoche", "mezzanotte", "middernacht", "полночь"):
		return clock{}
	}
	if p.isOtherWord(c.end) && !p.isRangeWord(c.end) && (!isAnnounced || p.at(c.end).isTitle()) {
		return clock{}
	}
	c.zone, c.end = p.zone(c.end, clock{})
	return c
}

// withEndOfRange extends c over the second time of "7pm - 9pm ET", whose zone is that of both.
func (p *parser) withEndOfRange(c clock) clock {
	if !c.found() || !p.isRangeMark(c.end) {
		return c
	}
	last := p.clock(c.end+1, false, noPeriod)
	if !last.found() {
		return c
	}
	if !c.zone.isKnown {
		c.zone = last.zone
	}
	c.end = last.end
	return c
}

// clockBeforeDate reads a time and the words that link it to a date, so that it ends where the date would start.
func (p *parser) clockBeforeDate(i int) clock {
	isAnnounced := p.at(i-1).is("at", "um", "a", "om", "kl", "pukul", "luc")
	var c clock
	switch {
	case p.at(i).kind == digits && !p.continuesNumber(i):
		c = p.clock(i, isAnnounced, noPeriod)
	case p.at(i).kind == word:
		if isAnnounced || p.at(i-1).kind != word { // "before noon" is no time
			c = p.namedHour(i, isAnnounced)
		}
		// English puts no period first.
		if name, end := p.periodName(i); !c.found() && end > i && !name.isNoun && name.language != "en" {
			c = p.clock(end, false, name.period)
		}
	}
	if !c.found() {
		return clock{}
	}
	c = p.withEndOfRange(c)
	if p.at(c.end).is("gio") { // the Vietnamese name of a zone that is not in the table
		for limit := c.end + maxLinks; c.end < limit && p.at(c.end).kind == word; {
			c.end++
		}
	}
	c.end, _ = p.skipLinks(c.end)
	return c
}

// clock reads a time of day, with its period and its zone. leading is the period that came before it, if any did.
// Some forms are also those of prices, counts and durations, and count only if a word has announced the time, or if
// a period or a zone goes with it.
func (p *parser) clock(i int, isAnnounced bool, leading period) clock {
	c, isPlain := p.clockDigits(i)
	if !c.found() || p.at(c.end).is("min", "mins", "minutes", "minuten") { // That is the length of a video.
		return clock{}
	}
	c.isISO = p.at(i-1).is("t") || p.IsAttribute && p.at(i-2).is("-")
	unit := c.end
	c.end = p.skipHourUnit(unit)
	hasUnit := c.end > unit || p.at(i+1).is("h")
	isPlain = isPlain || p.at(unit).is("uhr", "น") || hasUnit && (c.hasMinutes || isAnnounced)

	periodStart := c.end
	c.period, c.end = p.periodAfter(c.end)
	if c.period == noPeriod && !c.isISO {
		c = p.withPeriodOfRange(c)
	}
	// Russian's "2 ночи" may be two nights.
	name := p.at(periodStart)
	isOneWord := c.end == periodStart+1 && len(name.text) > 3 && !name.is("noon", "midnight", "утра", "вечера")
	isCount := isOneWord && !c.hasMinutes && !hasUnit && !isAnnounced
	isPlain = isPlain || c.period != noPeriod && !isCount
	if c.period == noPeriod && leading != noPeriod {
		c.period = leading
		isPlain = isPlain || c.hasMinutes || hasUnit || isAnnounced
	}
	c = p.finishClock(c)
	if isPlain || c.hasMinutes && (isAnnounced || c.zone.isKnown) || hasUnit && c.zone.isKnown {
		return c
	}
	return clock{}
}

// skipHourUnit skips a word such as "o'clock".
func (p *parser) skipHourUnit(i int) int {
	switch t := p.at(i); {
	case t.is("gio", "heure") && (p.at(i-2).is(":") || zones().has(&p.scanner, i)):
		return i // These start the names of zones too.
	case t.is("o") && p.at(i+1).is("'") && p.at(i+2).is("clock"):
		return i + 3
	case t.is("h", "ч", "น", "hs", "hrs"):
		return p.skip(i+1, ".")
	}
	return p.skip(i, "uhr", "uur", "gio", "heure", "heures", "horas", "hours", "hodin",
		"час", "часа", "часов", "बजे", "টায়")
}

// clockDigits reads an hour, and any minutes and seconds. isPlain reports whether they can only be a time.
func (p *parser) clockDigits(i int) (c clock, isPlain bool) {
	if !p.at(i).hasDigits(1, 2) {
		return clock{}, false
	}
	c = clock{hour: p.at(i).value, start: i, end: i + 1}
	separator := p.at(i + 1).text
	if !p.joinsDigits(i+1, ":", ".") {
		return p.withUnits(c)
	}
	if !p.at(i+2).hasDigits(2, 2) {
		return clock{}, false
	}
	c.minute = p.at(i + 2).value
	c.hasMinutes = true
	c.end = i + 3
	if p.joinsDigits(c.end, separator) {
		if !p.at(c.end+1).hasDigits(2, 2) {
			return clock{}, false
		}
		c.second = p.at(c.end + 1).value
		c.hasSeconds = true
		c.end += 2
		c = p.withFraction(c)
	}
	// After a dash, 16.04.05 is more likely the last day of a range.
	return c, separator == ":" || c.hasSeconds && i > 0 && !p.at(i-1).is("-")
}

// withUnits reads the rest of 16時04分05秒 or "16 h 04 min 05 s", of which c is the hour.
func (p *parser) withUnits(c clock) (_ clock, isPlain bool) {
	unit := p.at(c.end)
	if !unit.is("h", "時", "时", "点", "點", "시", "นาฬิกา") || p.at(c.end+1).is("間", "간") {
		return c, false
	}
	c.end++
	if p.at(c.end).is("半", "반") {
		c.minute = 30
		c.hasMinutes = true
		c.end++
		return c, true
	}
	if !p.at(c.end).hasDigits(1, 2) || unit.is("h") && !p.at(c.end).hasDigits(2, 2) || p.at(c.end+1).is("m") {
		return c, !unit.is("h")
	}
	c.minute = p.at(c.end).value
	c.hasMinutes = true
	c.end = p.skip(c.end+1, "min", "分", "분", "นาที")
	if p.at(c.end).hasDigits(1, 2) && p.at(c.end+1).is("s", "秒", "초", "วินาที") {
		c.second = p.at(c.end).value
		c.hasSeconds = true
		c.end += 2
	}
	return c, true
}

// withFraction reads the fraction of a second. Logs put a comma or a colon before milliseconds, but other digits after
// those are the next field.
func (p *parser) withFraction(c clock) clock {
	if p.joinsDigits(c.end, ".") || p.joinsDigits(c.end, ",", ":") && p.at(c.end+1).hasDigits(3, 9) {
		c.nanosecond, _ = strconv.Atoi((p.at(c.end+1).text + "00000000")[:9])
		c.end += 2
	}
	return c
}

// withPeriodOfRange gives the first time of "7:00-9:00 p.m." or "7, 8 or 9 p.m." its period, which is written only
// after the last.
func (p *parser) withPeriodOfRange(c clock) clock {
	const maxTimes = 6
	last := c
	for range maxTimes {
		isList := c.hasMinutes && p.at(last.end).is(",", "/", "a")
		if !isList && !p.isRangeMark(last.end) && !p.at(last.end).is("or", "&", "~") {
			break
		}
		last, _ = p.clockDigits(p.skip(last.end+1, "-", "and", "or"))
		if !last.found() {
			break
		}
		period, end := p.periodAfter(p.skipHourUnit(last.end))
		if lastHour, ok := period.hour(last.hour); ok && period != noPeriod {
			hoursBetween := (last.hour - c.hour + 24) % 12
			c.period = afterNoon
			if (lastHour-hoursBetween+24)%24 < 12 {
				c.period = beforeNoon
			}
			c.end = end
			break
		}
	}
	return c
}

// finishClock reads the zone, and returns the zero clock if there is no such time.
func (p *parser) finishClock(c clock) clock {
	c.zone, c.end = p.zone(c.end, c)
	if !c.isValid() {
		return clock{}
	}
	return c
}

// compactClock reads the digits of a time that has no separators, such as 071000.
func compactClock(s string) clock {
	s += "000000"
	return clock{
		hour: twoDigits(s), minute: twoDigits(s[2:]), second: twoDigits(s[4:]),
		hasMinutes: true, hasSeconds: true, isISO: true,
	}
}
