package builtin

import (
	"strings"

	"hawk/internal/value"
)

// A Signature is a parsed [Form.Sig], which is written as
//
//	(s string, start int, n? int) string
//	(values... value)
//
// A name that ends in ? is optional, and one that ends in ... takes all the
// remaining arguments. The types are the language's, and
//
//	T         one type, the same throughout the signature
//	value     anything, as it is
//	key       an int or a string
//	selector  a string that holds a selector, checked before the run if it is a literal
//	null      the word null, which lets a form have a result of another type
//
// An element or a match may stand for a table of strings that is only read.
type Signature struct {
	Params   []Param
	Required int  // how many of Params must be given
	Variadic bool // the last of Params repeats
	Result   Pattern
}

// A Param is a parameter of a built-in.
type Param struct {
	Name string
	Pattern
}

// A Pattern is the type of a parameter or a result.
type Pattern struct {
	Class Class
	Type  value.Type // for Exact and Selector
}

// A Class says how a [Pattern] is matched.
type Class uint8

const (
	Exact    Class = iota // Type, or what converts to it
	Selector              // the same, and a literal must be a valid selector
	Anything              // value
	Key                   // key
	Elem                  // T
	Table                 // table T
	Null                  // null
)

// Signature parses f.Sig. A test holds every declaration to the syntax.
func (f *Form) Signature() Signature {
	params, result, _ := strings.Cut(strings.TrimPrefix(f.Sig, "("), ")")
	sig := Signature{Result: parsePattern(strings.TrimSpace(result))}
	for param := range strings.FieldsFuncSeq(params, func(r rune) bool { return r == ',' }) {
		name, typ, _ := strings.Cut(strings.TrimSpace(param), " ")
		name, optional := strings.CutSuffix(name, "?")
		name, sig.Variadic = strings.CutSuffix(name, "...")
		if !optional && !sig.Variadic {
			sig.Required++
		}
		sig.Params = append(sig.Params, Param{name, parsePattern(typ)})
	}
	return sig
}

func parsePattern(s string) Pattern {
	switch s {
	case "value":
		return Pattern{Class: Anything}
	case "key":
		return Pattern{Class: Key}
	case "null":
		return Pattern{Class: Null}
	case "T":
		return Pattern{Class: Elem}
	case "table T":
		return Pattern{Class: Table}
	case "selector":
		return Pattern{Selector, value.KindString.Type()}
	}
	if elem, ok := strings.CutPrefix(s, "table "); ok {
		return Pattern{Type: value.TableOf(parsePattern(elem).Type)}
	}
	for kind := value.KindInt; kind <= value.KindAny; kind++ {
		if s == kind.String() {
			return Pattern{Type: kind.Type()}
		}
	}
	return Pattern{}
}

func (p Pattern) String() string {
	return [...]string{p.Type.String(), "selector", "value", "key", "T", "table T", "null"}[p.Class]
}

// takesThis reports whether p is one of the types that this may have.
func (p Pattern) takesThis() bool {
	return p.Type.Kind() == value.KindElement || p.Type.Kind() == value.KindMatch
}

// Takes reports whether a call may have n arguments.
func (s Signature) Takes(n int) bool {
	return n >= s.Required && (n <= len(s.Params) || s.Variadic)
}

// Param returns the parameter that takes argument i.
func (s Signature) Param(i int) Param {
	return s.Params[min(i, len(s.Params)-1)]
}

// Usage returns the forms of f as a reader sees them, such as
// "substr(s string, start int, [n int]) string".
func (f *Func) Usage() []string {
	var lines []string
	for _, form := range f.Forms {
		sig := form.Signature()
		params := make([]string, len(sig.Params))
		for i, p := range sig.Params {
			params[i] = p.Name + " " + p.Pattern.String()
			if sig.Variadic && i == len(params)-1 {
				params[i] += "..."
			} else if i >= sig.Required || i == 0 && f.UsesThis && p.takesThis() {
				params[i] = "[" + params[i] + "]"
			}
		}
		line := f.Name + "(" + strings.Join(params, ", ") + ")"
		if sig.Result != (Pattern{}) {
			line += " " + sig.Result.String()
		}
		lines = append(lines, line)
	}
	return lines
}

// UsageHint returns the forms of f as an error's hint.
func (f *Func) UsageHint() string {
	return "usage: " + strings.Join(f.Usage(), "\n       ")
}

// Accept converts v, whose type was not known before the run, for parameter p of f.
func (f *Func) Accept(p Pattern, v value.Value) (value.Value, bool) {
	switch p.Class {
	case Anything, Elem:
		return v, true
	case Null:
		return v, v.Kind() == value.KindNull
	case Key:
		_, ok := value.KeyOf(v)
		return v, ok
	}
	if p.Class == Table || p.Type.Kind() == value.KindTable {
		entries := v.Entries()
		if entries == nil || f.Mutates && v.Kind() != value.KindTable {
			return v, false
		}
		v = entries.Value()
		if p.Class == Table {
			return v, true
		}
	}
	return value.Convert(v, p.Type)
}
