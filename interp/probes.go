package interp

import (
	"slices"
	"sync/atomic"

	"hawk/internal/advice/explain"
	"hawk/internal/builtin"
	"hawk/internal/lang/analysis"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/lang/pattern"
	"hawk/internal/value"
	"hawk/match/regex"
)

// probes watch for what only a run can show to be a slip. A run and its workers share them.
type probes struct {
	readsJSON   bool
	pasted      pastedRegexes
	explanation *explain.Report // nil unless it is asked for, and then there are no workers
}

func newProbes(program *ir.Program, explains bool) *probes {
	p := &probes{readsJSON: analysis.ReadsJSON(program)}
	for _, re := range program.Pasted {
		p.pasted = append(p.pasted, &pastedRegex{PastedRegex: re})
	}
	if explains {
		p.explanation = explain.ForProgram(program, func(name string) bool { return analysis.Calls(program, name) })
	}
	return p
}

type builtinBody = func(*builtin.Call) (value.Value, error)

// probed returns run, which does the call x, with the probes that concern that call around it. Most calls have none.
func (m *machine) probed(x *ir.Builtin, run builtinBody) builtinBody {
	if len(m.pasted) > 0 && len(x.Args) > 1 && kindOf(x.Args[1]) == value.KindRegex {
		return func(c *builtin.Call) (value.Value, error) {
			if text, ok := c.Args[0].AsString(); ok {
				m.pasted.note(c.Args[1].Regex(), text)
			}
			return run(c)
		}
	}
	if m.explanation == nil || !m.explanation.HasSearch(x.Pos) {
		return run
	}
	return func(c *builtin.Call) (value.Value, error) {
		v, err := run(c)
		if err == nil {
			searched := c.Host.Document()
			if c.Args[0].Kind() == value.KindElement {
				searched = c.Args[0].Element().Document()
			}
			m.explanation.ObserveSearch(x.Pos, searched, foundSomething(v))
		}
		return v, err
	}
}

// foundSomething reports whether v is the result of a search that succeeded.
func foundSomething(v value.Value) bool {
	switch v.Kind() {
	case value.KindTable:
		return v.Table().Len() > 0
	case value.KindInt:
		return v.Int() != 0
	}
	return v.Exists()
}

// A pastedRegex is one whose quotes look as if they were meant to be matched. It earns a warning by never matching.
type pastedRegex struct {
	ir.PastedRegex
	tried, matched atomic.Bool
}

type pastedRegexes []*pastedRegex

// note takes in a search of text with re.
func (all pastedRegexes) note(re *regex.Regex, text string) {
	for _, p := range all {
		if p.Regex == re && !p.matched.Load() {
			p.observe(re.Matches(text))
		}
	}
}

// noteMatches takes in the matches of the patterns in one document.
func (all pastedRegexes) noteMatches(patterns []*ir.Pattern, matches []pattern.Matches) {
	for _, p := range all {
		isPattern := func(q *ir.Pattern) bool { return q.Matcher == pattern.Regex{Regex: p.Regex} }
		if i := slices.IndexFunc(patterns, isPattern); i >= 0 && !p.matched.Load() {
			p.observe(matches[i].Len() > 0)
		}
	}
}

func (p *pastedRegex) observe(matched bool) {
	p.tried.Store(true)
	if matched {
		p.matched.Store(true)
	}
}

// unmatched returns the places of those that were tried and never matched.
func (all pastedRegexes) unmatched() (places []diag.Pos) {
	for _, p := range all {
		if p.tried.Load() && !p.matched.Load() {
			places = append(places, p.Quote)
		}
	}
	return places
}
