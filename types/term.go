package types

import (
	"strings"

	"hawk/internal/lang/diag"
	"hawk/internal/value"
)

// A term is a type during inference. Only a table has a part, so a term is a
// chain of tables that ends in a plain type or in one unknown.
type term struct {
	state state
	kind  value.Kind // when known
	elem  *term      // of a table
	link  *term      // once an unknown is settled, what it is

	origin    site     // of an unknown, or of the type that was guessed for one
	guessed   state    // for a guessed type, what its unknown was: open or pending
	ofLiteral bool     // it is the value type of a table literal
	stored    bool     // while it was unknown, a table of it was stored into
	blocked   bool     // and the type of what was stored was unknown too
	inside    int      // of an open term, how many tables were guessed around it
	waiters   []*task  // until it is settled
	hunches   []*hunch // that are about it, until then too
}

type state uint8

const (
	isKnown state = iota
	open          // the value type of a table that nothing has been stored in yet
	pending       // the result of a task
	invalid       // the type of a mistake, which fits everywhere so that it causes no more
)

// A site names an unknown in a way that holds from one round of inference to the next.
type site struct {
	pos      diag.Pos
	instance uint64 // its instance.path
}

func known(kind value.Kind) *term { return &term{kind: kind} }
func tableOf(elem *term) *term    { return &term{kind: value.KindTable, elem: elem} }
func invalidTerm() *term          { return &term{state: invalid} }

func termOf(t value.Type) *term {
	if t.Kind() == value.KindTable {
		return tableOf(termOf(t.Elem()))
	}
	return known(t.Kind())
}

// get returns what t stands for. All the other methods look through links too.
func (t *term) get() *term {
	end := t
	for end.link != nil {
		end = end.link
	}
	for t != end {
		t, t.link = t.link, end
	}
	return end
}

func (t *term) unknown() bool           { t = t.get(); return t.state == open || t.state == pending }
func (t *term) isInvalid() bool         { return t.get().state == invalid }
func (t *term) is(kind value.Kind) bool { t = t.get(); return t.state == isKnown && t.kind == kind }
func (t *term) isNumber() bool          { return t.is(value.KindInt) || t.is(value.KindDouble) }
func (t *term) isView() bool            { return t.is(value.KindElement) || t.is(value.KindMatch) }

// core returns the end of t's chain, and the number of tables around it.
func (t *term) core() (core *term, tables int) {
	for t = t.get(); t.is(value.KindTable); t = t.elem.get() {
		tables++
	}
	return t, tables
}

// ground returns t as a type. Only a program with mistakes still has unknowns by then.
func (t *term) ground() value.Type {
	core, tables := t.core()
	typ := core.kind.Type()
	for range tables {
		typ = value.TableOf(typ)
	}
	return typ
}

func (t *term) String() string {
	core, tables := t.core()
	prefix := strings.Repeat("table ", tables)
	if core.state == isKnown {
		return prefix + core.kind.String()
	}
	if tables == 0 {
		return "value"
	}
	return strings.TrimSpace(prefix)
}

// named returns t as a message names it: "an int", "a table string".
func (t *term) named() string { return diag.Article(t.String()) }

// strip returns a and b without the tables that both have.
func strip(a, b *term) (*term, *term) {
	a, b = a.get(), b.get()
	for a.is(value.KindTable) && b.is(value.KindTable) {
		a, b = a.elem.get(), b.elem.get()
	}
	return a, b
}

// identical reports whether a and b are the same type, whatever their unknowns turn out to be.
func identical(a, b *term) bool {
	a, b = strip(a, b)
	return a == b || a.state == isKnown && b.is(a.kind)
}

// compatible reports whether a and b may turn out to be the same type.
func compatible(a, b *term) bool {
	a, b = strip(a, b)
	return identical(a, b) || (a.state != isKnown || b.state != isKnown) && !a.holds(b) && !b.holds(a)
}

// holds reports whether t is a table with the unknown u inside.
func (t *term) holds(u *term) bool {
	core, tables := t.core()
	return tables > 0 && core == u.get() && core.unknown()
}
