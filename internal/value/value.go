// Package value holds what a running program computes with: types, values,
// tables, matches, and their text forms.
package value

import (
	"math"
	"unsafe"

	"hawk/internal/memory"
	"hawk/internal/page"
	"hawk/match/regex"
)

// A Value is a value of any kind, as tables and built-ins hold it. Like
// slog.Value it keeps numbers and strings without allocating. The zero Value is
// the int 0.
//
// An accessor may be called only on a value of its kind. The checker proves
// that for all but any, which goes through [Convert] first.
type Value struct {
	num uint64 // an int, the bits of a double, or the length of a string
	ref any    // nil for an int; otherwise its type tells the kind
}

type (
	doubleTag  struct{}
	boolTag    struct{}
	nullTag    struct{}
	stringData *byte
	// A spelling is a double's JSON source, kept where printing the double would change it.
	spelling struct{ text string }
	// A buffer backs strings that grow. Each is a prefix of it, and bytes once written never change.
	buffer struct{ bytes []byte }
)

// Int returns n as a Value.
func Int(n int32) Value { return Value{num: uint64(n)} }

// Truth returns the int 1 or 0.
func Truth(b bool) Value {
	if b {
		return Int(1)
	}
	return Int(0)
}

// Double returns f as a Value.
func Double(f float64) Value { return Value{math.Float64bits(f), doubleTag{}} }

// SpelledDouble returns a double that is written back as text, its form in JSON.
func SpelledDouble(f float64, text string) Value { return Value{math.Float64bits(f), &spelling{text}} }

// String returns s as a Value.
func String(s string) Value { return Value{uint64(len(s)), stringData(unsafe.StringData(s))} }

// Bool returns JSON's true or false.
func Bool(b bool) Value { return Value{Truth(b).num, boolTag{}} }

// Null returns JSON's null.
func Null() Value { return Value{ref: nullTag{}} }

// Element returns e as a Value.
func Element(e page.Element) Value { return Value{ref: e} }

// Root returns the root element of doc, which is not parsed until [Value.Element] is called.
func Root(doc *page.Document) Value { return Value{ref: doc} }

// Regex returns re as a Value.
func Regex(re *regex.Regex) Value { return Value{ref: re} }

// Zero returns the empty value of type t.
func Zero(t Type) Value {
	switch t.Kind() {
	case KindDouble:
		return Double(0)
	case KindString:
		return String("")
	case KindTable:
		return NewTable(t.Elem()).Value()
	case KindElement:
		return Element(page.Element{})
	case KindMatch:
		return (*Match)(nil).Value()
	case KindRegex:
		never, _ := regex.Compile(`[^\s\S]`)
		return Regex(never)
	case KindAny:
		return Null()
	}
	return Int(0)
}

// Kind returns the kind of v, never [KindAny].
func (v Value) Kind() Kind {
	switch v.ref.(type) {
	case nil:
		return KindInt
	case doubleTag, *spelling:
		return KindDouble
	case stringData, *buffer:
		return KindString
	case *Table:
		return KindTable
	case page.Element, *page.Document:
		return KindElement
	case *Match:
		return KindMatch
	case *regex.Regex:
		return KindRegex
	case boolTag:
		return KindBool
	}
	return KindNull
}

// Type returns the type of v.
func (v Value) Type() Type {
	if t, ok := v.ref.(*Table); ok {
		return TableOf(t.elem)
	}
	return v.Kind().Type()
}

// Int returns the value of an int or a boolean.
func (v Value) Int() int32 { return int32(v.num) }

// Double returns the value of a double.
func (v Value) Double() float64 { return math.Float64frombits(v.num) }

// SetInt changes an int in place. Unlike an assignment, it writes no pointer.
func (v *Value) SetInt(n int32) { v.num = uint64(n) }

// SetDouble is SetInt for a double that has no spelling.
func (v *Value) SetDouble(f float64) { v.num = math.Float64bits(f) }

// Number returns an int, a double or a boolean as a double; ok is false for other kinds.
func (v Value) Number() (f float64, ok bool) {
	switch v.Kind() {
	case KindInt, KindBool:
		return float64(v.Int()), true
	case KindDouble:
		return v.Double(), true
	}
	return 0, false
}

// Spelling returns the text given to [SpelledDouble], or "".
func (v Value) Spelling() string {
	if s, ok := v.ref.(*spelling); ok {
		return s.text
	}
	return ""
}

// Str returns the value of a string. For the text of any value, see [Value.String].
func (v Value) Str() string {
	if data, ok := v.ref.(stringData); ok {
		return unsafe.String(data, v.num)
	}
	return unsafe.String(unsafe.SliceData(v.ref.(*buffer).bytes), v.num)
}

// AsString is Str for a value that may be of another kind.
func (v Value) AsString() (s string, ok bool) {
	switch v.ref.(type) {
	case stringData, *buffer:
		return v.Str(), true
	}
	return "", false
}

// Table returns the value of a table.
func (v Value) Table() *Table { return v.ref.(*Table) }

// Element returns the value of an element.
func (v Value) Element() page.Element {
	if doc, ok := v.ref.(*page.Document); ok {
		return doc.Root()
	}
	return v.ref.(page.Element)
}

// Document returns the document of an element, without parsing it. The absent element has none.
func (v Value) Document() *page.Document {
	if doc, ok := v.ref.(*page.Document); ok {
		return doc
	}
	return v.Element().Document()
}

// Match returns the value of a match.
func (v Value) Match() *Match { return v.ref.(*Match) }

// Regex returns the value of a regex.
func (v Value) Regex() *regex.Regex { return v.ref.(*regex.Regex) }

// Exists reports whether v is something other than null, the absent element or the absent match.
func (v Value) Exists() bool {
	switch ref := v.ref.(type) {
	case nullTag:
		return false
	case page.Element:
		return ref.Exists()
	case *Match:
		return ref != nil
	}
	return true
}

// small is the size of string below which spare room costs more than copying.
const small = 64

// Concat returns the string v followed by s. It is [Value.Extend] for a result that may well stay as it is.
func (v Value) Concat(s []byte) Value {
	size := v.num + uint64(len(s))
	if size >= small {
		return v.Extend(s)
	}
	joined := make([]byte, size)
	copy(joined[copy(joined, v.Str()):], s)
	return String(unsafe.String(unsafe.SliceData(joined), size))
}

// Extend returns the string v followed by s. Extending the result again takes
// amortised time in the length of the addition, and v itself never changes.
func (v Value) Extend(s []byte) Value {
	size := v.num + uint64(len(s))
	buf, ok := v.ref.(*buffer)
	switch {
	case !ok || uint64(len(buf.bytes)) != v.num: // v has no buffer, or a longer string has taken the room after it.
		buf = &buffer{append(withRoom(size, small+size/4), v.Str()...)}
	case size > uint64(cap(buf.bytes)):
		buf.bytes = append(withRoom(size, size), buf.bytes...)
	}
	buf.bytes = append(buf.bytes, s...)
	return Value{size, buf}
}

// withRoom returns space for size bytes and some room to grow, within the limit on strings.
func withRoom(size, room uint64) []byte {
	capacity := max(size, min(size+room, MaxString))
	memory.Claim(int(capacity))
	return make([]byte, 0, capacity)
}

// Detach returns part, a piece of whole, as a string that does not keep much
// more than itself in memory. A word kept from each page must not keep the pages.
func Detach(part, whole string) string {
	if len(whole) > 2*len(part)+128 {
		return string([]byte(part)) // Unlike strings.Clone, this allocates nothing for one byte.
	}
	return part
}
