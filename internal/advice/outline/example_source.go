package outline

import (
	"fmt"
	"slices"
	"strings"

	"hawk/internal/data/json"
	"hawk/internal/page/metadata"
	"hawk/internal/value"
)

// A source is some JSON in a page, and the code that reads it.
type source struct {
	value   value.Value
	leaves  []leaf
	code    string // reads it in an action for pattern
	pattern string // a selector for the element that holds it; "" for structured data, and until it is needed
	script  *node  // that holds it, if one does
	marker  string // that comes before it in the script
	attr    string // that holds it, if one does; value is then a list with an item for each such attribute
}

// A leaf is a string, a number or a truth value in some JSON.
type leaf struct {
	path []pathStep
	text string // normalized
}

// A pathStep leads from a list or an object to one of its values.
type pathStep struct {
	key     value.Key
	size    int // of the list or object
	inList  bool
	repeats bool // the other values beside this one are of its kind
}

const (
	maxLeaves  = 200000 // of one source
	maxDepth   = 40     // of a leaf
	maxMarkers = 200    // of one script, after which JSON is sought
)

// dataSources returns the JSON of a page: its items by type, then what its scripts and attributes hold.
func (t *tree) dataSources() []*source {
	sources := t.schemaSources()
	if v, err := json.Parse(t.doc.Text()); err == nil && v.Kind() == value.KindTable {
		sources = append(sources, &source{value: v, code: "parse_json(body())"})
	}
	byAttribute := map[string]*value.Table{}
	for _, n := range t.nodes {
		if n.tag == "script" && n.attr("type") != "application/ld+json" {
			sources = append(sources, scriptSources(n)...)
		}
		for name, text := range n.Attrs() {
			if !strings.HasPrefix(text, "{") && !strings.HasPrefix(text, "[") || !isStable(name) {
				continue
			}
			v, err := json.Parse(text)
			if err != nil {
				continue
			}
			if byAttribute[name] == nil {
				byAttribute[name] = value.NewTable(value.KindAny.Type())
				sources = append(sources, &source{
					value:   byAttribute[name].Value(),
					code:    "parse_json(this[" + quote(name) + "], null)",
					pattern: "[" + name + "]",
					attr:    name,
				})
			}
			byAttribute[name].Push(v)
		}
	}
	for _, s := range sources {
		s.addLeaves(s.value, nil)
	}
	return sources
}

// schemaSources returns a source for each type of item that schema() finds.
func (t *tree) schemaSources() []*source {
	schema := metadata.Read(t.doc)
	items := value.NewList(value.KindAny.Type(), schema.Items).Value()
	found, _ := json.FindKey(items, value.StringKey("@type")) // Data that is too deep to search has no types.
	var types []string
	var sources []*source
	for _, v := range found {
		if v.Kind() == value.KindTable {
			v = json.Dig(v, value.IntKey(0))
		}
		name, ok := v.AsString()
		if !ok || slices.Contains(types, name) || len(types) == maxTries {
			continue
		}
		types = append(types, name)
		sources = append(sources, &source{
			value: value.NewList(value.KindAny.Type(), schema.OfType(name)).Value(),
			code:  "schema(" + quote(name) + ")",
		})
	}
	return append(sources, &source{value: items, code: "schema()"})
}

// scriptSources returns the JSON that a script is, or that it gives to a variable, a property or a function.
func scriptSources(script *node) []*source {
	text := script.Text()
	var sources []*source
	add := func(v value.Value, code, marker string) {
		if v.Kind() == value.KindTable && v.Table().Len() > 0 {
			sources = append(sources, &source{value: v, code: code, script: script, marker: marker})
		}
	}
	if v, err := json.Parse(text); err == nil {
		add(v, "parse_json(text(), null)", "")
		return sources
	}
	for _, marker := range markersIn(text) {
		// This is how find_json takes a marker. Data that is past its limits is no source.
		v, _ := json.Find(text, strings.Index(text, marker)+len(marker))
		add(v, "find_json(text(), "+quote(marker)+")", marker)
	}
	if len(sources) == 0 {
		v, _ := json.Find(text, 0)
		add(v, "find_json(text())", "")
	}
	return sources
}

// markersIn returns the texts that first occur in a script just before some JSON, such as the name in "name = {".
// It leaves out quoted keys, which are within data that has a marker already.
func markersIn(script string) []string {
	const reach = 100
	var markers []string
	seen := map[string]bool{}
	for i := 0; i < len(script) && len(seen) < maxMarkers; i++ {
		if script[i] != '{' && script[i] != '[' {
			continue
		}
		before := strings.TrimRight(script[max(0, i-reach):i], " \t\r\n'\"`")
		before = strings.TrimSpace(strings.TrimSuffix(before, "JSON.parse("))
		name := strings.TrimRight(before, "=:(, \t\r\n'\"]")
		name = name[len(strings.TrimRightFunc(name, isNameCharacter)):]
		if name == "" || !slices.ContainsFunc([]string{"=", "(", name + ":", `",`, "',"}, func(end string) bool {
			return strings.HasSuffix(before, end)
		}) {
			continue
		}
		whole := before[strings.LastIndex(before, name):]
		if seen[whole] {
			continue
		}
		seen[whole] = true
		for _, marker := range []string{name, whole} {
			if strings.Count(script[:i], marker) == 1 {
				markers = append(markers, marker)
				break
			}
		}
	}
	return markers
}

func isNameCharacter(r rune) bool {
	return isWordCharacter(r) || r == '_' || r == '$'
}

// scriptSelector returns a selector that finds only this script.
func (t *tree) scriptSelector(script *node, marker string) string {
	var selectors []string
	for _, own := range stableSelectors([]*node{script}) {
		selectors = append(selectors, "script"+own)
	}
	if id := script.attr("id"); id != "" && isPlain(id) {
		selectors = append(selectors, fmt.Sprintf("script[id=%q]", id))
	}
	if kind := script.attr("type"); strings.Contains(kind, "json") && isPlain(strings.ReplaceAll(kind, "/", "")) {
		selectors = append(selectors, fmt.Sprintf("script[type=%q]", kind))
	}
	if marker != "" && !strings.ContainsAny(marker, "\"'\r\n\t]") {
		selectors = append(selectors, `script:contains("`+marker+`")`)
	}
	for _, selector := range selectors {
		if found, _ := t.find(selector); len(found) == 1 && found[0] == script {
			return selector
		}
	}
	return t.pathTo([]*node{script})
}

func (s *source) addLeaves(v value.Value, path []pathStep) {
	if len(s.leaves) == maxLeaves || len(path) > maxDepth {
		return
	}
	if v.Kind() == value.KindTable {
		table := v.Table()
		step := pathStep{size: table.Len(), inList: table.IsList(), repeats: table.IsList() || isKeyedByID(table)}
		for key, inner := range table.All() {
			step.key = key
			s.addLeaves(inner, append(path, step))
		}
		return
	}
	text, ok := v.AsString()
	if !ok {
		written, _ := json.Append(nil, v) // A plain value from JSON can always be written.
		text = string(written)
	}
	if text != "" && v.Kind() != value.KindNull {
		s.leaves = append(s.leaves, leaf{slices.Clone(path), normalize(text)})
	}
}

// isKeyedByID reports whether an object is a list in all but form: its values are objects, under keys such as "p17".
func isKeyedByID(object *value.Table) bool {
	return object.Len() > 1 && all(object.Values(), func(v value.Value) bool { return v.Kind() == value.KindTable }) &&
		fraction(object.Keys(), func(k value.Key) bool { return hasDigit(k.String()) }) >= 0.6
}
