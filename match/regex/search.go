package regex

import "math"

// thresholds decide which engine does the work. None changes a result, which tests check by varying them.
type thresholds struct {
	dfaBudget        int // bytes of states in each DFA
	minPrefilterText int // a shorter text is not worth building a prefilter for
	maxRescans       int // how many times the length of the text the DFA may read past matches
}

func defaultThresholds() thresholds {
	return thresholds{dfaBudget: 4 << 20, minPrefilterText: 32, maxRescans: 8}
}

// engines holds the mutable state of matching, so each search takes one from a pool. Each engine is built on first use.
type engines struct {
	re                *Regex
	forward, backward *dfa
	pike              *pikeVM
	backtracker       backtracker
}

func (e *engines) forwardDFA() *dfa {
	if e.forward == nil {
		e.forward = newDFA(e.re.prog(), forward, e.re.classes(), e.re.thresholds.dfaBudget)
	}
	return e.forward
}

func (e *engines) backwardDFA() *dfa {
	if e.backward == nil {
		e.backward = newDFA(e.re.reversed(), backward, e.re.classes(), e.re.thresholds.dfaBudget)
	}
	return e.backward
}

func (e *engines) pikeVM() *pikeVM {
	if e.pike == nil {
		e.pike = newPikeVM(e.re.prog())
	}
	return e.pike
}

// groups returns the slots of the match from start to end, or nil if it is not one.
func (e *engines) groups(text string, start, end int) []int {
	if canBacktrack(e.re.prog(), end-start) {
		return e.backtracker.groups(text, start, end)
	}
	return e.pikeVM().groups(text, start, end)
}

// A search finds the matches in one text, from left to right.
//
// It is linear as long as no text is read again and again. That can happen in one way only: the forward DFA reads past
// a match to see whether a longer one follows, and the search for the next match reads the same text. For `a|a*b` in a
// run of a's that is quadratic. So such reading has a budget. When it is spent, the Pike VM takes over, which is slower
// but remembers what failed.
type search struct {
	*engines
	text             string
	prefilter        *prefilter // nil if there is none
	prefilterBackoff backoff    // pauses the whole prefilter
	rareBackoff      backoff    // pauses only its scan for a rare byte
	rescanBudget     int        // how many more bytes the DFA may read past matches
}

func newSearch(e *engines, text string) search {
	s := search{engines: e, text: text, rescanBudget: e.re.thresholds.maxRescans * (len(text) + 1)}
	if len(text) >= e.re.thresholds.minPrefilterText {
		s.prefilter = e.re.prefilter()
	}
	if e.pike != nil {
		e.pike.reset()
	}
	return s
}

// find returns the first match that starts at from or later.
func (s *search) find(from int) (start, end int, ok bool) {
	if s.rescanBudget < 0 {
		return s.pikeVM().find(s.text, from)
	}
	from, end = s.findEnd(from)
	if end == noPosition {
		return 0, 0, false
	}
	return s.backwardDFA().findStart(s.text, from, end), end, true
}

// findEnd returns the end of the first match at or after from, or noPosition. The match does not start before earliest.
func (s *search) findEnd(from int) (earliest, end int) {
	d := s.forwardDFA()
	for from <= len(s.text) {
		start, skipAfter := s.skip(from)
		end, stop := d.findEnd(s.text, start, skipAfter)
		if end != noPosition {
			s.rescanBudget -= stop - end
			return start, end
		}
		from = stop
	}
	return 0, noPosition
}

// skip runs the prefilter, and returns where the DFA should start. Once the DFA is past skipAfter with no match under
// way, it should stop, so that the prefilter can run again.
func (s *search) skip(from int) (start, skipAfter int) {
	switch {
	case s.prefilter == nil:
		return from, math.MaxInt
	case from < s.prefilterBackoff.pausedUntil:
		return from, s.prefilterBackoff.pausedUntil
	}
	place := s.prefilter.next(s.text, from, &s.rareBackoff)
	start = s.prefilter.earliestStart(s.text, from, place)
	if len(s.text)-place < needleLength {
		return start, math.MaxInt
	}
	skipped := start - from
	s.prefilterBackoff.record(place, skipped-candidateCost/2)
	return start, place
}
