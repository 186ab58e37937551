package types

import (
	"strings"

	"hawk/internal/lang/diag"
	"hawk/internal/value"
)

// A term is a type during inference. Only a table has a part, so a term is
// some number of tables around either a plain type or one unknown.
type term struct {
	state state
	kind  value.Kind // set if the term is known
	elem  *term      // the value type of a table
	link  *term      // what an unknown has been bound to

	// origin is the place that an unknown comes from. The type that is guessed or decided
	// for it has the same origin, under which a revision is kept for the next round.
	origin site
	// grounds says how a known term came by its type, and so whether a later round may revise it.
	grounds grounds
	// ofLiteral marks the value type of a table literal.
	ofLiteral bool
	// stored records that the program stored into a table of this type while the type was unknown.
	stored bool
	// storeWaits records that one of those stores had to wait for the type of its value.
	storeWaits bool
	// depth counts the tables that guessTable has put around an open term, so that it can stop.
	depth int

	// While the term is unknown, these are woken when it is bound.
	waiters []*task
	guesses []*guess
}

// A state says how much is known of a term.
type state uint8

const (
	isKnown state = iota
	open          // the value type of a table that nothing has been stored in yet
	pending       // the result of a task that has yet to run
	invalid       // the type of a mistake, which fits everywhere so that it causes no more errors
)

// The grounds for a type are how it came to be known.
type grounds uint8

const (
	certain        grounds = iota
	firstStore             // an int that the first store into an open table decided, as in t[k] = 0
	guessedEntries         // a guess at an open term, as in c[k] = c[k] + 1
	guessedResult          // a guess at a pending term, such as the result of a recursive call
)

// A site names an unknown in a way that holds from one round of inference to the next.
type site struct {
	pos      diag.Pos
	instance uint64 // the path of the instance that it is in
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

// resolve returns what t stands for: the end of its chain of links, which it shortens as
// union-find does. All the other methods look through links too.
func (t *term) resolve() *term {
	end := t
	for end.link != nil {
		end = end.link
	}
	for t != end {
		next := t.link
		t.link = end
		t = next
	}
	return end
}

func (t *term) unknown() bool {
	t = t.resolve()
	return t.state == open || t.state == pending
}

func (t *term) is(kind value.Kind) bool {
	t = t.resolve()
	return t.state == isKnown && t.kind == kind
}

func (t *term) isInvalid() bool { return t.resolve().state == invalid }
func (t *term) isNumber() bool  { return t.is(value.KindInt) || t.is(value.KindDouble) }
func (t *term) isView() bool    { return t.is(value.KindElement) || t.is(value.KindMatch) }

// innermost returns what is inside all the tables of t, and the number of those tables.
func (t *term) innermost() (inner *term, tables int) {
	for t = t.resolve(); t.is(value.KindTable); t = t.elem.resolve() {
		tables++
	}
	return t, tables
}

// finalType returns t as a type. Only a program with mistakes still has unknowns by then.
func (t *term) finalType() value.Type {
	inner, tables := t.innermost()
	typ := inner.kind.Type()
	for range tables {
		typ = value.TableOf(typ)
	}
	return typ
}

func (t *term) String() string {
	inner, tables := t.innermost()
	prefix := strings.Repeat("table ", tables)
	if inner.state == isKnown {
		return prefix + inner.kind.String()
	}
	if tables == 0 {
		return "value"
	}
	return strings.TrimSpace(prefix)
}

// describe returns t as a message names it: "an int", "a table string".
func (t *term) describe() string { return diag.Article(t.String()) }

// unwrap strips from a and b the outer tables that both have.
// For "table table int" and "table string" it returns "table int" and "string".
func unwrap(a, b *term) (*term, *term) {
	a, b = a.resolve(), b.resolve()
	for a.is(value.KindTable) && b.is(value.KindTable) {
		a, b = a.elem.resolve(), b.elem.resolve()
	}
	return a, b
}

// identical reports whether a and b are the same type, whatever their unknowns turn out to be.
func identical(a, b *term) bool {
	a, b = unwrap(a, b)
	return a == b || a.state == isKnown && b.is(a.kind)
}

// compatible reports whether a and b may turn out to be the same type.
func compatible(a, b *term) bool {
	a, b = unwrap(a, b)
	if identical(a, b) {
		return true
	}
	// An unknown can become any type, except a table with itself inside.
	undecided := a.state != isKnown || b.state != isKnown
	return undecided && !a.contains(b) && !b.contains(a)
}

// contains reports whether t is a table with the unknown u inside.
func (t *term) contains(u *term) bool {
	inner, tables := t.innermost()
	return tables > 0 && inner == u.resolve() && inner.unknown()
}
