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

// zoneAbbreviations is in the form of zoneTable. It leaves out those with several common meanings, such as IST and
// AST. CST is the American one, as in mail and feeds, unless the text is Chinese.
const zoneAbbreviations = "Z\tZ\tUT\tUTC\tGMT\tWET\tWEZ\tГринуич\tغرينتش\n" +
	"+01:00\tBST\tCET\tMEZ\tSEČ\tWEST\tWESZ\n+02:00\tCEST\tMESZ\tSELČ\tEET\tOEZ\tSAST\n" +
	"+03:00\tEEST\tOESZ\tMSK\tМСК\tEAT\n+05:00\tPKT\n+07:00\tWIB\tICT\n" +
	"+08:00\tWITA\tSGT\tHKT\tAWST\tMYT\tPHT\t北京时间\n+09:00\tJST\tKST\tWIT\t日本時間\n+09:30\tACST\n" +
	"+10:00\tAEST\n+10:30\tACDT\n+11:00\tAEDT\n+12:00\tNZST\n+13:00\tNZDT\n-03:00\tBRT\tART\tADT\tHAA\n" +
	"-04:00\tEDT\tHAE\tHNA\n-05:00\tEST\tCDT\tHNE\tHAC\n-06:00\tCST\tMDT\tHNC\tHAR\n" +
	"-07:00\tMST\tPDT\tHNR\tHAP\n-08:00\tPST\tAKDT\tHNP\n-09:00\tAKST\n-10:00\tHST\n"

var zones = sync.OnceValue(func() vocabulary[zone] {
	v := vocabulary[zone]{}
	for row := range rows(zoneTable + zoneAbbreviations) {
		s := scanner{rest: row[0]}
		offset, _ := s.offset(0)
		for _, name := range row[1:] {
			v.add(name, zone{isKnown: true, offset: offset})
		}
	}
	for i, names := range []string{"ET|Eastern Time", "CT|Central Time", "MT|Mountain Time", "PT|Pacific Time"} {
		v.addAll(names, zone{isKnown: true, offset: -(5 + i) * 3600, isAmerican: true})
	}
	return v
})

// zone reads the zone that follows a time, and returns the index after it, or i. The end of "10:00-11:00" looks like
// an offset, and is taken for one only if isPrecise says that a program wrote the time.
func (p *parser) zone(i int, isPrecise bool) (zone, int) {
	if offset, end := p.offset(i); end > i && p.at(i+1).hasDigits(2, 4) && !p.joinsDigits(end, ":") {
		isMailForm := p.at(i).spaced && p.at(i+1).hasDigits(4, 4)
		if isPrecise || isMailForm || p.at(i).is("+") && end > i+2 {
			return zone{isKnown: true, offset: offset}, end
		}
	}
	start := p.skip(i, "(", "[", ",")
	z, end := p.namedZone(start)
	if !z.isKnown {
		return zone{}, i
	}
	return z, p.skip(end, ")", "]")
}

// namedZone reads the name of a zone, or one such as GMT+1, and returns the index after it, or i.
func (p *parser) namedZone(i int) (zone, int) {
	t := p.at(i)
	if t.is("z") && p.touches(i) { // the commonest name needs no table
		return zone{isKnown: true}, i + 1
	}
	if t.kind != word {
		return zone{}, i
	}
	meanings, end := zones().lookUp(&p.scanner, i)
	// "est", "cet" and "art" are words too.
	mayBeWord := end == i+1 && !t.isCapitals() && !t.is("utc", "gmt") && p.at(end).kind == word
	if meanings == nil || mayBeWord && len(t.text) <= 4 {
		return zone{}, i
	}
	if t.is("cst") {
		if language, _ := p.locale(); language == "zh" {
			return zone{isKnown: true, offset: 8 * 3600}, end
		}
	}
	if offset, afterOffset := p.offset(end); afterOffset > end && meanings[0].offset == 0 {
		return zone{isKnown: true, offset: offset}, afterOffset
	}
	return meanings[0], end
}

// zoneBeforeClock reads a zone in the place that Chinese gives it. It skips the name of one that is not known.
func (p *parser) zoneBeforeClock(i int) (zone, int) {
	if z, end := p.namedZone(i); z.isKnown {
		return z, end
	}
	for end := i; end < i+maxLinks && p.at(end).kind == word; end++ {
		if p.at(end).is("时") && p.at(end+1).is("间") {
			return zone{}, end + 2
		}
	}
	return zone{}, i
}

// offset reads +1, +0100 or -05:30 as seconds, and returns the index after it, or i.
func (s *scanner) offset(i int) (seconds, end int) {
	t := s.at(i + 1)
	if !s.at(i).is("+", "-") || !t.hasDigits(1, 4) || t.spaced {
		return 0, i
	}
	hours, minutes := t.value, 0
	end = i + 2
	if t.hasDigits(3, 4) {
		hours, minutes = t.value/100, t.value%100
	} else if s.joinsDigits(end, ":", ".") && s.at(end+1).hasDigits(2, 2) {
		minutes = s.at(end + 1).value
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
