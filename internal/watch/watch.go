// Package watch compares the records of a run with those of earlier runs, for --state.
//
// [Open] claims the state file and indexes its records by key. [Watch.Add] takes each record of the run, writes it to
// a draft of the next state, and notes whether it is a change. [Watch.Finish] adds the old records that are still to be
// remembered, writes the changes out, and only then puts the draft in the file's place. So a run that stops anywhere
// before that has changed nothing, and the next one finds the same changes.
//
// Records stay in the two files. Memory holds a few words for each.
package watch

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"hawk/internal/lang/diag"
	"hawk/internal/text/spell"
	"hawk/internal/value"
)

// Options have the meanings of the flags.
type Options struct {
	Path    string
	Key     []string
	Ignore  []string
	Changes []string // of [Kinds]
	Accept  bool
	Warn    func(msg string)
}

// The kinds of change, and the fields that describe one.
const (
	kindNew     = "new"
	kindChanged = "changed"
	kindRemoved = "removed"

	changeField = "_change"
	wasField    = "_was"
)

// Kinds returns the kinds of change.
func Kinds() []string { return []string{kindNew, kindChanged, kindRemoved} }

// A Watch is one run's use of a state file. Call [Watch.Close] however the run ends.
type Watch struct {
	Options
	codec   codec
	old     stateFile
	draft   *draft
	index   *index  // of the old records, in the file's order, and then of the new ones
	offsets []int64 // of the old records

	keyNames []string // for Known; by default, those of the first old record
	columns  []*field
	changes  []change
	written  int // records in the draft
	sample   int // records whose fields have been counted

	duplicates     int // records that were left out, and differ from the one that counts
	firstDuplicate string
}

// A change is a record in the draft that is to be written out.
type change struct {
	line   int32 // how many records come before it
	number int32 // in the index
}

// Open claims the state file, and reads it if it exists.
func Open(o Options) (*Watch, error) {
	for _, kind := range o.Changes {
		if !slices.Contains(Kinds(), kind) {
			return nil, fmt.Errorf("--changes takes new, changed and removed, not %s", diag.Quote(kind))
		}
	}
	if len(o.Changes) == 0 {
		o.Changes = []string{kindNew, kindChanged}
	}
	if len(slices.Compact(slices.Sorted(slices.Values(o.Key)))) < len(o.Key) {
		return nil, errors.New("--key names a field twice")
	}
	w := &Watch{Options: o, keyNames: o.Key}
	w.codec = codec{key: o.Key, ignore: o.Ignore, fields: map[value.Key]*field{}}
	if err := w.load(); err != nil {
		w.Close()
		return nil, err
	}
	return w, nil
}

func (w *Watch) load() (err error) {
	_ = os.MkdirAll(filepath.Dir(w.Path), 0o777) // Whatever is wrong shows when the draft is made.
	w.draft, err = newDraft(w.Path, w.Key)
	if err != nil {
		return failed("use", w.Path, err)
	}
	w.old, err = openState(w.Path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return failed("read", w.Path, err).
			Hintf("to start again, with every record new, name a file that does not exist")
	case !slices.Equal(slices.Sorted(slices.Values(w.old.Key)), slices.Sorted(slices.Values(w.Key))):
		return failed("use", w.Path, fmt.Errorf("it was made with %s, and this run has %s",
			keyFlag(w.old.Key), keyFlag(w.Key))).Hintf("give the same --key, or another file")
	}
	w.index = newIndex(w.old.records)
	w.offsets = make([]int64, 0, w.old.records)
	for i := range w.old.records {
		offset := w.old.lines.offset
		r := w.codec.read(w.old.lines.next())
		if i == 0 && len(w.Key) == 0 {
			for _, m := range r.key() {
				w.keyNames = append(w.keyNames, m.field.name.String())
			}
		}
		// With no --key, records become one when the field in which they differ is ignored.
		key, content := r.digests()
		if _, found := w.index.find(key); !found {
			w.index.add(key, content)
			w.offsets = append(w.offsets, offset)
		}
	}
	if err := w.old.lines.err; err != nil {
		return failed("read", w.Path, err)
	}
	return nil
}

