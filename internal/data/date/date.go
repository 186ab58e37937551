// Package date finds dates in text as people and programs write them, and writes them by strftime layouts.
//
// [Find] cuts its text into tokens: numbers, words and single other characters. At each token it tries the forms of
// a date in turn: numeric (numeric.go), with a month's name (named.go), and relative (relative.go). It then looks on
// both sides for a time of day (clock.go), its period (period.go) and its zone (zone.go). Every form spans a bounded
// number of tokens, so the search takes linear time. The language of the text need not be known, since the words of
// all languages are in one vocabulary (words.go).
//
// Nothing is guessed. A date that lacks its day or its year is no date, nor is one that the calendar lacks, and one
// that has two readings is an error. An hour that a word nearby may change is left out (doubt.go).
package date

import (
	"math"
	"time"
)

// A Date is a day, with as much of its time as is known.
type Date struct {
	Time      time.Time // in UTC, if the offset is not known
	Precision Precision
}

// A Precision says how much of a [Date] is known.
type Precision uint8

const (
	None      Precision = iota // there is no date
	Day                        // the day alone
	LocalTime                  // the time of day too, but not its zone
	Instant                    // the offset from UTC too
)

// String returns d in ISO 8601, or "" if there is no date.
func (d Date) String() string {
	switch d.Precision {
	case Day:
		return d.Time.Format(time.DateOnly)
	case LocalTime:
		return d.Time.Format("2006-01-02T15:04:05.999999999")
	case Instant:
		return d.Time.Format(time.RFC3339Nano)
	}
	return ""
}

// onDay returns the date of that day, or the zero Date if the calendar has no such day.
func onDay(year, month, day int) Date {
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if year < 1 || int(t.Month()) != month || t.Day() != day {
		return Date{}
	}
	return Date{t, Day}
}

// fullYear returns the year that two digits stand for, as POSIX has it.
func fullYear(year int) int {
	if year < 69 {
		return 2000 + year
	}
	return 1900 + year
}

// AtSeconds returns the instant that many seconds after the start of 1970, to the microsecond.
// It reports false if that is outside the years 1 to 9999.
func AtSeconds(seconds float64) (Date, bool) {
	const limit = 1e12 // This lies beyond those years, and well within an int64 of microseconds.
	if math.IsNaN(seconds) || math.Abs(seconds) > limit {
		return Date{}, false
	}
	t := time.UnixMicro(int64(math.Round(seconds * 1e6))).UTC()
	return Date{t, Instant}, inRange(t)
}

// Seconds returns the seconds from the start of 1970 to d.
func (d Date) Seconds() float64 {
	return float64(d.Time.Unix()) + float64(d.Time.Nanosecond())/1e9
}
