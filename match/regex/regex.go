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
// A regex is parsed to a tree and compiled to an NFA. The Pike VM, which runs that NFA, defines the result. As in RE2
// and Rust's regex crate, three shortcuts reach the same result sooner, and search.go chooses among them:
//
//   - A prefilter skips to a literal that every match must hold (literal.go, needle.go, prefilter.go).
//   - A lazy DFA finds where the match ends, and a second one, reading backward, where it starts.
//   - A bounded backtracker finds the groups of a short match.
//
// Compile builds only the tree; the rest waits for a text that needs it. All the matches in a text are found in time
// linear in its length, and in memory that does not depend on it. A byte that is not valid UTF-8 counts as U+FFFD.
package regex

import (
	"iter"
	"slices"
	"sync"
)

// A Regex is a compiled regex. It is safe for many goroutines, and for use inside the body of its own All loop.
type Regex struct {
	src        string
	syntax     *syntax
	thresholds thresholds

	// Built on first use, then shared.
	prog      func() *program
	classes   func() *charClasses
	reversed  func() *program
	prefilter func() *prefilter

	pool sync.Pool // of *engines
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
	re := &Regex{src: src, syntax: s, thresholds: defaultThresholds()}
	re.prog = sync.OnceValue(func() *program { return compile(s, forward) })
	re.classes = sync.OnceValue(func() *charClasses { return newCharClasses(re.prog()) })
	re.reversed = sync.OnceValue(func() *program { return compile(s, backward) })
	re.prefilter = sync.OnceValue(func() *prefilter { return newPrefilter(s.root) })
	re.pool.New = func() any { return &engines{re: re, backtracker: backtracker{prog: re.prog()}} }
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
	e := re.pool.Get().(*engines)
	defer re.pool.Put(e)
	s := newSearch(e, text)
	_, end := s.findEnd(0)
	return end != noPosition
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
	return func(yield func(Span) bool) { re.each(text, yield) }
}

func (re *Regex) each(text string, yield func(Span) bool) {
	e := re.pool.Get().(*engines)
	defer re.pool.Put(e)
	s := newSearch(e, text)
	for from, lastEnd := 0, noPosition; from <= len(text); {
		start, end, ok := s.find(from)
		if !ok {
			return
		}
		emptyAfterMatch := end == lastEnd
		if !emptyAfterMatch && !yield(spanOf(text, start, end)) {
			return
		}
		from = resumeAfter(text, start, end)
		lastEnd = end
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
	e := re.pool.Get().(*engines)
	defer re.pool.Put(e)
	slots := e.groups(text, m.Start, end)
	for i := 1; i < len(groups); i++ {
		groups[i] = Span{Start: noPosition, End: noPosition}
		if slots != nil {
			groups[i] = spanOf(text, slots[2*i], slots[2*i+1])
		}
	}
	return groups
}
