package types

import (
	"hawk/internal/diag"
	"hawk/internal/value"
)

// A task is a step of inference that may have to wait for an unknown.
type task struct {
	try      func() *term // does the step and returns nil, or returns the unknown to wait for
	instance *instance
	done     bool
}

// A hunch is a way to settle an unknown when every task waits.
type hunch struct {
	task  *task
	apply func() bool // reports whether it settled anything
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
	strengths
)

// A solver runs the tasks as the unknowns are settled.
type solver struct {
	instance *instance // that the walk, or the running task, is in
	ready    []*task
	opened   int // open terms so far
	hunches  [strengths][]hunch

	revisions map[site]value.Type // guesses that earlier rounds corrected
	mayRevise bool
	revised   bool // this round has corrected one, and must be run again
}

// newUnknown returns an unknown that belongs to the code at pos.
func (s *solver) newUnknown(state state, pos diag.Pos) *term {
	t := &term{state: state, origin: site{pos, s.instance.path}}
	if state == open {
		s.opened++
		s.hunch(&task{instance: s.instance}, neverWritten, func() bool { return s.guessOpen(t, known(value.KindInt)) })
	}
	return t
}

// when runs try now, and again each time that what it waits for is settled.
func (s *solver) when(try func() *term) *task {
	t := &task{try: try, instance: s.instance}
	s.run(t)
	return t
}

// whenKnown runs f once the outermost kinds of all the terms are known, unless one is invalid.
// If result is not nil, it is settled as f says.
func (s *solver) whenKnown(result *term, terms []*term, f func() *term) *task {
	return s.when(func() *term {
		typ := invalidTerm()
		if wait, valid := firstUnknown(terms); wait != nil {
			return wait
		} else if valid {
			typ = f()
		}
		if result != nil {
			s.settle(result, typ)
		}
		return nil
	})
}

// firstUnknown returns the first of terms that is unknown. With an invalid one there is no need to wait.
func firstUnknown(terms []*term) (wait *term, valid bool) {
	for _, t := range terms {
		if t.isInvalid() {
			return nil, false
		}
		if wait == nil && t.unknown() {
			wait = t
		}
	}
	return wait, true
}

func (s *solver) run(t *task) {
	if t.done {
		return
	}
	outer := s.instance
	s.instance = t.instance
	if wait := t.try(); wait == nil {
		t.done = true
	} else if wait = wait.get(); wait.unknown() {
		wait.waiters = append(wait.waiters, t)
	} else {
		s.ready = append(s.ready, t) // the task has settled it itself
	}
	s.instance = outer
}

// runReady runs the tasks whose wait is over.
func (s *solver) runReady() {
	for len(s.ready) > 0 {
		t := s.ready[0]
		s.ready = s.ready[1:]
		s.run(t)
	}
}

// settle makes the unknown u stand for t. The caller sees to it that t does not hold u.
func (s *solver) settle(u, t *term) {
	if u, t = u.get(), t.get(); u == t {
		return
	}
	if t.holds(u) {
		t = invalidTerm() // only after a mistake that is reported elsewhere
	}
	u.link = t
	t.stored, t.blocked = t.stored || u.stored, t.blocked || u.blocked
	s.ready, u.waiters = append(s.ready, u.waiters...), nil
}

// hunch registers a way to get t going again, should it still wait when nothing else can run.
func (s *solver) hunch(t *task, strength strength, apply func() bool) {
	if !t.done {
		s.hunches[strength] = append(s.hunches[strength], hunch{t, apply})
	}
}

// solve runs the tasks to their end, following one hunch whenever all of them wait.
func (s *solver) solve() {
	for s.runReady(); s.followHunch(); s.runReady() {
	}
}

// settleRecursion follows the hunches about results from the given one on. It
// serves when a recursive function has been walked, so that the code after the
// call need not wait for the end of the program to learn its type.
func (s *solver) settleRecursion(first int) {
	outer := s.instance
	for s.runReady(); first < len(s.hunches[partlyReturned]); first++ {
		if h := s.hunches[partlyReturned][first]; !h.task.done {
			s.instance = h.task.instance
			h.apply()
			s.runReady()
		}
	}
	s.instance = outer
}

func (s *solver) followHunch() bool {
	for strength := range s.hunches {
		for len(s.hunches[strength]) > 0 && s.hunches[strength][0].task.done {
			s.hunches[strength] = s.hunches[strength][1:]
		}
		for _, h := range s.hunches[strength] {
			if s.instance = h.task.instance; !h.task.done && h.apply() {
				return true
			}
			if h.task.try == nil {
				h.task.done = true // the unknown that it stands by is settled
			}
		}
	}
	return false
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
	s.settle(u, &term{state: t.state, kind: t.kind, elem: t.elem, origin: u.origin, guessed: u.state})
	return true
}

// guessOpen is guess for a hunch about a use, which says nothing of a pending result.
func (s *solver) guessOpen(u, t *term) bool {
	return u.get().state == open && s.guess(u, t)
}

// revise corrects the guess dst for the next round, now that the other type src
// flows into it. A guess only ever moves from int to double, from either to
// another type, and from that to any, so the rounds end.
func (s *solver) revise(dst, src *term) bool {
	if core, _ := src.core(); !s.mayRevise || core.state != isKnown {
		return false
	}
	rank := func(t value.Type) int {
		switch t.Kind() {
		case value.KindInt:
			return 0
		case value.KindDouble:
			return 1
		case value.KindAny:
			return 3
		}
		return 2
	}
	current, ok := s.revisions[dst.origin]
	if !ok {
		current = dst.ground()
	}
	if rank(src.ground()) <= rank(current) {
		return false
	}
	s.revisions[dst.origin], s.revised = src.ground(), true
	return true
}
