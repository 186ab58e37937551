package date

import (
	"slices"
	"strings"
	"time"
)

// A span is a length of time. Months have no fixed length, and a span in days says nothing of the time of day.
type span struct {
	months, days, seconds int
}

func (s span) plus(n int, unit span) span {
	return span{s.months + n*unit.months, s.days + n*unit.days, s.seconds + n*unit.seconds}
}

// unitOf returns the span that an English word names, or the zero one.
func unitOf(t token) span {
	switch t.text {
	case "s", "sec", "secs", "second", "seconds", "moment", "moments":
		return span{seconds: 1}
	case "m", "min", "mins", "minute", "minutes":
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
	m.isWeak = m.found()
	return m
}

func (p *parser) relativeWords(i int) match {
	next := p.at(i + 1)
	switch p.at(i).text {
	case "today", "tonight":
		return p.fromToday(0, i+1)
	case "yesterday":
		return p.fromToday(-1, i+1)
	case "tomorrow":
		return p.fromToday(1, i+1)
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
		if end > i+1 && len(p.at(end-1).text) > 1 && !isDuration {
			return p.fromNow(length, end)
		}
	case "last":
		return p.adjacent(i, -1)
	case "next":
		return p.adjacent(i, 1)
	}
	return match{}
}

// span reads counts with their units, as in "1 hour and 20 minutes", and returns the index after them, or i.
func (p *parser) span(i int) (total span, end int) {
	const maxUnits = 6
	if p.at(i).is("half") && p.at(i+1).is("an") && p.at(i+2).is("hour") {
		return span{seconds: 1800}, i + 3
	}
	// These are the ends of "1,000 years", "2-3 days", "half a year" and "a hundred and two days".
	if p.joinsDigits(i-1, ",", "-", "/") || p.at(i-1).is("half") || p.at(i-1).is("hundred") || p.at(i-2).is("hundred") {
		return span{}, i
	}
	end = i
	for range maxUnits {
		n, next := p.count(i)
		unit := unitOf(p.at(next))
		// A letter is a unit only after digits.
		if next == i || unit == (span{}) || len(p.at(next).text) == 1 && p.at(i).kind != digits {
			break
		}
		total = total.plus(n, unit)
		end = p.skip(next+1, ".")
		i = p.skip(p.skip(end, ","), "and")
	}
	return total, end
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
		return p.fromNow(span{}.plus(direction, unitOf(t)), i+2)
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

// fromToday returns the day that is that many after today.
func (p *parser) fromToday(days, end int) match {
	m := p.fromNow(span{days: days}, end)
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
	t := now.AddDate(0, s.months, 0)
	if t.Day() != now.Day() {
		t = t.AddDate(0, 0, -t.Day()) // a month before 31 March is the last of February
	}
	t = t.AddDate(0, 0, s.days).Add(time.Duration(s.seconds) * time.Second)
	switch {
	case !inRange(t):
		return match{end: end}
	case s.seconds == 0 && s != span{}:
		return match{date: Date{t.Truncate(24 * time.Hour), Day}, end: end}
	}
	return match{date: Date{t, Instant}, end: end}
}

// inRange reports whether ISO 8601 can write the year of t.
func inRange(t time.Time) bool { return 1 <= t.Year() && t.Year() <= 9999 }
