package date

import (
	"slices"
	"strconv"
	"sync"
	"time"
)

// A clock is a time of day in the text. The zero clock means that there is none.
type clock struct {
	hour, minute, second, nanosecond int

	hasSeconds bool
	period     period
	zone       zone
	end        int // the index of the token after it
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
	hour := c.period.hour(c.hour)
	local := time.Date(year, month, day, hour, c.minute, c.second, c.nanosecond, time.UTC)
	if !c.zone.isKnown {
		return Date{local, LocalTime}
	}
	location := time.FixedZone("", c.zone.offsetAt(local))
	return Date{time.Date(year, month, day, hour, c.minute, c.second, c.nanosecond, location), Instant}
}

// A period is the half of the day that a word such as "p.m." names.
type period uint8

const (
	noPeriod period = iota
	beforeNoon
	afterNoon
	aroundNoon
	evening // its 12 is the midnight that ends the day
)

// hour returns the hour of the day that is written as h in that period.
func (p period) hour(h int) int {
	switch {
	case p == beforeNoon && h == 12:
		return 0
	case p == afterNoon && h < 12, p == evening && 4 <= h && h <= 12, p == aroundNoon && h < 3:
		return h + 12
	}
	return h
}

var periods = sync.OnceValue(func() vocabulary[period] {
	v := vocabulary[period]{}
	v.addAll("am|a.m|midnight|in the morning|de la mañana|da manhã|утра|π.μ|ص|صباحا|pg|sáng|"+
		"SA|ÖÖ|vorm|дп|पूर्वाह्न|सुबह|上午|早上|凌晨|清晨|午前|오전", beforeNoon)
	v.addAll("pm|p.m|in the afternoon|de la tarde|da tarde|μ.μ|م|مساء|ptg|chiều|"+
		"CH|ÖS|nachm|пп|अपराह्न|下午|午後|오후", afterNoon)
	v.addAll("in the evening|at night|de la noche|da noite|du soir|di sera|вечера|शाम|晚上|傍晚|저녁", evening)
	v.addAll("noon|中午", aroundNoon)
	return v
})

// period reads a word such as "p.m.", and returns the index after it, or i.
func (p *parser) period(i int) (period, int) {
	if p.at(i).is("a", "p") && p.touches(i) && p.at(i-2).is(":") && !p.at(i+1).is(".") { // 7:10p
		if p.at(i).is("a") {
			return beforeNoon, i + 1
		}
		return afterNoon, i + 1
	}
	meanings, end := periods().lookUp(&p.scanner, i)
	if meanings == nil || p.onlyLooksLikePeriod(p.at(i)) {
		return noPeriod, i
	}
	return meanings[0], p.skip(end, ".")
}

