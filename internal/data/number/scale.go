package number

import (
	_ "embed"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// scaleTable holds names from the Unicode CLDR: a language, its decimal mark, a power of ten, and the names of that.
// conformance/intl writes it.
//
//go:embed scales.tsv
var scaleTable string

//go:embed other_scales.tsv
var otherScales string // in the same form, the names that people write and the CLDR lacks

// These short names are scales in a text of any language, where they need no currency. Others, such as "mi" and "t",
// count only in a text of their own language.
const plainScales = " k m b bn mn mln mld bln trn mio mrd mia md mds tsd tys tis mil rb jt bin tỷ " +
	"bil mill mdr mlr lac kcr lcr млн тыс тис "

// A scale is what a word means in one language.
type scale struct {
	language string
	mark     Mark
	power    int
}

var scales = sync.OnceValue(func() map[string][]scale {
	byName := map[string][]scale{}
	for line := range strings.Lines(otherScales + scaleTable) {
		row := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		power, _ := strconv.Atoi(row[2])
		for _, name := range row[3:] {
			byName[name] = append(byName[name], scale{row[0], Mark(row[1][0]), power})
		}
	}
	return byName
})

// usesComma reports whether all who write that language put a comma before fractions.
func usesComma(language string) bool {
	return strings.Contains(scaleTable, "\n"+language+"\t,") && !strings.Contains(scaleTable, "\n"+language+"\t.")
}

// A scaleWord is a scale in a text. Its power is 0 if there is none.
type scaleWord struct {
	scale
	word, rest string
	isDoubtful bool // it may stand for another power, or for none
}

func (w scaleWord) isEastAsian() bool {
	first, _ := cutFirst(w.word)
	return unicode.In(first, unicode.Han, unicode.Hangul)
}

// cutScale reads the scale that starts s, which follows the digits of n or another of its scales.
func (r *reader) cutScale(n *numeral, s string) scaleWord {
	word, rest := cutScaleWord(skipBlanks(s))
	if long, after := cutWord(strings.TrimPrefix(s, "-")); word == "" && strings.HasSuffix(long, "illion") {
		word, rest = long, after // a $2-billion plan
	}
	if word == "de" { // Romanian has "35 de mii", and Catalan "milers de milions".
		word, rest = cutWord(skipBlanks(rest))
	}
	if word == "" {
		return scaleWord{}
	}
	if w := scaleOfCurrency(word, rest); w.power > 0 {
		return w
	}
	name := strings.ToLower(word)
	meanings := scales()[name]
	isSpaced := skipBlanks(s) != s
	if name == "dozen" {
		return scaleWord{word: word, isDoubtful: true}
	}
	if meanings == nil || len(word) == 1 && n.isInCode() {
		return scaleWord{}
	}
	if startsUnit(word, rest, isSpaced) {
		return scaleWord{word: word, isDoubtful: !isSpaced && isListed(word, " k tr ")} // 2k5 may be 2,500.
	}
	w := scaleWord{word: word, rest: rest}
	if utf8.RuneCountInString(word) > 1 {
		w.rest = strings.TrimPrefix(strings.TrimPrefix(rest, "."), "॰")
	}
	leading, _ := currencyBefore(n.before)
	trailing, _ := currencyAfter(w.rest)
	isMoney := leading.style != doubtful || trailing.style != doubtful
	language := r.language()
	switch leading.name {
	case "Rp", "RP", "IDR":
		language = "id"
	case "R$":
		language = "pt"
	}
	own := slices.IndexFunc(meanings, func(m scale) bool { return m.language == language })
	english := slices.IndexFunc(meanings, func(m scale) bool { return m.language == "en" })
	isOwn := own >= 0 && language != "en"
	if isAbbreviation(name) && !n.takesAsScale(w, isSpaced, isMoney, isOwn) {
		// "2.5m" may be metres or millions, "2к" rooms or thousands, and "₹45 L" a size or lakhs.
		isLength := isListed(firstWord(rest), " x long wide high tall deep away cable ")
		mayBeScale := isListed(word, " m b к ") && !isSpaced && !isLength
		return scaleWord{word: word, isDoubtful: mayBeScale || isMoney && len(word) == 1}
	}

	w.scale = meanings[max(english, 0)]
	isOther := func(m scale) bool { return m.power != w.power }
	switch {
	case isOwn:
		// Sites in every language also write English's letters.
		w.isDoubtful = english >= 0 && len(word) <= 2 && isOther(meanings[own]) && !(isMoney && language == "id") ||
			name == "bi" && leading.name != "R$" // Portugal's is a thousand of Brazil's.
		w.scale = meanings[own]
	case word == "T":
		w.isDoubtful = !isMoney
	case word == "K": // Before a name, as in "4K TV", it tells a kind and counts nothing.
		next, _ := cutFirst(skipBlanks(rest))
		w.isDoubtful = !isMoney && len(n.whole+n.fraction) == 1 && unicode.IsUpper(next)
	case name == "mil": // It is a thousand in Spanish, but short for a million in Czech and English.
		w.scale = scale{power: 3}
		if language == "en" || strings.HasPrefix(rest, ".") && skipBlanks(w.rest) != "" {
			w.power = 6
		}
		w.isDoubtful = leading.name == "$" && language != "en"
	case english < 0:
		w.isDoubtful = slices.ContainsFunc(meanings, isOther)
	}
	if english >= 0 || slices.ContainsFunc(meanings, func(m scale) bool { return m.mark != Comma }) {
		w.mark = Infer
	}
	return w
}

// cutScaleWord returns the word that starts s. In a script without spaces, that is as much of it as names a scale.
func cutScaleWord(s string) (word, rest string) {
	if first, _ := cutFirst(s); first >= 'ก' && unicode.In(first, unicode.Han, unicode.Hangul, unicode.Thai) {
		const maxLength = len("หมื่น")
		for end := 3; end <= min(len(s), maxLength); end += 3 {
			if scales()[s[:end]] != nil {
				return s[:end], s[end:]
			}
		}
	}
	return cutWord(s)
}

// scaleOfCurrency reads the first letter of a word such as "TEUR" or "Mkr", which rest follows.
func scaleOfCurrency(word, rest string) scaleWord {
	if len(word) > 4 || !isListed(word[1:], " EUR USD CHF SEK NOK DKK kr ") || lookUpCurrency(word).name != "" {
		return scaleWord{}
	}
	w := scaleWord{word: word[:1], rest: word[1:] + rest}
	switch word[0] {
	case 'k', 'K', 't', 'T':
		w.power = 3
	case 'm', 'M':
		w.power = 6
	}
	return w
}

// startsUnit reports whether word and the start of rest are one name, as in "m²", "m/s", "T-shirt" and "千米".
func startsUnit(word, rest string, isSpaced bool) bool {
	next, after := cutFirst(rest)
	switch {
	case isListed(word, " 千 百 兆 "):
		return strings.ContainsRune("米克瓦卡焦帕赫字比分葉", next)
	case len(word) > 2:
		return false
	}
	return unicode.IsNumber(next) || next == '/' && strings.HasPrefix(after, "s") && !startsWithLetter(after[1:]) ||
		isSpaced && strings.ContainsRune("-&'’.", next) && startsWithLetter(after)
}

// isAbbreviation reports whether name is so short that it may be a unit, or a word of another language.
func isAbbreviation(name string) bool {
	first, _ := cutFirst(name)
	isShort := utf8.RuneCountInString(name) <= 3 && unicode.In(first, unicode.Latin, unicode.Cyrillic, unicode.Greek)
	return isShort || isListed(name, " mila mille mill bill tril ")
}

// takesAsScale settles an abbreviation, which may be a unit. isOwn says that it is a scale in the language of the text.
func (n *numeral) takesAsScale(w scaleWord, isSpaced, isMoney, isOwn bool) bool {
	isCount := isListed(strings.ToLower(firstWord(w.rest)),
		" views followers subscribers likes users people downloads members visitors customers viewers copies shares ")
	switch w.word {
	case "m", "MM", "mm", "b", "cr", "CR":
		return isMoney && (!isSpaced || isListed(w.word, " m MM cr ")) || isCount && w.word != "b"
	case "t", "L":
		return isMoney && !isSpaced || w.word == "t" && isMoney && isOwn
	case "K", "B", "tn":
		return !isSpaced || isMoney || isCount || isOwn || len(n.fraction) == 1
	case "T":
		return !isSpaced || isOwn || isMoney && len(n.fraction) == 1
	case "Cr", "mila", "mille":
		return true
	case "MD", "MN", "BIN", "Bin", "MIA", "Mia":
		return isMoney && !isSpaced || isOwn
	}
	return isOwn || isListed(strings.ToLower(w.word), plainScales) ||
		isMoney && isListed(strings.ToLower(w.word), " bio mi bi tri tr ")
}
