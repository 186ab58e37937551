package outline

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"hawk/internal/advice/explain"
	"hawk/internal/page"
)

// An example is a value that the user wants, and where the page has it.
type example struct {
	name    string // "" if the user gave none
	text    string
	matches []*match     // in the markup, in document order
	data    []*dataMatch // in the page's JSON
}

// ByExample returns a program whose records have a field for each of the examples, which are "NAME=TEXT" or "TEXT".
// It fails if one of them is not on the page.
//
// It looks for a list whose items hold the examples, then for JSON that holds those which the markup lacks.
// Failing both, the page is a single item.
func ByExample(doc *page.Document, arguments []string) (string, error) {
	t := newTree(doc, holdsText)
	if len(t.nodes) == 0 {
		return "", errors.New("the page is empty, so it has none of the examples")
	}
	s := &exampleSearch{tree: t, values: t.values(), sources: t.dataSources()}
	for _, argument := range arguments {
		e, err := s.locate(argument)
		if err != nil {
			return "", err
		}
		s.examples = append(s.examples, e)
	}

	w := &writer{tree: t}
	w.comment("From examples on %s", w.sourceName())
	onlyInData := slices.ContainsFunc(s.examples, func(e *example) bool { return len(e.matches) == 0 })
	if table := s.spannedTable(); table != nil {
		w.recordsProgram(table)
	} else if data := s.bestData(); data != nil && onlyInData {
		w.dataProgram(data)
	} else if l := s.bestList(); l != nil {
		w.comment("")
		w.describeList(l)
		w.noteNextPage()
		w.noteBase(s.examples)
		w.listProgram(l)
	} else {
		item, err := s.singleItem()
		if err != nil {
			return "", err
		}
		w.paragraph("The examples are in no list, so this emits one record for each page like this one.")
		w.noteBase(s.examples)
		w.listProgram(item)
	}
	return w.String(), nil
}

// An exampleSearch is a page, with all the values that a program could read from it.
type exampleSearch struct {
	*tree
	values   []*match
	sources  []*source
	examples []*example
}

// locate finds the example that an argument gives. Text may hold "=" too, so an argument that is on the page as it
// stands has no name.
func (s *exampleSearch) locate(argument string) (*example, error) {
	name, text, named := strings.Cut(argument, "=")
	if !named || strings.ContainsAny(name, "?&<") || strings.Contains(name, "://") {
		name = ""
		text = argument
	}
	name = strings.TrimSpace(name)
	var unnamed *example
	if name != "" {
		unnamed = s.search(argument)
		if unnamed.isWhole() || unnamed.isFound() && strings.Contains(name, " ") {
			return unnamed, nil
		}
	}
	if fold(text) == "" {
		return nil, fmt.Errorf("the example %q has no text; write one such as title=Binoculars", argument)
	}
	e := s.search(text)
	if start := strings.TrimRight(text, ".… "); !e.isFound() && start != text {
		e = s.search(start) // It was copied from a shortened text.
	}
	e.name = name
	switch {
	case e.isFound():
		return e, nil
	case unnamed != nil && unnamed.isFound():
		return unnamed, nil
	}
	return nil, s.notFound(text)
}

func (s *exampleSearch) search(text string) *example {
	return &example{text: text, matches: s.matchesOf(text), data: s.dataMatchesOf(text)}
}

func (e *example) isFound() bool { return len(e.matches)+len(e.data) > 0 }

func (e *example) isWhole() bool {
	return slices.ContainsFunc(e.matches, func(m *match) bool { return m.whole && m.field.prefix == "" }) ||
		slices.ContainsFunc(e.data, func(m *dataMatch) bool { return m.fit == wholeFit })
}

// notFound returns the error for an example that no field is or starts with.
func (s *exampleSearch) notFound(text string) error {
	var texts []string
	for _, v := range s.values {
		texts = append(texts, v.text)
	}
	for _, source := range s.sources {
		for _, leaf := range source.leaves {
			texts = append(texts, leaf.text)
		}
	}
	message := fmt.Sprintf("the example %q is not on the page", text)
	nearest := nearestText(text, texts)
	if strings.Contains(fold(nearest), fold(text)) {
		message = fmt.Sprintf("the example %q is not the whole of a text or its start", text)
	}
	if nearest != "" {
		message += fmt.Sprintf("; the nearest text is %q", shorten(nearest, sampleWidth+len(text)))
	}
	if !s.xml && explain.ScriptsOf(s.doc).BuildPage {
		message += "\n  hint: the page looks built by JavaScript; --render runs its scripts first"
	}
	return errors.New(message)
}

// nameField gives f the example's name, or else one that the page suggests.
func (s *exampleSearch) nameField(f *field, e *example, l *list) {
	if e.name != "" {
		f.name = e.name
		return
	}
	n := f.first()
	label := labelOf(n)
	switch {
	case f.reading == asTextAfter && isLabel(n):
		f.label = n.Text()
	case label != nil && strings.Contains(f.selector, labelText(label)):
		f.label = label.Text()
	default:
		f.label = cmp.Or(f.prefix, l.columnName(n))
	}
	switch {
	case f.attr == "href":
		f.name = "link"
	case n.tag == "img" && f.attr != "alt" && f.attr != "title":
		f.name = "image"
	case n.tag == "meta":
		f.name = lastWord(n.attr("name") + n.attr("property") + n.attr("itemprop"))
	case strings.HasPrefix(f.attr, "data-"):
		f.name = lastWord(f.attr)
	case f.label == "" && enclosing(n, (*node).isHeading),
		f.label == "" && inLink(n) && roleOfNode(n) == "" && roleOfValues(f) == "" && l.field("title") == nil:
		f.name = "title"
	case s.xml:
		f.name = xmlName(f)
	}
	f.name = cmp.Or(f.name, textName(f, l), plainName(f, false))
}

func lastWord(name string) string {
	parts := words(name)
	return identifier(parts[max(0, len(parts)-1):])
}

// noteBase says what is missing if an absolute link was the example, and the page has no URL to complete its links.
func (w *writer) noteBase(examples []*example) {
	for _, e := range examples {
		if all(e.matches, func(m *match) bool { return m.base != "" }) {
			w.paragraph("The page's links are relative. Run this with --base " + e.matches[0].base)
			return
		}
	}
}
