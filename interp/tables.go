package interp

import (
	"strings"

	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/text/spell"
	"hawk/internal/value"
)

// A keyOperand is a built key. An int is kept apart, since a list is indexed by it directly.
type keyOperand struct {
	num  intOperand
	eval func() value.Key // nil for an int
}

func (k *keyOperand) get() value.Key {
	if k.eval == nil {
		return value.IntKey(k.num.get())
	}
	return k.eval()
}

func (m *machine) key(x ir.Expr) keyOperand {
	if kindOf(x) == value.KindInt {
		return keyOperand{num: m.int(x)}
	}
	if literal, ok := x.(*ir.Const); ok {
		key := value.StringKey(literal.Value.Str())
		return keyOperand{eval: func() value.Key { return key }}
	}
	a := m.value(x)
	if kindOf(x) == value.KindString {
		return keyOperand{eval: func() value.Key { return value.StringKey(a.get().Str()) }}
	}
	return keyOperand{eval: func() value.Key {
		v := a.get()
		key, ok := value.KeyOf(v)
		if !ok {
			m.fail(x.Info().Pos, unwanted(v, "a string or an int as the key"))
		}
		return key
	}}
}

func (m *machine) tableLiteral(x *ir.Table) func() value.Value {
	elem := x.Type.Elem()
	values := make([]valueOperand, len(x.Values))
	keys := make([]keyOperand, len(x.Keys))
	for i, v := range x.Values {
		values[i] = m.valueAs(v, elem)
	}
	for i, k := range x.Keys {
		keys[i] = m.key(k)
	}
	if len(keys) == 0 {
		return func() value.Value {
			list := make([]value.Value, len(values))
			for i, v := range values {
				list[i] = v.get()
			}
			return value.NewList(elem, list).Value()
		}
	}
	return func() value.Value {
		t := value.NewKeyed(elem, len(keys))
		for i, v := range values {
			t.Set(keys[i].get(), v.get())
		}
		return t.Value()
	}
}

// An entry is t[k], where t is known to be a table.
type entry struct {
	m     *machine
	table valueOperand
	key   keyOperand
	pos   diag.Pos
}

func (m *machine) entry(x *ir.Index) *entry {
	return &entry{m, m.value(x.Table), m.key(x.Key), x.Pos}
}

// find returns the table, the key, and the place of its value or nil.
func (e *entry) find() (*value.Table, value.Key, *value.Value) {
	t := e.table.get().Table()
	if e.key.eval != nil {
		key := e.key.eval()
		return t, key, t.Find(key)
	}
	i := e.key.num.get()
	if place := t.At(i); place != nil {
		return t, value.IntKey(i), place
	}
	return t, value.IntKey(i), t.Find(value.IntKey(i))
}

func (e *entry) read() *value.Value {
	if e.table.cell != nil && e.key.num.cell != nil {
		if place := e.table.cell.Table().At(e.key.num.cell.Int()); place != nil {
			return place
		}
	}
	t, key, place := e.find()
	if place == nil {
		e.m.fail(e.pos, missingKey(t, key))
	}
	return place
}

// add stores v under a key that t does not have.
func (e *entry) add(t *value.Table, key value.Key, v value.Value) {
	if t.Len() >= value.MaxEntries {
		e.m.fail(e.pos, value.TooMany())
	}
	t.Add(key, v)
}

func missingKey(t *value.Table, key value.Key) *diag.Error {
	const shown, searched = 6, 1000
	var names, quoted []string
	for k := range t.All() {
		names = append(names, k.String())
		if len(names) <= shown {
			quoted = append(quoted, diag.Quote(k.String()))
		} else if len(names) == searched {
			break
		}
	}
	if t.Len() > shown {
		quoted = append(quoted, "...")
	}
	has := "its keys are " + strings.Join(quoted, ", ")
	switch near := spell.Nearest(key.String(), names); {
	case t.Len() == 0:
		has = "it is empty"
	case t.Numbered() && strings.HasPrefix(key.String(), "-"):
		has = "the last value of a list is t[length(t) - 1]"
	case t.Numbered():
		has = "it is a list of " + diag.Count(t.Len(), "value") + ", numbered from 0"
	case near != "":
		has = "it has " + diag.Quote(near)
	}
	return diag.Errorf("the table has no key %s", diag.Quote(key.String())).
		Hintf("%s; test with k in t, or read with get(t, k, fallback)", has)
}

