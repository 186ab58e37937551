// Package outline writes a HAWK program for a page that nobody has written one for.
//
// It proposes, runs what it has proposed, and keeps the best, at each of three levels:
//
//   - A list is elements of one kind (list.go), the rows of a table (table.go), a list in the page's JSON (data.go),
//     or the page as its own one item. It is worth the main content that it holds, and how much its items look like
//     records (score.go).
//   - A field starts from one element. Its counterparts in the other items are its target, and it gets the selector
//     that comes nearest to that when it is run on them (column.go). A survey of the items says which elements are
//     fields (survey.go).
//   - A candidate is a whole program. The interpreter runs the most promising, and no other is ever printed.
//
// Examples, and the records that a state file remembers, are evidence for the same search (evidence.go). They add the
// lists and elements that hold them to the proposals, and they weigh each field and each program by whether it gives
// them back (fit.go, fitting.go).
//
// Each step is linear in the page: comparisons, samples and tries all have fixed bounds.
package outline

import (
	"cmp"
	"slices"

	"hawk/internal/page"
	"hawk/internal/value"
)

// A Request asks for a program for one page.
type Request struct {
	Page *page.Document

	// The evidence, if there is any. An example is "NAME=TEXT" or "TEXT", and must be given back. Of the remembered
	// records, any may have changed or gone.
	Examples   []string
	Remembered []*value.Table

	// Run runs a program on Page, and returns the records that it emits.
	Run  func(program string) ([]*value.Table, error)
	Warn func(message string)
}

// A search is a request, and what is known of its page.
type search struct {
	Request
	*tree
	proposed []*list
	wants    []*want
	spots    []*spot // if there are wants
}

// Program returns the text of a program, under comments that describe the page.
func Program(r Request) (string, error) {
	s := &search{Request: r, tree: newTree(r.Page)}
	s.proposed = s.proposeLists(s.tables(), s.groups)
	lists := distinct(rankLists(s.proposed))
	candidates := append(collect(lists, (*list).candidate), s.textCandidate())
	if !s.xml {
		candidates = append(candidates, s.articleCandidate(lists), s.productCandidate(lists))
	}
	if len(r.Examples)+len(r.Remembered) > 0 {
		if err := s.gatherEvidence(); err != nil {
			return "", err
		}
		candidates = s.fits(best(nonNil(candidates), (*candidate).worth).list)
	}
	winner, err := s.keepBest(nonNil(candidates))
	if err != nil {
		return "", err
	}
	if len(winner.lacks) > 0 {
		r.Warn("these fields were not found, and are null: " + namesOf(winner.lacks))
	}
	return s.describe(winner, lists) + "\n" + winner.program(), nil
}

// distinct returns the best lists that do not overlap, each with its selector.
func distinct(lists []*list) []*list {
	const maxShown = 6
	var shown []*list
	for _, l := range lists {
		if len(shown) == maxShown || len(shown) >= maxShown/2 && l.score < shown[0].score/100 {
			break
		}
		if slices.ContainsFunc(shown, l.overlaps) {
			continue
		}
		l = l.settled(l.fields)
		if l.selector != "" && !slices.ContainsFunc(shown, l.overlaps) {
			shown = append(shown, l)
		}
	}
	return shown
}

// keepBest runs the candidates, the most promising first, until none is left that promises more than the best so far
// has kept of its promise.
func (s *search) keepBest(candidates []*candidate) (winner *candidate, failure error) {
	highest := 0.0
	for _, c := range firstN(ranked(candidates, (*candidate).worth), maxLists) {
		if c.promise <= highest {
			break
		}
		records, err := s.Run(c.program())
		kept := 0.0
		if err == nil && (len(records) > 0 || c.list == nil) {
			kept, err = s.checkEvidence(c, records)
		}
		failure = cmp.Or(failure, err)
		if c.promise*kept > highest {
			winner, highest = c, c.promise*kept
		}
	}
	if winner == nil {
		return nil, cmp.Or(failure, s.noProgram())
	}
	return winner, nil
}
