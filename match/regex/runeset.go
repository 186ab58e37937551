package regex

import (
	"cmp"
	"slices"
	"unicode"
)

// eof is the character after the last. It lies outside Unicode, so no complement holds it.
const eof = unicode.MaxRune + 1

type runeRange struct{ lo, hi rune }

func compareRanges(a, b runeRange) int {
	return cmp.Or(cmp.Compare(a.lo, b.lo), cmp.Compare(a.hi, b.hi))
}

// A runeSet is a set of characters: sorted ranges that neither overlap nor touch.
type runeSet []runeRange

func oneRune(r rune) runeSet { return runeSet{{r, r}} }

// newRuneSet sorts and merges ranges, in place.
func newRuneSet(ranges []runeRange) runeSet {
	slices.SortFunc(ranges, compareRanges)
	set := ranges[:0]
	for _, r := range ranges {
		if last := len(set) - 1; last >= 0 && r.lo <= set[last].hi+1 {
			set[last].hi = max(set[last].hi, r.hi)
		} else {
			set = append(set, r)
		}
	}
	return set
}

func (s runeSet) has(r rune) bool {
	for len(s) > 0 {
		switch mid := len(s) / 2; {
		case r < s[mid].lo:
			s = s[:mid]
		case r > s[mid].hi:
			s = s[mid+1:]
		default:
			return true
		}
	}
	return false
}

func (s runeSet) complement() runeSet {
	rest := make(runeSet, 0, len(s)+1)
	next := rune(0)
	for _, r := range s {
		if next < r.lo {
			rest = append(rest, runeRange{next, r.lo - 1})
		}
		next = r.hi + 1
	}
	if next <= unicode.MaxRune {
		rest = append(rest, runeRange{next, unicode.MaxRune})
	}
	return rest
}

// folded returns s with the other letter cases of its members.
func (s runeSet) folded() runeSet {
	all := slices.Clone(s)
	addCases := func(lo, hi rune) {
		for r := lo; r <= hi; r++ {
			for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
				if !s.has(other) {
					all = append(all, runeRange{other, other})
				}
			}
		}
	}
	for _, r := range s {
		if r.hi-r.lo < 64 {
			addCases(r.lo, r.hi)
			continue
		}
		// Of a wide range, visit only the few characters that have a case.
		for _, cased := range unicode.CaseRanges {
			addCases(max(r.lo, rune(cased.Lo)), min(r.hi, rune(cased.Hi)))
		}
		for _, odd := range caseless {
			addCases(max(r.lo, odd), min(r.hi, odd))
		}
	}
	return newRuneSet(all)
}

// caseless holds the characters that fold to others though unicode.CaseRanges gives them no other case.
const caseless = "\u00df\u0390\u03b0\u1fd3\u1fe3\ufb05\ufb06"

// rangesOf reads a string of pairs: the first and last character of each range.
func rangesOf(pairs string) runeSet {
	ends := []rune(pairs)
	set := make(runeSet, len(ends)/2)
	for i := range set {
		set[i] = runeRange{ends[2*i], ends[2*i+1]}
	}
	return set
}

func spaceSet() runeSet { return tableSet(unicode.White_Space) }
func wordSet() runeSet  { return rangesOf("09AZ__az") }

// posixSet returns the members of [:name:], or nil.
func posixSet(name string) runeSet {
	switch name {
	case "alnum":
		return rangesOf("09AZaz")
	case "alpha":
		return rangesOf("AZaz")
	case "ascii":
		return rangesOf("\x00\x7f")
	case "blank":
		return rangesOf("\t\t  ")
	case "cntrl":
		return rangesOf("\x00\x1f\x7f\x7f")
	case "digit":
		return rangesOf("09")
	case "graph":
		return rangesOf("!~")
	case "lower":
		return rangesOf("az")
	case "print":
		return rangesOf(" ~")
	case "punct":
		return rangesOf("!/:@[`{~")
	case "space":
		return spaceSet()
	case "upper":
		return rangesOf("AZ")
	case "word":
		return wordSet()
	case "xdigit":
		return rangesOf("09AFaf")
	}
	return nil
}

// unicodeSet returns the members of a Unicode category, script or property, or nil.
func unicodeSet(name string) runeSet {
	if short, ok := unicode.CategoryAliases[name]; ok {
		name = short
	}
	if table := cmp.Or(unicode.Categories[name], unicode.Scripts[name], unicode.Properties[name]); table != nil {
		return tableSet(table)
	}
	return nil
}

func tableSet(table *unicode.RangeTable) runeSet {
	var ranges []runeRange
	add := func(lo, hi, stride rune) {
		if stride == 1 {
			ranges = append(ranges, runeRange{lo, hi})
			return
		}
		for r := lo; r <= hi; r += stride {
			ranges = append(ranges, runeRange{r, r})
		}
	}
	for _, r := range table.R16 {
		add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
	}
	for _, r := range table.R32 {
		add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
	}
	return newRuneSet(ranges)
}
