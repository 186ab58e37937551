package builtin_test

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"hawk/internal/builtin"
	"hawk/internal/value"
)

// The one-page reference is written out, but for its list of signatures.
func TestReferenceIsCurrentOnOnePage(t *testing.T) {
	const path, maxWords = "../../docs/reference.md", 1800
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	list := regexp.MustCompile("(?s)```text\nprint\\(.*?```")
	if !list.Match(page) {
		t.Fatal("the page has no list of signatures")
	}
	want := list.ReplaceAllLiteralString(string(page), "```text\n"+signatures()+"```")
	expectGenerated(t, path, want)
	if words := len(strings.Fields(want)); words > maxWords {
		t.Errorf("the page has %d words, and may have %d", words, maxWords)
	}
}

// signatures lists the synopses of all built-ins, with a line for each topic.
func signatures() string {
	var b strings.Builder
	for _, topic := range builtin.Topics() {
		var all []string
		for _, f := range topic.Funcs {
			all = append(all, synopses(&f)...)
		}
		fmt.Fprintln(&b, strings.Join(all, "; "))
	}
	return b.String()
}

// A synopsis stands for several forms of one built-in, as in url([e], link) string.
type synopsis struct {
	params  []choice
	results []string
}

// A choice is the names that a parameter has in those forms.
type choice struct {
	names    []string
	optional bool
}

func synopses(f *builtin.Func) (lines []string) {
	var sigs []builtin.Signature
	for _, form := range f.Forms {
		sigs = append(sigs, form.Signature())
	}
	slices.SortStableFunc(sigs, func(a, b builtin.Signature) int { return len(b.Params) - len(a.Params) })
	var all []*synopsis
	for _, sig := range sigs {
		params := choices(f, sig)
		i := slices.IndexFunc(all, func(s *synopsis) bool { return s.absorb(params) })
		if i < 0 {
			i = len(all)
			all = append(all, &synopsis{params: params})
		}
		if sig.Result != (builtin.Pattern{}) {
			all[i].results = addNew(all[i].results, shortType(sig.Result.String()))
		}
	}
	for _, s := range all {
		lines = append(lines, f.Name+s.String())
	}
	return lines
}

func choices(f *builtin.Func, sig builtin.Signature) []choice {
	params := make([]choice, len(sig.Params))
	for i, p := range sig.Params {
		kind := p.Type.Kind()
		isThis := i == 0 && f.UsesThis && (kind == value.KindElement || kind == value.KindMatch)
		params[i] = choice{[]string{p.Name}, i >= sig.Required || isThis}
		if sig.Variadic && i == len(params)-1 {
			params[i] = choice{names: []string{p.Name + "..."}}
		}
	}
	return params
}

// absorb widens s to stand for another form, if that has as many parameters, or just lacks some.
func (s *synopsis) absorb(params []choice) bool {
	if len(params) == len(s.params) {
		for i, p := range params {
			s.params[i] = choice{addNew(s.params[i].names, p.names[0]), s.params[i].optional || p.optional}
		}
		return true
	}
	widened := slices.Clone(s.params)
	for i, p := range widened {
		if len(params) > 0 && slices.Contains(p.names, params[0].names[0]) {
			params = params[1:]
		} else {
			widened[i].optional = true
		}
	}
	if len(params) == 0 {
		s.params = widened
	}
	return len(params) == 0
}

func (s *synopsis) String() string {
	params := make([]string, len(s.params))
	for i, p := range s.params {
		params[i] = strings.Join(p.names, "|")
		if p.optional {
			params[i] = "[" + params[i] + "]"
		}
	}
	return strings.TrimSpace("(" + strings.Join(params, ", ") + ") " + strings.Join(s.results, "|"))
}

// shortType writes a table of T as {T}.
func shortType(typ string) string {
	if elem, ok := strings.CutPrefix(typ, "table "); ok {
		return "{" + shortType(elem) + "}"
	}
	return typ
}

func addNew(list []string, s string) []string {
	if slices.Contains(list, s) {
		return list
	}
	return append(list, s)
}
