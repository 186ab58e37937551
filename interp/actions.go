package interp

import (
	"iter"

	"hawk/internal/lang/ir"
	"hawk/internal/lang/pattern"
	"hawk/internal/page"
	"hawk/internal/value"
)

// An evaluator is a machine that runs a program's sections. A run has one, and so does each of its workers.
type evaluator struct {
	*machine
	doc  *page.Document // the input that the actions are on, or were on last
	this *value.Value   // the cell of the running action's match, or nil
}

// Document is part of [builtin.Host].
func (e *evaluator) Document() *page.Document { return e.doc }

// This is part of [builtin.Host].
func (e *evaluator) This() page.Element {
	if e.this == nil || e.this.Kind() != value.KindElement {
		return page.Element{}
	}
	return e.this.Element()
}

func (e *evaluator) built(section *ir.Func) *function {
	fn := e.function(section)
	e.buildAll()
	return fn
}

// section runs BEGIN or END, which may be nil.
func (e *evaluator) section(section *ir.Func) error {
	if section == nil {
		return nil
	}
	return e.guard(func() { e.built(section).body.run() })
}

// actions runs each pattern's action on its matches in the current document.
func (e *evaluator) actions(patterns []*ir.Pattern, matches []pattern.Matches) error {
	defer func() { e.this = nil }()
	return e.guard(func() {
		for i, p := range patterns {
			e.action(p, matches[i].All())
		}
	})
}

func (e *evaluator) action(p *ir.Pattern, matches iter.Seq[value.Value]) {
	action := e.built(p.Action)
	e.this = &action.cells[0]
	for match := range matches {
		e.poll()
		*e.this = match
		if action.body.run() == broke {
			break
		}
	}
	*e.this = value.Value{} // The match would keep the page in memory.
}
