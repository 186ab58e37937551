package watch

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"hawk/internal/data/json"
	"hawk/internal/output"
	"hawk/internal/value"
)

// keptState was made by release 1.2.0, and holds later releases to its format. Never make it again.
const keptState = "testdata/version-1.state"

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func readKept(t *testing.T) []byte {
	content, err := os.ReadFile(keptState)
	must(t, err)
	return content
}

// options returns those of a run on a state file with some content.
func options(t *testing.T, content []byte) Options {
	path := filepath.Join(t.TempDir(), "state")
	must(t, os.WriteFile(path, content, 0o666))
	return Options{Path: path, Key: []string{"link"}, Changes: Kinds(), Warn: func(string) {}}
}

// run returns the changes that some records make.
func run(t *testing.T, o Options, outcome Outcome, records ...*value.Table) (string, error) {
	w, err := Open(o)
	must(t, err)
	defer w.Close()
	for _, r := range records {
		must(t, w.Add(r))
	}
	var text strings.Builder
	out, err := output.New(&text, output.Options{})
	must(t, err)
	err = w.Finish(out, outcome)
	return text.String(), err
}

func TestKeptStateOpens(t *testing.T) {
	records, err := Records(keptState, 100)
	must(t, err)
	first, _ := json.Append(nil, records[0].Value())
	const want = `{"link":"/f/1","name":"Quay \"1\", café","rent":901,"rooms":1,"id":1234567890123456781,` +
		`"more":{"tags":[true,null],"floor":0.5},"seen":"2026-12-21"}`
	if len(records) != 5 || string(first) != want || records[0].Values()[2].Kind() != value.KindDouble {
		t.Errorf("got %d records, the first %s", len(records), first)
	}
	got, err := run(t, options(t, readKept(t)), Outcome{}, records[1:]...)
	if err != nil || got != `{"_change":"removed",`+want[1:len(want)-1]+`,"_was":null}`+"\n" {
		t.Errorf("got %s, %v", got, err)
	}
	for _, r := range records {
		r.Delete(value.StringKey("rent"))
	}
	_, err = run(t, options(t, readKept(t)), Outcome{}, records...)
	if !strings.Contains(fmt.Sprint(err), `"rent" has a value in 0 of 5 records, and had one in 5 of 5`) {
		t.Errorf("got %v", err)
	}
}

func TestAnyDamageIsAnError(t *testing.T) {
	kept := readKept(t)
	damaged := [][]byte{append(bytes.Clone(kept), '\n'), bytes.Repeat(kept, 2)}
	for i := range kept {
		flipped := bytes.Clone(kept)
		flipped[i] ^= 1
		damaged = append(damaged, kept[:i], flipped)
	}
	o := options(t, nil)
	for _, content := range damaged {
		must(t, os.WriteFile(o.Path, content, 0o666))
		if _, err := Records(o.Path, 1); err == nil {
			t.Fatalf("this opens:\n%s", content)
		}
	}
}

func TestStatesThatAreRefused(t *testing.T) {
	inUse := options(t, readKept(t))
	w, err := Open(inUse)
	must(t, err)
	defer w.Close()
	otherKey := options(t, readKept(t))
	otherKey.Key = nil
	for want, o := range map[string]Options{
		"another hawk":                       inUse,
		"--key link, and this run has no":    otherKey,
		"it is of version 2":                 options(t, []byte(`{"format":"hawk state","version":2,"key":7}`+"\n")),
		"it is damaged, or is no state file": options(t, []byte(`{"link":"/f/1"}`+"\n")),
	} {
		if _, err := Open(o); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestOnlyNewlyForbiddenLinksHoldBackRemovals(t *testing.T) {
	records, err := Records(keptState, 100)
	must(t, err)
	o := options(t, readKept(t))
	for _, c := range []struct {
		forbidden, records int
		accept             bool
		removals           int
	}{{1, 4, false, 0}, {1, 4, false, 0}, {1, 4, true, 1}, {1, 3, false, 1}, {2, 2, false, 0}} {
		o.Accept = c.accept
		got, err := run(t, o, Outcome{Forbidden: c.forbidden}, records[:c.records]...)
		if err != nil || strings.Count(got, "removed") != c.removals {
			t.Errorf("%+v: got %s, %v", c, got, err)
		}
	}
}

func TestLongRecordsInAnotherOrder(t *testing.T) {
	flats := func(text string, order ...int32) (records []*value.Table) {
		for _, link := range order {
			r := value.NewRecord()
			r.Set(value.StringKey("link"), value.Int(link))
			r.Set(value.StringKey("text"), value.String(strings.Repeat(text, int(link)*5000)))
			records = append(records, r)
		}
		return records
	}
	o := options(t, nil)
	must(t, os.Remove(o.Path))
	_, err := run(t, o, Outcome{}, flats("o", 1, 2, 3, 4)...)
	must(t, err)
	got, err := run(t, o, Outcome{}, flats("n", 4, 1, 3, 2)...)
	want := ""
	for _, link := range []int{4, 1, 3, 2} {
		want += fmt.Sprintf(`{"_change":"changed","link":%d,"text":"%s","_was":{"text":"%s"}}`+"\n",
			link, strings.Repeat("n", link*5000), strings.Repeat("o", link*5000))
	}
	if err != nil || got != want {
		t.Errorf("got %d bytes that are not the %d wanted, and %v", len(got), len(want), err)
	}
}

// A line may be anything if its checksum has been forged.
func FuzzReadLine(f *testing.F) {
	for _, line := range []string{`{"a":[1,{"b":"\"}"}],"c":2.0}`, `{:,}`, `{"a":"\`, `[",`, `{"a":[}`, `{a:"}`} {
		f.Add([]byte(line))
	}
	f.Fuzz(func(t *testing.T, line []byte) {
		c := codec{fields: map[value.Key]*field{}}
		r := c.read(line)
		r.digests()
		for _, m := range r {
			m.field.tally.add(m.value)
		}
		out, _ := output.New(io.Discard, output.Options{Format: "csv"})
		_ = (&tableWriter{out: out}).write(kindChanged, r, r) // It may fail, but must not panic.
	})
}
