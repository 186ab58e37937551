package interp

import "hawk/internal/diag"

// observe counts the matches in one input, for RequireMatch and Explain.
func (r *run) observe(in item) {
	if !r.config.RequireMatch && !r.config.Explain {
		return
	}
	for i, pattern := range r.program.checked.Patterns {
		r.counts[i] += in.Prepared[i].count(pattern, in.Doc.Text())
	}
}

// summarise reports on the patterns. Only a run that got to its end can tell that one never matched.
func (r *run) summarise(finished bool) {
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
