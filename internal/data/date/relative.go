package date

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A span is a length of time. Months have no fixed length, and a span in days says nothing of the time of day.
type span struct {
	months, days, seconds float64
}

func (s span) plus(n float64, unit span) span {
	return span{s.months + n*unit.months, s.days + n*unit.days, s.seconds + n*unit.seconds}
}

// unitOf returns the span that an English word names, or the zero one.
func unitOf(t token) span {
	switch t.text {
	case "s", "sec", "secs", "second", "seconds", "moment", "moments":
		return span{seconds: 1}
	case "m", "min", "mins", "minute", "minutes":
		if t.source == "M" { // Some sites write months so.
			return span{}
		}
		return span{seconds: 60}
	case "h", "hr", "hrs", "hour", "hours":
		return span{seconds: 3600}
	case "d", "day", "days":
		return span{days: 1}
	case "w", "wk", "wks", "week", "weeks":
		return span{days: 7}
	case "mo", "mos", "month", "months":
		return span{months: 1}
	case "y", "yr", "yrs", "year", "years":
		return span{months: 12}
	}
	return span{}
}

// relative reads an English date that counts from now: "3 days ago", "in an hour", "yesterday", "last Friday".
func (p *parser) relative(i int) match {
	if p.Now == nil {
		return match{}
	}
	if length, end := p.span(i); end > i {
		switch {
		case p.at(end).is("ago"):
			return p.fromNow(span{}.plus(-1, length), end+1)
		case p.at(end).is("from") && p.at(end+1).is("now"):
			return p.fromNow(length, end+2)
		}
	}
	m := p.relativeWords(i)
	if !m.found() || p.isPartOfPhrase(i, m.end) {
		return match{}
	}
	m.isWeak = true
	m.needsTime = i > maxLabel
	return m
}

// maxLabel is how many tokens may precede a word such as "today" that has no time, as "Last updated:" does.
const maxLabel = 4

// isPartOfPhrase reports whether the words from token start up to end belong to a name, such as "USA Today", or to
// another date, such as "a week from today".
func (p *parser) isPartOfPhrase(start, end int) bool {
	before, after := p.at(start-1), p.at(end)
	if after.is("of") || after.is("'") && p.at(end+1).is("s") || unitOf(before) != (span{}) && len(before.text) > 3 ||
		before.is("from", "before", "after") && unitOf(p.at(start-2)) != (span{}) {
		return true
	}
	isName := func(i int) bool {
		return p.at(i).startsWithCapital() && len(p.at(i).text) > 1 && p.isOtherWord(i) && !p.at(i).isLabel()
	}
	endsName := isName(start-1) && p.at(start).is("today", "tonight", "tomorrow")
	return p.at(start).startsWithCapital() && !after.is("at") && (endsName || isName(end))
}

func (p *parser) relativeWords(i int) match {
	next := p.at(i + 1)
	switch p.at(i).text {
	case "today":
		return p.partOfDay(0, i+1)
	case "tonight":
		return p.partOfDay(0, i)
	case "yesterday":
		return p.partOfDay(-1, i+1)
	case "tomorrow":
		return p.partOfDay(1, i+1)
	case "this":
		if next.is("morning", "afternoon", "evening") {
			return p.partOfDay(0, i+1)
		}
	case "day":
		if next.is("before") && p.at(i+2).is("yesterday") {
			return p.fromToday(-2, i+3)
		}
		if next.is("after") && p.at(i+2).is("tomorrow") {
			return p.fromToday(2, i+3)
		}
	case "just":
		if next.is("now") {
			return p.fromNow(span{}, i+2)
		}
	case "now":
		if i == 0 && next.kind == endOfText {
			return p.fromNow(span{}, i+1)
		}
	case "moments", "seconds":
		if next.is("ago") {
			return p.fromNow(span{}, i+2)
		}
	case "in":
		length, end := p.span(i + 1)
		isDuration := i > maxLabel && length.seconds != 0 // "They crossed the whole bay in twenty minutes."
		if end > i+1 && len(p.at(end-1).text) > 1 && !isDuration && !p.at(end).is("ago") {
			return p.fromNow(length, end)
		}
	case "last":
		if next.is("night") {
			return p.partOfDay(-1, i+1)
		}
		return p.adjacent(i, -1)
	case "next":
		return p.adjacent(i, 1)
	}
	return match{}
}

// span reads counts with their units, as in "1 hour and 20 minutes", and returns the index after them, or i.
func (p *parser) span(i int) (total span, end int) {
	const maxUnits = 6
	if p.endsQuantity(i) {
		return span{}, i
	}
	end = i
	for range maxUnits {
		n, next := p.quantity(i)
		unit := unitOf(p.at(next))
		// A letter is a unit only after digits.
		if next == i || unit == (span{}) || len(p.at(next).text) == 1 && p.at(i).kind != digits {
			break
		}
		end = p.skip(next+1, ".")
		if p.isAndAHalf(end) {
			n += 0.5
			end += 3
		}
		total = total.plus(n, unit)
		i = p.skip(p.skip(end, ","), "and")
	}
	return total, end
}

