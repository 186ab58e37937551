package date

import (
	"sync"
	"time"
)

// A zone is an offset from UTC. The zero zone means that the text gives none, or one that is not known.
type zone struct {
	isKnown bool
	offset  int // in seconds, east of Greenwich

	// isAmerican marks a name such as "Eastern Time", whose offset is an hour more in summer.
	isAmerican bool
}

// offsetAt returns the offset of z at a local time.
func (z zone) offsetAt(local time.Time) int {
	if !z.isAmerican {
		return z.offset
	}
	sundayFrom := func(month time.Month, day int) time.Time {
		t := time.Date(local.Year(), month, day, 2, 0, 0, 0, time.UTC)
		return t.AddDate(0, 0, (7-int(t.Weekday()))%7)
	}
	start, end := sundayFrom(time.March, 8), sundayFrom(time.November, 1)
	if local.Year() < 2007 {
		start, end = sundayFrom(time.April, 1), sundayFrom(time.October, 25)
	}
	if !local.Before(start) && local.Before(end) {
		return z.offset + 3600
	}
	return z.offset
}

var zones = sync.OnceValue(func() vocabulary[zone] {
	v := vocabulary[zone]{}
	for _, row := range rows(zoneTable + zoneAbbreviations) {
		s := scanner{rest: row[0]}
		offset, _ := s.offset(0)
		for _, name := range row[1:] {
			v.add(name, zone{isKnown: true, offset: offset})
		}
	}
	for i, name := range []string{"Eastern", "Central", "Mountain", "Pacific"} {
		z := zone{isKnown: true, offset: -(5 + i) * 3600, isAmerican: true}
		v.add(name+" Time", z)
		v.add(name[:1]+"T", z)
	}
	return v
})

// zone reads the zone that follows the time c, and returns the index after it, or i.
func (p *parser) zone(i int, c clock) (zone, int) {
	if offset, end := p.offset(i); end > i && p.isOffset(i, end, c) {
		return zone{isKnown: true, offset: offset}, end
	}
	start := p.skip(i, "(", "[", ",", ";")
	hasMinutes := p.at(start+2).is(":") || p.at(start+1).hasDigits(4, 4) && p.at(start + 1).text[0] == '0'
	if offset, end := p.offset(start); end > start && hasMinutes && p.at(end).is(")", "]") {
		return zone{isKnown: true, offset: offset}, end + 1
	}
	z, end := p.namedZone(start, c)
	if end == start {
		return zone{}, i
	}
	return z, p.skip(end, ")", "]")
}

// isOffset reports whether the signed number from token i up to end is the offset of the time c, and not the end of
// a range such as "10:00-11:00", or a count such as "+12 points".
func (p *parser) isOffset(i, end int, c clock) bool {
	sign, hours := p.at(i), p.at(i+1)
	hasColon := p.at(i+2).is(":") && end > i+2
	switch {
	case hours.spaced && !(hasColon && sign.is("+")) || p.joinsDigits(end, ":") || end > i+2 && !hasColon:
		return false
	case c.isISO && !sign.spaced:
		return hasColon || hours.hasDigits(2, 4)
	case !hasColon:
		isCount := sign.spaced && p.startsCount(end)
		isMailForm := hours.hasDigits(4, 4) && (sign.spaced || sign.is("+"))
		return !isCount && (isMailForm || (c.hasSeconds || c.isISO) && hours.hasDigits(2, 4))
	case sign.is("+"):
		return true
	case c.hasSeconds || c.isISO || sign.spaced && hours.text[0] == '0':
		return hours.hasDigits(2, 2)
	}
	lastsTheNight := c.hour >= 18 && c.minute%15 == 0
	return hours.text[0] == '0' && c.period == noPeriod && hours.value < c.hour && c.hour > 12 && !lastsTheNight
}

// startsCount reports whether token i may be what the number before it counts.
func (p *parser) startsCount(i int) bool {
	return p.at(i).is("%") || p.at(i).startsInLowerCase() && p.isOtherWord(i) && p.skipHourUnit(i) == i
}

// namedZone reads the name of a zone that follows the time c, with any offset from it, as in GMT+1. It returns the
// index after it, or i. The zone is not known if what touches the name may make it another.
func (p *parser) namedZone(i int, c clock) (zone, int) {
	t := p.at(i)
	if t.is("z") && p.touches(i) { // the commonest name needs no table
		return zone{isKnown: true}, i + 1
	}
	if t.kind != word {
		return zone{}, i
	}
	meanings, end := zones().lookUp(&p.scanner, i)
	if meanings == nil || end == i+1 && p.mayBeWord(i, c) {
		return zone{}, i
	}
	z := meanings[0]
	if t.is("cst") {
		if language, _ := p.locale(); language == "zh" {
			z.offset = 8 * 3600
		}
	}
	if other, after := zones().lookUp(&p.scanner, end+1); other != nil && p.at(end).is("/") { // UTC/GMT, CET/CEST
		if other[0] != z {
			return zone{}, after
		}
		end = after
	}
	switch next := p.at(end); {
	case next.is("daylight", "summer", "dst", "plus", "minus"):
		return zone{}, end + 1
	case next.hasDigits(1, 2) && p.at(end+1).kind == endOfText:
		return zone{}, end // The sign of "GMT 2" is lost in a URL.
	case next.is("(", ",", "-") && p.at(end+1).is("utc", "gmt") && p.at(end+2).is("+", "-"): // CST (UTC+8)
		return p.shiftedZone(zone{}, end+2, c)
	case z.offset < 0 && p.at(p.skip(end, "(", ",")).is("china", "beijing", "taiwan", "philippines", "australia"):
		return zone{}, end // These places give American names to zones of their own.
	case next.is("(") && p.at(end+1).is("+", "-"): // GMT (+3)
		z, after := p.shiftedZone(z, end+1, c)
		return z, max(end, after)
	case next.is("+", "-"):
		return p.shiftedZone(z, end, c)
	}
	return z, end
}

