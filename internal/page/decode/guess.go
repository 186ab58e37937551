package decode

import (
	"math"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// This file guesses the encoding of a text that declares none. It reads the words that go beyond ASCII in each
// encoding, as each language that was written in it, and takes the reading that is least surprising. A wrong reading
// is full of surprises: rare letters, capitals and symbols inside words, scripts that mix. Every reading but the
// Western ones starts with some surprise, so a page with a single é stays Western.

// bits measures surprise: something of probability p costs -log2(p) bits.
type bits = float32

// The costs of single characters. A letter of the language costs between 1 and 10, by its frequency.
const (
	costASCII         bits = 4.5
	costApostrophe    bits = 2
	costPunctuation   bits = 6
	costSymbol        bits = 8
	costRareSymbol    bits = 12
	costForeignLetter bits = 13
	costInvalid       bits = 26

	costKana          bits = 7
	costHalfWidthKana bits = 8
	costFrequent      bits = 8.5
	costCommon        bits = 12.5
	costRare          bits = 18
)

// The costs of a character's neighbours, and of the encoding itself.
const (
	costCapital       bits = 2.5 // at the start of a word
	costInnerCapital  bits = 8   // after a small letter
	costMixedScripts  bits = 7
	costAccentedPair  bits = 2 // of Latin letters
	costLoneLetter    bits = 3 // of another script, as a word of its own
	costNoVowel       bits = 3 // a consonant with no vowel beside it
	costThreeVowels   bits = 4
	costInnerFinal    bits = 8 // a final sigma inside a word
	costSymbolInWord  bits = 8
	costSymbolFirst   bits = 6
	costLessUsual     bits = 3 // for each more usual encoding of the language
	costMultiByteText bits = 9
	costMacintosh     bits = 6 // for each letter, since its letters are the dashes and quotes of windows-1252
)

// guess gives the legacy encoding in which body reads best.
func guess(body []byte) Encoding {
	words := nonASCIIWords(body)
	best := windows1252
	least := bits(math.MaxFloat32)
	for _, r := range readings() {
		cost := r.rarity
		for i := 0; i < len(words) && cost < least; i++ {
			cost += r.wordCost(words[i])
		}
		if cost < least {
			best = r.enc
			least = cost
		}
	}
	for _, set := range characterSets() {
		decoder := newMultiByteDecoder(set.enc)
		cost := costMultiByteText
		for i := 0; i < len(words) && cost < least; i++ {
			cost += set.wordCost(decoder, words[i])
		}
		if cost < least {
			best = set.enc
			least = cost
		}
	}
	return best
}

// nonASCIIWords gives the first two kilobytes of the words in body that go beyond ASCII. Each is given once, since a
// name that a page repeats a hundred times is no more evidence than the name itself.
func nonASCIIWords(body []byte) [][]byte {
	const (
		maxBytes   = 2048
		maxContext = 3 // A word keeps this many ASCII letters before its first other byte.
	)
	var words [][]byte
	seen := map[string]bool{}
	for room := maxBytes; room > 0; {
		end := asciiPrefix(body)
		if end == len(body) {
			break
		}
		start := end
		for start > max(0, end-maxContext) && isLetter(body[start-1]) {
			start--
		}
		for end < min(len(body), start+maxBytes) && continuesWord(body, end) {
			end++
		}
		if word := body[start:end]; !seen[string(word)] {
			seen[string(word)] = true
			words = append(words, word)
			room -= len(word)
		}
		body = body[end:]
	}
	return words
}

// continuesWord reports whether body[i] may be a letter, or the second byte of one.
func continuesWord(body []byte, i int) bool {
	b := body[i]
	return b >= utf8.RuneSelf || isLetter(b) || b >= '@' && body[i-1] >= utf8.RuneSelf
}

func isLetter(b byte) bool { return within(b|0x20, 'a', 'z') }

// A reading is one language in one single-byte encoding.
type reading struct {
	enc    Encoding
	rarity bits
	chars  [256]char
}

// A char is what a byte means in a reading.
type char struct {
	cost bits

	letter, latin, capital, small, vowel, consonant, final bool

	joins  bool // it is a mark that may stand inside a word
	closes bool // it is a mark that seldom starts one
}

var readings = sync.OnceValue(func() []reading {
	var all []reading
	tables := map[Encoding]*[256]char{}
	for line := range strings.Lines(alphabets) {
		if line[0] == '#' {
			continue
		}
		columns := strings.Split(strings.TrimSpace(line), "\t")
		rarity, _ := strconv.Atoi(columns[1])
		for i, name := range strings.Fields(columns[2]) {
			enc := Encoding(name)
			table := enc.codec().(*charmap.Charmap)
			if tables[enc] == nil {
				tables[enc] = describeAll(table)
			}
			r := reading{enc, bits(rarity) + bits(i)*costLessUsual, *tables[enc]}
			r.learn(columns[3], table)
			all = append(all, r)
		}
	}
	return all
})

// learn sets the costs of the language's own letters. Their frequencies are taken to fall by a constant ratio, which
// fits most alphabets well.
func (r *reading) learn(letters string, table *charmap.Charmap) {
	const spread = 5.5 // The rarest letter costs this many bits more than the commonest.
	count := float64(utf8.RuneCountInString(letters))
	var handicap bits
	if r.enc == "macintosh" {
		handicap = costMacintosh
	}
	r.rarity += handicap
	for rank, letter := range []rune(letters) {
		cost := handicap + bits(math.Log2(1+count/4)+spread*float64(rank)/count)
		for _, form := range []rune{letter, unicode.ToUpper(letter)} {
			if b, ok := table.EncodeRune(form); ok && b >= utf8.RuneSelf {
				r.chars[b].cost = min(r.chars[b].cost, cost)
			}
		}
	}
}

func describeAll(table *charmap.Charmap) *[256]char {
	var chars [256]char
	for b := range chars {
		chars[b] = describe(table.DecodeByte(byte(b)))
	}
	return &chars
}

// describe gives what r is in a language that does not count it among its letters.
func describe(r rune) char {
	const vowels = "aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýÿœāăąēėęěīįıōőūůűųơư" + "аеёиоуыэюяієїъ" + "αεηιουωάέήίόύώϊϋΐΰ"
	var c char
	switch {
	case r == utf8.RuneError, unicode.IsControl(r):
		c.cost = costInvalid
	case r == '’':
		c = char{cost: costApostrophe, joins: true, closes: true}
	case strings.ContainsRune("\u00A0\u00AD–—…·´", r):
		c = char{cost: costPunctuation, joins: true}
	case strings.ContainsRune("‘“„«»¡¿°•،؛؟", r):
		c.cost = costPunctuation
	case strings.ContainsRune("”€£©®™§№", r):
		c = char{cost: costPunctuation, closes: true}
	case r == 'µ':
		c.cost = costSymbol
	case strings.ContainsRune("¢¥±¹²³¼½¾×÷†‰‹›‚¶ºª", r):
		c = char{cost: costSymbol, closes: true}
	case unicode.IsLetter(r) && r != 'ƒ' && !unicode.Is(unicode.Lm, r), unicode.IsMark(r), r == 'ๆ':
		c = char{cost: costForeignLetter, letter: true, capital: unicode.IsUpper(r), small: unicode.IsLower(r)}
		c.latin = r < 'Ͱ'
		c.final = r == 'ς'
		c.vowel = strings.ContainsRune(vowels, unicode.ToLower(r))
		c.consonant = !c.vowel && (c.capital || c.small)
	default:
		c = char{cost: costRareSymbol, closes: true}
	}
	if r < utf8.RuneSelf {
		c.cost = costASCII
	}
	return c
}

func (r *reading) wordCost(word []byte) bits {
	var cost bits
	edge := &r.chars[' ']
	before := edge
	for i, b := range word {
		c := &r.chars[b]
		after := edge
		if i+1 < len(word) {
			after = &r.chars[word[i+1]]
		}
		cost += c.cost
		if b >= utf8.RuneSelf || i > 0 && word[i-1] >= utf8.RuneSelf {
			cost += pairCost(before, c)
		}
		if b >= utf8.RuneSelf {
			cost += placeCost(before, c, after)
			if c.latin && before.latin && word[i-1] >= utf8.RuneSelf {
				cost += costAccentedPair
			}
		}
		before = c
	}
	return cost
}

// pairCost gives the surprise of b straight after a.
func pairCost(a, b *char) bits {
	var cost bits
	if a.letter && b.letter && a.latin != b.latin {
		cost += costMixedScripts
	}
	if a.small && b.capital {
		cost += costInnerCapital
	}
	return cost
}

// placeCost gives the surprise of c, which is not ASCII, between its neighbours.
func placeCost(before, c, after *char) bits {
	var cost bits
	if c.capital && before.capital && !after.small {
		cost += costCapital / 4 // The whole word is in capitals.
	} else if c.capital {
		cost += costCapital
	}
	if c.letter && !c.latin && !before.letter && !after.letter {
		cost += costLoneLetter
	}
	if c.consonant && !before.vowel && !after.vowel {
		cost += costNoVowel
	}
	if c.vowel && before.vowel && after.vowel {
		cost += costThreeVowels
	}
	if c.final && after.letter {
		cost += costInnerFinal
	}
	if !c.letter && !c.joins && before.letter && after.letter {
		cost += costSymbolInWord
	}
	if c.closes && !before.letter && after.letter {
		cost += costSymbolFirst
	}
	return cost
}

func (s *characterSet) wordCost(decoder *multiByteDecoder, word []byte) bits {
	var cost bits
	for i := 0; i < len(word); {
		if word[i] < utf8.RuneSelf {
			cost += costASCII
			i++
			continue
		}
		char, size := decoder.next(word[i:])
		r, _ := utf8.DecodeRune(char)
		cost += s.charCost(r, word[i:i+size])
		i += size
	}
	return cost + s.mixingCost(word)
}

// mixingCost gives the surprise of Latin letters at the ends of a word.
func (s *characterSet) mixingCost(word []byte) bits {
	var cost bits
	if isLetter(word[0]) {
		cost += costMixedScripts / 2
	}
	if n := len(word); n > 2 && isLetter(word[n-1]) && isLetter(word[n-2]) {
		cost += costMixedScripts / 2
	}
	return cost
}

// charCost gives the surprise of r, which was decoded from code.
func (s *characterSet) charCost(r rune, code []byte) bits {
	isJapanese := s.enc == shiftJIS || s.enc == eucJP
	switch {
	case r == utf8.RuneError, unicode.IsControl(r), unicode.Is(unicode.Co, r):
		return costInvalid
	case isJapanese && within(r, 'ぁ', 'ー'), strings.ContainsRune("\u3000、。，：！？（）「」“”…", r):
		return costKana
	case within(r, '｡', 'ﾟ'):
		return costHalfWidthKana * bits(len(code))
	case len(code) != 2:
		return costRare
	case strings.ContainsRune(s.frequent, r):
		return costFrequent
	case within(r, '\u3000', '〜'), within(r, '！', '～'), within(r, '■', '♪'), s.isCommon(code):
		return costCommon
	}
	return costRare
}

func (s *characterSet) isCommon(code []byte) bool {
	if code[1] < 0xA1 && s.enc != shiftJIS && s.enc != big5 {
		return false // It belongs to a later extension.
	}
	number := uint16(code[0])<<8 | uint16(code[1])
	return s.firstCommon <= number && number <= s.lastCommon
}