// onlyLooksLikePeriod tells Turkish's ÖS from a Portuguese article, and Vietnamese's CH from the code of a country.
func (p *parser) onlyLooksLikePeriod(t token) bool {
	if t.is("sa", "ch") {
		language, _ := p.locale()
		return language != "vi"
	}
	return t.is("os", "oo") && t.source != "ÖS" && t.source != "ÖÖ"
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

// clockAfterDate reads the time that follows a date which ends at i.
func (p *parser) clockAfterDate(i int) clock {
	if p.at(i).kind == endOfText || p.isOffsetOfDay(i) {
		return clock{}
	}
	if p.at(i).is("t") && p.touches(i+1) && p.at(i+1).hasDigits(2, 6) && !p.at(i+2).is(":") {
		c := compactClock(p.at(i + 1).text)
		c.end = i + 2
		return p.finishClock(c, true)
	}
	// Korean may put AM before the time, where German has a link of the same spelling.
	start, isAnnounced := p.skipLinks(i)
	if p.at(start-1).source == "AM" {
		start--
	}
	if p.at(start).is("noon") {
		return p.finishClock(clock{hour: 12, end: start + 1}, false)
	}
	// Chinese puts the zone and the period first.
	leadingZone, start := p.zoneBeforeClock(start)
	leadingPeriod, start := p.period(start)
	// Indonesian and Danish write "9 Jan 2026, 20.03", which would be a price if a currency or a unit followed.
	next := p.at(start + 3)
	isLast := next.kind == endOfText || next.is("(", ")", "|", "-", "·")
	c := p.clock(start, isAnnounced || p.at(start-1).is(",") && p.at(start).hasDigits(2, 2) && isLast)
	if leadingPeriod != noPeriod {
		c.period = leadingPeriod
	}
	if leadingZone.isKnown {
		c.zone = leadingZone
	}
	return p.withEndOfRange(c)
}

// withEndOfRange extends c over the second time of "7pm - 9pm ET", whose zone is that of both.
func (p *parser) withEndOfRange(c clock) clock {
	if !c.found() || !p.isRangeMark(c.end) {
		return c
	}
	last := p.clock(c.end+1, false)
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
	leadingPeriod := noPeriod
	if p.at(i).is("上", "下", "晚", "午", "오", "os", "oo") { // These start the periods that precede a time.
		leadingPeriod, i = p.period(i)
	}
	if p.at(i).kind != digits || p.continuesNumber(i) {
		return clock{}
	}
	c := p.withEndOfRange(p.clock(i, p.at(i-1).is("at", "um", "a", "om", "kl", "pukul", "luc")))
	if !c.found() {
		return clock{}
	}
	if leadingPeriod != noPeriod {
		c.period = leadingPeriod
	}
	if p.at(c.end).is("gio") { // the Vietnamese name of a zone that is not in the table
		for limit := c.end + maxLinks; c.end < limit && p.at(c.end).kind == word; {
			c.end++
		}
	}
	c.end, _ = p.skipLinks(c.end)
	return c
}

// clock reads a time of day, with its period and its zone. Some forms are also those of prices and durations, and
// count only if a word has announced the time, or if a period or a zone follows.
func (p *parser) clock(i int, isAnnounced bool) clock {
	c, isPlain := p.clockDigits(i)
	if !c.found() || p.at(c.end).is("min", "mins", "minutes", "minuten") { // That is the length of a video.
		return clock{}
	}
	if p.at(c.end).is("uhr", "uur", "น", "hrs", "hs") {
		c.end++
		isPlain = true
	} else if !p.at(i - 1).is("um") { // in "um 12:30 am 3. März", am means "on"
		c.period, c.end = p.period(c.end)
	}
	if c.period == noPeriod {
		c = p.withPeriodOfRange(c)
	}
	if p.at(c.end).is("h", "ч") {
		c.end = p.skip(c.end+1, ".")
	}
	c = p.finishClock(c, p.at(i-1).is("t"))
	isBareHour := p.at(i+1).kind != symbol && !p.at(i+1).is("h") || c.end == i+1
	if isPlain || c.period != noPeriod || !isBareHour && (isAnnounced || c.zone.isKnown) {
		return c
	}
	return clock{}
}

// clockDigits reads an hour, and any minutes and seconds. isPlain reports whether they can only be a time.
func (p *parser) clockDigits(i int) (c clock, isPlain bool) {
	if !p.at(i).hasDigits(1, 2) {
		return clock{}, false
	}
	c = clock{hour: p.at(i).value, end: i + 1}
	separator := p.at(i + 1).text
	if !p.joinsDigits(i+1, ":", ".") {
		return p.withUnits(c)
	}
	if !p.at(i+2).hasDigits(2, 2) {
		return clock{}, false
	}
	c.minute = p.at(i + 2).value
	c.end = i + 3
	if p.joinsDigits(c.end, separator) {
		if !p.at(c.end+1).hasDigits(2, 2) {
			return clock{}, false
		}
		c.second = p.at(c.end + 1).value
		c.hasSeconds = true
		c.end += 2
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
		c.end++
		return c, true
	}
	if !p.at(c.end).hasDigits(1, 2) || unit.is("h") && !p.at(c.end).hasDigits(2, 2) || p.at(c.end+1).is("m") {
		return c, !unit.is("h")
	}
	c.minute = p.at(c.end).value
	c.end = p.skip(c.end+1, "min", "分", "분", "นาที")
	if p.at(c.end).hasDigits(1, 2) && p.at(c.end+1).is("s", "秒", "초", "วินาที") {
		c.second = p.at(c.end).value
		c.end += 2
	}
	return c, true
}

// withPeriodOfRange gives the first time of "7:00-9:00 p.m." its period, which is written only after the second.
func (p *parser) withPeriodOfRange(c clock) clock {
	if !p.isRangeMark(c.end) {
		return c
	}
	last, _ := p.clockDigits(c.end + 1)
	if !last.found() {
		return c
	}
	period, end := p.period(last.end)
	if period == noPeriod {
		return c
	}
	switch {
	case c.hour%12 <= last.hour%12:
		c.period = period
	case period == beforeNoon:
		c.period = afterNoon
	default:
		c.period = beforeNoon
	}
	c.end = end
	return c
}

// finishClock reads the fraction of a second and the zone, and returns the zero clock if there is no such time.
// isISO says that a T came before the time.
func (p *parser) finishClock(c clock, isISO bool) clock {
	// Logs put a comma before milliseconds, but other digits after a comma are the next field.
	if c.hasSeconds && (p.joinsDigits(c.end, ".") || p.joinsDigits(c.end, ",") && p.at(c.end+1).hasDigits(3, 9)) {
		c.nanosecond, _ = strconv.Atoi((p.at(c.end+1).text + "00000000")[:9])
		c.end += 2
	}
	c.zone, c.end = p.zone(c.end, isISO || c.hasSeconds)
	if !c.isValid() {
		return clock{}
	}
	return c
}

// compactClock reads the digits of a time that has no separators, such as 071000.
func compactClock(s string) clock {
	s += "000000"
	return clock{hour: twoDigits(s), minute: twoDigits(s[2:]), second: twoDigits(s[4:]), hasSeconds: true}
}
