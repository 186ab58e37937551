package outline

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"hawk/internal/data/json"
	"hawk/internal/lang/diag"
	"hawk/internal/value"
)

// A dataMatch is a value in the page's JSON that an example may stand for.
type dataMatch struct {
	leaf
	source *source
	fit    float64
}

// dataMatchesOf returns the values in the page's JSON that an example may stand for.
func (s *exampleSearch) dataMatchesOf(text string) []*dataMatch {
	folded := fold(text)
	amount, isAmount := amountOf(text)
	var matches []*dataMatch
	for _, source := range s.sources {
		for _, leaf := range source.leaves {
			fit := fitOf(folded, leaf.text)
			if isAmount && fit < wholeFit {
				if n, err := strconv.ParseFloat(leaf.text, 64); err == nil && n == amount {
					fit = 0.9
				}
			}
			if fit > 0 && len(matches) < maxMatches {
				matches = append(matches, &dataMatch{leaf, source, fit})
				if source.script != nil && source.pattern == "" {
					source.pattern = s.scriptSelector(source.script, source.marker)
				}
			}
		}
	}
	return matches
}

// name returns the last key on the way to m.
func (m *dataMatch) name() string {
	for _, step := range slices.Backward(m.path) {
		if name := identifier(words(step.key.String())); !step.repeats && name != "" {
			return name
		}
	}
	return "value"
}

// isInList reports whether m is in one of many items, so that it says nothing of the page as a whole.
func (m *dataMatch) isInList() bool {
	return m.source.attr != "" && m.path[0].size > 1 ||
		slices.ContainsFunc(m.path, func(step pathStep) bool { return step.repeats && step.size > 2 })
}

// pageExpression returns the code that reads m in any action. from comes before the selector in a call of first.
func (m *dataMatch) pageExpression(from string) string {
	s := m.source
	if s.attr != "" {
		element := "first(" + from + quote(s.pattern) + ")"
		return m.expression(strings.Replace(s.code, "this", element, 1), 1)
	}
	return m.expression(strings.Replace(s.code, "text()", "text(first("+from+quote(s.pattern)+"))", 1), 0)
}

// expression returns the code that reads m from a value, which stands at some depth on its path.
func (m *dataMatch) expression(from string, depth int) string {
	return digExpression(from, m.path[depth:])
}

func digExpression(from string, path []pathStep) string {
	arguments := []string{from}
	for i, step := range path {
		switch {
		case !step.inList:
			arguments = append(arguments, quote(step.key.String()))
		case step.key != value.IntKey(0) || i+1 == len(path) || path[i+1].inList || isNumber(path[i+1].key.String()):
			// Otherwise dig takes the first item by itself, and so serves where another page has no list.
			arguments = append(arguments, step.key.String())
		}
	}
	if len(arguments) == 1 {
		return from
	}
	return "dig(" + strings.Join(arguments, ", ") + ")"
}

func isNumber(text string) bool {
	_, err := strconv.Atoi(text)
	return err == nil
}

// A dataList is the records that some JSON gives. Its program loops at each repeating step of path.
type dataList struct {
	source  *source
	path    []pathStep // to a record; empty if all of the source is one
	matches []*dataMatch
	fields  []*field
	records int
	score   float64
}

// bestData returns the JSON that holds all the examples, as the list with the most records like theirs, or nil.
func (s *exampleSearch) bestData() *dataList {
	var best *dataList
	tried := map[string]bool{}
	for _, e := range s.examples {
		for _, m := range e.data {
			for depth := range len(m.path) + 1 {
				if depth > 0 && !m.path[depth-1].repeats || depth == 0 && m.source.attr != "" {
					continue
				}
				key := fmt.Sprintf("%p %s", m.source, shapeOfPath(m.path[:depth]))
				if tried[key] || len(tried) > maxTries*10 {
					continue
				}
				tried[key] = true
				if d := s.fitData(m.source, m.path[:depth]); d != nil && (best == nil || d.score > best.score) {
					best = d
				}
			}
		}
	}
	return best
}

// shapeOfPath returns the same text for the paths that differ only in which item of each list they take.
func shapeOfPath(path []pathStep) string {
	var b strings.Builder
	for _, step := range path {
		if !step.repeats {
			b.WriteString(strconv.Quote(step.key.String()))
		}
		b.WriteByte('/')
	}
	return b.String()
}

