// Package scriptdata gathers the data that a page holds for its scripts, without running any.
//
// A script is either JSON, or code from which [json.Variables] picks the literals. Next.js (next.go) and Nuxt
// (nuxt.go) flatten their data into parts that refer to each other, and a [json.Unfolder] puts those together again.
package scriptdata

import (
	"cmp"
	"strings"

	"golang.org/x/net/html/atom"

	"hawk/internal/data/json"
	"hawk/internal/page"
	"hawk/internal/text/ascii"
	"hawk/internal/value"
)

// Of gives the data of doc, by the id of each script or the name of each variable. It is shared, and must not be
// changed.
func Of(doc *page.Document) *value.Table { return page.Derive(doc, dataKey{}, read) }

type dataKey struct{}

func read(doc *page.Document) *value.Table {
	variables := json.NewVariables(doc.Size())
	for e := range doc.Elements() {
		if e.Node().DataAtom == atom.Script {
			readScript(e, variables)
		}
	}
	if pushed := variables.Record.Find(value.StringKey("__next_f")); pushed != nil && json.IsList(*pushed) {
		*pushed = readFlight(pushed.Table(), variables.Unfolder).Value()
	}
	return variables.Record
}

func readScript(script page.Element, variables *json.Variables) {
	id, _ := script.Attr("id")
	kind, _ := script.Attr("type")
	kind, _, _ = strings.Cut(ascii.Lower(strings.TrimSpace(kind)), ";")
	if kind == "importmap" || kind == "speculationrules" {
		return // These are for the browser.
	}
	text := script.RawText()
	v, err := json.Parse(text)
	if err != nil || v.Kind() != value.KindTable && !strings.Contains(kind, "json") {
		// Sites that delay their scripts give them types such as "rocketlazyloadscript".
		if kind == "" || strings.HasSuffix(kind, "module") || strings.Contains(kind, "script") {
			variables.Read(text)
		}
		return
	}
	if _, isNuxt := script.Attr("data-nuxt-data"); (isNuxt || id == "__NUXT_DATA__") && json.IsList(v) {
		v = readPayload(v, variables.Unfolder)
	}
	variables.Set([]string{cmp.Or(id, kind, "script")}, v)
}

// item gives the entry at a position in a list, or null.
func item(list value.Value, i int32) value.Value { return json.Dig(list, value.IntKey(i)) }
