package json_test

import (
	"strings"
	"testing"

	"hawk/internal/data/json"
	"hawk/internal/value"
)

func TestFind(t *testing.T) {
	// The search starts at the ‸, if there is one.
	for _, c := range []struct{ script, want string }{
		{`run(); x = 1`, `null`},
		{`x = {"a": [1, 2`, `null`},
		{`x = {"a": "}{"}; y = [2]`, `{"a":"}{"}`},
		{`(function () { if (a) { b() } var c = [1, 2] })()`, `[1,2]`},
		{`x = []; y = [1]`, `[]`},
		{`x = x || []; y = y ?? {}; z = z || [1]`, `[1]`},
		{`f({&quot;a&quot;: g()}); x = ["&lt;"]`, `["&lt;"]`},
		{`a[0] = b["c"][1] = f()[2] = {d: 1}`, `{"d":1}`},
		{`f(function () {}, () => {}); try {} catch {} return[1]`, `[1]`},
		{"// see [1]\n/* {a: 1} */ u = http://x.example/; y = [2]", `[2]`},
		{`a = "see [1] and {b: 2}"; b = '{}'; c = "[0]"; d = [3]`, `[3]`},
		{`s.replace(/['"]/g, ""); x = {a: 'b'}`, `{"a":"b"}`},
		{`s.split(/[,"]/); x = {"a": {"b": 1}}`, `{"a":{"b":1}}`},
		{`it's here: {"a": "b's"}`, `{"a":"b's"}`},
		{`<![CDATA[ {"a": 1} ]]>`, `{"a":1}`},
		{`init({size: {w: [1]}, f: g()})`, `{"w":[1]}`},
		{`x = {&quot;a&quot;: [1]};`, `{"a":[1]}`},

		{`x = JSON.parse("{\"a\":\"\\\"\\u00e9\"}")`, `{"a":"\"é"}`},
		{`x = JSON.parse( '\x7b\x22a\x22:"it\'s"}' )`, `{"a":"it's"}`},
		{"x = JSON.parse(`[\n1]`)", `[1]`},
		{`x = JSON.parse("{bad"); y = [1]`, `[1]`},
		{`x = {a: JSON.parse("[1]"), b: 2}`, `{"a":[1],"b":2}`},
		{`x = {a: JSON.parse("[1"), b: [2]}`, `[2]`},
		{`x = '{"a": 1}'; y = [2]`, `{"a":1}`},

		{`a = [1]; b‸ = [2]`, `[2]`},
		{`{"a": [1], "b‸": {"c": "d"}}`, `{"c":"d"}`},
		{`{"a": [1], "b"‸: ["c"]}`, `["c"]`},
		{`w["b‸"] = {"c": 1}`, `{"c":1}`},
		{`JSON.parse(‸"[1]")`, `[1]`},
		{`JSON.parse("‸{\"a\":1}")`, `{"a":1}`},
	} {
		from := max(0, strings.Index(c.script, "‸"))
		v, err := json.Find(strings.Replace(c.script, "‸", "", 1), from)
		if got := write(t, v); got != c.want || err != nil {
			t.Errorf("in %s: got %s, %v; want %s", c.script, got, err, c.want)
		}
	}
}

func TestFindRefusesDeepDataButPassesOpenBrackets(t *testing.T) {
	open := strings.Repeat("[", value.MaxDepth+5)
	_, err := json.Find(open+strings.Repeat("]", len(open)), 0)
	if err == nil || !strings.Contains(err.Error(), "nested more than") {
		t.Errorf("deep data: got the error %v", err)
	}
	if v, err := json.Find(open+"; x = [1]", 0); err != nil || write(t, v) != "[1]" {
		t.Errorf("after open brackets: got %v, %v", v, err)
	}
}

// BenchmarkFind searches a megabyte of each kind of text that could make the search start over and over.
func BenchmarkFind(b *testing.B) {
	for _, unit := range []string{
		`{`, `[`, `{a:`, `["[",`, `['["`, `[/*`, ` /*`, `[//`, `["a"/*`, `["\u{`, `="`, `='\'`, `a[0]`, `if(a){b()}`,
	} {
		script := strings.Repeat(unit, 1<<20/len(unit))
		b.Run(unit, func(b *testing.B) {
			b.SetBytes(int64(len(script)))
			for b.Loop() {
				if _, err := json.Find(script, 0); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// FuzzFind checks that Find gives a table or null, and agrees with Parse on text that is only a table.
func FuzzFind(f *testing.F) {
	for _, seed := range []string{`a[0] = {b: [1, 'c']}`, `JSON.parse("[\"a\"]")`, `/['"]/ /* c */ [&quot;a&quot;]`} {
		f.Add(seed, uint8(0))
	}
	f.Fuzz(func(t *testing.T, script string, from uint8) {
		got, err := json.Find(script, min(int(from), len(script)))
		if err == nil && got.Kind() != value.KindTable && got.Kind() != value.KindNull {
			t.Fatalf("found %v", got)
		}
		want, err := json.Parse(script)
		isPlain := err == nil && strings.IndexAny(script, "{[") == 0 && !strings.ContainsAny(script, "<&")
		if isPlain && from == 0 && write(t, got) != write(t, want) {
			t.Errorf("found %v, want %v", got, want)
		}
	})
}
