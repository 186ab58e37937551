package types

import (
	"container/heap"

	"hawk/internal/lang/diag"
	"hawk/internal/value"
)

// A solver finds the types that are not known when the walk reaches them.
//
// Such a type is an unknown [term], of one of two sorts. The value type of {}
// is open: the first store into the table binds it, through whatever alias.
// An operation on an unknown becomes a [task] that waits for it, and meanwhile
// the type of the operation's result is pending. Binding an unknown wakes its
// tasks, which bind their results in turn. Nothing more is needed unless the
// program has a cycle, as in c[k] = c[k] + 1 or any recursion, or a table that
// is never written. Then the walk ends with tasks still waiting.
//
// So each task that waits also leaves a [guess] or two: ways to bind an unknown
// that would let it go on. When nothing else can run, the solver takes the
// guess with the best [basis], and runs the tasks that it wakes. Best first:
//
//	literalOfTables  {t, u} waits only for what t and u hold. It is a table of tables,
//	                 and making the two alike now lets a store into one decide both.
//	flowsIn          Part of what flows into the unknown is known: the 0 that is stored
//	                 beside c[k] + 1, the base case of a recursion, or the table that
//	                 t[a][b] = v makes of t[a]. This is what solves real cycles.
//	passedAsAny      A table that nothing writes is handed to an any, through which
//	                 anything may be stored. So it holds any.
//	usedAsElement    No store is left, so only the uses of the values have a say. An element
//	                 comes first, since it also serves the uses that read a table.
//	usedAs           The next best use is one that takes a single type, as upper(v) does.
//	usedLike         The weakest takes several, as length(v) does. Its first is tried.
//	neverWritten     Nothing depends on what the table holds, so it holds ints.
//	cyclic           A result depends on nothing but itself. It is an int too.
//
// A guess is never trusted. The tasks still check every operation on the types
// that result, so a bad guess can cause an error, but never a wrong typing.
// Where the cycle comes round to a more general type, as c[k] = c[k] + 0.5 does
// from a guess of int, the solver records a revision. Inference then starts
// over, in a new round, and that unknown takes the revised type in place of the guess.
//
// For example, in c = {}; c[k] = c[k] + 0.5; c[j] = 0 the value type of c is open. The + waits for it,
// and the first store waits for the +. The second store is an int, which defers to the first, and leaves the
// guess flowsIn. The walk ends, the guess makes c a table int, and the + gives a double. Storing that
// revises the guess, and in the second round c is a table double.
//
// One type that is no guess can be revised too: the int that the first store gave
// to an open table, when a double is stored later. Stores into a nested table wait,
// and so do not run in the order of the source. Which came first must not matter.
//
// A round ends because every guess that is taken binds an unknown for good, and
// one that fails is retried only after another binding. New unknowns come only
// from guessing a table, which maxTableNesting bounds, and from new instances
// of functions, which maxInstances bounds. The rounds end because a revision
// only moves an unknown up the few rungs of [generality], and maxRounds cuts
// short the programs in which each revision uncovers another.
type solver struct {
	instance *instance // the one that the walk, or the running task, is in
	ready    []*task
	opened   int // how many open terms have been made

	untried       guessQueue
	added         int      // how many guesses have been added
	resultGuesses []*guess // those at the results of functions and of ? :, for guessRecursiveResults

	revisions map[site]value.Type // the types with which earlier rounds corrected their guesses
	revised   bool                // this round has added to them, and must be run again
	revisedAt diag.Pos            // the place of the last such unknown
}

// A task is a step of inference that may have to wait for an unknown.
type task struct {
	try      func() *term // does the step and returns nil, or returns the unknown to wait for
	instance *instance
	done     bool
}

// newUnknown returns an unknown that belongs to the code at pos.
func (s *solver) newUnknown(state state, pos diag.Pos) *term {
	t := &term{state: state, origin: site{pos, s.instance.path}}
	if state == open {
		s.opened++
		// No task need ever wait for t, so its last resort belongs to one that is never done.
		s.addGuess(&task{instance: s.instance}, neverWritten, nil, func() { s.assumeOpen(t, known(value.KindInt)) })
	}
	return t
}

// when runs try now, and again each time that what it waits for is bound.
func (s *solver) when(try func() *term) *task {
	t := &task{try: try, instance: s.instance}
	s.run(t)
	return t
}

// whenKnown runs check once the outermost kinds of all the terms are known: a table will do, whatever it holds.
// If a term is invalid, check is never run.
func (s *solver) whenKnown(terms []*term, check func()) *task {
	return s.when(func() *term {
		wait, valid := firstUnknown(terms)
		if wait == nil && valid {
			check()
		}
		return wait
	})
}

// derive is whenKnown for the code at pos, which has a result. That is pending until f gives its type, and invalid if
// a term is.
func (s *solver) derive(pos diag.Pos, terms []*term, f func() *term) (result *term, t *task) {
	result = s.newUnknown(pending, pos)
	return result, s.when(func() *term {
		wait, valid := firstUnknown(terms)
		if !valid {
			s.bind(result, invalidTerm())
		} else if wait == nil {
			s.bind(result, f())
		}
		return wait
	})
}

// whenComplete runs f once no unknown is left anywhere in the types of operands.
func (s *solver) whenComplete(operands []*operand, f func()) {
	s.when(func() (wait *term) {
		operands, wait = skipComplete(operands)
		if wait == nil {
			f()
		}
		return wait
	})
}

// skipComplete returns operands from the first that has an unknown in its type, and that unknown.
func skipComplete(operands []*operand) (rest []*operand, wait *term) {
	for i, x := range operands {
		if inner, _ := x.typ.innermost(); inner.unknown() {
			return operands[i:], inner
		}
	}
	return nil, nil
}

// firstUnknown returns the first of terms that is unknown, or nil.
// If any of them is invalid it returns nil and false, since there is then no need to wait.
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

// run tries t in its own instance. If t cannot finish, it joins the waiters of the unknown that it needs.
func (s *solver) run(t *task) {
	if t.done {
		return
	}
	outer := s.instance
	s.instance = t.instance
	wait := t.try()
	s.instance = outer
	switch {
	case wait == nil:
		t.done = true
	case wait.unknown():
		wait = wait.resolve()
		wait.waiters = append(wait.waiters, t)
	default: // The task itself has bound what it was to wait for.
		s.ready = append(s.ready, t)
	}
}

// runReady runs the tasks whose wait is over.
func (s *solver) runReady() {
	for len(s.ready) > 0 {
		t := s.ready[0]
		s.ready = s.ready[1:]
		s.run(t)
	}
}

// solve runs the tasks to their end, taking the best guess whenever all of them wait.
func (s *solver) solve() {
	s.runReady()
	for len(s.untried) > 0 {
		g := heap.Pop(&s.untried).(*guess)
		g.queued = false
		s.tryGuess(g)
	}
}

// bind makes the unknown u stand for t, and wakes what waits for it.
func (s *solver) bind(u, t *term) {
	u, t = u.resolve(), t.resolve()
	if u == t {
		return
	}
	if t.contains(u) {
		t = invalidTerm() // This happens only after a mistake that is reported elsewhere.
	}
	u.link = t
	t.stored = t.stored || u.stored
	t.storeWaits = t.storeWaits || u.storeWaits
	s.ready = append(s.ready, u.waiters...)
	for _, g := range u.guesses {
		s.enqueue(g)
	}
	watch(t, u.guesses...) // There may be another unknown inside t.
	u.waiters = nil
	u.guesses = nil
}
