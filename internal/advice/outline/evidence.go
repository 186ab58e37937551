package outline

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"hawk/internal/advice/explain"
	"hawk/internal/data/json"
	"hawk/internal/data/number"
	"hawk/internal/text/spell"
	"hawk/internal/value"
)

// A want is a field that the program must have, with the values that are known of it.
type want struct {
	name       string // "" if the page is to suggest one
	clues      []*clue
	hasChanged bool // the page shows the remembered values as former ones, so they need not be given back
}

// A clue is one value of a field, and the places where the page has it.
type clue struct {
	text   string
	folded string
	amount string // the number that it is, as [numberText] writes it, or ""

	// The values of one remembered record are in one item, and are whole. The examples may be neither.
	record *value.Table // nil for an example
	isList bool         // the remembered value is a list, and this is its first entry

	matches []*match // the likeliest first
}

// startFit is how well an example fits a value that it is only the start of. One that is all of it has 1.
const startFit = 0.6

// fit returns how well a value gives c back, from 0 to 1.
func (c *clue) fit(text string) float64 {
	folded := fold(text)
	switch {
	case folded == c.folded, c.amount != "" && text == c.amount, c.baseFor(text) != "":
		return 1
	case c.record != nil || isMostlyDigits(c.text) || !strings.HasPrefix(folded, c.folded),
		splitsNumber(folded, len(c.folded)):
		return 0 // A number or a date is never cut short.
	}
	return startFit
}

// baseFor returns the base against which a relative link is c, or "". A saved page has no URL, but the user may have
// copied the link from the live one.
func (c *clue) baseFor(link string) string {
	base, ok := strings.CutSuffix(c.text, strings.TrimPrefix(link, "./"))
	isFolder := strings.HasSuffix(base, "/") && !strings.HasPrefix(link, "/")
	isHost := strings.Count(base, "/") == 2 && strings.HasPrefix(link, "/")
	if !ok || len(link) < 2 || !strings.HasPrefix(base, "http") || !isFolder && !isHost {
		return ""
	}
	return base
}

// missingBase returns the base that the page's links lack to be those of the evidence, or "".
func (s *search) missingBase() string {
	for _, c := range s.clues() {
		if all(c.matches, func(m *match) bool { return c.baseFor(m.text) != "" }) {
			return c.baseFor(c.matches[0].text)
		}
	}
	return ""
}

func (c *clue) isFound() bool { return len(c.matches) > 0 }

func (w *want) isExample() bool { return len(w.clues) > 0 && w.clues[0].record == nil }

func (s *search) clues() []*clue {
	return slices.Concat(collect(s.wants, func(w *want) []*clue { return w.clues })...)
}

// gatherEvidence finds the evidence in the markup, and if that lacks a field, in the page's JSON too.
func (s *search) gatherEvidence() error {
	s.index(s.root)
	for _, l := range s.proposed {
		if l.table != nil && l.table.spanned { // Only records() can tell its columns.
			s.graft([]source{{l.recordsSelector(), "records()"}})
		}
	}
	isLacking := func(w *want) bool {
		return !slices.ContainsFunc(w.clues, func(c *clue) bool { return c.isFound() && c.matches[0].extent != part })
	}
	if s.findWants() == nil && !slices.ContainsFunc(s.wants, isLacking) {
		return nil
	}
	s.graft(s.dataSources())
	return s.findWants()
}

// findWants turns the remembered records and the examples into wants.
func (s *search) findWants() error {
	s.wants = nil
	s.recall()
	for _, argument := range s.Examples {
		name, c, err := s.example(argument)
		if err != nil {
			return err
		}
		w := s.want(name)
		// An example overrules what is remembered of its field.
		w.clues = append(filter(w.clues, func(c *clue) bool { return c.record == nil }), c)
	}
	return nil
}

// want returns the want with a name, which it adds if there is none.
func (s *search) want(name string) *want {
	w := firstThat(s.wants, func(w *want) bool { return w.name == name && name != "" })
	if w == nil {
		w = &want{name: name}
		s.wants = append(s.wants, w)
	}
	return w
}

// example finds the example that an argument gives. Text may hold "=" too, so an argument that is on the page as it
// stands has no name.
func (s *search) example(argument string) (name string, c *clue, err error) {
	name, text, named := strings.Cut(argument, "=")
	if !named || strings.ContainsAny(name, "?&<") || strings.Contains(name, "://") {
		name, text = "", argument
	}
	name = strings.TrimSpace(name)
	if fold(text) == "" {
		return "", nil, fmt.Errorf("the example %q has no text; write one such as title=Binoculars", argument)
	}
	c = s.locate(exampleClue(text))
	if start := strings.TrimRight(text, ".… "); !c.isFound() && fold(start) != "" {
		c = s.locate(exampleClue(start)) // It was copied from a shortened text.
	}
	if name != "" {
		unnamed := s.locate(exampleClue(argument))
		if unnamed.isFound() && (unnamed.matches[0].extent == whole || strings.Contains(name, " ") || !c.isFound()) {
			return "", unnamed, nil
		}
	}
	if !c.isFound() {
		return "", nil, s.notFound(text)
	}
	return name, c, nil
}

