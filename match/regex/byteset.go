package regex

import (
	"iter"
	"math/bits"
	"unicode/utf8"
)

// A byteSet is a set of bytes, one bit for each.
type byteSet [4]uint64

func anyByte() byteSet { return byteSet{1<<64 - 1, 1<<64 - 1, 1<<64 - 1, 1<<64 - 1} }

func nonASCIIBytes() byteSet { return byteSet{0, 0, 1<<64 - 1, 1<<64 - 1} }

func (s *byteSet) has(b byte) bool { return s[b/64]>>(b%64)&1 != 0 }

func (s *byteSet) addRange(lo, hi byte) {
	for b := int(lo); b <= int(hi); b++ {
		s[b/64] |= 1 << (b % 64)
	}
}

func (s byteSet) union(t byteSet) byteSet {
	return byteSet{s[0] | t[0], s[1] | t[1], s[2] | t[2], s[3] | t[3]}
}

func (s byteSet) all() iter.Seq[byte] {
	return func(yield func(byte) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(byte(i*64 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// only returns the member of a set that has just one.
func (s byteSet) only() (member byte, ok bool) {
	for b := range s.all() {
		if ok {
			return 0, false
		}
		member = b
		ok = true
	}
	return member, ok
}

// probability estimates how likely a byte of a web page is to be in s. A bad guess costs time, never a match.
func (s byteSet) probability() float64 {
	if s == anyByte() {
		return 1
	}
	sum := 0
	for b := range s.all() {
		switch {
		case b == '\n':
			sum += 120
		case b == '\t':
			sum += 20
		case b >= 0xc0: // few bytes start a character, so each of those in use is common
			sum += 6
		case b >= utf8.RuneSelf:
			sum += 3
		case b >= ' ':
			sum += int(printablePer10000[b-' '])
		}
	}
	return min(float64(sum)/10000, 1)
}

// printablePer10000 is how often each printable ASCII byte occurs in a mix of documentation and news pages.
var printablePer10000 = [96]uint16{
	2053, 3, 329, 19, 1, 12, 24, 15, 20, 20, 2, 4, 33, 99, 119, 194, // space !"#$%&'()*+,-./
	48, 50, 45, 32, 25, 23, 21, 20, 21, 21, 38, 41, 257, 176, 257, 3, // 0123456789:;<=>?
	1, 14, 8, 12, 8, 11, 9, 3, 4, 11, 2, 2, 8, 7, 7, 7, // @ABCDEFGHIJKLMNO
	15, 2, 6, 12, 15, 5, 4, 3, 1, 1, 3, 4, 38, 4, 1, 39, // PQRSTUVWXYZ[\]^_
	1, 531, 68, 294, 205, 551, 103, 92, 141, 358, 13, 38, 359, 128, 386, 318, // `abcdefghijklmno
	270, 15, 329, 512, 436, 117, 61, 49, 36, 64, 10, 8, 2, 8, 1, 1, // pqrstuvwxyz{|}~
}
