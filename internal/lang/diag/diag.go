// Package diag holds the errors that point into a program, and shows them as
//
//	file:line:col: message
//	  the source line
//	      ^
//	  hint: what to write instead
package diag

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// An Error is a fault in a program, or one met while running it.
//
// Code that knows the cause but not the place, such as a built-in, makes one
// with [Errorf] and leaves [Error.At] to its caller.
type Error struct {
	Source *Source // nil until the error has a place
	Pos    Pos
	Msg    string
	Hint   string
	Notes  []string // how the program got there: calls, the input
}

// Errorf returns an error that has no place yet.
func Errorf(format string, args ...any) *Error {
	return &Error{Msg: fmt.Sprintf(format, args...)}
}

// Of returns err as an Error. The result is a copy, since whoever made err may give it again.
func Of(err error) *Error {
	e, ok := errors.AsType[*Error](err)
	if !ok {
		return Errorf("%v", err)
	}
	own := *e
	own.Notes = slices.Clone(e.Notes)
	return &own
}

// At gives e its place.
func (e *Error) At(src *Source, pos Pos) *Error {
	e.Source = src
	e.Pos = pos
	return e
}

// Hintf gives e its hint.
func (e *Error) Hintf(format string, args ...any) *Error {
	e.Hint = fmt.Sprintf(format, args...)
	return e
}

func (e *Error) Error() string { return e.Render(false) }

// Render shows e in full, with terminal colours if color is set.
func (e *Error) Render(color bool) string {
	paint := func(code, s string) string {
		if !color {
			return s
		}
		return "\x1b[" + code + "m" + s + "\x1b[0m"
	}
	var b strings.Builder
	if e.Source == nil {
		b.WriteString(Printable(e.Msg))
	} else {
		line, indent := e.Source.excerpt(e.Pos)
		b.WriteString(paint("1", Printable(e.Source.Place(e.Pos)+": "+e.Msg)))
		fmt.Fprintf(&b, "\n  %s\n  %s%s", line, indent, paint("1;31", "^"))
	}
	if e.Hint != "" {
		fmt.Fprintf(&b, "\n  %s %s", paint("1;36", "hint:"), strings.ReplaceAll(Printable(e.Hint), "\n", "\n        "))
	}
	for _, note := range e.Notes {
		b.WriteString("\n  " + Printable(note))
	}
	return b.String()
}

// A List gathers the compile errors of one program.
type List struct {
	Source *Source
	Errors []*Error
}

// maxShown keeps the first errors, which matter most, on the screen.
const maxShown = 20

// Overflows reports whether l holds far more errors than are shown. Those that
// follow are not worth a hint that takes a search or a count of lines.
func (l *List) Overflows() bool { return len(l.Errors) > 10*maxShown }

// Addf adds an error at pos and returns it, so that it can be given a hint.
func (l *List) Addf(pos Pos, format string, args ...any) *Error {
	return l.Add(pos, Errorf(format, args...))
}

// Add places e at pos and adds it.
func (l *List) Add(pos Pos, e *Error) *Error {
	l.Errors = append(l.Errors, e.At(l.Source, pos))
	return e
}

// Sort puts l in source order, keeping the first error found at each place.
func (l *List) Sort() {
	slices.SortStableFunc(l.Errors, func(a, b *Error) int { return cmp.Compare(a.Pos, b.Pos) })
	l.Errors = slices.CompactFunc(l.Errors, func(a, b *Error) bool { return a.Pos == b.Pos })
}

// Err returns nil if l is empty, and otherwise l, sorted.
func (l *List) Err() error {
	if len(l.Errors) == 0 {
		return nil
	}
	l.Sort()
	return l
}

func (l *List) Error() string { return l.Render(false) }

// Render shows the errors, with terminal colours if color is set.
func (l *List) Render(color bool) string {
	var parts []string
	for _, e := range l.Errors[:min(len(l.Errors), maxShown)] {
		parts = append(parts, e.Render(color))
	}
	if more := len(l.Errors) - maxShown; more > 0 {
		parts = append(parts, "and "+Count(more, "more error"))
	}
	return strings.Join(parts, "\n")
}
