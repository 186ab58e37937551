// Package number reads numbers in text, and rounds them in decimal.
//
// [IntLength] and [DecimalLength] measure the plain forms that programs write.
// [Find] reads the forms that people write, with signs, currencies and the
// grouping and decimal marks of many countries. It reads the whole part, its
// groups of thousands, the fraction and the sign, in that order. Where the digits
// allow two readings, a currency beside them decides, and else the plainer one holds.
// [Amount] goes on to read what touches the digits: a fraction, scales, and the signs of accounting.
package number

import (
	"strconv"
	"strings"

	"hawk/internal/text/ascii"
)

// IntLength returns the length of the signed digits that start s, or 0.
func IntLength(s string) int {
	sign := signLength(s)
	if digits := digitsLength(s[sign:]); digits > 0 {
		return sign + digits
	}
	return 0
}

// DecimalLength returns the length of the decimal number that starts s, or 0.
func DecimalLength(s string) int {
	end := signLength(s)
	digits := digitsLength(s[end:])
	end += digits
	if strings.HasPrefix(s[end:], ".") {
		fraction := digitsLength(s[end+1:])
		digits += fraction
		end += 1 + fraction
	}
	if digits == 0 {
		return 0
	}
	return end + ExponentLength(s[end:])
}

// ExponentLength returns the length of the exponent, such as e-3, that starts s, or 0.
func ExponentLength(s string) int {
	if s != "" && (s[0] == 'e' || s[0] == 'E') {
		if n := IntLength(s[1:]); n > 0 {
			return 1 + n
		}
	}
	return 0
}

// ParseInt is strconv.ParseInt for 64 bits, but it also takes the prefix that programs write for base, such as 0x.
func ParseInt(s string, base int) (int64, error) {
	var prefix string
	switch base {
	case 2:
		prefix = "0b"
	case 8:
		prefix = "0o"
	case 16:
		prefix = "0x"
	}
	sign, digits := s[:signLength(s)], s[signLength(s):]
	if ascii.HasPrefixFold(digits, prefix) && signLength(digits[len(prefix):]) == 0 {
		digits = digits[len(prefix):]
	}
	return strconv.ParseInt(sign+digits, base, 64)
}

func signLength(s string) int {
	if s != "" && (s[0] == '+' || s[0] == '-') {
		return 1
	}
	return 0
}

func digitsLength(s string) int {
	n := 0
	for n < len(s) && '0' <= s[n] && s[n] <= '9' {
		n++
	}
	return n
}
