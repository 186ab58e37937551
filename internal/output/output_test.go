package output_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/data/json"
	"hawk/internal/output"
	"hawk/internal/value"
)

func open(t *testing.T, to io.Writer, o output.Options) *output.Writer {
	t.Helper()
	w, err := output.New(to, o)
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func record(t *testing.T, text string) *value.Table {
	t.Helper()
	v, err := json.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return v.Table()
}

func TestFormats(t *testing.T) {
	type options = output.Options
	type steps = []string // JSON is emitted, and anything else is printed
	fish := steps{`{name: "鱈", kg: 4.0, tags: ["a"]}`, `{kg: 0.5, name: "e\u0301el", tags: null}`}
	for _, c := range []struct {
		name    string
		options options
		steps   steps
		want    string
		refusal string
	}{
		{"jsonl", options{}, steps{`{a: 1.0}`, "hi\n", `[1]`}, "{\"a\":1}\nhi\n[1]\n", ""},
		{"json", options{Format: "json"}, steps{`{a: 1}`, `[2]`}, "[\n{\"a\":1},\n[2]\n]\n", ""},
		{"json of nothing", options{Format: "json"}, nil, "[]\n", ""},
		{
			"json among text", options{Format: "json"}, steps{"a\n", `[1]`, "b\n", `[2]`},
			"a\n[\n[1]\nb\n,\n[2]\n]\n", "",
		},

		{"csv", options{Format: "csv"}, fish, "name,kg,tags\n鱈,4,\"[\"\"a\"\"]\"\ne\u0301el,0.5,\n", ""},
		{"csv of nothing", options{Format: "csv"}, nil, "", ""},
		{"ragged lists", options{Format: "csv"}, steps{`[1, 2]`, `[3]`, `[]`, `[4, 5, 6]`}, "1,2\n3\n\n4,5,6\n", ""},
		{"a lone empty cell", options{Format: "csv"}, steps{`{"": ""}`, `{}`}, "\"\"\n\"\"\n\"\"\n", ""},
		{"an empty first record", options{Format: "csv"}, steps{`{}`, `[]`, `{a: 1}`}, "a\n1\n", ""},
		{"numbered keys", options{Format: "csv"}, steps{`{"0": "a"}`, `["b"]`}, "0\na\nb\n", ""},
		{
			"a new key", options{Format: "csv"}, steps{`{a: 1}`, `{a: 2, b: 3}`, `{a: 4}`},
			"a\n1\n4\n", `the key "b" is not in the header`,
		},
		{
			"a list after a record", options{Format: "table"}, steps{`{a: 1}`, `[2]`},
			"a\n-\n1\n", "this record is a list",
		},
		{"a record after a list", options{Format: "tsv"}, steps{`[1]`, `{a: 2}`}, "1\n", `the key "a" has no column`},
		{"tsv", options{Format: "tsv"}, steps{`["a\tb", "c\r\n\\", "\"d\""]`}, "a\\tb\tc\\r\\n\\\\\t\"d\"\n", ""},

		{
			"formulas", options{Format: "tsv"},
			steps{`["=1", "+a", "-1+2", "@a", "\ta", "\ra", "+", "--", "-.", "-1e", "-1e1+1"]`},
			"'=1\t'+a\t'-1+2\t'@a\t'\\ta\t'\\ra\t'+\t'--\t'-.\t'-1e\t'-1e1+1\n", "",
		},
		{
			"no formulas", options{Format: "tsv"}, steps{`["-", -5, "+1.5", "-1,200", "-2e-3", "-4%", "a=1"]`},
			"-\t-5\t+1.5\t-1,200\t-2e-3\t-4%\ta=1\n", "",
		},
		{"a formula as a key", options{Format: "csv"}, steps{`{"=a": 1}`, `{"=a": 2}`}, "'=a\n1\n2\n", ""},
		{"raw cells", options{Format: "csv", RawCells: true}, steps{`{"=a": "@b"}`}, "=a\n@b\n", ""},

		{
			"table", options{Format: "table"}, fish,
			"name  kg   tags\n----  ---  -----\n鱈    4    [\"a\"]\ne\u0301el   0.5\n", "",
		},
		{"table of lists", options{Format: "table"}, steps{`["👩‍🔬", 1]`, `["abc", 2, 3]`}, "👩‍🔬   1\nabc  2  3\n", ""},
		{"table with a new key", options{Format: "table"}, steps{`{a: 1}`, `{b: 2}`}, "a  b\n-  -\n1\n   2\n", ""},
		{
			"table among text", options{Format: "table"}, steps{"top\n", `[1]`, "mid", `[2]`, "end\n"},
			"top\n1\nmid\n2\nend\n", "",
		},
		{"table of controls", options{Format: "table"}, steps{`["\n\t\u001b\u202e"]`}, `\n\t\u001b\u202e` + "\n", ""},
		{
			"table with a huge cell", options{Format: "table"},
			steps{`["` + strings.Repeat("x", 501) + `", 1]`, `["y", 2]`},
			strings.Repeat("x", 501) + "  1\ny  2\n", "",
		},
		{
			"markdown", options{Format: "markdown"}, steps{`{a: "鱈鱈", b: 1}`},
			"| a    | b   |\n| ---- | --- |\n| 鱈鱈 | 1   |\n", "",
		},
		{"markdown of lists", options{Format: "markdown"}, steps{`[1]`}, "|     |\n| --- |\n| 1   |\n", ""},

		{
			"a terminal", options{Terminal: true}, steps{"\x1b[2J\r\u009b\u202e\x9b\té\n", `["\u2066"]`},
			`\u001b[2J\u000d\u009b\u202e` + "�\té\n" + `["\u2066"]` + "\n", "",
		},
		{"csv on a terminal", options{Format: "csv", Terminal: true}, steps{`["a\u0007"]`}, `a\u0007` + "\n", ""},
		{
			"sql of only text", options{Format: "sql"}, steps{"a\r", "b\n.c"},
			"-- a\\u000db\n-- .c\nBEGIN;\nCOMMIT;\n", "",
		},
		{"a pipe", options{}, steps{"\x1b\r\n"}, "\x1b\r\n", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			var got strings.Builder
			w := open(t, &got, c.options)
			var errs []error
			for _, step := range c.steps {
				if step[0] == '{' || step[0] == '[' {
					errs = append(errs, w.Emit(record(t, step)))
				} else {
					errs = append(errs, w.Print([]byte(step)))
				}
			}
			err := errors.Join(append(errs, w.Close(), w.Close())...)
			if (err != nil) != (c.refusal != "") || err != nil && !strings.Contains(err.Error(), c.refusal) {
				t.Errorf("got the error %v, want %q", err, c.refusal)
			}
			if diff := cmp.Diff(c.want, got.String()); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}

func TestMarkdownEscapes(t *testing.T) {
	for text, want := range map[string]string{
		`a|b\`: `a\|b\\`, "*a* `b` ~c~": "\\*a\\* \\`b\\` \\~c\\~", "![a](b)": `!\[a\](b)`, "<img>": `\<img\>`,
		"_a_ b_2": `\_a\_ b_2`, "R&D &amp; &#38;": `R&D \&amp; \&#38;`, "a\nb\x1b": `a<br>b\u001b`,

		"https://w.example/a_b?c=1&d=2":  "https://w.example/a_b?c=1&d=2",
		"https://w.example/Kite_(bird)":  "<https://w.example/Kite_(bird)>",
		"https://w.example/Inc.":         "<https://w.example/Inc.>",
		"(at http://w.example/~a|b), _c": `(at <http://w.example/~a\|b>), \_c`,
		"see http://w.example/a. Or not": "see http://w.example/a. Or not",
		"http://w.example/<img>":         `<http://w.example/>\<img\>`,
		"www.w.example/~a":               `[www.w.example/\~a](<http://www.w.example/\~a>)`,
		"!http://w.example/&lt;a":        `!<!-- -->[http://w.example/\&lt;a](<http://w.example/\&lt;a>)`,
	} {
		var got strings.Builder
		w := open(t, &got, output.Options{Format: "markdown"})
		if err := errors.Join(w.Emit(value.StringList([]string{text})), w.Close()); err != nil {
			t.Fatal(err)
		}
		if !strings.HasSuffix(got.String(), "\n| "+want+" |\n") {
			t.Errorf("%q is written as\n%swant the cell %s", text, &got, want)
		}
	}
}

func TestARefusedRecordLeavesNoTrace(t *testing.T) {
	cycle := record(t, `{b: 1}`)
	cycle.Set(value.StringKey("self"), cycle.Value())
	for _, format := range output.Formats() {
		var want, got strings.Builder
		clean := open(t, &want, output.Options{Format: format})
		w := open(t, &got, output.Options{Format: format})
		if w.Emit(cycle) == nil {
			t.Errorf("%s takes a table that holds itself", format)
		}
		good := record(t, `{a: 1}`)
		if err := errors.Join(clean.Emit(good), clean.Close(), w.Emit(good), w.Close()); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want.String(), got.String()); diff != "" {
			t.Errorf("%s (-want +got):\n%s", format, diff)
		}
	}
}

func TestUnknownFormat(t *testing.T) {
	_, err := output.New(io.Discard, output.Options{Format: "xls"})
	want := `unknown format "xls": the formats are jsonl, json, csv, tsv, table, markdown, sql, xlsx;`
	if err == nil || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got the error %v, want %s", err, want)
	}
}

func TestBuffering(t *testing.T) {
	for _, c := range []struct {
		terminal bool
		text     string
		written  bool
	}{{false, "a\n", false}, {false, strings.Repeat("a", 64<<10), true}, {true, "a", false}, {true, "a\n", true}} {
		var got strings.Builder
		w := open(t, &got, output.Options{Terminal: c.terminal})
		if err := w.Print([]byte(c.text)); err != nil || (got.Len() > 0) != c.written {
			t.Errorf("terminal %v, %.5q: wrote %d bytes at once, %v", c.terminal, c.text, got.Len(), err)
		}
		if err := w.Flush(); err != nil || got.String() != c.text {
			t.Errorf("terminal %v, %.5q: flushed %d bytes, %v", c.terminal, c.text, got.Len(), err)
		}
	}
}

func TestWriteErrorsStick(t *testing.T) {
	for _, format := range output.Formats() {
		reader, pipe := io.Pipe()
		reader.Close()
		if format == "xlsx" {
			continue // It writes nothing until it is closed.
		}
		w := open(t, pipe, output.Options{Format: format})
		if err := w.Print([]byte("a\n")); err != nil {
			t.Fatal(err)
		}
		errs := []error{w.Flush(), w.Print(nil), w.Emit(record(t, `[1]`)), w.Emit(record(t, `{a: 1}`)), w.Close()}
		for i, err := range errs {
			if _, ok := errors.AsType[*output.WriteError](err); !ok || !errors.Is(err, io.ErrClosedPipe) {
				t.Errorf("%s, call %d: got the error %v", format, i, err)
			}
		}
	}
}
