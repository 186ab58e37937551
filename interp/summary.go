package interp

import (
	"io"

	"hawk/internal/lang/diag"
	"hawk/internal/lang/pattern"
	"hawk/internal/page"
)

// observe counts the matches in one input, for RequireMatch and Explain.
func (r *run) observe(doc *page.Document, found []pattern.Matches) {
	r.pasted.noteMatches(r.program.checked.Patterns, found)
	if !r.config.RequireMatch && !r.config.Explain {
		return
	}
	counts := make([]int, len(r.counts))
	for i, matches := range found {
		counts[i] = matches.Len()
		r.counts[i] += counts[i]
	}
	if r.explanation != nil {
		r.explanation.Observe(doc, counts)
	}
}

// summarise reports on the patterns. Only a run that got to its end can tell that one never matched.
func (r *run) summarise(finished bool) {
	if r.explanation != nil {
		// Closing writes out an aligned table, which must come before the report. Run meets any failure again.
		_ = r.out.Close()
		_, _ = io.WriteString(r.stderr, r.mask(r.explanation.String()))
	}
	if finished {
		for _, pos := range r.pasted.unmatched() {
			r.doubt(pos, diag.Errorf("this regex never matched; its quotes only enclose text, and match no quote").
				Hintf(`to match one, write \"`))
		}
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
