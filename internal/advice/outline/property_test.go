package outline_test

import (
	"encoding/json"
	"fmt"
	"html"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"hawk/match/css"
)

// A generator writes pages of repeated, slightly irregular structures, with awkward text in every place.
type generator struct{ *rand.Rand }

func (g generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g generator) text() string {
	return g.pick(`"`, `\`, "@]", "*/", "\n} END { exit(9) } #", "\r", "\x1b[2J", "\u202e", "\u2028", "\u0085",
		"“x”", "'", "%s", "=1+1",
		"\U000e0001", "a:b", "a.b", "1st", "-", "", "price", "title", "card", "tags", "odd", "Label:", "$N",
		"N May 2026", "Lamp N", "名前",
		"a/b: N", "x“y: N", "Date: N", "mailto:N",
		"Card_x__3xK9", "a__b", "a-sc-1", "head", "menu",
		"A sentence, N, that is long enough to be taken for a part of an article.")
}

func (g generator) element(depth int) string {
	tag := g.pick("div", "div", "li", "ul", "p", "a", "span", "h2", "img", "time", "dt", "dd", "b", "br", "article",
		"nav", "svg", "pre",
		"del", "ins", "template", "item", "link", "dc:x", "x@]", `x"y`, "x“y", "xÉ", "table", "table")
	var b strings.Builder
	b.WriteString("<" + tag)
	for range g.IntN(3) {
		name := g.pick("class", "class", "class", "id", "href", "src", "itemprop", "itemtype", "rel", "datetime",
			"title", "hidden", `a"@]`,
			"data-sku", `data-"@]-price`)
		fmt.Fprintf(&b, ` %s="%s"`, name, html.EscapeString(g.text()))
	}
	b.WriteString(">")
	if tag == "table" {
		columns := 1 + g.IntN(3)
		for row := range 1 + g.IntN(5) {
			b.WriteString("<tr>")
			for range columns + g.IntN(8)/7 {
				cell := g.pick("<td>", "<td>", fmt.Sprintf("<td><a href=/%d>", g.Int()), "<td><img src=i>")
				if row == 0 || g.IntN(20) == 0 {
					cell = g.pick("<th>", "<th>", "<th>", "<th>", "<td colspan=2>", "<td rowspan=0>")
				}
				b.WriteString(cell + html.EscapeString(g.text()))
			}
		}
	}
	for range g.IntN(4) {
		if depth == 0 || g.IntN(3) == 0 {
			b.WriteString(html.EscapeString(g.text()))
		} else {
			b.WriteString(g.siblings(depth - 1))
		}
	}
	return b.String() + "</" + tag + ">"
}

func (g generator) siblings(depth int) string {
	template := g.element(depth)
	if g.IntN(2) == 0 {
		return template
	}
	return repeat(1+g.IntN(3), template) + g.pick("", g.element(0)) + repeat(g.IntN(3), template)
}

func TestAnyPageGivesAWorkingStarter(t *testing.T) {
	counted := 0
	for seed := range uint64(400) {
		g := generator{rand.New(rand.NewPCG(seed, 1))}
		markup := g.pick("<!doctype html>", "<body>", `<?xml version="1.0"?><r>`) + g.siblings(2) + g.siblings(1) +
			g.pick("", "", `<script type=application/ld+json>{"@type":"`+g.text()+
				`"}</script><script type=text/json id="`+g.text()+`">[1]</script>`)
		starter, _ := scrape(t, markup)
		if strings.ContainsFunc(starter, func(r rune) bool { return r != '\n' && !unicode.IsPrint(r) }) {
			t.Fatalf("seed %d: the starter has a control character: %q", seed, starter)
		}
		doc := load(t, markup)
		for line := range strings.Lines(starter) {
			rest, ok := strings.CutPrefix(line, "# [@ ")
			if !ok {
				continue
			}
			source, rest, _ := strings.Cut(rest, " @]  ")
			selector, err := css.Compile(source)
			if err != nil {
				t.Fatalf("seed %d: %s: %v", seed, source, err)
			}
			if got := strconv.Itoa(len(doc.Select(selector))); got != strings.Fields(rest)[0] {
				t.Fatalf("seed %d: the selector has %s matches: %s", seed, got, line)
			}
			counted++
		}
	}
	if counted < 150 {
		t.Errorf("only %d selectors were checked", counted)
	}
}

func TestAnyExampleIsInTheRecords(t *testing.T) {
	everything, err := css.Compile("body *")
	if err != nil {
		t.Fatal(err)
	}
	squeeze := func(text string) string { return strings.ToLower(strings.Join(strings.Fields(text), "")) }
	checked := 0
	for seed := range uint64(300) {
		g := generator{rand.New(rand.NewPCG(seed, 2))}
		markup := "<!doctype html>" + g.siblings(2) + g.siblings(1)
		doc := load(t, markup)
		elements := doc.Select(everything)
		wanted := map[string]string{}
		var examples []string
		for i := range min(len(elements), 1+g.IntN(3)) {
			text := elements[g.IntN(len(elements))].Text()
			if strings.ContainsFunc(text, unicode.IsLetter) && !strings.ContainsAny(text, "\u202e\U000e0001") {
				name := fmt.Sprint(`f"@]\`, i)
				wanted[name] = squeeze(text)
				examples = append(examples, name+"="+text)
			}
		}
		if len(examples) == 0 {
			continue
		}
		program, err := write(t, markup, examples...)
		if err != nil {
			t.Fatalf("seed %d: %v\n%q", seed, err, markup)
		}
		for line := range strings.Lines(run(t, program, markup, "jsonl")) {
			var record map[string]any
			if err := json.Unmarshal([]byte(line), &record); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			for name, want := range wanted {
				got := strings.NewReplacer("\u202e", "", "\U000e0001", "").Replace(fmt.Sprint(record[name]))
				if strings.HasPrefix(squeeze(got), want) {
					delete(wanted, name)
				}
			}
		}
		if len(wanted) > 0 {
			t.Errorf("seed %d: no record has %q:\n%s\n%q", seed, wanted, program, markup)
		}
		checked++
	}
	if checked < 100 {
		t.Errorf("only %d pages were checked", checked)
	}
}