// sharedDepth returns the length of the longest start of path that ends in a loop, and that leads to m too.
func sharedDepth(path []pathStep, m *dataMatch) int {
	depth := 0
	for i, step := range firstN(path, len(m.path)) {
		if step.repeats != m.path[i].repeats || !step.repeats && step.key != m.path[i].key {
			break
		}
		if step.repeats {
			depth = i + 1
		}
	}
	return depth
}

// fitData returns the records at a path, with a field for each example, or nil if they do not give the examples.
// An example from outside a record, such as the name of its category, is read from the loop around it.
func (s *exampleSearch) fitData(source *source, path []pathStep) *dataList {
	d := &dataList{source: source, path: path, score: 1}
	inside := 0
	for _, e := range s.examples {
		var best *dataMatch
		var code string
		bestScore := 0.0
		for _, m := range e.data {
			depth := sharedDepth(path, m)
			score := m.fit * (1 + float64(depth)) / (1 + float64(len(path))) * (1 - 0.01*float64(len(m.path)-depth))
			if strings.EqualFold(m.name(), e.name) {
				score *= 1.05
			}
			if m.source != source || score <= bestScore {
				continue
			}
			expression := m.expression(d.variable(depth), depth)
			other := firstThat(d.fields, func(f *field) bool { return f.code == expression })
			if other == nil || other.name == e.name {
				best = m
				code = expression
				bestScore = score
			}
		}
		if best == nil {
			return nil
		}
		if sharedDepth(path, best) == len(path) {
			inside++
			d.matches = append(d.matches, best)
		}
		d.score *= best.fit * (1 - 0.01*float64(len(best.path)-sharedDepth(path, best)))
		if !slices.ContainsFunc(d.fields, func(f *field) bool { return f.code == code }) {
			d.fields = append(d.fields, &field{name: cmp.Or(e.name, best.name()), code: code})
		}
	}
	if inside*2 <= len(s.examples) {
		return nil
	}
	d.fields = numbered(d.fields)
	d.records = d.countRecords(source.value, 0)
	d.score *= float64(d.records)
	if source.pattern == "" {
		d.score *= 1.1 // A search engine's data changes less often than a script's.
	}
	return d
}

// variable returns the name that the program gives to the value at a depth of the path.
func (d *dataList) variable(depth int) string {
	switch depth {
	case 0:
		return "data"
	case len(d.path):
		return "item"
	}
	return "group" + strconv.Itoa(count(d.path[:depth], func(step pathStep) bool { return step.repeats }))
}

// countRecords counts the records under v, which is at a depth of the path, that have the first example's field.
func (d *dataList) countRecords(v value.Value, depth int) int {
	if depth == len(d.path) {
		for _, step := range d.matches[0].path[depth:] {
			v = json.Dig(v, step.key)
		}
		if v.Kind() == value.KindNull {
			return 0
		}
		return 1
	}
	if !d.path[depth].repeats {
		return d.countRecords(json.Dig(v, d.path[depth].key), depth+1)
	}
	records := 0
	if v.Kind() == value.KindTable {
		for _, item := range v.Table().All() {
			records += d.countRecords(item, depth+1)
		}
	}
	return records
}

func (w *writer) dataProgram(d *dataList) {
	w.paragraph("The examples are in JSON, which gives " + diag.Count(d.records, "record") + ".")
	lines := []string{"data = " + d.source.code}
	start := 0
	if d.source.attr != "" { // The pattern is the first loop.
		start = 1
		lines = []string{d.variable(start) + " = " + d.source.code}
	}
	for i, step := range d.path {
		if !step.repeats || i < start {
			continue
		}
		items := digExpression(d.variable(start), d.path[start:i])
		if step.inList && (i > 0 || d.source.pattern != "") {
			items = "as_list(" + items + ")"
		}
		key := "i" + strings.TrimPrefix(strings.TrimPrefix(d.variable(i+1), "item"), "group")
		lines = append(lines, fmt.Sprintf("for (%s, %s in %s)", key, d.variable(i+1), items))
		start = i + 1
	}
	// A list may hold other things beside the records, such as adverts.
	if d.countItems() > d.records || d.source.attr != "" {
		lines = append(lines, "if (type("+d.matches[0].expression("item", len(d.path))+`) != "null")`)
	}
	w.program(cmp.Or(d.source.pattern, ":root"), lines, d.fields)
}

// countItems counts the values at the path, whatever fields they have.
func (d *dataList) countItems() int {
	whole := dataList{path: d.path, matches: []*dataMatch{{leaf: leaf{path: d.path}}}}
	return whole.countRecords(d.source.value, 0)
}
