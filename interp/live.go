package interp

import (
	"errors"
	"fmt"

	"hawk/internal/input"
	"hawk/internal/lang/analysis"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/pattern"
	"hawk/internal/live"
	"hawk/internal/page"
	"hawk/internal/value"
)

// This file runs a program that works its pages. Each pattern is matched when it starts, and this follows the page.

// planTabs tells the inputs what the program needs of a browser.
func (r *run) planTabs() {
	tabs := analysis.OfTabs(r.program.checked)
	o := &r.input
	o.Live = r.config.Allow.Fetch && (tabs.Used || tabs.Downloads && o.Renders())
	o.ActionsRequest = o.ActionsRequest || tabs.Steps
	o.Responses = tabs.Responses
	o.Pictures = tabs.Pictures
}

func (r *run) startDriver(session *input.Session) {
	if r.input.Live {
		r.driver = live.New(session, r.input.Timeout, r.show)
		r.env.Browser = r.driver
	}
}

// show makes a snapshot the current document.
func (r *run) show(doc *page.Document) {
	r.doc = doc
	if r.onInput {
		r.stream.Replace(doc)
	}
	if r.this != nil {
		*r.this = r.current(*r.this)
	}
}

// current returns a match as it is now.
func (r *run) current(match value.Value) value.Value {
	if match.Kind() != value.KindElement {
		return match
	}
	return value.Element(r.driver.Current(match.Element()))
}

// visitOwnTab gives the patterns the page that BEGIN has left in its tab, if they have no other input.
func (r *run) visitOwnTab() {
	hasInputs := len(r.config.Inputs) > 0 || r.config.FilesFrom != ""
	if r.driver != nil && r.doc != nil && !hasInputs && !analysis.BringsPages(r.program.checked) {
		r.stream.Visit(r.doc, nil)
	}
}

// workPages runs the patterns on an input, and on each page that next_page then brings. A tab that is lost, and a next
// page that cannot be had, fail the input and not the run.
func (r *run) workPages(in item) error {
	r.onInput = true
	defer func() { r.onInput = false }()
	defer r.driver.Leave()
	tab, _ := in.Tab.(*input.Tab)
	if err := r.driver.Enter(in.Doc, tab); err != nil {
		return r.failInput(err)
	}
	for turns := 0; ; turns++ {
		_, _, err := r.driver.NotePage()
		if err == nil {
			err = r.livePatterns()
			r.stream.Record(turns > 0)
		}
		call := r.driver.Noted()
		if err != nil && r.driver.Lost() {
			return r.failInput(err)
		}
		if err != nil || call == nil {
			return err
		}
		r.files.Flush()
		if err := r.out.Flush(); err != nil { // Nobody is reading, so no more pages are turned.
			return err
		}
		turned, err := r.driver.TurnPage()
		if _, isMistake := errors.AsType[*diag.Error](err); isMistake {
			return r.guard(func() { r.fail(r.builtinAt[call], err) })
		}
		if err != nil {
			return r.failInput(err)
		}
		if !turned {
			return nil
		}
		if err := r.stream.CountPage("the next page of " + r.inputName(in.Doc)); err != nil {
			r.inputFailed(err)
			return nil
		}
	}
}

// failInput reports an error as that of the current input, unless the run is over.
func (r *run) failInput(err error) error {
	if r.ctx.Err() != nil {
		return r.ctx.Err()
	}
	if placed, ok := errors.AsType[*diag.Error](err); ok {
		placed.Notes = append(placed.Notes, "while reading "+r.inputName(r.doc))
	} else {
		err = fmt.Errorf("%s: %w", r.inputName(r.doc), err)
	}
	r.inputFailed(err)
	return nil
}

// livePatterns is [evaluator.actions] for a page that the actions may change.
func (r *run) livePatterns() error {
	patterns := r.program.checked.Patterns
	var found []pattern.Matches
	defer func() { r.this = nil }()
	err := r.guard(func() {
		for _, p := range patterns {
			matches := p.Matcher.Find(r.doc)
			found = append(found, matches)
			r.action(p, func(yield func(value.Value) bool) {
				for match := range matches.All() {
					if !yield(r.current(match)) {
						return
					}
				}
			})
		}
	})
	for _, p := range patterns[len(found):] { // An error or exit has cut them off.
		found = append(found, p.Matcher.Find(r.doc))
	}
	r.observe(r.doc, found)
	return err
}