func (m *machine) index(x *ir.Index) func() value.Value {
	e := m.entry(x)
	switch kindOf(x.Table) {
	case value.KindTable:
		return func() value.Value { return *e.read() }
	case value.KindElement:
		return func() value.Value {
			element, key := e.table.get(), e.key.get()
			text, _ := element.Field(key)
			m.env.NoteAttribute(element.Element(), key.String(), text)
			return value.String(text)
		}
	case value.KindMatch:
		return func() value.Value {
			text, _ := e.table.get().Field(e.key.get())
			return value.String(text)
		}
	}
	return func() value.Value {
		container := e.table.get()
		key := e.key.get()
		v, ok := entryOf(container, key)
		switch kind := container.Kind(); {
		case ok:
		case kind == value.KindTable:
			m.fail(x.Pos, missingKey(container.Table(), key))
		case kind == value.KindElement || kind == value.KindMatch:
			return value.String("")
		default:
			err := unwanted(container, "a table with the key "+diag.Quote(key.String()))
			if kind == value.KindNull {
				err.Hintf("test it first with x != null, or %s", safePathHint(x.Table))
			}
			m.fail(x.Pos, err)
		}
		return v
	}
}

// safePathHint says how to index x, which may be null, without an error.
func safePathHint(x ir.Expr) string {
	if call, ok := x.(*ir.Builtin); ok && call.Func.Name == "dig" {
		return "move the key into the call, as its last argument"
	}
	return "read the whole path with dig(x, key, ...)"
}

// entryOf returns container[key], whatever the container's kind, or else null.
func entryOf(container value.Value, key value.Key) (v value.Value, ok bool) {
	switch container.Kind() {
	case value.KindTable:
		if place := container.Table().Find(key); place != nil {
			return *place, true
		}
	case value.KindElement, value.KindMatch:
		if text, ok := container.Field(key); ok {
			return value.String(text), true
		}
	}
	return value.Null(), false
}

// lookup builds x for exists: where a key is missing, at any depth, it gives null.
func (m *machine) lookup(x ir.Expr) func() value.Value {
	index, ok := x.(*ir.Index)
	if !ok {
		return m.value(x).get
	}
	container := m.lookup(index.Table)
	key := m.key(index.Key)
	return func() value.Value {
		v, _ := entryOf(container(), key.get())
		return v
	}
}

// membership builds k in t. Nothing is in null, or in a table that is itself missing.
func (m *machine) membership(x *ir.Binary) func() bool {
	key := m.key(x.X)
	table := m.lookup(x.Y)
	return func() bool {
		k := key.get()
		container := table()
		_, found := entryOf(container, k)
		switch container.Kind() {
		case value.KindNull, value.KindElement, value.KindMatch:
		case value.KindTable:
			if !found && !m.doubted[x.Pos] && mistakesValueForKey(container.Table(), k) {
				m.doubt(x.Pos, diag.Errorf("in looks among the keys of this list, which are its positions").
					Hintf(`make the values keys, as in {"cod": 1, "eel": 1}`))
			}
		default:
			m.fail(x.Pos, unwanted(container, "a table after in").Hintf("to look in a string, write contains(s, part)"))
		}
		return found
	}
}

// mistakesValueForKey reports whether t is a list of words and k is a word, as in Python's "cod" in names.
func mistakesValueForKey(t *value.Table, k value.Key) bool {
	first := t.At(0)
	return first != nil && first.Kind() == value.KindString && strings.Trim(k.String(), "-0123456789") != ""
}
