// Package regex implements HAWK's regexes, in which quoted forms such as ['0'-'9']+ "ft" mix with the bare forms of
// AWK. docs/regex.md describes the dialect.
//
//	re, err := regex.Compile(`(\d+) (?<unit>kg|lb)`)
//	...
//	for m := range re.All(text) {
//		unit := re.Groups(text, m)[re.GroupIndex("unit")]
//		fmt.Println(text[unit.Start:unit.End])
//	}
//
// A regex is parsed to a tree and compiled to an NFA, which a Pike VM runs.
package regex

import (
	"iter"
	"slices"
	"sync"
)

// A Regex is a compiled regex. It is safe for many goroutines, and for use inside the body of its own All loop.
type Regex struct {
	src    string
	syntax *syntax
	prog   *program
	vms    sync.Pool
}

// A Span is the place of a match or a group in a text, in bytes.
type Span struct {
	Start, End int
	EOF        bool // it also took eof, the character after the last
}

// Empty reports whether the span took no character, not even eof.
func (s Span) Empty() bool { return s.Start == s.End && !s.EOF }

// spanOf converts from the engines' positions, in which eof is one byte after the text.
func spanOf(text string, start, end int) Span {
	return Span{Start: min(start, len(text)), End: min(end, len(text)), EOF: start <= len(text) && end > len(text)}
}

// Compile parses a regex. The error is a *SyntaxError.
func Compile(src string) (*Regex, error) {
	s, err := parse(src)
	if err != nil {
		return nil, err
	}
	re := &Regex{src: src, syntax: s, prog: compile(s, forward)}
	re.vms.New = func() any { return newPikeVM(re.prog) }
	return re, nil
}

// String returns the source of the regex.
func (re *Regex) String() string { return re.src }

// NumGroups returns the number of groups, not counting group 0.
func (re *Regex) NumGroups() int { return len(re.syntax.names) - 1 }

// GroupIndex returns the number of the group with the given name, or -1.
func (re *Regex) GroupIndex(name string) int {
	if name == "" {
		return -1
	}
	return slices.Index(re.syntax.names, name)
}

// Matches reports whether text holds a match, even an empty one.
func (re *Regex) Matches(text string) bool {
	_, ok := re.Find(text)
	return ok
}

// Find returns the first match in text. It may be empty.
func (re *Regex) Find(text string) (Span, bool) {
	for m := range re.All(text) {
		return m, true
	}
	return Span{}, false
}

// All yields the matches in text from left to right, without overlaps.
// Empty matches are included, except directly after another match.
func (re *Regex) All(text string) iter.Seq[Span] {
	return func(yield func(Span) bool) {
		vm := re.vms.Get().(*pikeVM)
		defer re.vms.Put(vm)
		vm.forget()
		for from, lastEnd := 0, noPosition; from <= len(text); {
			start, end, ok := vm.find(text, from)
			if !ok || end != lastEnd && !yield(spanOf(text, start, end)) {
				return
			}
			from, lastEnd = resumeAfter(text, start, end), end
		}
	}
}

// Groups returns the groups of m, a match that was found in text. Group 0 is m itself.
// A group that took no part in the match has a Start and End of -1.
func (re *Regex) Groups(text string, m Span) []Span {
	groups := make([]Span, len(re.syntax.names))
	groups[0] = m
	if len(groups) == 1 {
		return groups
	}
	end := m.End
	if m.EOF {
		end++
	}
	vm := re.vms.Get().(*pikeVM)
	defer re.vms.Put(vm)
	slots := vm.groups(text, m.Start, end)
	for i := 1; i < len(groups); i++ {
		groups[i] = Span{Start: noPosition, End: noPosition}
		if slots != nil {
			groups[i] = spanOf(text, slots[2*i], slots[2*i+1])
		}
	}
	return groups
}
