package types

import (
	"hawk/internal/lang/diag"
	"hawk/internal/value"
)

// A task is a step of inference that may have to wait for an unknown.
type task struct {
	try      func() *term // does the step and returns nil, or returns the unknown to wait for
	instance *instance
	done     bool
}

// A solver runs the tasks as the unknowns are settled.
type solver struct {
	instance *instance // that the walk, or the running task, is in
	ready    []*task
	opened   int // open terms so far

	untried       hunchQueue
	registered    int      // hunches so far
	resultHunches []*hunch // those that are partlyReturned

	revisions map[site]value.Type // guesses that earlier rounds corrected
	revised   bool                // this round has corrected one, and must be run again
	revisedAt diag.Pos            // the last that it corrected
}

// newUnknown returns an unknown that belongs to the code at pos.
func (s *solver) newUnknown(state state, pos diag.Pos) *term {
	t := &term{state: state, origin: site{pos, s.instance.path}}
	if state == open {
		s.opened++
		s.hunch(&task{instance: s.instance}, neverWritten, nil, func() bool { return s.guessOpen(t, known(value.KindInt)) })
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

// whenWhole runs f once no unknown is left anywhere in the types of operands.
func (s *solver) whenWhole(operands []*operand, f func()) {
	s.when(func() (wait *term) {
		if operands, wait = skipWhole(operands); wait == nil {
			f()
		}
		return wait
	})
}

// skipWhole returns operands from the first that has an unknown in its type, and that unknown.
func skipWhole(operands []*operand) (rest []*operand, wait *term) {
	for i, x := range operands {
		if core, _ := x.typ.core(); core.unknown() {
			return operands[i:], core
		}
	}
	return nil, nil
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
	for _, h := range u.hunches {
		s.enqueue(h)
	}
	watch(t, u.hunches...)
	u.hunches = nil
}
