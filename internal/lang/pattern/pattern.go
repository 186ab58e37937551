// Package pattern holds what a program's patterns match with: CSS, XPath, a regex, or the lines of the page.
//
// Each is a [Matcher], so the checker and the evaluator need not know one kind from another. Matching does not depend
// on the program's state, which lets the workers that read ahead do it.
package pattern

import (
	"iter"

	"hawk/internal/page"
	"hawk/internal/value"
	"hawk/match/css"
)

// A Matcher finds the matches of one pattern. It never changes, so goroutines may share it.
type Matcher interface {
	// Find returns the matches in doc.
	Find(doc *page.Document) Matches
	// String returns the pattern as a program writes it, on one line.
	String() string
}

// Matches are what one pattern matches in one document.
type Matches interface {
	// All yields the value of this for each match, in document order.
	All() iter.Seq[value.Value]
	// Len returns the number of matches.
	Len() int
}

// A Set is the patterns of one program. It matches all their CSS selectors in one walk of the tree.
type Set struct {
	matchers  []Matcher
	selectors *css.Set // nil if no matcher is a CSS
}

// NewSet returns the set of matchers.
func NewSet(matchers []Matcher) *Set {
	var selectors []*css.Selector
	for _, m := range matchers {
		if m, ok := m.(CSS); ok {
			selectors = append(selectors, m.Selector)
		}
	}
	s := &Set{matchers: matchers}
	if len(selectors) > 0 {
		s.selectors = css.NewSet(selectors...)
	}
	return s
}

// Find returns the matches of each matcher. The page is parsed only if a selector needs it.
func (s *Set) Find(doc *page.Document) []Matches {
	var selected [][]page.Element
	if s.selectors != nil {
		selected = doc.SelectSet(s.selectors)
	}
	all := make([]Matches, len(s.matchers))
	for i, m := range s.matchers {
		if _, ok := m.(CSS); ok {
			all[i] = elements(selected[0])
			selected = selected[1:]
		} else {
			all[i] = m.Find(doc)
		}
	}
	return all
}
