package regex

import "math"

// tuning holds the thresholds between the engines. None changes a result; tests vary them to prove it.
type tuning struct {
	dfaBudget     int // bytes of states in each DFA
	minFilterText int // a shorter text is not worth building a filter for
	maxOverrun    int // how often the DFA may read the whole text in vain
}

func defaultTuning() tuning { return tuning{dfaBudget: 4 << 20, minFilterText: 32, maxOverrun: 8} }

// engines holds what a search changes, and so what it needs to itself. Each is built when first used.
type engines struct {
	re                *Regex
	forward, backward *dfa
	pike              *pikeVM
	backtracker       backtracker
}

func (e *engines) forwardDFA() *dfa {
	if e.forward == nil {
		e.forward = newDFA(e.re.prog(), forward, e.re.classes(), e.re.tuning.dfaBudget)
	}
	return e.forward
}

func (e *engines) backwardDFA() *dfa {
	if e.backward == nil {
		e.backward = newDFA(e.re.reversed(), backward, e.re.classes(), e.re.tuning.dfaBudget)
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
// The filter and the backward DFA never go behind the place that the forward DFA has reached. So the only text read
// again and again is what the forward DFA reads past a match in the hope of a longer one. Once that is too much,
// the Pike VM takes over, which remembers what failed.
type search struct {
	*engines
	text        string
	filter      *filter // nil if there is none
	filterGauge gauge
	rareGauge   gauge
	overrun     int // bytes that may still be read in vain
}

func newSearch(e *engines, text string) search {
	s := search{engines: e, text: text, overrun: e.re.tuning.maxOverrun * (len(text) + 1)}
	if len(text) >= e.re.tuning.minFilterText {
		s.filter = e.re.filter()
	}
	if e.pike != nil {
		e.pike.forget()
	}
	return s
}

// find returns the first match that starts at from or later.
func (s *search) find(from int) (start, end int, ok bool) {
	if s.overrun < 0 {
		return s.pikeVM().find(s.text, from)
	}
	from, end = s.findEnd(from)
	if end == noPosition {
		return 0, 0, false
	}
	return s.backwardDFA().findStart(s.text, from, end), end, true
}

// findEnd returns the end of the first match, or noPosition, and a place that its start is not before.
func (s *search) findEnd(from int) (earliest, end int) {
	d := s.forwardDFA()
	for from <= len(s.text) {
		start, idleAfter := s.skip(from)
		end, stop := d.findEnd(s.text, start, idleAfter)
		if end != noPosition {
			s.overrun -= stop - end
			return start, end
		}
		from = stop
	}
	return 0, noPosition
}

// skip returns where the DFA should start, and how far it must read before asking again.
func (s *search) skip(from int) (start, idleAfter int) {
	switch {
	case s.filter == nil:
		return from, math.MaxInt
	case from < s.filterGauge.restUntil:
		return from, s.filterGauge.restUntil
	}
	place := s.filter.next(s.text, from, &s.rareGauge)
	start = s.filter.earliestStart(s.text, from, place)
	if len(s.text)-place < needleLength {
		return start, math.MaxInt
	}
	s.filterGauge.record(place, start-from-candidateCost/2)
	return start, place
}
