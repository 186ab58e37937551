package regex

import "fmt"

// Limits on a regex. They bound the time and the memory spent on one character of text.
const (
	maxRepeat = 1000    // a count in {m,n}
	maxDepth  = 1000    // nested groups
	maxSize   = 200_000 // instructions, with counted repeats written out
	maxSlots  = 4 << 20 // instructions times groups: the positions that the Pike VM may hold
	maxSource = 1 << 20 // bytes
	maxRanges = 1 << 21 // character ranges that building the sets may go through
)

// A SyntaxError says why a regex does not compile.
type SyntaxError struct {
	Offset int    // in bytes, into the source
	Msg    string // what is wrong
	Hint   string // what to write instead; may be empty
}

func (e *SyntaxError) Error() string { return e.Msg }

func errorAt(offset int, hint, format string, args ...any) error {
	return &SyntaxError{Offset: offset, Msg: fmt.Sprintf(format, args...), Hint: hint}
}

func errTooLarge(offset int) error {
	hint := "use * or + in place of large counts, or split it into several regexes"
	return errorAt(offset, hint, "regex is too large")
}

// A syntax is a parsed regex. Quotes, blanks and (?i) are gone: only sets and operators remain.
type syntax struct {
	root  *node
	names []string // by group number; "" for group 0 and for a group with no name
	lazy  bool     // has a lazy repeat, and so prefers as Perl does
}

type nodeKind uint8

const (
	nodeSet       nodeKind = iota // one character of set, which may be eof
	nodeAssert                    // no character, at a place where assertion holds
	nodeConcat                    // all of subs in turn; with none, the empty string
	nodeAlternate                 // one of subs
	nodeRepeat                    // subs[0], from min to max times
	nodeCapture                   // subs[0], remembered as group
)

// unbounded is the max of a repeat that has none.
const unbounded = -1

type node struct {
	kind      nodeKind
	assertion assertion
	lazy      bool
	literal   bool // set is one character, or its cases under (?i): two such sets are equal or share nothing
	nullable  bool // can match without taking a character
	set       runeSet
	subs      []*node
	min, max  int
	group     int
	size      int // an upper bound on its instructions
}

func setNode(set runeSet) *node { return &node{kind: nodeSet, set: set, size: 1} }

func assertNode(a assertion) *node {
	return &node{kind: nodeAssert, assertion: a, nullable: true, size: 1}
}

func concatNode(subs []*node) *node {
	if len(subs) == 1 {
		return subs[0]
	}
	n := &node{kind: nodeConcat, subs: subs, nullable: true, size: 1}
	for _, sub := range subs {
		n.nullable = n.nullable && sub.nullable
		n.size = min(n.size+sub.size, maxSize+1)
	}
	return n
}

func alternateNode(subs []*node) *node {
	if len(subs) == 1 {
		return subs[0]
	}
	n := &node{kind: nodeAlternate, subs: subs}
	for _, sub := range subs {
		n.nullable = n.nullable || sub.nullable
		n.size = min(n.size+sub.size+1, maxSize+1)
	}
	return n
}

func repeatNode(sub *node, least, most int, lazy bool) *node {
	copies, splits := most, most-least
	if most == unbounded {
		copies, splits = max(least, 1), 2
	}
	return &node{
		kind: nodeRepeat, subs: []*node{sub}, min: least, max: most, lazy: lazy,
		nullable: least == 0 || sub.nullable, size: max(copies*sub.size+splits, 1),
	}
}

func captureNode(sub *node, group int) *node {
	return &node{kind: nodeCapture, subs: []*node{sub}, group: group, nullable: sub.nullable, size: sub.size + 2}
}

// An assertion is a set of conditions on the place between two characters.
type assertion uint8

const (
	lineStart assertion = 1 << iota
	lineEnd
	wordBoundary
	notWordBoundary
)

// A charKind is all that assertions need to know of the character on one side of a place.
type charKind uint8

const (
	kindBreak charKind = iota // a newline, eof, or nothing at all
	kindWord
	kindOther
	numKinds
)

// kindAt classifies the character that holds byte i. Only ASCII matters, so any of its bytes will do.
func kindAt(text string, i int) charKind {
	if i < 0 || i >= len(text) {
		return kindBreak
	}
	return kindOf(rune(text[i]))
}

func kindOf(r rune) charKind {
	switch {
	case r == '\n' || r == eof:
		return kindBreak
	case isLetter(r) || isDigit(r) || r == '_':
		return kindWord
	}
	return kindOther
}

// between returns the assertions that hold between two characters.
func between(before, after charKind) assertion {
	holds := notWordBoundary
	if (before == kindWord) != (after == kindWord) {
		holds = wordBoundary
	}
	if before == kindBreak {
		holds |= lineStart
	}
	if after == kindBreak {
		holds |= lineEnd
	}
	return holds
}

func holdsAt(text string, pos int) assertion {
	return between(kindAt(text, pos-1), kindAt(text, pos))
}

func isLetter(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }
func isDigit(r rune) bool  { return '0' <= r && r <= '9' }
