package value

import (
	"iter"
	"math"
	"slices"
)

// A Table is an insertion-ordered map from keys to values of one type.
//
// It is a plain slice while its keys are 0..n-1. After that it also holds its
// keys, which are scanned while they are few and hashed once they are many.
type Table struct {
	elem   Type
	shape  shape
	values []Value
	keys   *keyIndex // nil while the table is a slice
}

// A shape says whether a numbered table is an array or an object in JSON.
type shape uint8

const (
	array shape = iota
	objectWhileEmpty
	object
)

// NewTable returns an empty table of elem values.
func NewTable(elem Type) *Table { return &Table{elem: elem} }

// NewList returns the list of the given elem values, and keeps the slice.
func NewList(elem Type, values []Value) *Table { return &Table{elem: elem, values: values} }

// NewKeyed returns an empty table with room for size keys that are not 0..n-1.
func NewKeyed(elem Type, size int) *Table {
	return &Table{elem: elem, values: NewSlice[Value](size), keys: &keyIndex{order: NewSlice[Key](size)}}
}

// NewObject is NewKeyed for a table that is a JSON object whatever its keys turn out to be.
func NewObject(elem Type, size int) *Table {
	t := NewKeyed(elem, size)
	t.shape = object
	return t
}

// NewRecord returns an empty table any. It is a JSON object until it is filled as a list.
func NewRecord() *Table { return &Table{elem: KindAny.Type(), shape: objectWhileEmpty} }

// StringList returns strings as a list.
func StringList(strings []string) *Table {
	values := make([]Value, len(strings))
	for i, s := range strings {
		values[i] = String(s)
	}
	return NewList(KindString.Type(), values)
}

// Value returns t as a Value.
func (t *Table) Value() Value { return Value{ref: t} }

// Elem returns the type of t's values.
func (t *Table) Elem() Type { return t.elem }

// Len returns the number of entries.
func (t *Table) Len() int {
	if t.keys == nil {
		return len(t.values)
	}
	return len(t.values) - t.keys.deleted
}

// Numbered reports whether the keys are 0..n-1, in that order.
func (t *Table) Numbered() bool {
	if t.keys == nil {
		return true
	}
	var i int32
	for k := range t.All() {
		if k != IntKey(i) {
			return false
		}
		i++
	}
	return true
}

// IsList reports whether t is a JSON array.
func (t *Table) IsList() bool {
	return (t.shape == array || t.shape == objectWhileEmpty && t.Len() > 0) && t.Numbered()
}

// At returns the place of the value at key i, if t is a slice that has it, and
// otherwise nil. It is the inlined front of [Table.Find].
func (t *Table) At(i int32) *Value {
	if t.keys == nil && uint(i) < uint(len(t.values)) {
		return &t.values[i]
	}
	return nil
}

// Find returns the place of k's value, or nil. The place is good until a key is added or deleted.
func (t *Table) Find(k Key) *Value {
	if t.keys == nil {
		if !k.isNum {
			return nil
		}
		return t.At(k.num)
	}
	if at := t.keys.find(k); at >= 0 {
		return &t.values[at]
	}
	return nil
}

// Set stores v, which has t's value type, under k.
func (t *Table) Set(k Key, v Value) {
	if place := t.Find(k); place != nil {
		*place = v
	} else {
		t.Add(k, v)
	}
}

// Add stores v under k, which t does not hold yet.
func (t *Table) Add(k Key, v Value) {
	if t.keys == nil && k != IntKey(int32(len(t.values))) {
		t.indexKeys()
	}
	if t.keys != nil {
		t.keys.add(k)
	}
	t.values = append(roomForOne(t.values), v)
}

// Push stores v under the int key after the highest. It reports false if there is no such int.
func (t *Table) Push(v Value) bool {
	next := int64(len(t.values))
	if t.keys != nil {
		next = t.keys.afterHighest()
	}
	if next > math.MaxInt32 {
		return false
	}
	t.Add(IntKey(int32(next)), v)
	return true
}

// Delete removes k, if t holds it. The other keys stay as they are.
func (t *Table) Delete(k Key) {
	if t.Find(k) == nil {
		return
	}
	if t.keys == nil {
		if last := len(t.values) - 1; int(k.num) == last {
			t.values = slices.Delete(t.values, last, last+1)
			return
		}
		t.indexKeys()
	}
	t.values[t.keys.remove(k)] = Value{}
	if t.keys.deleted > len(t.values)/2 {
		*t = *t.Clone()
	}
}

// Clone returns a table with the same entries.
func (t *Table) Clone() *Table {
	if t.keys == nil {
		return &Table{elem: t.elem, shape: t.shape, values: t.Values()}
	}
	clone := NewKeyed(t.elem, t.Len())
	clone.shape = t.shape
	for k, v := range t.All() {
		clone.Add(k, v)
	}
	return clone
}

// All yields the entries in order. The table must not change meanwhile.
func (t *Table) All() iter.Seq2[Key, Value] {
	return func(yield func(Key, Value) bool) {
		for i, v := range t.values {
			k := IntKey(int32(i))
			if t.keys != nil {
				k = t.keys.order[i]
			}
			if k != tombstone && !yield(k, v) {
				return
			}
		}
	}
}

// Values returns a copy of the values, in order.
func (t *Table) Values() []Value {
	values := NewSlice[Value](t.Len())
	if t.keys == nil {
		return append(values, t.values...)
	}
	for _, v := range t.All() {
		values = append(values, v)
	}
	return values
}

// Keys returns a copy of the keys, in order.
func (t *Table) Keys() []Key {
	keys := NewSlice[Key](t.Len())
	for k := range t.All() {
		keys = append(keys, k)
	}
	return keys
}

// indexKeys turns t from a plain slice into a table that holds its keys.
func (t *Table) indexKeys() {
	t.keys = &keyIndex{}
	for i := range t.values {
		t.keys.add(IntKey(int32(i)))
	}
}
