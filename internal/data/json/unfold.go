package json

import "hawk/internal/value"

// An Unfolder turns data whose parts refer to each other into plain trees.
//
// A part is copied wherever it is referred to, so a few bytes could ask for a tree of any size. The copying goes
// breadth first, and repeats parts only while its budget lasts: what is left out is then what lies deepest.
type Unfolder struct {
	Size    int  // of the source, in bytes; the budget grows with it
	KeepCut bool // a reference that makes a cycle, or is past the budget, stays as it is and does not become null

	copied map[*value.Table]bool
	spent  int // on repeats, in bytes
}

const (
	baseBudget    = 4 << 20
	budgetPerByte = 8
	entryCost     = 16
	maxUnfolded   = 2000 // levels
)

// A branch is a copy whose entries have yet to be followed.
type branch struct {
	source, copy *value.Table
	parent       *branch
	depth        int
	isReferred   bool // a reference led to it, or to a table around it
}

// Unfold gives a copy of v in which it, and each entry at any depth, is replaced by what follow says it stands for.
func (u *Unfolder) Unfold(v value.Value, follow func(value.Value) value.Value) value.Value {
	if u.copied == nil {
		u.copied = map[*value.Table]bool{}
	}
	t := value.NewList(value.KindAny.Type(), []value.Value{v})
	root := &branch{source: t, copy: t.Clone()}
	for queue := []*branch{root}; len(queue) > 0; queue = queue[1:] {
		b := queue[0]
		for key, entry := range b.source.All() {
			v := follow(entry)
			if v.Kind() == value.KindTable {
				isReference := entry.Kind() != value.KindTable || entry.Table() != v.Table()
				switch {
				case u.mayCopy(v.Table(), b):
					inner := &branch{v.Table(), v.Table().Clone(), b, b.depth + 1, b.isReferred || isReference}
					queue = append(queue, inner)
					v = inner.copy.Value()
				case u.KeepCut && (isReference || !b.isReferred):
					v = entry
				default:
					v = value.Null()
				}
			}
			*b.copy.Find(key) = v
		}
	}
	return *root.copy.At(0)
}

// mayCopy reports whether t is to be copied into b, and counts the cost.
func (u *Unfolder) mayCopy(t *value.Table, b *branch) bool {
	if b.depth >= maxUnfolded {
		return false
	}
	if !u.copied[t] {
		u.copied[t] = true
		return true
	}
	if u.spent > baseBudget+budgetPerByte*u.Size {
		return false
	}
	for ; b != nil; b = b.parent {
		u.spent++
		if b.source == t {
			return false
		}
	}
	for _, entry := range t.All() {
		text, _ := entry.AsString()
		u.spent += entryCost + len(text)
	}
	return true
}
