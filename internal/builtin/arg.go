package builtin

import (
	"hawk/internal/lang/diag"
	"hawk/internal/value"
)

// An Arg is what is known of an argument, or of a part of one, before the run.
type Arg struct {
	Pos       diag.Pos
	Type      value.Type
	IsLiteral bool        // a number, string, regex, true, false or null written in the call
	Literal   value.Value // its value
	Entries   []ArgEntry  // those of a table literal written in the call
}

// An ArgEntry is an entry of a table literal. In a list, the key is the position, as a literal int.
type ArgEntry struct{ Key, Value Arg }

// An ArgError is an error from [Func.Check] whose caret belongs inside an argument, as on one key of a table.
type ArgError struct {
	Pos diag.Pos
	Err error
}

func (e *ArgError) Error() string { return e.Err.Error() }
func (e *ArgError) Unwrap() error { return e.Err }

func (a Arg) literalString() (s string, ok bool) {
	if !a.IsLiteral || a.Literal.Kind() != value.KindString {
		return "", false
	}
	return a.Literal.Str(), true
}

// valueType returns the type of the values in a, which stands for a table.
func (a Arg) valueType() value.Type {
	switch a.Type.Kind() {
	case value.KindTable:
		return a.Type.Elem()
	case value.KindElement, value.KindMatch:
		return value.KindString.Type()
	}
	return value.KindAny.Type()
}
