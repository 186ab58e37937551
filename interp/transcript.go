package interp

import (
	"errors"
	"slices"

	"hawk/internal/builtin"
	"hawk/internal/lang/diag"
	"hawk/internal/value"
)

// A transcript is the output and the warnings of the actions on one document, in order.
type transcript struct {
	text          []byte // all that was printed
	events        []event
	room          int  // how many more bytes it may take, roughly
	holdsElements bool // a record does, so the tree must last until the replay
}

// An event is something other than printed text.
type event struct {
	after  int // this many bytes of the text
	replay func(*run)
}

const (
	// spareRoom, with twice the size of the page, bounds the memory for output that waits for its turn.
	// A document with more is left to the run.
	spareRoom = 512 << 10
	// entrySize is about what an event, or an entry of a record, adds to a transcript.
	entrySize = 64
	// maxRecordDepth stops the copying of a table that holds itself.
	maxRecordDepth = 100
)

var errLongTranscript = errors.New("the transcript is too long")

// replay does to r what the actions would have done. It may halt, as they may.
func (t *transcript) replay(r *run) {
	printed := 0
	printTo := func(end int) {
		if end == printed {
			return
		}
		if err := r.out.Print(t.text[printed:end]); err != nil {
			r.halt(err)
		}
		printed = end
	}
	for _, e := range t.events {
		printTo(e.after)
		e.replay(r)
	}
	printTo(len(t.text))
}

// grow makes the worker give up once its transcript is too long.
func (w *worker) grow(size int) {
	w.transcript.room -= size
	if w.transcript.room < 0 {
		w.halt(errLongTranscript)
	}
}

func (w *worker) add(size int, replay func(*run)) {
	w.grow(entrySize + size)
	w.transcript.events = append(w.transcript.events, event{len(w.printed), replay})
}

func (w *worker) Print(text []byte) error {
	w.grow(len(text))
	w.printed = append(w.printed, text...)
	return nil
}

func (w *worker) Warn(line string) { w.add(len(line), func(r *run) { r.Warn(line) }) }

func (w *worker) Warning(msg string) { w.add(len(msg), func(r *run) { r.Warning(msg) }) }

// noteDoubt takes a warning of the machine's, which the run gives only if it is the first for its place.
func (w *worker) noteDoubt(warning *diag.Error) {
	w.add(len(warning.Msg), func(r *run) { r.warnOnce(warning) })
}

// Emit notes where it was called, since only the run can tell whether the record fits those before it.
func (w *worker) Emit(c *builtin.Call, t *value.Table) error {
	record := w.copyRecord(t, 0)
	pos := w.builtinAt[c]
	calls := slices.Clone(w.calls)
	w.add(len(calls)*entrySize, func(r *run) {
		if err := r.Emit(c, record); err != nil {
			r.calls = calls
			r.fail(pos, err)
		}
	})
	return nil
}

// copyRecord returns a deep copy of t, which the action may go on to change.
func (w *worker) copyRecord(t *value.Table, depth int) *value.Table {
	if depth > maxRecordDepth {
		w.halt(errLongTranscript)
	}
	w.grow(t.Len() * entrySize)
	record := t.Clone()
	for k, v := range t.All() {
		switch v.Kind() {
		case value.KindString:
			w.grow(len(v.Str()))
		case value.KindElement:
			w.transcript.holdsElements = true
		case value.KindTable:
			record.Set(k, w.copyRecord(v.Table(), depth+1).Value())
		}
	}
	return record
}
