package output_test

import (
	"fmt"
	"io"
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
	want := `BEGIN;
/* for PostgreSQL /* */ -- */ SET LOCAL standard_conforming_strings = on;
/* for PostgreSQL /* */ -- */ SET LOCAL client_encoding = 'UTF8';
CREATE TABLE IF NOT EXISTS "a""b" (
  "n" BIGINT,
  "s" TEXT,
  "N_2" TEXT,
  "xmin_2" TEXT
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

func TestSQLKeepsRowsBeyondItsMemory(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	var records []string
	var want strings.Builder
	for i := range 10 {
		text := strings.Repeat(fmt.Sprint(i), 1<<20)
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
