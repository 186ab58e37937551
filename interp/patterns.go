package interp

import (
	"iter"
	"slices"
	"strings"

	"hawk/internal/lang/ir"
	"hawk/internal/page"
	"hawk/internal/value"
	"hawk/match/regex"
)

// found is what one pattern matches in one document. Matching does not depend on
// the program's state, so the workers that read ahead do it.
type found struct {
	elements []page.Element
	spans    []regex.Span
	tooMany  bool // spans were not kept, and are found again as the action runs
}

// maxSpansAhead bounds the memory for the matches of a regex such as /./.
const maxSpansAhead = 1 << 15

// match finds the matches of each pattern. Only a program with a CSS pattern has the page parsed.
func (p *Program) match(doc *page.Document) []found {
	var selected [][]page.Element
	if p.selectors != nil {
		selected = doc.SelectSet(p.selectors)
	}
	all := make([]found, len(p.checked.Patterns))
	for i, pattern := range p.checked.Patterns {
		switch f := &all[i]; {
		case pattern.Selector != nil:
			f.elements, selected = selected[0], selected[1:]
		case pattern.Regex != nil:
			for span := range spans(pattern, doc.Text()) {
				if f.spans = append(f.spans, span); len(f.spans) > maxSpansAhead {
					*f = found{tooMany: true}
					break
				}
			}
		default:
			f.tooMany = true // lines cost too little to be worth keeping
		}
	}
	return all
}

// spans yields the matches of a regex that are not empty, or the lines without their ends.
func spans(pattern *ir.Pattern, text string) iter.Seq[regex.Span] {
	return func(yield func(regex.Span) bool) {
		if pattern.Regex != nil {
			for span := range pattern.Regex.All(text) {
				if !span.Empty() && !yield(span) {
					return
				}
			}
			return
		}
		start := 0
		for line := range strings.Lines(text) {
			if !yield(regex.Span{Start: start, End: start + len(strings.TrimSuffix(line, "\n"))}) {
				return
			}
			start += len(line)
		}
	}
}

// each yields the value of this for each match.
func (f *found) each(pattern *ir.Pattern, text string) iter.Seq[value.Value] {
	return func(yield func(value.Value) bool) {
		for _, e := range f.elements {
			if !yield(value.Element(e)) {
				return
			}
		}
		for span := range f.allSpans(pattern, text) {
			if !yield(value.NewMatch(pattern.Regex, text, span).Value()) {
				return
			}
		}
	}
}

func (f *found) allSpans(pattern *ir.Pattern, text string) iter.Seq[regex.Span] {
	if f.tooMany {
		return spans(pattern, text)
	}
	return slices.Values(f.spans)
}

func (f *found) count(pattern *ir.Pattern, text string) int {
	n := len(f.elements)
	for range f.allSpans(pattern, text) {
		n++
	}
	return n
}
