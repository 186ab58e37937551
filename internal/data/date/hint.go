package date

import (
	"strings"

	"hawk/internal/lang/diag"
)

// A Hint says how the dates of a text are written. The zero Hint says nothing.
type Hint struct {
	order  order
	layout *layout
}

// An order is that of the numbers in a numeric date.
type order uint8

const (
	unknownOrder order = iota
	dayMonthYear
	monthDayYear
	yearMonthDay
)

// ParseHint reads "dmy", "mdy", "ymd" or a strptime layout.
func ParseHint(s string) (Hint, error) {
	switch strings.ToLower(s) {
	case "dmy":
		return Hint{order: dayMonthYear}, nil
	case "mdy":
		return Hint{order: monthDayYear}, nil
	case "ymd":
		return Hint{order: yearMonthDay}, nil
	}
	if !strings.Contains(s, "%") {
		return Hint{}, diag.Errorf("%s is not a hint for a date", diag.Quote(s)).
			Hintf(`a hint is "dmy", "mdy", "ymd" or a strptime layout such as "%%d/%%m/%%Y"`)
	}
	l, err := parseLayout(s)
	return Hint{layout: l}, err
}
