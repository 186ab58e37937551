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
	code     string   // the whole expression, for a value that is not in the item's markup
}

// field returns the field that a selector and a reading make.
func (l *list) field(selector string, r reading) *field {
	f := &field{reading: r, selector: selector, nodes: l.run(selector)}
	for _, n := range f.nodes {
		f.values = append(f.values, f.valueOf(n))
	}
	return f
}

// fieldAt returns the field that comes nearest to reading the targets, of which seed is one.
func (l *list) fieldAt(targets column, seed *node, r reading, refinements ...string) *field {
	return l.field(l.aim(targets, seed, refinements...), r)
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

func (f *field) filled() []string { return filter(f.values, func(v string) bool { return v != "" }) }

func (f *field) coverage() float64 { return fraction(f.values, func(v string) bool { return v != "" }) }

func (f *field) isUsual() bool { return most(f.values, func(v string) bool { return v != "" }) }

// model returns the element of the first item that has a value. It may be nil if none has.
func (f *field) model() *node {
	if len(f.nodes) == 0 {
		return nil
	}
	return f.nodes[max(0, slices.IndexFunc(f.values, func(v string) bool { return v != "" }))]
}

func (f *field) isConstant() bool {
	filled := f.filled()
	return len(filled) > 1 && len(slices.Compact(filled)) == 1
}

// variety returns the number of different values, over the number of items.
func (f *field) variety() float64 {
	return float64(len(slices.Compact(slices.Sorted(slices.Values(f.filled()))))) / float64(len(f.values))
}

func (f *field) meanLength() int { return len(strings.Join(f.values, "")) / max(1, len(f.filled())) }

// addsNothingTo reports whether other says all that f does, spaces and commas aside.
func (f *field) addsNothingTo(other *field) bool {
	bare := strings.NewReplacer(", ", "", " ", "", "\n", "")
	return slices.EqualFunc(f.values, other.values, func(a, b string) bool {
		return a == "" || a == b || len(a) < 2*len(b) && bare.Replace(a) == bare.Replace(b)
	})
}

// isTitle reports whether f is the text by which a reader tells the items apart.
func (f *field) isTitle() bool {
	return f.attr == "" && f.variety() >= 0.8*f.coverage() &&
		(oneOf(f.name, "title name") || f.model().isWrappedIn((*node).isHeading))
}
