package outline_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"hawk/interp"
)

// remember returns the path of a state file that holds the records which some HAWK code gives for N from 1 to 4.
func remember(t *testing.T, record string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "state")
	program, err := interp.Compile("old", "BEGIN {"+repeat(4, "emit({"+record+"})\n")+"}")
	if err == nil {
		err = program.Run(t.Context(), interp.Config{State: path})
	}
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func TestFromState(t *testing.T) {
	tests := []struct {
		name, record, page string
		want               string // the last record
		warning            string
	}{
		{"the same types", `"name": "Quay N", "rent": 9N0, "code": "N7", "since": "2026-05-0N", "views": N100`,
			repeat(5, `<li><b>Quay N</b><i>£9N0</i><u>N7</u><p>N May 2026</p><s>N.1k views</s>`),
			`{"name":"Quay 5","rent":950,"code":"57","since":"2026-05-05","views":5100}`, ""},
		{"links and lists", `"link": "https://example.com/N", "tags": {"ash N", "elm"}`,
			repeat(5, `<li><a href=/N>Quay N</a><p><i>ash N</i> <i>elm</i></p>`),
			`{"link":"https://example.com/5","tags":["ash 5","elm"]}`, ""},
		{"parts of one text", `"name": "Quay N", "beds": N, "size": N5`,
			repeat(5, `<li><h3>Quay N</h3><p>N beds and N5 m</p>`), `{"name":"Quay 5","beds":5,"size":55}`, ""},
		{"values that other records had", `"name": "Quay N", "rank": N, "floor": 5 - N`,
			repeat(5, `<li><h3>Quay N</h3><i class=a>N</i><i class=b>0</i>`),
			`{"name":"Quay 5","rank":5,"floor":null}`, "not found, and are null: floor"},
		{"prices that have changed", `"name": "Quay N", "rent": 9N0`,
			repeat(2, `<li><h3>Quay N</h3><i>N00 m</i><b>£9N0</b>`) +
				`<li><h3>Quay 3</h3><i>930 m</i><b>£800</b><li><h3>Quay 4</h3><i>7 m</i><b>£700</b>`,
			`{"name":"Quay 4","rent":700}`, ""},
		{"prices that are now struck out", `"name": "Quay N", "rent": 9N0`,
			repeat(5, `<li><h3>Quay N</h3><del>£9N0</del> <b>£8N0</b>`), `{"name":"Quay 5","rent":850}`, ""},
		{"a field that never had a value", `"name": "Quay N", "note": null`, repeat(5, `<li>Quay N`),
			`{"name":"Quay 5","note":null}`, "note"},
		{"records that have moved into a script", `"name": "Quay N", "rent": 9N0`,
			`<script>flats = [` + repeat(5, `{"title": "Quay N", "cost": {"month": "9N0"}},`) + `]</script>`,
			`{"name":"Quay 5","rent":950}`, ""},
		{"dates in another order", `"name": "Quay N", "since": "2026-0N-11"`,
			repeat(5, `<li><b>Quay N</b><i>N/11/2026</i>`),
			`{"name":"Quay 5","since":"2026-05-11"}`, ""},
		{"the name of the page", `"name": "Quay N", "page": "-"`, repeat(5, `<li>Quay N`),
			`{"name":"Quay 5","page":"-"}`, ""},
		{"one record for each page", `"name": "Quay N", "rent": 9N0`,
			`<h1>Quay 2</h1><dl><dt>Deposit<dd>£910<dt>Rent<dd>£920</dl>`, `{"name":"Quay 2","rent":920}`, ""},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			var program, warnings strings.Builder
			err := interp.Outline(t.Context(), interp.Config{
				Stdin:    strings.NewReader(test.page),
				Stdout:   &program,
				Stderr:   &warnings,
				Encoding: "utf-8",
				State:    remember(t, test.record),
			})
			if err != nil {
				t.Fatal(err)
			}
			records := strings.Split(strings.TrimSpace(run(t, program.String(), test.page, "jsonl")), "\n")
			if diff := cmp.Diff(test.want, records[len(records)-1]); diff != "" {
				t.Errorf("last record (-want +got):\n%s\n%s", diff, &program)
			}
			if got := warnings.String(); !strings.Contains(got, test.warning) || (got == "") != (test.warning == "") {
				t.Errorf("got the warnings %q, want %q", got, test.warning)
			}
		})
	}
}

func TestStateOfAnotherPage(t *testing.T) {
	err := interp.Outline(t.Context(), interp.Config{
		Stdin: strings.NewReader(repeat(5, "<li><b>Oar N</b><i>N</i>")),
		State: remember(t, `"name": "Quay N", "floor": N`),
	})
	if !strings.Contains(fmt.Sprint(err), "none of the remembered records is on the page") {
		t.Errorf("got %v", err)
	}
}
