package builtin

import (
	"unicode/utf8"
	"unsafe"
)

// Positions in strings count characters, and strings are UTF-8. So that a loop
// over a long string is linear, the last few long strings keep an index.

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
	return x.of(s).count
}

// offset returns the byte offset of character i of s, or len(s) if s has no more than i.
func (x *charIndexes) offset(s string, i int) int {
	at := 0
	if len(s) > shortString && i > markEvery {
		index := x.of(s)
		switch {
		case i >= index.count:
			return len(s)
		case index.marks == nil:
			return i
		}
		at, i = int(index.marks[i/markEvery]), i%markEvery
	}
	for ; i > 0 && at < len(s); i-- {
		at += charSize(s[at:])
	}
	return at
}

// of returns the index of s. An index keeps its string alive and strings never
// change, so one that starts at the same address covers a prefix of s.
func (x *charIndexes) of(s string) *charIndex {
	for i := range x {
		known := x[i].text
		covers := unsafe.StringData(known) == unsafe.StringData(s) && len(known) <= len(s)
		if !covers && i < len(x)-1 {
			continue
		}
		if !covers {
			x[i] = charIndex{}
		}
		for ; i > 0; i-- {
			x[i], x[i-1] = x[i-1], x[i]
		}
		break
	}
	if len(x[0].text) < len(s) {
		x[0].extend(s)
	}
	return &x[0]
}

// extend makes x the index of s, which starts with x.text.
func (x *charIndex) extend(s string) {
	at := len(x.text)
	x.text = s
	if x.marks == nil {
		for at < len(s) && s[at] < utf8.RuneSelf {
			at++
		}
		if x.count = at; at == len(s) {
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

// charSize returns the size in bytes of the first character of s.
func charSize(s string) int {
	if s[0] < utf8.RuneSelf {
		return 1
	}
	_, size := utf8.DecodeRuneInString(s)
	return size
}
