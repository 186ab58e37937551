package json

import (
	"math"
	"strconv"
	"strings"

	"hawk/internal/data/number"
	"hawk/internal/text/ascii"
	"hawk/internal/value"
)

// safeDigits is how many decimal digits always survive in a double.
const safeDigits = 15

// parseNumber reads word as an int if it is one. A double keeps its spelling if it
// is a long integer, such as an id, or if writing it would change its value.
func parseNumber(word string) (v value.Value, ok bool) {
	sign := ""
	digits := strings.TrimPrefix(word, "+")
	if rest, negative := strings.CutPrefix(word, "-"); negative {
		sign = "-"
		digits = rest
	}
	if len(digits) > 1 && digits[0] == '0' && digits[1] != '.' && ascii.LowerByte(digits[1]) != 'e' {
		// Only hexadecimal may start so: 010 is 8 to some readers and 10 to others.
		n, err := strconv.ParseUint(digits[2:], 16, 64)
		if ascii.LowerByte(digits[1]) != 'x' || err != nil {
			return v, false
		}
		return parseNumber(sign + strconv.FormatUint(n, 10))
	}
	if word == "" || number.DecimalLength(word) < len(word) {
		return v, false
	}
	f, _ := strconv.ParseFloat(word, 64) // A number that is out of range is an infinity.
	end := len(digits) - len(strings.TrimLeft(digits, "0123456789."))
	mantissa, exponent := digits[:end], digits[end:]
	whole, fraction, hasPoint := strings.Cut(mantissa, ".")
	if hasPoint || exponent != "" {
		significant := len(strings.Trim(whole+fraction, "0"))
		if size := math.Abs(f); significant == 0 || significant <= safeDigits && 1e-300 < size && size < 1e300 {
			return value.Double(f), true
		}
	} else if math.MinInt32 <= f && f <= math.MaxInt32 {
		return value.Int(int32(f)), true
	}
	if whole == "" {
		whole = "0"
	}
	if fraction != "" {
		fraction = "." + fraction
	}
	return value.SpelledDouble(f, strings.Clone(sign+whole+fraction+exponent)), true
}
