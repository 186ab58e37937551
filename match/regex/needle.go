package regex

import (
	"slices"
	"unicode/utf8"
)

// needleLength is the number of bytes that a prefilter compares at each place.
const needleLength = 5

// A needle is a short literal, generalised to a set of bytes at each position.
type needle struct {
	sets   [needleLength]byteSet // anyByte from length on
	length int
	closed bool // it is full or what follows is unknown, so it cannot grow; otherwise it is open
}

func emptyNeedle() needle {
	var n needle
	for i := range n.sets {
		n.sets[i] = anyByte()
	}
	return n
}

func (n needle) extended(sets []byteSet) needle {
	n.length += copy(n.sets[n.length:], sets)
	n.closed = n.length == needleLength
	return n
}

// probability estimates how likely the needle is to be found at a given place.
func (n *needle) probability() float64 {
	probability := 1.0
	for _, set := range n.sets[:n.length] {
		probability *= set.probability()
	}
	return probability
}

// merge widens n, so that it is also found wherever other is.
func (n *needle) merge(other *needle) {
	for i := range n.sets {
		n.sets[i] = n.sets[i].union(other.sets[i])
	}
	n.length = min(n.length, other.length)
}

// maxNeedles is the most needles worth looking for; more would be found nearly everywhere.
const maxNeedles = 200

// A literalExtractor works out the needles with which the matches of some nodes can begin.
type literalExtractor struct {
	budget int // bounds the work on a huge regex; once it is spent, needles stop growing, which is safe
}

// extend returns the needles that result when a match of each node in turn follows any one of needles.
func (x *literalExtractor) extend(needles []needle, nodes ...*node) []needle {
	open, done := splitClosed(needles, nil)
	for _, n := range nodes {
		if len(open) == 0 {
			break
		}
		var longer []needle
		x.budget -= len(open)
		if x.budget > 0 {
			longer = x.extendOpen(open, n)
		}
		if x.budget <= 0 || len(done)+len(longer) > maxNeedles {
			longer = closeAll(open)
		}
		open, done = splitClosed(longer, done)
	}
	return append(done, open...)
}

// extendOpen is extend for one node, and needles that are all open.
func (x *literalExtractor) extendOpen(open []needle, n *node) (longer []needle) {
	switch n.kind {
	case nodeSet:
		return extendBySet(open, n.set)
	case nodeAssert:
		return open
	case nodeAlternate:
		for _, sub := range n.subs {
			longer = append(longer, x.extend(open, sub)...)
			if len(longer) > maxNeedles {
				return closeAll(open)
			}
		}
		return longer
	case nodeRepeat:
		for count := 0; len(open) > 0; count++ {
			if count > needleLength {
				return append(longer, closeAll(open)...)
			}
			if count >= n.min {
				longer = append(longer, open...)
			}
			if count == n.max {
				break
			}
			open, longer = splitClosed(x.extend(open, n.subs[0]), longer)
		}
		return longer
	}
	return x.extend(open, n.subs...)
}

// splitClosed returns the open needles, and done with the closed ones added.
func splitClosed(needles, done []needle) (open, closed []needle) {
	for _, n := range needles {
		if n.closed {
			done = append(done, n)
		} else {
			open = append(open, n)
		}
	}
	return open, done
}

func closeAll(needles []needle) []needle {
	needles = slices.Clone(needles)
	for i := range needles {
		needles[i].closed = true
	}
	return needles
}

func extendBySet(open []needle, set runeSet) (longer []needle) {
	if set.has(eof) {
		return closeAll(open)
	}
	ascii := asciiBytes(set)
	wide, whole := multiByteSets(set)
	for _, n := range open {
		if ascii != (byteSet{}) {
			longer = append(longer, n.extended([]byteSet{ascii}))
		}
		if wide != nil {
			n = n.extended(wide)
			n.closed = n.closed || !whole
			longer = append(longer, n)
		}
	}
	return longer
}

func asciiBytes(set runeSet) (ascii byteSet) {
	for _, r := range set {
		if r.lo >= utf8.RuneSelf {
			break
		}
		ascii.addRange(byte(r.lo), byte(min(r.hi, utf8.RuneSelf-1)))
	}
	return ascii
}

// multiByteSets returns the bytes that may stand at each position in a non-ASCII member of set.
// If the members differ in length it gives only their first position, and whole is false.
func multiByteSets(set runeSet) (sets []byteSet, whole bool) {
	if set.has(utf8.RuneError) { // Any invalid byte is read as this rune.
		return []byteSet{nonASCIIBytes()}, false
	}
	whole = true
	for _, r := range set {
		if r.hi < utf8.RuneSelf {
			continue
		}
		if !utf8.ValidRune(r.lo) || !utf8.ValidRune(r.hi) {
			return []byteSet{nonASCIIBytes()}, false
		}
		lo, hi := string(max(r.lo, utf8.RuneSelf)), string(r.hi)
		if sets == nil {
			sets = make([]byteSet, len(lo))
		}
		if len(lo) != len(sets) || len(hi) != len(sets) {
			sets = sets[:1]
			whole = false
		}
		for i := range sets {
			if lo[:i] == hi[:i] {
				sets[i].addRange(lo[i], hi[i])
			} else {
				sets[i].addRange(0x80, 0xbf)
			}
		}
	}
	return sets, whole
}
