package builtin

import (
	"slices"
	"unicode/utf8"
	"unsafe"
)

// Positions in strings count characters, and strings are UTF-8. So that a loop
// over a long string is linear, the last few long strings keep an index. It
// serves their pieces too, for loops that eat a string from either end.

const (
	shortString = 48 // bytes; scanning these is quicker than finding their index
	markEvery   = 16 // characters between the marks of an index
)

type charIndex struct {
	text  string
	count int     // characters in text
	marks []int32 // the offset of every markEvery-th character; nil while text is ASCII
}

// charIndexes holds the most recently used index first.
type charIndexes [4]charIndex

// count returns the number of characters in s.
func (x *charIndexes) count(s string) int {
	if len(s) <= shortString {
		return utf8.RuneCountInString(s)
	}
	index, start := x.of(s)
	return index.position(start+len(s)) - index.position(start)
}

// offset returns the byte offset of character i of s, or len(s) if s has no more than i.
func (x *charIndexes) offset(s string, i int) int {
	if len(s) <= shortString || i <= markEvery {
		return skipChars(s, i)
	}
	index, start := x.of(s)
	return min(index.offset(index.position(start)+i)-start, len(s))
}

// of returns an index whose text holds s, and the offset of s in it.
func (x *charIndexes) of(s string) (index *charIndex, start int) {
	i := slices.IndexFunc(x[:], func(index charIndex) bool { return index.serves(s) })
	if i < 0 {
		i = len(x) - 1
		x[i] = charIndex{}
	}
	for ; i > 0; i-- {
		x[i], x[i-1] = x[i-1], x[i]
	}
	if len(x[0].text) < len(s) {
		x[0].extend(s)
	}
	return &x[0], int(address(s) - address(x[0].text))
}

// serves reports whether s is a piece of the text of x, or has grown from it.
// An index keeps its string alive and strings never change, so their addresses tell.
func (x *charIndex) serves(s string) bool {
	distance := address(s) - address(x.text)
	size := uintptr(len(x.text))
	return distance == 0 || distance < size && uintptr(len(s)) <= size-distance
}

func address(s string) uintptr { return uintptr(unsafe.Pointer(unsafe.StringData(s))) }

// position returns the number of characters before a byte offset.
func (x *charIndex) position(offset int) int {
	switch {
	case offset == 0 || x.marks == nil:
		return offset
	case offset == len(x.text):
		return x.count
	}
	after, _ := slices.BinarySearch(x.marks, int32(offset))
	return (after-1)*markEvery + utf8.RuneCountInString(x.text[x.marks[after-1]:offset])
}

// offset returns the byte offset of character i, or the length of the text if it has no more than i.
func (x *charIndex) offset(i int) int {
	switch {
	case i >= x.count:
		return len(x.text)
	case x.marks == nil:
		return i
	}
	mark := int(x.marks[i/markEvery])
	return mark + skipChars(x.text[mark:], i%markEvery)
}

// extend makes x the index of s, which starts with x.text.
func (x *charIndex) extend(s string) {
	at := len(x.text)
	x.text = s
	if x.marks == nil {
		for at < len(s) && s[at] < utf8.RuneSelf {
			at++
		}
		x.count = at
		if at == len(s) {
			return
		}
		for mark := 0; mark < at; mark += markEvery {
			x.marks = append(x.marks, int32(mark))
		}
	}
	for ; at < len(s); x.count++ {
		if x.count%markEvery == 0 {
			x.marks = append(x.marks, int32(at))
		}
		at += charSize(s[at:])
	}
}

// skipChars returns the size in bytes of the first n characters of s, or of all of s.
func skipChars(s string, n int) int {
	at := 0
	for ; n > 0 && at < len(s); n-- {
		at += charSize(s[at:])
	}
	return at
}

// charSize returns the size in bytes of the first character of s.
func charSize(s string) int {
	_, size := utf8.DecodeRuneInString(s)
	return size
}