// endsQuantity reports whether token i is a later part of a quantity, as in "1,000 years", "2 or 3 days", ".5 hours",
// "a quarter of an hour" and "a hundred and two days".
func (p *parser) endsQuantity(i int) bool {
	before, earlier := p.at(i-1), p.at(i-2)
	_, afterCount := p.count(i - 2)
	return p.joinsDigits(i-1, ",", "-", "/") || before.is(".") && p.touches(i) && (before.spaced || i == 1) ||
		before.is("to", "or", "and", "-") && afterCount == i-1 && (!before.is("-") || earlier.kind == word) ||
		before.is("half", "hundred", "thousand") || earlier.is("hundred", "thousand", "quarter", "quarters") ||
		before.kind == digits && p.at(i).hasDigits(3, 3)
}

// quantity reads a count that may have a fraction, and returns the index after it, or i.
func (p *parser) quantity(i int) (n float64, end int) {
	if p.at(i).is("half") {
		return 0.5, p.skip(i+1, "a", "an")
	}
	whole, end := p.count(i)
	switch {
	case end == i:
		return 0, i
	case p.joinsDigits(end, ".", ",") && p.at(end+1).hasDigits(1, 2):
		n, _ = strconv.ParseFloat(p.at(i).text+"."+p.at(end+1).text, 64)
		return n, end + 2
	case p.at(end).source == "½":
		return float64(whole) + 0.5, end + 1
	case p.isAndAHalf(end):
		return float64(whole) + 0.5, end + 3
	}
	return float64(whole), end
}

func (p *parser) isAndAHalf(i int) bool {
	return p.at(i).is("and") && p.at(i+1).is("a") && p.at(i+2).is("half")
}

// count reads a number in digits, or in words up to ninety-nine, and returns the index after it, or i.
func (p *parser) count(i int) (n, end int) {
	small := []string{
		"zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve",
		"thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen",
	}
	tens := []string{"twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"}
	t := p.at(i)
	switch {
	case t.hasDigits(1, 4):
		return t.value, i + 1
	case t.is("a", "an"):
		return 1, i + 1
	case t.is(small...):
		return slices.Index(small, t.text), i + 1
	case !t.is(tens...):
		return 0, i
	}
	n = 20 + 10*slices.Index(tens, t.text)
	next := p.skip(i+1, "-")
	if ones := slices.Index(small[:10], p.at(next).text); ones > 0 {
		return n + ones, next + 1
	}
	return n, i + 1
}

// adjacent reads "last week" or "next Friday". direction is -1 for the first, and 1 for the second.
func (p *parser) adjacent(i, direction int) match {
	t := p.at(i + 1)
	if p.at(i-1).is("the", "my", "your", "his", "her", "its", "our", "their") {
		return match{}
	}
	if t.is("week", "month", "year") {
		return p.fromNow(span{}.plus(float64(direction), unitOf(t)), i+2)
	}
	for weekday := range time.Weekday(7) {
		if strings.EqualFold(t.text, weekday.String()) {
			now, err := p.Now()
			if err != nil {
				return match{err: err, end: i + 2}
			}
			days := (direction*int(weekday-now.UTC().Weekday())+6)%7 + 1
			return p.fromToday(direction*days, i+2)
		}
	}
	return match{}
}

// partOfDay returns the day that is that many after today, with the period that token i may name.
func (p *parser) partOfDay(days, i int) match {
	if !p.at(i).is("morning", "afternoon", "evening", "night", "tonight") {
		return p.fromToday(days, i)
	}
	m := p.fromToday(days, i+1)
	name, _ := p.periodName(i)
	m.period = name.period
	return m
}

// fromToday returns the day that is that many after today.
func (p *parser) fromToday(days, end int) match {
	m := p.fromNow(span{days: float64(days)}, end)
	if m.date.Precision == Instant {
		m.date = Date{m.date.Time.Truncate(24 * time.Hour), Day}
	}
	return m
}

// fromNow returns the date that is s after now. It has a time of day unless s is whole days or months.
func (p *parser) fromNow(s span, end int) match {
	now, err := p.Now()
	if err != nil {
		return match{err: err, end: end}
	}
	now = now.UTC().Truncate(time.Second)
	t := now.AddDate(0, int(s.months), 0)
	if t.Day() != now.Day() {
		t = t.AddDate(0, 0, -t.Day()) // a month before 31 March is the last of February
	}
	days, part := math.Modf(s.days)
	t = t.AddDate(0, 0, int(days)).Add(time.Duration(math.Round(part*86400+s.seconds)) * time.Second)
	switch {
	case !inRange(t), s.months != math.Trunc(s.months):
		return match{end: end}
	case s.seconds == 0 && s != span{}:
		return match{date: Date{t.Truncate(24 * time.Hour), Day}, end: end}
	}
	return match{date: Date{t, Instant}, end: end}
}

// inRange reports whether ISO 8601 can write the year of t.
func inRange(t time.Time) bool { return 1 <= t.Year() && t.Year() <= 9999 }
