package watch

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"hawk/internal/lang/diag"
	"hawk/internal/text/spell"
)

// An Outcome is how far a run got.
type Outcome struct {
	Incomplete string // why the run may have missed records, or ""
	Forbidden  int    // pages that robots.txt, the want of a login or a gap in a recording kept it from
}

// A BrokenError says why a run looks broken.
type BrokenError struct{ Signs []string }

func (e *BrokenError) Error() string {
	return "this run looks broken, so nothing is reported or stored: " + strings.Join(e.Signs, "; ")
}

// Finish writes the changes to out, and then replaces the state. After an error the state is as it was,
// and after a [*BrokenError] nothing has been written.
func (w *Watch) Finish(out Output, run Outcome) error {
	w.warnOfSlips()
	before := w.old.summary
	signs := breakage(before, w.summarise(run), run.Incomplete == "")
	if len(signs) > 0 && !w.Accept {
		return &BrokenError{signs}
	}
	// Pages that are forbidden on every run hide no record that was once seen.
	if run.Forbidden > before.Forbidden && before.Records > 0 && !w.Accept {
		const reason = "robots.txt, a login or a recording withheld more pages than before (--accept allows for them)"
		run.Incomplete = cmp.Or(run.Incomplete, reason)
	}
	complete := run.Incomplete == ""
	removes := complete && w.wants(kindRemoved)
	missing := w.carryOver(removes)
	next := w.summarise(run) // It now has the fields of the known records too.
	switch {
	case complete, before.Records == 0: // A job that always loses a page is still to be told when it breaks.
	case len(signs) > 0:
		next.Records, next.Forbidden = before.Records, before.Forbidden
	default:
		next = before
	}
	if err := cmp.Or(w.old.lines.err, w.draft.end(next)); err != nil {
		return failed("write", w.Path, err)
	}
	if err := w.report(out, removes); err != nil {
		return err
	}
	if missing > 0 && !complete && w.wants(kindRemoved) {
		w.Warn(fmt.Sprintf("%s not seen, but no removal is reported, since %s",
			diag.Count(missing, "stored record"), run.Incomplete))
	}
	w.old.file.Close() // Windows replaces no open file.
	if err := w.draft.Commit(); err != nil {
		return failed("write", w.Path, err)
	}
	return nil
}

func (w *Watch) warnOfSlips() {
	if w.duplicates > 0 {
		w.Warn(fmt.Sprintf("--state left out %s with the same key as an earlier, different one (first %.200s)",
			diag.Count(w.duplicates, "record"), w.firstDuplicate))
	}
	var names []string
	for _, f := range w.columns {
		names = append(names, f.name.String())
	}
	for _, ignored := range w.Ignore {
		if near := spell.Nearest(ignored, names); near != "" && !slices.Contains(names, ignored) {
			w.Warn(fmt.Sprintf("no record has the field %q, which --ignore names (did you mean %q?)", ignored, near))
		}
	}
}

func (w *Watch) summarise(run Outcome) summary {
	s := summary{Forbidden: run.Forbidden, Sample: w.sample, Fields: map[string]tally{}}
	for _, status := range w.index.status {
		if status != unseen {
			s.Records++
		}
	}
	for _, f := range w.columns {
		if f.tally.Values > 0 {
			s.Fields[f.name.String()] = f.tally
		}
	}
	return s
}

// carryOver adds to the draft the old records that the run did not emit, but for those that it removes.
// It returns how many the run did not see.
func (w *Watch) carryOver(removes bool) (missing int) {
	for i, offset := range w.offsets {
		status := w.index.status[i]
		if status == emitted {
			continue
		}
		line := w.old.lines.at(offset)
		if status == known {
			w.count(w.codec.read(line))
		} else {
			missing++
		}
		if status == unseen && removes {
			w.addColumns(w.codec.read(line))
		} else {
			_ = w.draft.add(line) // Ending the draft meets any error again.
		}
	}
	return missing
}
