package value

import "strings"

// A Kind is the outermost part of a type.
type Kind uint8

const (
	KindVoid Kind = iota // the result of a function that has none
	KindInt
	KindDouble
	KindString
	KindTable
	KindElement
	KindMatch
	KindRegex
	KindAny  // static only: the value itself has one of the other kinds
	KindBool // JSON's true and false, met only inside any; they count as 1 and 0
	KindNull // JSON's null, met only inside any
)

func (k Kind) String() string {
	return [...]string{
		"nothing", "int", "double", "string", "table", "element", "match", "regex", "any", "boolean", "null",
	}[k]
}

// A Type is a kind wrapped in zero or more tables. Types compare with ==.
type Type struct {
	tables uint16
	base   Kind
}

// Type returns the type that is just k, which is not [KindTable].
func (k Kind) Type() Type { return Type{base: k} }

// TableOf returns the type "table elem".
func TableOf(elem Type) Type { return Type{elem.tables + 1, elem.base} }

// Kind returns the outermost part of t.
func (t Type) Kind() Kind {
	if t.tables > 0 {
		return KindTable
	}
	return t.base
}

// Elem returns the type of the values in t, which is a table or any.
func (t Type) Elem() Type { return Type{max(t.tables, 1) - 1, t.base} }

func (t Type) String() string {
	return strings.Repeat("table ", int(t.tables)) + t.base.String()
}
