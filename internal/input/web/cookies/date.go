package cookies

import (
	"strconv"
	"strings"
	"time"

	"hawk/internal/text/ascii"
)

// parseDate reads an Expires attribute by section 5.1.1 of RFC 6265. The parts may come in any order: each token
// is taken for the first of the time, day, month and year that it can be and that is still missing. The zone is UTC.
func parseDate(text string) (time.Time, bool) {
	const missing = -1
	var clock []int
	day, month, year := missing, missing, missing
	for token := range strings.FieldsFuncSeq(text, isDateDelimiter) {
		n, digits := leadingNumber(token)
		switch {
		case clock == nil && parseClock(token) != nil:
			clock = parseClock(token)
		case day == missing && 1 <= digits && digits <= 2:
			day = n
		case month == missing && parseMonth(token) != 0:
			month = int(parseMonth(token))
		case year == missing && 2 <= digits && digits <= 4:
			year = fullYear(n)
		}
	}
	if clock == nil || day == missing || month == missing || year < 1601 {
		return time.Time{}, false
	}
	date := time.Date(year, time.Month(month), day, clock[0], clock[1], clock[2], 0, time.UTC)
	// time.Date carries an excess over into the next part, as with 30 February.
	return date, date.Day() == day && date.Hour() == clock[0] && date.Minute() == clock[1]
}

func isDateDelimiter(r rune) bool {
	return r == '\t' || ' ' <= r && r <= '/' || ';' <= r && r <= '@' || '[' <= r && r <= '`' || '{' <= r && r <= '~'
}

// leadingNumber returns the number that s starts with, and how many digits it has.
func leadingNumber(s string) (n, digits int) {
	digits = len(s) - len(strings.TrimLeft(s, "0123456789"))
	n, _ = strconv.Atoi(s[:digits])
	return n, digits
}

// parseClock returns the hour, minute and second that token starts with, or nil.
func parseClock(token string) []int {
	parts := strings.SplitN(token, ":", 3)
	if len(parts) != 3 {
		return nil
	}
	var clock []int
	for i, part := range parts {
		n, digits := leadingNumber(part)
		if digits < 1 || digits > 2 || i < 2 && digits != len(part) {
			return nil
		}
		clock = append(clock, n)
	}
	return clock
}

// parseMonth returns the month whose first three letters token starts with, or 0.
func parseMonth(token string) time.Month {
	for month := time.January; month <= time.December; month++ {
		if ascii.HasPrefixFold(token, month.String()[:3]) {
			return month
		}
	}
	return 0
}

func fullYear(year int) int {
	switch {
	case year < 70:
		return 2000 + year
	case year < 100:
		return 1900 + year
	}
	return year
}
