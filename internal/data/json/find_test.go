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

func TestFindAfterKeepsToItsStatement(t *testing.T) {
	const own, promo = `{"own":1}`, `promo = {price: 99};`
	for _, c := range []struct{ marker, script, want string }{
		{"var item", `var item = {price: 5, onBuy: add}; var ` + promo, `null`},
		{"var item", `var item = null, ` + promo, `null`},
		{"var item", `var item, ` + promo, `null`},
		{"item =", "item = load(5)\n" + promo, `null`},
		{"item", "item = 'a;' // note\n" + promo, `null`},
		{"item", `item = function () { return 1 }` + "\n" + promo, `null`},
		{"item", "item = i++\n" + promo, `null`},
		{"item", `item = s.split(/[(]/); ` + promo, `null`},
		{"item", `if (item) { ` + promo + ` }`, `null`},
		{"item", `item = {a: f}; track(item, {price: 99}); x = {item: [99]}`, `null`},
		{"var item", `var items = [99]; var item = 5; var itemPromo = [99]`, `null`},
		{`"item"`, `{"item": null, "promo": {"price": 99}}`, `null`},
		{`"item":`, `[{"item": 5}, {"price": 99}]`, `null`},

		{"var item", `var items = [99]; var item = {own: 1}`, own},
		{"item", "item =\n  window.copy =\n  Object.freeze({own: 1})", own},
		{"item", `item = item || {}; ` + promo + ` item = {own: 1}`, own},
		{"layer", `layer = layer || []; ` + promo + ` layer.push({own: 1})`, own},
		{"item", `if (item) { ` + promo + ` } item = {own: 1}`, own},
		{"item", `log("item", {price: 99}); item = {own: 1}`, own},
		{"item", "// The item\n" + promo + ` item = {own: 1}`, own},
		{"item", `show("item", {own: 1}); item = {}; item.x = [99]`, own},
		{"item", `item = Object.assign({}, {own: 1})`, own},
		{"__INITIAL", `window.__INITIAL_STATE__ = {own: 1}`, own},
		{"init(", `init("a;", 2, {own: 1})`, own},
		{"item", `w["item"] = JSON.parse('{"own":1}')`, own},
		{"#map", `$("#map").show({own: 1})`, own},
		{`"id":"a"`, `{"id":"a","data":{"own":1}}`, own},
		{"The item", "// The item, as data\nvar a = {own: 1}", own},
		{"item", `{&quot;item&quot;: {&quot;own&quot;: 1}}`, own},
		{`id="item"`, "<script id=\"item\" type=\"application/json\">\n{\"own\": 1}", own},
		{`JSON.parse("`, `JSON.parse("{\"own\":1}")`, own},
	} {
		v, err := json.FindAfter(c.script, json.Literal(c.marker))
		if got := write(t, v); got != c.want || err != nil {
			t.Errorf("after %s in %s: got %s, %v; want %s", c.marker, c.script, got, err, c.want)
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
		if _, err := json.FindAfter(script, json.Literal("a")); err != nil && len(script) < value.MaxDepth {
			t.Fatal(err)
		}
		want, err := json.Parse(script)
		isPlain := err == nil && strings.IndexAny(script, "{[") == 0 && !strings.ContainsAny(script, "<&")
		if isPlain && from == 0 && write(t, got) != write(t, want) {
			t.Errorf("found %v, want %v", got, want)
		}
	})
}