func keyFlag(key []string) string {
	if len(key) == 0 {
		return "no --key"
	}
	return "--key " + strings.Join(key, ",")
}

// Close gives up the claim on the state file. Unless [Watch.Finish] has replaced the file, it is as it was.
func (w *Watch) Close() {
	w.old.file.Close() // It may be nil, or closed already.
	if w.draft != nil {
		w.draft.Discard()
	}
}

// Add takes a record of the run.
func (w *Watch) Add(t *value.Table) error {
	r, line, err := w.codec.encode(t)
	if err != nil {
		return err
	}
	if err := w.check(r); err != nil {
		return err
	}
	key, content := r.digests()
	i, found := w.index.find(key)
	if !found {
		i = w.index.add(key, content)
	}
	differs := w.index.content[i] != content
	if w.index.status[i] == emitted {
		if differs {
			w.noteDuplicate(r)
		}
		return nil
	}
	if !found && w.wants(kindNew) || differs && w.wants(kindChanged) {
		w.changes = append(w.changes, change{int32(w.written), int32(i)})
	}
	w.index.content[i] = content
	w.index.status[i] = emitted
	w.count(r)
	w.written++
	if err := w.draft.add(line); err != nil {
		return failed("write", w.Path, err)
	}
	return nil
}

func (w *Watch) wants(kind string) bool { return slices.Contains(w.Changes, kind) }

// check refuses a record that lacks a field of the key, or has one that a change would replace.
func (w *Watch) check(r record) error {
	keyFields := 0
	for _, m := range r {
		if name := m.field.name.String(); name == changeField || name == wasField {
			return diag.Errorf("this record has the field %q, which --state adds itself", name)
		}
		if m.field.isKey {
			keyFields++
		}
	}
	if keyFields >= len(w.Key) {
		return nil
	}
	var names []string
	for _, m := range r {
		names = append(names, m.field.name.String())
	}
	missing := w.Key[slices.IndexFunc(w.Key, func(name string) bool { return !slices.Contains(names, name) })]
	err := diag.Errorf("this record has no field %s, which --key names", diag.Quote(missing))
	if near := spell.Nearest(missing, names); near != "" {
		err.Hintf("did you mean --key %s?", near)
	}
	return err
}

// noteDuplicate counts the record's fields too, since a key that has gone blank makes all records duplicates.
func (w *Watch) noteDuplicate(r record) {
	w.count(r)
	w.duplicates++
	if w.duplicates == 1 {
		var key []string
		for _, m := range r.key() {
			key = append(key, string(m.value))
		}
		w.firstDuplicate = strings.Join(key, ", ")
	}
}

// count adds a record to the tallies of its fields.
func (w *Watch) count(r record) {
	w.sample++
	w.addColumns(r)
	for _, m := range r {
		m.field.tally.add(m.value)
	}
}

func (w *Watch) addColumns(r record) {
	for _, m := range r {
		if !m.field.listed {
			m.field.listed = true
			w.columns = append(w.columns, m.field)
		}
	}
}

// Known reports whether an earlier run stored a record whose key has these values. That record then counts as seen.
func (w *Watch) Known(values []value.Value) (bool, error) {
	if len(w.keyNames) == 0 {
		return false, nil
	}
	if len(values) != len(w.keyNames) {
		return false, diag.Errorf("known was given %s, and the key has %s: %.200s",
			diag.Count(len(values), "value"), diag.Count(len(w.keyNames), "field"), strings.Join(w.keyNames, ", ")).
			Hintf("--key names the fields that identify a record")
	}
	t := value.NewRecord()
	for i, name := range w.keyNames {
		t.Set(value.StringKey(name), values[i])
	}
	r, _, err := w.codec.encode(t)
	if err != nil {
		return false, err
	}
	key, _ := r.digests()
	i, found := w.index.find(key)
	if !found || i >= len(w.offsets) {
		return false, nil
	}
	w.index.status[i] = max(w.index.status[i], known)
	return true, nil
}
