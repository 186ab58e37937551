package analysis

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/builtin"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/lexer"
	"hawk/parser"
	"hawk/types"
)

func check(t *testing.T, src string) *ir.Program {
	t.Helper()
	errs := &diag.List{Source: lexer.Decode("test.hawk", src)}
	program := types.Check(parser.Parse(lexer.Scan(errs, nil), errs), nil, errs)
	if err := errs.Err(); err != nil {
		t.Fatal(err)
	}
	return program
}

// ofAction analyses a program whose one action has the given body.
func ofAction(t *testing.T, body string) Actions {
	t.Helper()
	return OfActions(check(t, `
		fun same(x) { return x }
		fun put(t, v) { t["k"] = v }
		BEGIN {
			n = 0; site = "x"; flat = {"a": 1}; deep = {"a": {"b": 1}}; mixed = record(); loose = null
			kept = {}; page = parse_html("<p>")
			fun count() { n++ }
			fun table() { return flat }
			count(); put(flat, 2)
		}
		[@ a @] { `+body+` }
		END { n++; put(flat, 3); print(document()) }`))
}

func TestIndependentActions(t *testing.T) {
	for _, body := range []string{
		`u = url(this["href"]); print(u)`,
		`print(n, site + text(), flat["a"], get(deep, "a", {}), table())`,
		`r = record(); r["x"] = deep["a"]; r["y"] = mixed["k"]; emit(r)`,
		`t = {}; t["a"]["b"] += flat["a"]; put(t["a"], n); delete(t, "a")`,
		`t = {}; for (k, v in deep) push(t, v); print(t)`,
		`t = keys(flat); push(t, "z"); x = n; x++`,
		`for (n in flat) n = "hidden"`,
	} {
		if !ofAction(t, body).Independent() {
			t.Errorf("%s is not found independent", body)
		}
	}
}

func TestActionsThatChangeGlobals(t *testing.T) {
	for _, body := range []string{
		`n++`,
		`site = text()`,
		`if (0) count()`,
		`for (i = 0; i < 1; n++) i++`,
		`flat["a"] = 2`,
		`deep["x"]["y"]++`,
		`push(kept, 1)`,
		`delete(deep["a"], "b")`,
		`push(deep["new"], 1)`,
		`t = flat; t["a"] = 2`,
		`t = {}; while (1) { t["a"] = 2; t = flat }`,
		`put(flat, 1)`,
		`put(same(deep)["a"], 1)`,
		`table()["a"] = 2`,
		`t = n ? {"z": 0} : flat; t["a"] = 2`,
		`t = {flat}; t[0]["a"] = 2`,
		`t = {}; u = t; push(u, flat); t[0]["a"] = 2`,
		`r = record(); r["x"] = r; r["y"] = flat; r["x"]["x"]["y"]["a"] = 2`,
		`for (k, v in deep) v["b"] = 2`,
		`values(deep)[0]["b"] = 2`,
		`get({"a": {1}}, "z", flat)["a"] = 2`,
		`x = null; x = deep; for (k, v in x) delete(v, "b")`,
		`loose["a"] = 1`,
	} {
		if actions := ofAction(t, body); !actions.ChangeGlobals || actions.Independent() {
			t.Errorf("%s is not found to change a global", body)
		}
	}
}

func TestEffectsOtherThanOutputAreNotIndependent(t *testing.T) {
	for _, body := range []string{`follow("x")`, `if (n) exit()`} {
		if ofAction(t, body).Independent() {
			t.Errorf("%s is found independent", body)
		}
	}
}

func TestViewsThatOutliveTheirDocument(t *testing.T) {
	for body, want := range map[string]bool{
		`push(kept, text()); flat[this["href"]]++; mixed["n"] = length(select("b"))`: false,
		`r = record(); r["e"] = this; r["n"] = n; print(r, first(page, "p"))`:        false,
		`push(kept, records()); mixed["j"] = parse_json(text())`:                     false,
		`follow(this["href"], {"name": text()})`:                                     false,

		`page = this`:                                  true,
		`page = document()`:                            true,
		`push(kept, parent())`:                         true,
		`kept = select("b")`:                           true,
		`loose = match(text(), /a/)`:                   true,
		`put(mixed, same(this))`:                       true,
		`r = record(); mixed["r"] = r; r["e"] = this`:  true,
		`for (i, e in children()) mixed[i] = {1, {e}}`: true,
		`mixed["e"] = reverse(select("b"))[0]`:         true,
		`follow("x", {"from": this, "n": 1})`:          true,
	} {
		if got := ofAction(t, body).KeepViews; got != want {
			t.Errorf("%s: KeepViews is %t", body, got)
		}
	}
}

func TestGlobalsThatActionsMention(t *testing.T) {
	var names []string
	for _, v := range ofAction(t, `print(table(), site)`).Globals {
		names = append(names, v.Name)
	}
	if diff := cmp.Diff([]string{"site", "flat"}, names); diff != "" {
		t.Errorf("globals (-want +got):\n%s", diff)
	}
}

func TestEffectsAreSummedThroughCalls(t *testing.T) {
	program := check(t, `
		fun ping(n) { if (n) pong(n - 1) }
		fun pong(n) { ping(n); follow("x") }
		fun unused() { exit() }
		BEGIN { x = trim("a") }
		[@ a @] { ping(1) }
		[@ b @]
		END { while (0) exit() }`)
	var got []builtin.Effects
	for _, section := range sectionsOf(program) {
		got = append(got, sectionEffects(section))
	}
	if diff := cmp.Diff([]builtin.Effects{0, builtin.Network, builtin.Output, builtin.Halt}, got); diff != "" {
		t.Errorf("effects (-want +got):\n%s", diff)
	}
}

func TestStrings(t *testing.T) {
	program := check(t, `
		open("a")
		fun f(x) { return x == "b" ? {"c": "d"} : {} }
		[@ x @] { if (exists(f("e")["f"])) print(/g/) else for (k in {"b"}) ; }`)
	if diff := cmp.Diff([]string{"a", "b", "c", "d", "e", "f"}, Strings(program)); diff != "" {
		t.Errorf("strings (-want +got):\n%s", diff)
	}
}

func TestPathStarts(t *testing.T) {
	program := check(t, `
		BEGIN { folder = "/yes1"; t = {"/key": "/yes2"}; push(t, "/yes3"); folder += "/appended" }
		[@ a @] {
			write_file("/yes4/" + text(first(".profile")) + "/right", format("/yes5/%s", t["/index"]))
			if (text() == "/compared") print("/printed" + 1, folder + (1 ? "/then" + 1 : "/else"))
			x = trim(1 ? "/yes6" : folder)
		}`)
	want := []string{"/yes1", "/yes2", "/yes3", "/yes4/", "/yes5/%s", "/yes6"}
	if diff := cmp.Diff(want, PathStarts(program)); diff != "" {
		t.Errorf("path starts (-want +got):\n%s", diff)
	}
}
