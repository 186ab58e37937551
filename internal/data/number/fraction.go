package number

import (
	"math/big"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// FractionSlash stands between digits that can only be a fraction.
const FractionSlash = '⁄'

func isVulgarFraction(r rune) bool { return '¼' <= r && r <= '¾' || '⅐' <= r && r <= '⅞' }

// spellFractions writes each ½ or ¹⁄₂ of s with plain digits, apart from any whole number before it.
func spellFractions(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return isVulgarFraction(r) || r == FractionSlash }) {
		return s
	}
	var spelled strings.Builder
	var previous rune
	for _, r := range s {
		if unicode.Is(unicode.No, r) {
			if unicode.IsDigit(previous) {
				spelled.WriteByte(' ')
			}
			spelled.WriteString(norm.NFKD.String(string(r)))
		} else {
			spelled.WriteRune(r)
		}
		previous = r
	}
	return spelled.String()
}

// readCommonFraction reads the rest of "1/2", "1 1/2" or "1-1/2", of which a has the first digits.
func (a *amount) readCommonFraction() {
	if a.fraction != "" {
		return
	}
	if rest, ok := cutHalf(a.after); ok {
		a.exact = new(big.Rat).Add(a.rat(), big.NewRat(1, 2))
		a.after = rest
		a.extra = Fraction
		return
	}
	top, rest := cutDigits(strings.TrimLeftFunc(strings.TrimPrefix(a.after, " and"), isMixedJoint))
	isMixed := top != ""
	if !isMixed {
		top, rest = a.whole, a.after
	}
	bottom := nextRun(rest)
	if bottom.lead != '/' && bottom.lead != FractionSlash {
		return
	}
	numerator, _ := strconv.ParseInt(top, 10, 16)
	denominator, _ := strconv.ParseInt(bottom.digits, 10, 16)
	isDate := nextRun(bottom.rest).lead == '/' || strings.HasPrefix(top, "0") || strings.HasPrefix(bottom.digits, "0")
	if numerator >= denominator || denominator > 1000 || isDate {
		return
	}
	part := big.NewRat(numerator, denominator)

	// 4/5 and 9/10 are more often scores, and 3/12 a page or a day.
	unit := strings.ToLower(firstWord(bottom.rest))
	isUsual := part.Denom().Int64() == denominator && isListed(bottom.digits, " 2 3 4 8 16 32 64 ")
	isMeasure := isListed(unit, " cup cups tsp tbsp teaspoon inch in lb oz mile acre of ")
	if bottom.lead == '/' && !isUsual && !isMeasure && !(isMixed && denominator <= 12) {
		if !isMixed && !isListed(unit, " star stars ") {
			a.doubt = top + "/" + bottom.digits
		}
		return
	}
	if isMixed {
		part.Add(part, a.rat())
	}
	a.exact = part
	a.after = bottom.rest
	a.extra = Fraction
}

// cutHalf returns what follows the "and a half" that starts s.
func cutHalf(s string) (rest string, ok bool) {
	for _, half := range [...]string{"and a half", "et demi", "y medio", "e meio", "e mezzo", "rưỡi"} {
		if rest, ok := strings.CutPrefix(skipBlanks(s), half); ok {
			return rest, true
		}
	}
	return s, false
}

func isMixedJoint(r rune) bool { return r == '-' || r != '\n' && isBlank(r) }
