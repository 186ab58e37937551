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
	"hash/maphash"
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
	old   stateFile
	draft *draft
	seed  maphash.Seed

	entries []entry // the old records in the file's order, and then the new ones
	byKey   map[digest]int32
	fields  map[string]*field // by the name in JSON
	order   []*field          // in which they were first met in a record

	changes    []change
	written    int // records in the draft
	sample     int // records whose fields have been counted
	duplicates int // records that were dropped, and differ from the one that counts
	duplicate  string
	line       []byte
}

// An entry is what is kept of the record with one key.
type entry struct {
	content digest // of the compared fields, as they were emitted, or else as they were stored
	offset  int64  // in the old file; 0 for a new record
	status  status
}

type status uint8

const (
	unseen status = iota
	known         // The program has asked for it.
	emitted
	shadowed // An earlier stored record has its key, now that other fields are ignored.
)

// A change is a record in the draft that is to be written out.
type change struct {
	line  int32 // how many records come before it
	entry int32
}

// A field is a name that records have.
type field struct {
	name     value.Key
	digest   digest
	isKey    bool
	compared bool
	listed   bool // It is in Watch.order.
	tally    tally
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
	w := &Watch{Options: o, seed: maphash.MakeSeed(), fields: map[string]*field{}}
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
		return failed("read", w.Path, err).Hintf("restore it, or remove it to start again with every record new")
	case !slices.Equal(slices.Sorted(slices.Values(w.old.Key)), slices.Sorted(slices.Values(w.Key))):
		return failed("use", w.Path, fmt.Errorf("it was made with %s, and this run has %s",
			keyFlag(w.old.Key), keyFlag(w.Key))).Hintf("give the same --key, or another file")
	}
	w.entries = make([]entry, w.old.records)
	w.byKey = make(map[digest]int32, w.old.records)
	for i := range w.entries {
		offset := w.old.lines.offset
		key, content, _ := w.digests(w.old.lines.next())
		w.entries[i] = entry{content: content, offset: offset}
		if _, taken := w.byKey[key]; taken {
			w.entries[i].status = shadowed
		} else {
			w.byKey[key] = int32(i)
		}
	}
	if err := w.old.err(); err != nil {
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
	w.old.close()
	if w.draft != nil {
		w.draft.Discard()
	}
}

// field returns the field with a name, which is in JSON.
func (w *Watch) field(quoted []byte) *field {
	f := w.fields[string(quoted)]
	if f == nil {
		decoded, _ := decode(quoted)
		name, _ := decoded.AsString()
		f = &field{name: value.StringKey(name), digest: digest(maphash.Bytes(w.seed, quoted))}
		f.compared = !slices.Contains(w.Ignore, name)
		f.isKey = slices.Contains(w.Key, name) || len(w.Key) == 0 && f.compared
		w.fields[string(quoted)] = f
	}
	return f
}

// digests returns those of a record's key and of its compared fields, and how many fields of the key it has.
func (w *Watch) digests(line []byte) (key, content digest, keyFields int) {
	for m := range members(line) {
		f := w.field(m.name)
		d := pair(w.seed, f.digest, digestOf(w.seed, m.value))
		if f.isKey {
			key += d
			keyFields++
		}
		if f.compared {
			content += d
		}
	}
	return key, content, keyFields
}

// Add takes a record of the run.
func (w *Watch) Add(t *value.Table) error {
	for _, own := range [...]string{changeField, wasField} {
		if t.Find(value.StringKey(own)) != nil {
			return diag.Errorf("this record has the field %q, which --state adds itself", own)
		}
	}
	line, err := appendRecord(w.line[:0], t)
	if err != nil {
		return err
	}
	w.line = append(line, '\n')
	key, content, keyFields := w.digests(w.line)
	if keyFields < len(w.Key) {
		return w.lacksKey(t)
	}
	i, found := w.byKey[key]
	if !found {
		i = int32(len(w.entries))
		w.byKey[key] = i
		w.entries = append(w.entries, entry{})
	}
	e := &w.entries[i]
	if e.status == emitted {
		if e.content != content {
			w.noteDuplicate()
		}
		return nil
	}
	if !found && w.wants(kindNew) || found && e.content != content && w.wants(kindChanged) {
		w.changes = append(w.changes, change{int32(w.written), i})
	}
	e.content = content
	e.status = emitted
	w.count(w.line)
	w.written++
	if err := w.draft.add(w.line); err != nil {
		return failed("write", w.Path, err)
	}
	return nil
}

func (w *Watch) wants(kind string) bool { return slices.Contains(w.Changes, kind) }

func (w *Watch) lacksKey(t *value.Table) error {
	var names []string
	for k := range t.All() {
		names = append(names, k.String())
	}
	missing := w.Key[max(0, slices.IndexFunc(w.Key, func(name string) bool { return !slices.Contains(names, name) }))]
	err := diag.Errorf("this record has no field %s, which --key names", diag.Quote(missing))
	if near := spell.Nearest(missing, names); near != "" {
		err.Hintf("did you mean --key %s?", near)
	}
	return err
}

// noteDuplicate counts the record's fields too, since a key that has gone blank makes all records duplicates.
func (w *Watch) noteDuplicate() {
	w.count(w.line)
	w.duplicates++
	if w.duplicates == 1 {
		var key []string
		for m := range members(w.line) {
			if w.field(m.name).isKey {
				key = append(key, string(m.value))
			}
		}
		w.duplicate = strings.Join(key, ", ")
	}
}

// count adds a record to the tallies of its fields.
func (w *Watch) count(line []byte) {
	w.sample++
	for m := range members(line) {
		f := w.field(m.name)
		w.list(f)
		f.tally.add(m.value)
	}
}

// list gives a field a column in the output.
func (w *Watch) list(f *field) {
	if !f.listed {
		f.listed = true
		w.order = append(w.order, f)
	}
}

// Known reports whether an earlier run stored a record whose key has these values. That record then counts as seen.
func (w *Watch) Known(values []value.Value) (bool, error) {
	names := w.Key
	if len(names) == 0 {
		if w.old.records == 0 {
			return false, nil
		}
		for m := range members(w.old.lines.at(w.old.start)) {
			if f := w.field(m.name); f.isKey {
				names = append(names, f.name.String())
			}
		}
	}
	if len(values) != len(names) {
		return false, diag.Errorf("known was given %s, and the key has %s: %.200s",
			diag.Count(len(values), "value"), diag.Count(len(names), "field"), strings.Join(names, ", ")).
			Hintf("--key names the fields that identify a record")
	}
	record := value.NewRecord()
	for i, name := range names {
		record.Set(value.StringKey(name), values[i])
	}
	line, err := appendRecord(w.line[:0], record)
	if err != nil {
		return false, err
	}
	key, _, _ := w.digests(line)
	i, found := w.byKey[key]
	if !found || int(i) >= w.old.records {
		return false, nil
	}
	w.entries[i].status = max(w.entries[i].status, known)
	return true, nil
}
