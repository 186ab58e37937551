package watch

import (
	"bytes"
	"cmp"
	"slices"

	"hawk/internal/value"
)

// An Output takes the changes. It keeps nothing that it is given.
type Output interface {
	// IsJSON reports whether the output takes EmitJSON. If not, its first record decides its columns.
	IsJSON() bool
	EmitJSON(record []byte) error
	Emit(record *value.Table) error
	// Finish returns nil only once all that was emitted is written.
	Finish() error
}

// A changeWriter writes one change. was is empty unless the record has changed.
type changeWriter func(kind string, now, was record) error

// report writes the changes, and closes the output.
func (w *Watch) report(out Output, removes bool) error {
	write := (&tableWriter{out: out, columns: w.columns}).write
	if out.IsJSON() {
		write = (&jsonWriter{out: out}).write
	}
	if err := w.reportDrafted(write); err != nil {
		return err
	}
	for i, offset := range w.offsets {
		if !removes || w.index.status[i] != unseen {
			continue
		}
		if err := write(kindRemoved, w.codec.read(w.old.lines.at(offset)), nil); err != nil {
			return err
		}
	}
	if err := w.old.lines.err; err != nil {
		return failed("read", w.Path, err)
	}
	return out.Finish()
}

// reportDrafted writes the new and the changed records.
func (w *Watch) reportDrafted(write changeWriter) error {
	drafted := newLineReader(w.draft)
	line := drafted.next()
	read := int32(-1) // That was the header.
	var before, was record
	for _, c := range w.changes {
		for ; read < c.line; read++ {
			line = drafted.next()
		}
		if err := cmp.Or(drafted.err, w.old.lines.err); err != nil {
			return failed("read", w.Path, err)
		}
		var err error
		if int(c.number) >= len(w.offsets) {
			err = write(kindNew, w.codec.read(line), nil)
		} else {
			before = append(before[:0], w.codec.read(w.old.lines.at(w.offsets[c.number]))...)
			now := w.codec.read(line)
			was = appendOldValues(was[:0], before, now)
			err = write(kindChanged, now, was)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// appendOldValues appends the compared fields that differ, as they were. A field that is new had null.
func appendOldValues(was, before, now record) record {
	for i, old := range before {
		m, found := now.find(old.field, i)
		same := found && (bytes.Equal(m.value, old.value) || m.digest() == old.digest())
		if old.field.compared && !same {
			was = append(was, old)
		}
	}
	for i, m := range now {
		if _, found := before.find(m.field, i); m.field.compared && !found {
			was = append(was, member{m.field, []byte("null")})
		}
	}
	return was
}

// A jsonWriter puts a change together from the text of its members, without making values of them.
type jsonWriter struct {
	out  Output
	text []byte
}

func (w *jsonWriter) write(kind string, now, was record) error {
	text := append(append(w.text[:0], `{"`+changeField+`":"`...), kind...)
	text = appendMembers(append(text, '"'), ',', now)
	text = append(text, `,"`+wasField+`":`...)
	if len(was) == 0 {
		text = append(text, "null"...)
	} else {
		text = append(appendMembers(text, '{', was), '}')
	}
	w.text = append(text, '}')
	return w.out.EmitJSON(w.text)
}

// appendMembers puts lead before the first member, and a comma before each other.
func appendMembers(text []byte, lead byte, r record) []byte {
	for _, m := range r {
		text = append(append(append(text, lead), m.field.quoted...), ':')
		text = append(text, bytes.TrimSuffix(m.value, []byte(".0"))...)
		lead = ','
	}
	return text
}

// A tableWriter writes each change as a table. That has every column, since a later change may have more fields than
// the first.
type tableWriter struct {
	out     Output
	columns []*field
	table   *value.Table
	stale   []*field // those that may have a value from the last change
}

func (w *tableWriter) write(kind string, now, was record) error {
	if w.table == nil {
		w.table = value.NewRecord()
		w.stale = slices.Clone(w.columns)
	}
	w.table.Set(value.StringKey(changeField), value.String(kind))
	for _, f := range w.stale {
		w.table.Set(f.name, value.Null())
	}
	w.stale = w.stale[:0]
	for _, m := range now {
		w.stale = append(w.stale, m.field)
	}
	err := fill(w.table, now)
	old := value.Null()
	if len(was) > 0 {
		old = value.NewObject(value.KindAny.Type(), len(was)).Value()
		err = cmp.Or(err, fill(old.Table(), was))
	}
	if err != nil {
		return err
	}
	w.table.Set(value.StringKey(wasField), old)
	return w.out.Emit(w.table)
}

func fill(t *value.Table, r record) error {
	for _, m := range r {
		v, err := decode(m.value)
		if err != nil {
			return err
		}
		t.Set(m.field.name, v)
	}
	return nil
}
