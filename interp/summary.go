package interp

import (
	"io"

	"hawk/internal/advice/explain"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
)

// newExplanation returns the report for Explain, or nil if it is not asked for.
func newExplanation(program *ir.Program, config Config) *explain.Report {
	if !config.Explain {
		return nil
	}
	return explain.ForProgram(program)
}

// observe counts the matches in one input, for RequireMatch and Explain.
func (r *run) observe(in item) {
	if !r.config.RequireMatch && !r.config.Explain {
		return
	}
	counts := make([]int, len(r.counts))
	for i, matches := range in.Prepared {
		counts[i] = matches.Len()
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
