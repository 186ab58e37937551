package interp

import (
	"io"
	"strings"

	"hawk/internal/advice/explain"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/match/css"
)

// newExplanation returns the report for Explain, or nil if it is not asked for.
func newExplanation(program *ir.Program, config Config) *explain.Report {
	if !config.Explain {
		return nil
	}
	var patterns []explain.Pattern
	for _, p := range program.Patterns {
		patterns = append(patterns, explain.Pattern{Place: program.Source.Place(p.Pos), Selector: p.Selector, Regex: p.Regex})
	}
	for _, s := range program.Searches {
		// One that starts from its element, with a combinator or :scope, cannot be tried on a whole page.
		if selector, err := css.Compile(s.Selector); err == nil && len(program.Patterns) > 0 && !strings.Contains(s.Selector, ":scope") {
			patterns = append(patterns, explain.Pattern{Place: program.Source.Place(s.Pos), Selector: selector, Func: s.Func})
		}
	}
	return explain.New(patterns)
}

// observe counts the matches in one input, for RequireMatch and Explain.
func (r *run) observe(in item) {
	if !r.config.RequireMatch && !r.config.Explain {
		return
	}
	counts := make([]int, len(r.counts))
	for i, pattern := range r.program.checked.Patterns {
		counts[i] = in.Prepared[i].count(pattern, in.Doc.Text())
		r.counts[i] += counts[i]
	}
	if r.explanation != nil {
		r.explanation.Observe(in.Doc, counts)
	}
}

// summarise reports on the patterns. Only a run that got to its end can tell that one never matched.
func (r *run) summarise(finished bool) {
	if r.explanation != nil {
		_ = r.env.Out.Close() // so that an aligned table comes first too; Run meets any failure again
		_, _ = io.WriteString(r.config.Stderr, r.explanation.String())
	}
	for i, pattern := range r.program.checked.Patterns {
		if finished && r.config.RequireMatch && r.counts[i] == 0 {
			r.unmatched = true
			err := diag.Errorf("this pattern never matched (--require-match)").At(r.source, pattern.Pos)
			if !r.config.Explain {
				err.Hintf("--explain shows what the page has in its place")
			}
			r.report(err)
		}
	}
}
