package outline

import (
	"cmp"
	"slices"
	"strings"
)

// A field is one value of a record: a place within the items, and a way to read it.
type field struct {
	reading
	name     string
	selector string   // from the item; "" for the item itself
	nodes    column   // what the selector finds
	values   []string // and what is read from that
	label    string   // the words that introduce it in every item
	score    float64  // how well it serves a want, from 0 to about 1
	code     string   // the whole expression, for a value that is not in the item's markup
}

// field returns the field that a selector and a reading make.
func (l *list) field(selector string, r reading) *field {
	f := &field{reading: r, selector: selector, nodes: l.run(selector)}
	f.values = collect(f.nodes, f.valueOf)
	return f
}

// fieldAt returns the field that comes nearest to reading the targets, of which seed is one.
func (l *list) fieldAt(targets column, seed *node, r reading) *field {
	return l.field(l.aim(targets, seed, ""), r)
}

// valueOf returns what the field gives where its selector finds n, which may be nil.
func (f *field) valueOf(n *node) string {
	if n == nil {
		return ""
	}
	return f.read(n)
}

// expression returns the code that reads f from this. scope comes before the selector in a call of first.
func (f *field) expression(scope string) string {
	switch {
	case f.code != "":
		return f.code
	case f.selector == "" && scope != "":
		return f.on("document()")
	case f.selector == "":
		return f.on("this")
	}
	return f.on(cmp.Or(f.finder, "first") + "(" + scope + quote(f.selector) + ")")
}

func isFilled(value string) bool { return value != "" }

func (f *field) filled() []string { return filter(f.values, isFilled) }

func (f *field) coverage() float64 { return fraction(f.values, isFilled) }

func (f *field) isUsual() bool { return most(f.values, isFilled) }

// model returns the element of the first item that has a value. It may be nil if none has.
func (f *field) model() *node {
	return at(f.nodes, max(0, slices.IndexFunc(f.values, isFilled)))
}

func (f *field) isConstant() bool { return len(f.filled()) > 1 && len(unique(f.filled())) == 1 }

// variety returns the number of different values, over the number of items.
func (f *field) variety() float64 { return float64(len(unique(f.filled()))) / float64(len(f.values)) }

func (f *field) meanLength() int { return len(strings.Join(f.values, "")) / max(1, len(f.filled())) }

// addsNothingTo reports whether other says all that f does, spaces and commas aside.
func (f *field) addsNothingTo(other *field) bool {
	bare := func(value string) string { return strings.ReplaceAll(strings.ReplaceAll(value, ", ", ""), " ", "") }
	return slices.EqualFunc(f.values, other.values, func(a, b string) bool {
		return a == "" || a == b || len(a) < 2*len(b) && bare(a) == bare(b)
	})
}
