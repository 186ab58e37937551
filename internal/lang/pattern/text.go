package pattern

import (
	"iter"
	"slices"
	"strings"

	"hawk/internal/page"
	"hawk/internal/value"
	"hawk/match/regex"
)

// maxSpansAhead bounds the memory for the matches of a regex such as /./.
const maxSpansAhead = 1 << 15

// Regex matches a regex in the page's source. It skips empty matches.
type Regex struct{ Regex *regex.Regex }

func (m Regex) Find(doc *page.Document) Matches {
	matches := textMatches{m.Regex, doc.Text(), m.spans(doc.Text())}
	var found []regex.Span
	for span := range matches.spans {
		if len(found) == maxSpansAhead {
			return matches // they are found again as the action runs
		}
		found = append(found, span)
	}
	matches.spans = slices.Values(found)
	return matches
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
