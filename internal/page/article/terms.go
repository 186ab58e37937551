package article

import (
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/html"
)

// A Term is the FNV-1a hash of a word in lower case, which is from the text or from an element's names.
type Term uint32

const noTerm Term = 2166136261

func (t Term) with(r rune) Term { return (t ^ Term(r)) * 16777619 }

func digestOf(terms []Term) Term {
	digest := noTerm
	for _, t := range terms {
		digest = digest.with(rune(t))
	}
	return digest
}

// A Vocabulary is a hash table with linear probing. Its length is a power of two, and it has empty slots.
type Vocabulary []Entry

// An Entry has a term's weights in seven linear models, in the order of the constants below.
type Entry struct {
	Term    Term
	Weights weights
}

const (
	asWord      = iota // for main content, if the term is in the text
	asName             // for main content, if it names the element
	asOtherWord        // the same two, on pages that are no articles
	asOtherName
	asArticle // for each kind of page, if it names any element
	asForum
	asList
)

type weights [7]int8

// slot gives the index of t's entry, or of an empty one.
func (v Vocabulary) slot(t Term) int {
	i := int(t>>8) & (len(v) - 1)
	for v[i].Term != t && v[i].Term != 0 {
		i = (i + 1) & (len(v) - 1)
	}
	return i
}

// score applies one of the linear models to terms.
func (v Vocabulary) score(terms []Term, model int) float32 {
	sum := 0
	for _, t := range terms {
		sum += int(v[v.slot(t)].Weights[model])
	}
	return float32(sum) / float32(math.Sqrt(float64(max(len(terms), 1))))
}

// distinct gives the terms that v knows, once each.
func (v Vocabulary) distinct(terms []Term) []Term {
	var known []Term
	seen := make([]bool, len(v))
	for _, t := range terms {
		if i := v.slot(t); v[i].Term != 0 && !seen[i] {
			seen[i] = true
			known = append(known, t)
		}
	}
	return known
}

// appendNames appends the words by which the markup describes n.
func appendNames(terms []Term, n *html.Node) []Term {
	terms = appendName(terms, n.Data, noTerm.with('<'))
	for _, a := range n.Attr {
		switch a.Key {
		case "class", "id", "role", "itemprop", "itemtype", "rel", "aria-label", "data-testid", "slot":
			terms = appendName(terms, a.Val, noTerm)
		}
	}
	return terms
}

// appendName appends the runs of ASCII letters in name, split at capitals as well. Each hash begins at seed.
func appendName(terms []Term, name string, seed Term) []Term {
	term, afterLower := seed, false
	for i := range len(name) {
		c := name[i]
		isLower, isUpper := 'a' <= c && c <= 'z', 'A' <= c && c <= 'Z'
		if term != seed && !isLower && (afterLower || !isUpper) {
			terms = append(terms, term)
			term = seed
		}
		if isLower || isUpper {
			term = term.with(rune(c | ' '))
		}
		afterLower = isLower
	}
	if term != seed {
		terms = append(terms, term)
	}
	return terms
}

// spelling counts the kinds of character in a text.
type spelling struct {
	length                                   int // without white space
	capitals, digits, stops, symbols, prices int
	last                                     rune
}

// wideLength is how many letters say as much as a character of Chinese, Japanese or Korean.
const wideLength = 3

// read counts the characters of text, and appends its words. A wide character is a word by itself.
func (s *spelling) read(words []Term, text string) []Term {
	word := noTerm
	for _, r := range text {
		switch {
		case 'a' <= r && r <= 'z':
		case r <= ' ' || r >= utf8.RuneSelf && (unicode.IsSpace(r) || unicode.Is(unicode.Cf, r)):
			words, word = endWord(words, word), noTerm
			continue
		case unicode.IsDigit(r):
			s.digits++
		case unicode.IsUpper(r):
			s.capitals++
			r = unicode.ToLower(r)
		case !unicode.IsLetter(r) && (r < utf8.RuneSelf || !unicode.IsMark(r)):
			words, word = endWord(words, word), noTerm
			s.punctuate(r)
			continue
		case r >= '\u2e80':
			words, word = endWord(words, word), noTerm
			words = append(words, noTerm.with(r))
			s.length += wideLength
			s.last = r
			continue
		}
		word = word.with(r)
		s.length++
		s.last = r
	}
	return endWord(words, word)
}

func endWord(words []Term, word Term) []Term {
	if word == noTerm {
		return words
	}
	return append(words, word)
}

// punctuate counts r, and takes the stops and commas of other scripts for the Latin ones.
func (s *spelling) punctuate(r rune) {
	s.length++
	switch r {
	case '.', '!', '。', '！', '．', '।', '۔', '։', '።':
		s.stops++
		s.last = '.'
	case '?', '？', '؟':
		s.stops++
		s.last = '?'
	case ',', ';', '，', '、', '；', '،':
		s.last = ','
	case ':', '：':
		s.last = ':'
	case '$', '€', '£', '¥', '￥', '₹', '₽', '₩', '฿':
		s.prices++
	case '"', '\'', '’', '”', '»', '」', '』', ')', '）': // They may follow the end of a sentence.
	default:
		s.symbols++
		s.last = r
	}
}

// ending ranks the last character by how like the end of a sentence it is.
func (s *spelling) ending() int { return strings.IndexRune("…,:?.", s.last) }

// A termSet is a Bloom filter for the few words of a title.
type termSet [64]uint64

func setOf(text string) *termSet {
	var set termSet
	for _, t := range new(spelling).read(nil, text) {
		set[t>>26] |= 1 << (t >> 20 & 63)
	}
	return &set
}

// share gives the share of terms that are in the set.
func (set *termSet) share(terms []Term) float32 {
	found := 0
	for _, t := range terms {
		found += int(set[t>>26] >> (t >> 20 & 63) & 1)
	}
	return ratio(float32(found), float32(len(terms)))
}

func ratio(part, whole float32) float32 {
	if whole == 0 {
		return 0
	}
	return part / whole
}
