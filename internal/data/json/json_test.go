package json_test

import (
	strict "encoding/json"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/data/json"
	"hawk/internal/value"
)

func write(t *testing.T, v value.Value) string {
	t.Helper()
	text, err := json.Append(nil, v)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestParseAndWriteBack(t *testing.T) {
	for text, want := range map[string]string{
		` {"z": [true, false, null], "a": {}, "0": []} `: `{"z":[true,false,null],"a":{},"0":[]}`,
		`{"0": 1, "1": 2}`:                              `{"0":1,"1":2}`,
		`{"a": 1, "b": 2, "a": 3}`:                      `{"a":3,"b":2}`,
		`{a: 'it\'s "x"', $é_1: [1,], 7: 0,};`:          `{"a":"it's \"x\"","$é_1":[1],"7":0}`,
		"\ufeff/* a */ [1, // b\n 2]\u00a0// c":         `[1,2]`,
		"<!--\n<![CDATA[ [[1]] ]]> -->":                 `[[1]]`,
		"<!-- made by [a] plugin -->\n[1]<!-- end -->":  `[1]`,
		"<!-- hide this\n[1]\n//-->":                    `[1]`,
		"/*<![CDATA[*/ [1] /*]]>*/":                     `[1]`,
		`{&quot;a&#34;: &#x27;b&amp;c&copy=1&apos;}`:    `{"a":"b&c&copy=1"}`,
		`<!-- c -->[&quot;a&quot;]`:                     `["a"]`,
		`["&quot;"]`:                                    `["&quot;"]`,
		`{a: JSON.parse('[\"b\"]')}`:                    `{"a":["b"]}`,
		"{a: `b\n\\`\\${c} $5`, d: void 0, e: void(0)}": "{\"a\":\"b\\n`${c} $5\",\"d\":null,\"e\":null}",
		`[undefined, !0, !1, NaN, -Infinity]`:           `[null,true,false,null,null]`,

		`[1.50, 2.0, 1e3, 1E21, 1e-7, -0.0, 0e9]`:            `[1.5,2,1000,1e21,1e-7,-0,0]`,
		`[+1, .5, 5., -0x1F, 0xffffffffff]`:                  `[1,0.5,5,-31,1099511627775]`,
		`[12345678901234567890, 9007199254740993]`:           `[12345678901234567890,9007199254740993]`,
		`[0.12345678901234567890, 1e400, 1e-400]`:            `[0.12345678901234567890,1e400,1e-400]`,
		`[+.12345678901234567890, -12345678901234567890.e1]`: `[0.12345678901234567890,-12345678901234567890e1]`,

		`"\u00e9\ud83d\ude00\/\x41\u{1F600}\q"`: `"é😀/A😀q"`,
		`"\ud83d \ude00\ud83d\u0041"`:           `"� ��A"`,
		`"\b\f\n\r\t\v\0\u007f\u009b\u2028"`:    `"\u0008\u000c\n\r\t\u000b\u0000\u007f\u009b\u2028"`,
		"'a\nb\\\nc <&> \xff'":                  `"a\nbc <&> �"`,
		"'\\\n'":                                `""`,
	} {
		v, err := json.Parse(text)
		if err != nil {
			t.Errorf("Parse(%q): %v", text, err)
		} else if got := write(t, v); got != want {
			t.Errorf("%q is written back as %s, want %s", text, got, want)
		}
	}
}

func TestNumbersAreIntsWhereTheyFit(t *testing.T) {
	for text, want := range map[string]value.Kind{
		"2147483647": value.KindInt, "-2147483648": value.KindInt, "2147483648": value.KindDouble,
		"1.0": value.KindDouble, "1e2": value.KindDouble,
	} {
		if v, err := json.Parse(text); err != nil || v.Kind() != want {
			t.Errorf("Parse(%q) is of kind %v, %v; want %v", text, v.Kind(), err, want)
		}
	}
}

func TestParseErrors(t *testing.T) {
	for text, want := range map[string][2]string{
		"":                {"line 1, column 1", "expected a value, found the end of the text"},
		"{\n \"é\": }":    {"line 2, column 7", `expected a value, found "}"`},
		"[1 2]":           {"column 4", `expected "," or "]", found "2]"`},
		"[`a${b}`]":       {"column 4", "plain text between backticks"},
		"[void f()]":      {"column 7", "void 0"},
		"[1,,2]":          {"column 4", "expected a value"},
		`{"a": 1`:         {"column 8", `expected "," or "}", found the end`},
		`{"a" 1}`:         {"column 6", `expected ":"`},
		"{,}":             {"column 2", "expected a key"},
		"{} {}":           {"column 4", "expected the end of the text"},
		"[010]":           {"column 2", "expected a value"},
		"[1.2.3]":         {"column 2", "expected a value"},
		"[+-1]":           {"column 2", "expected a value"},
		"[truest]":        {"column 2", "expected a value"},
		`["a\`:            {"column 2", "this string is never closed"},
		`"\u12"`:          {"column 2", "bad escape"},
		`"\u{110000}"`:    {"column 2", "bad escape"},
		"<!-- c -->[1 2]": {"column 14", `expected "," or "]"`},
		"[1 /*/":          {"column 4", "this comment is never closed"},
		"var a = {b: 1};": {"column 1", "find_json"},

		strings.Repeat("[", 2*value.MaxDepth): {"column 10001", "nested more than 10000 deep"},
	} {
		_, err := json.Parse(text)
		if err == nil || !strings.Contains(err.Error(), want[0]+" of") || !strings.Contains(err.Error(), want[1]) {
			t.Errorf("Parse(%.40q): got the error %v, want %q", text, err, want)
		}
	}
}

func TestAppendRefusesEndlessTables(t *testing.T) {
	anyType := value.KindAny.Type()
	cycle := value.NewTable(anyType)
	cycle.Push(cycle.Value())
	if _, err := json.Append(nil, cycle.Value()); err == nil || !strings.Contains(err.Error(), "holds itself") {
		t.Errorf("a cycle: got the error %v", err)
	}

	shared := value.NewTable(anyType).Value()
	deep := value.NewList(anyType, []value.Value{shared, shared}).Value()
	for range value.MaxDepth - 2 {
		deep = value.NewList(anyType, []value.Value{deep}).Value()
	}
	if text := write(t, deep); !strings.Contains(text, "[[],[]]") {
		t.Error("a table that is only shared was not written twice")
	}
	deep = value.NewList(anyType, []value.Value{deep}).Value()
	if _, err := json.Append(nil, deep); err == nil || !strings.Contains(err.Error(), "nested more than") {
		t.Errorf("a deep table: got the error %v", err)
	}
}

func TestSharedTablesAreWrittenAsSeparateOnesAre(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	tables := []value.Value{value.StringList([]string{"é"}).Value()}
	texts := []string{`["é"]`}
	for len(texts[len(texts)-1]) < 1<<18 {
		a := len(tables) - 1
		b := random.IntN(len(tables))
		table := value.NewList(value.KindAny.Type(), []value.Value{tables[b], tables[a], tables[b]}).Value()
		want := "[" + texts[b] + "," + texts[a] + "," + texts[b] + "]"
		if got, err := json.Append([]byte("x"), table); string(got) != "x"+want || err != nil {
			t.Fatalf("table %d is written as %.80s, %v; want x%.79s", len(tables), got, err, want)
		}
		tables = append(tables, table)
		texts = append(texts, want)
	}
}

func TestDoublesReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		want := math.Float64frombits(random.Uint64())
		if math.IsNaN(want) {
			continue
		}
		text := write(t, value.Double(want))
		var got float64
		if err := strict.Unmarshal([]byte(text), &got); err != nil || got != want {
			t.Fatalf("%v is written as %s, which reads as %v, %v", want, text, got, err)
		}
	}
}

// FuzzParse checks that whatever is read is written as valid JSON, and that strict JSON keeps its meaning.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		`{"a": [1, -2.5e3, "\ud83d\ude00\n", null], "b": {}}`, `{a: 'b', /* c */ d: [.5, 0x1f,],};`,
		`+.12345678901234567890e-5`, `"\u{`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var want, got any
		isStrict := strict.Unmarshal([]byte(text), &want) == nil && utf8.ValidString(text)
		v, err := json.Parse(text)
		if err != nil {
			if isStrict {
				t.Fatalf("strict JSON is refused: %v", err)
			}
			return
		}
		written := write(t, v)
		if !strict.Valid([]byte(written)) || !utf8.ValidString(written) {
			t.Fatalf("%q is written as %q, which is not JSON", text, written)
		}
		if !isStrict {
			return
		}
		if err := strict.Unmarshal([]byte(written), &got); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%q changed (-want +got):\n%s", text, diff)
		}
	})
}
