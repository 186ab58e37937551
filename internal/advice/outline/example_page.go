package outline

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"hawk/match/css"
)

// singleItem returns the page as a list of one item, with a field for each example.
func (s *exampleSearch) singleItem() (*list, error) {
	l := &list{selector: ":root", items: s.nodes[:1]}
	for _, e := range s.examples {
		c := s.pageField(e, "")
		if c == nil {
			return nil, fmt.Errorf("the example %q is in a list in the page's JSON, which lacks the other examples; "+
				"give examples that are all in that list, or all outside it", e.text)
		}
		l.fields = append(l.fields, c.field)
	}
	l.fields = numbered(l.fields)
	return l, nil
}

// pageField returns the way to read an example that is likeliest to hold on other pages like this one, or nil.
// from is the code that comes before the selector in the call of first.
func (s *exampleSearch) pageField(e *example, from string) *candidateField {
	page := &list{items: s.nodes[:1]}
	prior := map[*match]float64{}
	for _, m := range e.matches {
		prior[m] = m.fit * s.plausibility(m, e, page)
		if m.node.weight < 1 && m.node.tag != "meta" {
			prior[m] *= 0.75
		}
		if enclosing(m.node, func(n *node) bool { return n.tag == "h1" }) {
			prior[m] *= 1.1
		}
	}
	byPrior := func(a, b *match) int { return cmp.Compare(prior[b], prior[a]) }
	var best *candidateField
	for _, m := range firstN(slices.SortedStableFunc(slices.Values(e.matches), byPrior), maxMatchesTried) {
		f := m.field
		f.fill([]*node{m.node})
		selector, robustness := s.pageSelector(m)
		f.selector = selector
		if score := prior[m] * robustness; score > 0 && (best == nil || score > best.score) {
			best = &candidateField{field: &f, match: m, score: score}
		}
	}
	if best != nil {
		s.nameField(best.field, e, page)
		best.code = best.expressionOn("first(" + from + quote(best.selector) + ")")
		if best.selector == "" {
			best.code = best.expressionOn("document()")
		}
	}
	for _, m := range e.data {
		// Only a search engine's data is published for others to read, so a script's comes last.
		score := m.fit * 0.4
		if m.source.pattern == "" {
			score = m.fit * 0.7
		}
		if !m.isInList() && (best == nil || score > best.score) {
			f := &field{name: cmp.Or(e.name, m.name()), code: m.pageExpression(from)}
			best = &candidateField{field: f, score: score}
		}
	}
	return best
}

// pageSelector returns the selector that is likeliest to find m on pages like this one, and how likely, from 0 to 1.
func (s *exampleSearch) pageSelector(m *match) (best string, robustness float64) {
	root := s.nodes[0]
	if m.node == root {
		return "", 1
	}
	for _, selector := range s.selectorsFrom(root, root, m, true) {
		compiled, err := css.CompileRelative(selector)
		if err != nil || root.First(compiled) != m.node.Element {
			continue
		}
		score := 1 - 0.02*float64(min(selectorCost(selector), 10))
		isUnique := len(root.Select(compiled)) == 1
		switch {
		case strings.Contains(selector, ":nth"), strings.Contains(selector, ":last"), strings.HasPrefix(selector, ">"),
			!s.xml && oneOf(selector, "a p b i td th li dd dt div span strong em small meta link"),
			strings.HasPrefix(selector, ".") && !isStable(selector[1:]) && !strings.Contains(selector, " "):
			score *= 0.6
		case !isUnique:
			score *= 0.8
		}
		if score > robustness+0.05 {
			best = selector
			robustness = score
		}
	}
	return best, robustness
}

// spannedTable returns the table whose cells are the examples, if spans make the cells of a column differ in position.
// Each of its fields has the code that reads a column from a row of records().
func (s *exampleSearch) spannedTable() *list {
	tables, _ := s.tables()
	for _, l := range tables {
		if slices.ContainsFunc(l.items, hasSpannedData) && s.fitColumns(l) {
			s.choose(l)
			if l.selector != "" {
				return l
			}
		}
	}
	return nil
}

func hasSpannedData(table *node) bool {
	return slices.ContainsFunc(rowsOf(table), func(row *node) bool {
		cells := row.children
		return row.parent.tag == "tbody" && len(cells) > 1 && cells[len(cells)-1].tag == "td" &&
			slices.ContainsFunc(cells, shiftsColumns)
	})
}

// fitColumns gives a table a field for each example, and reports whether each is a cell in a column of its own.
func (s *exampleSearch) fitColumns(l *list) bool {
	taken := map[int]bool{}
	for _, e := range s.examples {
		isCell := func(m *match) bool { return oneOf(m.node.tag, "td th") && m.field.reading == asText }
		column := l.table.columnWith(fold(e.text), taken)
		if column < 0 || !slices.ContainsFunc(e.matches, isCell) {
			return false
		}
		taken[column] = true
		name := l.table.header[column]
		l.fields = append(l.fields, &field{name: cmp.Or(e.name, name), code: "row[" + quote(name) + "]"})
	}
	l.fields = numbered(l.fields)
	return true
}

// columnWith returns the column, other than those taken, that has the cell which a folded example fits best, or -1.
func (t *table) columnWith(example string, taken map[int]bool) int {
	best := -1
	bestFit := 0.0
	for _, row := range t.rows {
		for x, cell := range row {
			if fit := fitOf(example, normalize(cell)); fit > bestFit && !taken[x] {
				best = x
				bestFit = fit
			}
		}
	}
	return best
}

func (w *writer) recordsProgram(l *list) {
	w.comment("")
	w.describeTable(l)
	w.program(l.selector, []string{"for (i, row in records())"}, l.fields)
}
