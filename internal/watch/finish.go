package watch

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"hawk/internal/lang/diag"
	"hawk/internal/text/spell"
	"hawk/internal/value"
)

// An Output takes the changes.
type Output interface {
	// HasColumns reports whether the first record decides the columns, and their order.
	HasColumns() bool
	Emit(record *value.Table) error
	// Finish returns nil only once all that was emitted is written.
	Finish() error
}

// An Outcome is how far a run got.
type Outcome struct {
	Incomplete string // why the run may have missed records, or ""
	Forbidden  int    // links that robots.txt kept it from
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
	// Links that are forbidden on every run hide no record that was once seen.
	if run.Forbidden > before.Forbidden && before.Records > 0 && !w.Accept {
		run.Incomplete = cmp.Or(run.Incomplete, "robots.txt forbids more links than before (--accept allows for them)")
	}
	complete := run.Incomplete == ""
	now := w.summarise(run)
	signs := breakage(before, now, complete)
	if len(signs) > 0 && !w.Accept {
		return &BrokenError{signs}
	}
	removes := complete && w.wants(kindRemoved)
	missing := w.carryOver(removes)
	next := w.summarise(run) // It now has the fields of the known records too.
	switch {
	case complete:
	case len(signs) > 0:
		next.Records, next.Forbidden = before.Records, before.Forbidden
	default:
		next = before
	}
	if err := cmp.Or(w.old.err(), w.draft.end(next)); err != nil {
		return failed("write", w.Path, err)
	}
	if err := w.report(out, removes); err != nil {
		return err
	}
	if missing > 0 && !complete && w.wants(kindRemoved) {
		w.Warn(fmt.Sprintf("%s not seen, but no removal is reported, since %s",
			diag.Count(missing, "stored record"), run.Incomplete))
	}
	w.old.close() // Windows replaces no open file.
	if err := w.draft.Commit(); err != nil {
		return failed("write", w.Path, err)
	}
	return nil
}

func (w *Watch) warnOfSlips() {
	if w.duplicates > 0 {
		w.Warn(fmt.Sprintf("--state left out %s with the same key as an earlier, different one (first %.200s)",
			diag.Count(w.duplicates, "record"), w.duplicate))
	}
	var names []string
	for _, f := range w.order {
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
	for _, e := range w.entries {
		if e.status == known || e.status == emitted {
			s.Records++
		}
	}
	for _, f := range w.order {
		if f.tally.Values > 0 {
			s.Fields[f.name.String()] = f.tally
		}
	}
	return s
}

// carryOver adds to the draft the old records that the run did not emit, but for those that it removes.
// It returns how many the run did not see.
func (w *Watch) carryOver(removes bool) (missing int) {
	for _, e := range w.entries[:w.old.records] {
		if e.status == emitted || e.status == shadowed {
			continue
		}
		line := w.old.lines.at(e.offset)
		if e.status == known {
			w.count(line)
		} else {
			missing++
		}
		if e.status == known || !removes {
			_ = w.draft.add(line) // Ending the draft meets any error again.
			continue
		}
		for m := range members(line) {
			w.list(w.field(m.name))
		}
	}
	return missing
}

// report writes the changes, and closes the output.
func (w *Watch) report(out Output, removes bool) error {
	r := reporter{Watch: w, out: out, needsColumns: out.HasColumns()}
	drafted := newLineReader(w.draft)
	line := drafted.next()
	read := int32(-1) // That was the header.
	for _, c := range w.changes {
		for ; read < c.line; read++ {
			line = drafted.next()
		}
		if offset := w.entries[c.entry].offset; offset == 0 {
			r.write(kindNew, line, value.Null())
		} else {
			r.write(kindChanged, line, r.was(w.old.lines.at(offset), line))
		}
	}
	for _, e := range w.entries {
		if removes && e.status == unseen {
			r.write(kindRemoved, w.old.lines.at(e.offset), value.Null())
		}
	}
	if err := cmp.Or(drafted.err, w.old.err()); err != nil {
		return failed("read", w.Path, err)
	}
	if r.err != nil {
		return r.err
	}
	return out.Finish()
}

// A reporter turns lines into the records that describe changes.
type reporter struct {
	*Watch
	out          Output
	needsColumns bool  // The next record must have every field, since a later change may have more than it.
	err          error // the first, after which nothing is written
}

func (r *reporter) write(kind string, line []byte, was value.Value) {
	if r.err != nil {
		return
	}
	record := value.NewObject(value.KindAny.Type(), min(len(r.order), 16)+2)
	record.Add(value.StringKey(changeField), value.String(kind))
	if r.needsColumns {
		r.needsColumns = false
		for _, f := range r.order {
			record.Add(f.name, value.Null())
		}
	}
	for m := range members(line) {
		record.Set(r.field(m.name).name, r.decode(m.value))
	}
	record.Set(value.StringKey(wasField), was)
	if r.err == nil {
		r.err = r.out.Emit(record)
	}
}

// was returns the old values of the compared fields that differ. A field that is new had null.
func (r *reporter) was(oldLine, newLine []byte) value.Value {
	now := map[*field]digest{}
	for m := range members(newLine) {
		now[r.field(m.name)] = digestOf(r.seed, m.value)
	}
	was := value.NewObject(value.KindAny.Type(), 0)
	for m := range members(oldLine) {
		f := r.field(m.name)
		if d, found := now[f]; f.compared && (!found || d != digestOf(r.seed, m.value)) {
			was.Set(f.name, r.decode(m.value))
		}
		delete(now, f)
	}
	for m := range members(newLine) {
		f := r.field(m.name)
		if _, isNew := now[f]; isNew && f.compared {
			was.Set(f.name, value.Null())
		}
	}
	return was.Value()
}

func (r *reporter) decode(text []byte) value.Value {
	v, err := decode(text)
	if err != nil && r.err == nil {
		r.err = failed("read", r.Path, errDamaged)
	}
	return v
}
