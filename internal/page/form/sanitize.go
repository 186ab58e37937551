package form

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"hawk/internal/page"
	"hawk/internal/text/ascii"
)

// sanitize returns what an input of the given kind holds when its value attribute says value.
func sanitize(input page.Element, kind, value string) string {
	switch kind {
	case "hidden":
		return value
	case "file":
		return ""
	case "number":
		_, ok := parseNumber(value)
		return keepIf(ok, value)
	case "range":
		return sliderValue(input, value)
	case "color":
		return colorValue(value)
	case "date":
		return keepIf(isDate(value), value)
	case "month":
		return keepIf(isDate(value+"-01"), value)
	case "week":
		return keepIf(isWeek(value), value)
	case "time":
		return keepIf(timeSyntax().MatchString(value), value)
	case "datetime-local":
		return localDateTime(value)
	}
	value = strings.NewReplacer("\r", "", "\n", "").Replace(value)
	switch {
	case kind == "email" && hasAttr(input, "multiple"):
		addresses := strings.Split(value, ",")
		for i := range addresses {
			addresses[i] = trimSpace(addresses[i])
		}
		return strings.Join(addresses, ",")
	case kind == "email" || kind == "url":
		return trimSpace(value)
	}
	return value
}

func keepIf(valid bool, value string) string {
	if valid {
		return value
	}
	return ""
}

var (
	numberSyntax = lazyRegexp(`^-?(\d+|\d*\.\d+)([eE][-+]?\d+)?$`)
	timeSyntax   = lazyRegexp(`^([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,3})?)?$`)
	weekSyntax   = lazyRegexp(`^(\d{4})-W(\d\d)$`)
	colorSyntax  = lazyRegexp(`^#([0-9a-f]{3}){1,2}$`)
)

func lazyRegexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

func parseNumber(s string) (float64, bool) {
	n, err := strconv.ParseFloat(s, 64)
	return n, err == nil && numberSyntax().MatchString(s)
}

func numberOr(s string, fallback float64) float64 {
	if n, ok := parseNumber(s); ok {
		return n
	}
	return fallback
}

// sliderValue returns the position nearest to value, or else to the middle, that a range input allows.
func sliderValue(input page.Element, value string) string {
	low := numberOr(attr(input, "min"), 0)
	high := max(low, numberOr(attr(input, "max"), 100))
	n := min(max(numberOr(value, low/2+high/2), low), high)
	if !ascii.EqualFold(attr(input, "step"), "any") {
		step := numberOr(attr(input, "step"), 1)
		if step <= 0 {
			step = 1
		}
		base := numberOr(attr(input, "min"), numberOr(value, 0))
		stepped := decimal(base + step*math.Floor(decimal((n-base)/step)+0.5))
		if stepped > high {
			stepped = decimal(stepped - step)
		} else if stepped < low {
			stepped = decimal(stepped + step)
		}
		if low <= stepped && stepped <= high {
			n = stepped
		}
	}
	return strconv.FormatFloat(decimal(n), 'f', -1, 64)
}

// decimal rounds away the error of binary arithmetic, since browsers count steps in decimal.
func decimal(n float64) float64 {
	n, _ = strconv.ParseFloat(fmt.Sprintf("%.15g", n), 64)
	return n
}

// colorValue knows only hexadecimal colors. Any other is black.
func colorValue(value string) string {
	value = ascii.Lower(trimSpace(value))
	if !colorSyntax().MatchString(value) {
		return "#000000"
	}
	if len(value) == len("#rgb") {
		return string([]byte{'#', value[1], value[1], value[2], value[2], value[3], value[3]})
	}
	return value
}

func isDate(s string) bool {
	date, err := time.Parse(time.DateOnly, s)
	return err == nil && date.Year() > 0
}

func isWeek(s string) bool {
	match := weekSyntax().FindStringSubmatch(s)
	if match == nil {
		return false
	}
	year, _ := strconv.Atoi(match[1])
	week, _ := strconv.Atoi(match[2])
	_, weeks := time.Date(year, time.December, 28, 0, 0, 0, 0, time.UTC).ISOWeek() // That day is in the last week.
	return year > 0 && 1 <= week && week <= weeks
}

// localDateTime returns a date and time in its shortest spelling, or "".
func localDateTime(value string) string {
	date, clock, _ := strings.Cut(strings.Replace(value, " ", "T", 1), "T")
	if !isDate(date) || !timeSyntax().MatchString(clock) {
		return ""
	}
	if strings.Contains(clock, ".") {
		clock = strings.TrimSuffix(strings.TrimRight(clock, "0"), ".")
	}
	if len(clock) == len("00:00:00") {
		clock = strings.TrimSuffix(clock, ":00")
	}
	return date + "T" + clock
}
