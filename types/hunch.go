package types

import (
	"cmp"
	"container/heap"

	"hawk/internal/value"
)

// A hunch is a way to settle an unknown when every task waits. One that fails
// is tried again only after a change in the terms that it is about.
type hunch struct {
	task     *task
	apply    func() bool // reports whether it settled anything
	strength strength
	age      int // of two that are equally strong, the earlier goes first
	queued   bool
}

// A strength orders the hunches, the best founded first.
type strength int

const (
	literalOfTables strength = iota // {a, b} holds tables whose value types are open
	writtenThrough                  // t[a][b] = v makes t[a] a table
	storedLater                     // t[k] = 0 comes after a store that still waits
	partlyReturned                  // some of a function's results are known
	passedAsAny                     // an unwritten table may be written through any
	usedAsElement                   // which serves wherever a table is read, too
	usedAs                          // a use that takes one type
	usedLike                        // a use that takes several
	neverWritten                    // any type will do
	cyclic                          // a result that depends only on itself
)

// A hunchQueue is a heap with the best hunch on top.
type hunchQueue []*hunch

func (q hunchQueue) Len() int      { return len(q) }
func (q hunchQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q hunchQueue) Less(i, j int) bool {
	return cmp.Or(int(q[i].strength-q[j].strength), q[i].age-q[j].age) < 0
}
func (q *hunchQueue) Push(h any) { *q = append(*q, h.(*hunch)) }
func (q *hunchQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// hunch registers a way to get t going again, should it still wait when nothing
// else can run. About lists every term that decides whether it applies.
func (s *solver) hunch(t *task, strength strength, about []*term, apply func() bool) {
	if t.done {
		return
	}
	s.registered++
	h := &hunch{task: t, apply: apply, strength: strength, age: s.registered}
	for _, typ := range about {
		watch(typ, h)
	}
	if s.enqueue(h); strength == partlyReturned {
		s.resultHunches = append(s.resultHunches, h)
	}
}

// watch has hunches tried again when the unknown in t, if there is one, is settled.
func watch(t *term, hunches ...*hunch) {
	if core, _ := t.core(); core.unknown() {
		core.hunches = append(core.hunches, hunches...)
	}
}

func (s *solver) enqueue(h *hunch) {
	if !h.queued && !h.task.done {
		h.queued = true
		heap.Push(&s.untried, h)
	}
}

// follow reports whether h has settled anything.
func (s *solver) follow(h *hunch) bool {
	outer := s.instance
	s.instance = h.task.instance
	settled := !h.task.done && h.apply()
	s.instance = outer
	return settled
}

// solve runs the tasks to their end, following the best hunch whenever all of them wait.
func (s *solver) solve() {
	for s.runReady(); len(s.untried) > 0; s.runReady() {
		h := heap.Pop(&s.untried).(*hunch)
		h.queued = false
		s.follow(h)
	}
}

// settleRecursion follows the hunches about results from the given one on. It
// serves when a recursive function has been walked, so that the code after the
// call need not wait for the end of the program to learn its type.
func (s *solver) settleRecursion(first int) {
	for s.runReady(); first < len(s.resultHunches); first++ {
		if s.follow(s.resultHunches[first]) {
			s.runReady()
		}
	}
}

// guess settles u, if it is unknown, as t, or as what an earlier round found it must be.
func (s *solver) guess(u, t *term) bool {
	if u = u.get(); !u.unknown() || t.holds(u) {
		return false
	}
	if revised, ok := s.revisions[u.origin]; ok {
		t = termOf(revised)
	}
	t = t.get()
	s.settle(u, &term{state: t.state, kind: t.kind, elem: t.elem, origin: u.origin, guessed: u.state, ofLiteral: u.ofLiteral})
	return true
}

// guessOpen is guess for a hunch about a use, which says nothing of a pending result.
func (s *solver) guessOpen(u, t *term) bool {
	return u.get().state == open && s.guess(u, t)
}

// revise corrects the guess dst for the next round, now that the other type src
// flows into it. A guess only ever moves up in [generality], so the rounds end.
func (s *solver) revise(dst, src *term) bool {
	if core, _ := src.core(); core.state != isKnown {
		return false
	}
	current, ok := s.revisions[dst.origin]
	if !ok {
		current = dst.ground()
	}
	if generality(src.ground()) <= generality(current) {
		return false
	}
	s.revisions[dst.origin], s.revised, s.revisedAt = src.ground(), true, dst.origin.pos
	return true
}

func generality(t value.Type) int {
	switch t {
	case value.KindInt.Type():
		return 0
	case value.KindDouble.Type():
		return 1
	case value.TableOf(value.KindDouble.Type()):
		return 3
	case value.TableOf(value.KindAny.Type()):
		return 4
	case value.KindAny.Type():
		return 5
	}
	return 2
}
