package pattern

import (
	"iter"
	"strings"

	"hawk/internal/page"
	"hawk/internal/value"
	"hawk/match/regex"
)

// The matches that are found ahead may be minAhead, and one more for each bytesPerMatch of the page. That bounds their
// memory, for a regex such as /./, by a few times the page's.
const (
	minAhead      = 64
	bytesPerMatch = 32
)

// Regex matches a regex in the page's source. It skips empty matches.
type Regex struct{ Regex *regex.Regex }

func (m Regex) Find(doc *page.Document) Matches {
	text := doc.PeekText()
	var found excerpts
	for span := range m.spans(text) {
		if len(found) == minAhead+len(text)/bytesPerMatch {
			return textMatches{m.Regex, doc.Text(), m.spans(text)} // They are found again as the action runs.
		}
		found = append(found, m.excerpt(text, span))
	}
	return found
}

// excerpt copies a match out of text, with the byte on each side that its groups may test. The page's memory can then
// serve the next page, which saves a quarter of the time.
func (m Regex) excerpt(text string, span regex.Span) *value.Match {
	from, to := max(span.Start-1, 0), min(span.End+1, len(text))
	span.Start -= from
	span.End -= from
	return value.NewMatch(m.Regex, strings.Clone(text[from:to]), span)
}

// excerpts are matches that hold nothing of their page.
type excerpts []*value.Match

func (m excerpts) Len() int { return len(m) }

func (m excerpts) All() iter.Seq[value.Value] {
	return func(yield func(value.Value) bool) {
		for _, match := range m {
			if !yield(match.Value()) {
				return
			}
		}
	}
}

func (m Regex) spans(text string) iter.Seq[regex.Span] {
	return func(yield func(regex.Span) bool) {
		for span := range m.Regex.All(text) {
			if !span.Empty() && !yield(span) {
				return
			}
		}
	}
}

func (m Regex) String() string {
	return "[/ " + strings.ReplaceAll(strings.TrimSpace(m.Regex.String()), "\n", " ") + " /]"
}

// Lines matches each line of the page's source, without its end.
type Lines struct{}

// Find does no work ahead of the action, since lines cost too little to be worth keeping.
func (Lines) Find(doc *page.Document) Matches {
	text := doc.Text()
	spans := func(yield func(regex.Span) bool) {
		start := 0
		for line := range strings.Lines(text) {
			if !yield(regex.Span{Start: start, End: start + len(strings.TrimSuffix(line, "\n"))}) {
				return
			}
			start += len(line)
		}
	}
	return textMatches{text: text, spans: spans}
}

func (Lines) String() string { return "[ ]" }

// textMatches are the matches of a regex, or lines.
type textMatches struct {
	regex *regex.Regex // nil for lines
	text  string
	spans iter.Seq[regex.Span]
}

func (m textMatches) Len() int {
	n := 0
	for range m.spans {
		n++
	}
	return n
}

func (m textMatches) All() iter.Seq[value.Value] {
	return func(yield func(value.Value) bool) {
		for span := range m.spans {
			if !yield(value.NewMatch(m.regex, m.text, span).Value()) {
				return
			}
		}
	}
}
