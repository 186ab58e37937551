package types

import (
	"cmp"
	"container/heap"

	"hawk/internal/value"
)

// A guess is a way to bind an unknown when every task waits.
type guess struct {
	task   *task  // the guess is dropped once this is done
	apply  func() // binds the unknown, if the grounds for it are there by now
	basis  basis
	age    int // of two with the same basis, the earlier goes first
	queued bool
}

// A basis ranks a guess, the best founded first. The comment on [solver] explains each.
type basis int

const (
	literalOfTables basis = iota
	flowsIn
	passedAsAny
	usedAsElement
	usedAs
	usedLike
	neverWritten
	cyclic
)

// A guessQueue is a heap with the best guess on top.
type guessQueue []*guess

func (q guessQueue) Len() int      { return len(q) }
func (q guessQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q guessQueue) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(q[i].basis, q[j].basis), cmp.Compare(q[i].age, q[j].age)) < 0
}
func (q *guessQueue) Push(g any) { *q = append(*q, g.(*guess)) }
func (q *guessQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// addGuess offers a way to get t going again, should it still wait when nothing else can run.
// apply may find that too little is known yet, and do nothing. So the guess is queued again
// whenever an unknown in one of the watched terms is bound. The result is nil if t is done already.
func (s *solver) addGuess(t *task, basis basis, watched []*term, apply func()) *guess {
	if t.done {
		return nil
	}
	s.added++
	g := &guess{task: t, apply: apply, basis: basis, age: s.added}
	for _, typ := range watched {
		watch(typ, g)
	}
	s.enqueue(g)
	return g
}

// watch arranges for guesses to be queued again when the unknown in t, if there is one, is bound.
func watch(t *term, guesses ...*guess) {
	if inner, _ := t.innermost(); inner.unknown() {
		inner.guesses = append(inner.guesses, guesses...)
	}
}

func (s *solver) enqueue(g *guess) {
	if !g.queued && !g.task.done {
		g.queued = true
		heap.Push(&s.untried, g)
	}
}

// tryGuess applies g, unless its task is done, and runs the tasks that it wakes.
func (s *solver) tryGuess(g *guess) {
	if g.task.done {
		return
	}
	outer := s.instance
	s.instance = g.task.instance
	g.apply()
	s.instance = outer
	s.runReady()
}

// guessRecursiveResults tries s.resultGuesses[first:] now, ahead of their turn.
// It is called when a recursive function has been walked, so that the code after the call need not
// wait for the end of the program to learn its type.
func (s *solver) guessRecursiveResults(first int) {
	s.runReady()
	for i := first; i < len(s.resultGuesses); i++ {
		s.tryGuess(s.resultGuesses[i])
	}
}

// assume guesses that u, if it is still unknown, is t. A revision from an earlier round overrides t.
// u is bound to a copy of t that is marked as a guess, so that revising it says nothing of t itself.
func (s *solver) assume(u, t *term) {
	u = u.resolve()
	if !u.unknown() || t.contains(u) {
		return
	}
	if revised, ok := s.revisions[u.origin]; ok {
		t = termOf(revised)
	}
	t = t.resolve()
	guess := &term{state: t.state, kind: t.kind, elem: t.elem, origin: u.origin, ofLiteral: u.ofLiteral}
	guess.grounds = guessedResult
	if u.state == open {
		guess.grounds = guessedEntries
	}
	s.bind(u, guess)
}

// assumeOpen is assume for an open term only. How a pending result is used says nothing of what it will be.
func (s *solver) assumeOpen(u, t *term) {
	if u.resolve().state == open {
		s.assume(u, t)
	}
}

// revise corrects the guessed type dst for the next round, now that another type, src,
// flows into it. It reports false, and does nothing, unless src is more general.
func (s *solver) revise(dst, src *term) bool {
	if inner, _ := src.innermost(); inner.state != isKnown {
		return false
	}
	current, ok := s.revisions[dst.origin]
	if !ok {
		current = dst.finalType()
	}
	if generalityOf(src.finalType()) <= generalityOf(current) {
		return false
	}
	s.revisions[dst.origin] = src.finalType()
	s.revised = true
	s.revisedAt = dst.origin.pos
	return true
}

// A generality is a rung of the ladder that revisions climb. They never step down or sideways, so the rounds end.
// A guess of int can be revised to string, and that to any, but neither can be revised back. Between two types of
// one rung, such as string and element, no revision would help, and the clash is a mistake in the program.
type generality int

const (
	lastResort    generality = iota // int, which is what is guessed when nothing is known, gives way to every type
	number                          // double takes ints, and gives way too, since a number may be all that was seen
	particular                      // a string, an element, or any other table
	tableOfDouble                   // takes a literal of ints, such as {1, 2}
	tableOfAny                      // takes every literal
	anything                        // any takes every value
)

func generalityOf(t value.Type) generality {
	switch t {
	case value.KindInt.Type():
		return lastResort
	case value.KindDouble.Type():
		return number
	case value.TableOf(value.KindDouble.Type()):
		return tableOfDouble
	case value.TableOf(value.KindAny.Type()):
		return tableOfAny
	case value.KindAny.Type():
		return anything
	}
	return particular
}
