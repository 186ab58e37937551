package output_test

import (
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/output"
)

// written returns the output for some records, which are in JSON.
func written(t *testing.T, o output.Options, records ...string) string {
	t.Helper()
	var text strings.Builder
	w := open(t, &text, o)
	for _, r := range records {
		if err := w.Emit(record(t, r)); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestSQLScript(t *testing.T) {
	var warnings []string
	o := output.Options{Format: "sql", Table: `a"b`, Warn: func(msg string) { warnings = append(warnings, msg) }}
	got := written(t, o, `{n: 1, s: "it's\\"}`, `{s: "a\r\n\0", N: [1], xmin: null}`)
	got = regexp.MustCompile(`.* DO .*\n`).ReplaceAllString(got, "") // TestSQLNamesNarrowTypes has these lines.
	want := `BEGIN;
/* for PostgreSQL /* */ -- */ SET LOCAL standard_conforming_strings = on;
/* for PostgreSQL /* */ -- */ SET LOCAL client_encoding = 'UTF8';
CREATE TABLE IF NOT EXISTS "a""b" (
  "n" BIGINT,
  "s" TEXT,
  "N_2" TEXT,
  "xmin_2" /* for PostgreSQL /* */ -- */ TEXT

);
INSERT INTO "a""b" ("n", "s") VALUES (1, 'it''s\');
INSERT INTO "a""b" ("n", "s", "N_2", "xmin_2") VALUES (NULL, replace('a␍.
�', '␍.', '␍'), '[1]', NULL);
COMMIT;
`
	if diff := cmp.Diff(want, strings.ReplaceAll(got, "\r", "␍")); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	if len(warnings) != 3 {
		t.Errorf("got the warnings %q, want one for the NUL and one for each new name", warnings)
	}
}

func TestSQLColumnTypes(t *testing.T) {
	const mixed = "/* for PostgreSQL /* */ -- */ TEXT"
	for values, want := range map[string]string{
		`null 1 NaN`:              "BIGINT",
		`1 9223372036854775807`:   "BIGINT",
		`1 0.5`:                   "DOUBLE PRECISION",
		`0.5 9223372036854775807`: "NUMERIC",
		`9223372036854775808`:     "TEXT",
		`null "007"`:              "TEXT",
		`true false`:              "BOOLEAN",
		`1 "007"`:                 mixed,
		`null`:                    mixed,
		`1 true`:                  mixed,
	} {
		var records []string
		for v := range strings.FieldsSeq(values) {
			records = append(records, "["+v+"]")
		}
		got := written(t, output.Options{Format: "sql"}, records...)
		if !strings.Contains(got, `"column_1" `+want+"\n") {
			t.Errorf("%s: want the type %s in\n%s", values, want, got)
		}
	}
}

// conformance/output/check.py runs such scripts on both databases.
func TestSQLNamesNarrowTypes(t *testing.T) {
	for _, c := range []struct{ value, postgresWidensTo, sqliteRefuses string }{
		{`20`, "", ""},
		{`"20"`, "", ""},
		{`123456789012`, "", ""},
		{`14.95`, "NUMERIC", ""},
		{`"14.50"`, "NUMERIC", ""},
		{`0.30000000000000004`, "NUMERIC", "'TEXT'"},
		{`9007199254740993`, "NUMERIC", "'DOUBLE PRECISION', 'REAL'"},
		{`"n/a"`, "TEXT", ""},
		{`"2026-03-01"`, "TEXT", ""},
		{`"007"`, "TEXT", "'DOUBLE PRECISION', 'REAL', 'BIGINT', 'NUMERIC', 'BOOLEAN'"},
		{`9223372036854775809`, "TEXT", "'DOUBLE PRECISION', 'REAL', 'BIGINT', 'NUMERIC', 'BOOLEAN'"},
	} {
		script := written(t, output.Options{Format: "sql"}, "["+c.value+"]")
		between := func(start, end string) string {
			_, rest, _ := strings.Cut(script, start)
			text, _, _ := strings.Cut(rest, end)
			return text
		}
		if between(" TYPE ", " USING") != c.postgresWidensTo || between("upper(type) IN (", ")") != c.sqliteRefuses {
			t.Errorf("%+v: got\n%s", c, script)
		}
	}
}

func TestSQLKeepsRowsBeyondItsMemory(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	var records []string
	var want strings.Builder
	for i := range 10 {
		text := strings.Repeat(fmt.Sprint(i, "x"), 1<<19)
		records = append(records, `{a: "`+text+`"}`)
		fmt.Fprintf(&want, `INSERT INTO "records" ("a") VALUES ('%s');`+"\n", text)
	}
	got := written(t, output.Options{Format: "sql"}, records...)
	if !strings.HasSuffix(got, want.String()+"COMMIT;\n") {
		t.Error("the rows did not come back whole and in order")
	}
}

func TestOptionsThatAreRefused(t *testing.T) {
	for _, o := range []output.Options{
		{Table: "SQLite_a"}, {Table: "a\nb"}, {Table: strings.Repeat("a", 64)}, {Format: "xlsx", Terminal: true},
	} {
		if _, err := output.New(io.Discard, o); err == nil {
			t.Errorf("%+v is accepted", o)
		}
	}
}