func exampleClue(text string) *clue {
	c := &clue{text: strings.TrimSpace(text), folded: fold(text)}
	_, err := strconv.ParseFloat(strings.ReplaceAll(c.text, ",", ""), 64)
	if isAmount(text) && (err == nil || number.IsMoney(text) && !strings.Contains(text, "=")) {
		c.amount = numberIn(text)
	}
	return c
}

// notFound returns the error for an example that is nowhere.
func (s *search) notFound(text string) error {
	message := fmt.Sprintf("the example %q is not on the page", text)
	starts := collect(s.spots, func(spot *spot) string { return shorten(spot.text, len(text)+2) })
	longer := filter(starts, func(start string) bool { return strings.Contains(start, text) })
	if nearest := cmp.Or(spell.Nearest(text, starts), at(longer, 0)); nearest != "" {
		message += fmt.Sprintf("; the nearest text is %q", nearest)
	}
	return errors.New(message + s.hint())
}

// hint says why a page may lack what the user expects of it, in a line to add to an error, or gives "".
func (s *search) hint() string {
	if explain.LoginAdvice(s.doc) != nil {
		return "\n  hint: the page is a login form; --outline with no example says how to get past it"
	}
	if !s.xml && explain.ScriptsOf(s.doc).BuildPage {
		return "\n  hint: the page looks built by JavaScript; --render runs its scripts first"
	}
	return ""
}

// maxRecalled bounds the remembered records that are looked for.
const maxRecalled = 12

// recall makes a want of each remembered field, with the values of the records that the page seems most to have.
func (s *search) recall() {
	onPage := map[string]bool{}
	for _, spot := range s.spots {
		onPage[spot.folded] = true
	}
	// A long value that is on the page says more than a short one.
	presence := func(record *value.Table) float64 {
		total := 0
		for _, v := range record.Values() {
			if folded := fold(textOf(v)); onPage[folded] {
				total += min(len(folded), maxLabel)
			}
		}
		return float64(total)
	}
	for _, record := range firstN(ranked(s.Remembered, presence), maxRecalled) {
		for key, v := range record.All() {
			c := &clue{text: textOf(v), folded: fold(textOf(v)), record: record, isList: v.Kind() == value.KindTable}
			if _, isNumber := v.Number(); isNumber {
				c.amount = c.text
			}
			w := s.want(key.String())
			if c.folded != "" {
				w.clues = append(w.clues, s.locate(c))
			}
		}
	}
}

// textOf returns the text by which a value is compared. A list is known by its first entry.
func textOf(v value.Value) string {
	switch v.Kind() {
	case value.KindString:
		return v.Str()
	case value.KindNull:
		return ""
	case value.KindTable:
		return textOf(json.Dig(v, value.IntKey(0)))
	case value.KindInt, value.KindDouble:
		return cmp.Or(v.Spelling(), numberText(v.Number()))
	}
	written, _ := json.Append(nil, v) // A plain value from JSON can always be written.
	return string(written)
}

func textAt(record value.Value, key string) string {
	return textOf(json.Dig(record, value.StringKey(key)))
}

// checkEvidence returns the part of the wants that a candidate's records give back, or an error if they lack an
// example. It makes a field that gives back nothing null, so that it is no wrong value.
func (s *search) checkEvidence(c *candidate, records []*value.Table) (float64, error) {
	for i, w := range s.wants {
		isGivenBack := func(known *clue) bool {
			return slices.ContainsFunc(records, func(record *value.Table) bool {
				return known.fit(textAt(record.Value(), c.fields[i].name)) > 0
			})
		}
		lost := firstThat(w.clues, func(known *clue) bool { return known.record == nil && !isGivenBack(known) })
		if lost != nil {
			return 0, fmt.Errorf("%w; %q was lost", s.noProgram(), lost.text)
		}
		if c.fields[i].code == "null" || !w.hasChanged && !slices.ContainsFunc(w.clues, isGivenBack) {
			c.lacks = append(c.lacks, w)
			c.fields[i] = &field{name: c.fields[i].name, code: "null"}
		}
	}
	return 1 - float64(len(c.lacks))/float64(max(1, len(s.wants))), nil
}

// noProgram returns the error for evidence that no candidate could be made for.
func (s *search) noProgram() error {
	if len(s.Examples) == 0 {
		return errors.New("none of the remembered records is on the page, so these fields were not found: " +
			namesOf(s.wants) + cmp.Or(s.hint(), "\n  hint: give a value of each with --example NAME=TEXT"))
	}
	return errors.New("no program gives back all the examples, which may not be of one item")
}

func namesOf(wants []*want) string {
	return strings.Join(collect(wants, func(w *want) string { return w.name }), ", ")
}
