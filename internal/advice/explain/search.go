package explain

import (
	"slices"
	"strings"

	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/lang/pattern"
	"hawk/internal/page"
)

// A search is what has come of a selector that is written in a call. It is reported if it never found anything.
type search struct {
	ir.Search
	place        string
	tried, found bool
	misses       int
	why          finding // from the miss that came closest
}

func (r *Report) searchAt(pos diag.Pos) *search {
	if i := slices.IndexFunc(r.searches, func(s *search) bool { return s.Pos == pos }); i >= 0 {
		return r.searches[i]
	}
	return nil
}

// HasSearch reports whether the call at pos has a selector that is written in it.
func (r *Report) HasSearch(pos diag.Pos) bool { return r.searchAt(pos) != nil }

// ObserveSearch takes in one run of such a call. Doc is where it looked, or nil if it started from the absent element.
func (r *Report) ObserveSearch(pos diag.Pos, doc *page.Document, found bool) {
	s := r.searchAt(pos)
	s.tried = true
	s.found = s.found || found
	if s.found {
		return
	}
	s.misses++
	if isSampled(s.misses) {
		s.why.keepCloser(s.explainMiss(doc))
	}
}

func (s *search) explainMiss(doc *page.Document) finding {
	if doc == nil {
		return finding{lines: []string{"the element that it starts from is absent"}, closeness: -1}
	}
	// One that starts from its element, such as "> td", may not compile as a pattern. Then it is only named.
	selector, ok := fromAnywhere(s.Selector)
	matcher, err := pattern.CompileSelector(selector)
	if !ok || err != nil {
		return finding{}
	}
	elsewhere := matcher.Find(doc).Len()
	if elsewhere == 0 {
		return (&analysis{doc: doc}).explain(matcher)
	}
	const closest = 1 << 20
	f := finding{source: doc.Source(), closeness: closest}
	if s.Func == "try_click" {
		f.addf("the page has %s, but hidden, disabled, of no effect, or not beneath this", matches(elsewhere))
		return f
	}
	f.addf("the page has %s, but not where this call looks from its element", matches(elsewhere))
	if s.Func != "closest" && s.Func != "matches" {
		f.addf("to search the whole page: %s(document(), %q)", s.Func, selector)
	}
	return f
}

// fromAnywhere returns a selector that matches in a page if one that is written in a call can match from some element
// of it. ok is false if there is no such selector.
func fromAnywhere(selector string) (anywhere string, ok bool) {
	selector = strings.TrimSpace(selector)
	has := func(part string) bool { return strings.Contains(selector, part) }
	switch {
	case has(":scope"), has("|") && has("/"):
		return "", false
	case strings.HasPrefix(selector, "./"):
		// The element may be an attribute, which // does not reach, and these lead back from one.
		climbs := slices.ContainsFunc([]string{"..", "parent::", "ancestor", "self::"}, has)
		return "//" + strings.TrimLeft(selector[1:], "/"), !climbs
	case strings.HasPrefix(selector, "("):
		return selector, strings.HasPrefix(selector, "(/")
	}
	return selector, !strings.HasPrefix(selector, "..")
}