// shiftedZone reads what follows the name of z from the sign at token i, and returns the index after it, or i.
func (p *parser) shiftedZone(z zone, i int, c clock) (zone, int) {
	offset, end := p.offset(i)
	isLoose := p.at(i + 1).spaced
	isFromGreenwich := z.offset == 0
	switch {
	case p.at(i+1).kind != digits:
		return z, i
	case p.at(i).is("-") && (isLoose || !isFromGreenwich) && (p.day(i+1).found() || p.endsRange(i+1, c)):
		return z, i // 10:00 GMT - 3 March 2026
	case end == i || isLoose && p.isOtherWord(end) || p.at(i).spaced && end == i+2 && p.startsCount(end):
		if isLoose && p.at(i).is("-") && (end == i || !isFromGreenwich || p.at(end).startsInLowerCase()) {
			return z, i // 10:00 GMT - 3 comments
		}
		return zone{}, i
	case isFromGreenwich || offset == z.offset:
		return zone{isKnown: true, offset: offset}, end
	}
	return zone{}, end // MSK+2 counts from Moscow, but EST+5 may not.
}

// endsRange reports whether token i starts a time that is later than c, or that has a period.
func (p *parser) endsRange(i int, c clock) bool {
	last, isPlain := p.clockDigits(i)
	if !last.found() {
		return false
	}
	period, _ := p.periodAfter(last.end)
	isLater := last.hour > c.hour && (p.at(i).text[0] != '0' || zones().has(&p.scanner, last.end))
	return period != noPeriod || isPlain && isLater
}

// mayBeWord reports whether token i, which follows the time c and is the name of a zone, may be an ordinary word.
func (p *parser) mayBeWord(i int, c clock) bool {
	t, next := p.at(i), p.at(i+1)
	switch {
	case t.is("art", "eat", "west", "wet", "wit", "ict", "sec", "har", "hap", "mez", "z"):
		return !t.isCapitals() || p.isOtherWord(i+1) || t.source == "SEC"
	case !t.is("et", "est", "cet", "ut", "pt", "ct", "mt"):
		return false
	case c.period == beforeNoon || c.period == afterNoon:
		return !t.isCapitals() && (next.kind == word || p.at(i-1).is(",") || t.is("ut"))
	case !t.isCapitals():
		return next.kind != endOfText || p.isIn("fr", i)
	case t.is("pt", "ct", "mt"): // PT Telkom, CT scan
		return p.isOtherWord(i+1) && !next.isLabel() && !p.isRangeWord(i+1)
	}
	isFrench := t.is("et", "est") && (p.at(c.start+1).is("h") || p.isIn("fr", i) && !p.isIn("en", i))
	return isFrench && (next.kind == word || next.kind == digits)
}

// zoneBeforeClock reads a zone in the place that Chinese gives it. It skips the name of one that is not known.
func (p *parser) zoneBeforeClock(i int) (zone, int) {
	if z, end := p.namedZone(i, clock{}); z.isKnown {
		return z, end
	}
	for end := i; end < i+maxLinks && p.at(end).kind == word; end++ {
		if p.at(end).is("时") && p.at(end+1).is("间") {
			return zone{}, end + 2
		}
	}
	return zone{}, i
}

// offset reads +1, +0100, -05:30 or +5.5 as seconds, and returns the index after it, or i.
func (s *scanner) offset(i int) (seconds, end int) {
	t := s.at(i + 1)
	if !s.at(i).is("+", "-") || !t.hasDigits(1, 4) {
		return 0, i
	}
	hours, minutes := t.value, 0
	end = i + 2
	switch part := s.at(end + 1); {
	case t.hasDigits(3, 4):
		hours, minutes = t.value/100, t.value%100
	case s.joinsDigits(end, ".", ",") && part.is("5", "50", "75"):
		minutes = twoDigits(part.text+"0") * 60 / 100
		end += 2
	case s.joinsDigits(end, ":", ".") || s.at(end).is("h") && part.kind == digits:
		if !part.hasDigits(2, 2) {
			return 0, i
		}
		minutes = part.value
		end += 2
	}
	if hours > 14 || minutes > 59 {
		return 0, i
	}
	seconds = hours*3600 + minutes*60
	if s.at(i).is("-") {
		return -seconds, end
	}
	return seconds, end
}
