// Package explain says what each pattern of a run matched, and why a pattern matched nothing.
//
//	report := explain.ForProgram(program)
//	report.Observe(doc, counts) // for each input
//	fmt.Fprint(os.Stderr, report)
//
// A selector with no match is cut at the first part that fails, and likely repairs of that part are tried on the
// page. An XPath is cut likewise, at a step or a predicate.
// So a suggestion always comes with the count that it really has. A Report keeps text and no page, and analyses only a
// few of many pages. It ends with notes on the inputs: redirects, a login form, scripts, and requests for JSON.
package explain

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/lang/pattern"
	"hawk/internal/page"
	"hawk/match/regex"
)

// A target is a pattern of the program.
type target struct {
	place   string // in the program
	matcher pattern.Matcher
}

// ForProgram returns a report on the patterns of program, and on the selectors that are written in its calls.
// calls reports whether the program calls a built-in.
func ForProgram(program *ir.Program, calls func(name string) bool) *Report {
	var patterns []target
	for _, p := range program.Patterns {
		patterns = append(patterns, target{place: program.Source.Place(p.Pos), matcher: p.Matcher})
	}
	r := newReport(patterns)
	r.calls = calls
	for _, s := range program.Searches {
		r.searches = append(r.searches, &search{Search: s, place: program.Source.Place(s.Pos)})
	}
	return r
}

// A Report gathers the explanation of one run.
type Report struct {
	results  []result
	searches []*search
	pages    int

	calls func(name string) bool

	redirects redirects
	// Each of these is from the first page that showed it.
	login, scripts, live finding
}

// A result is what one pattern has matched so far.
type result struct {
	target
	matches int
	pages   int     // that had a match
	why     finding // from the page that came closest to matching
}

// A finding is what one page showed.
type finding struct {
	source    string
	lines     []string
	closeness int // greater for a page that came nearer to matching
}

func (f *finding) addf(format string, args ...any) {
	f.lines = append(f.lines, fmt.Sprintf(format, args...))
}

// keepCloser makes f the other finding, if that came closer or f is empty.
func (f *finding) keepCloser(other finding) {
	if f.lines == nil || other.closeness > f.closeness {
		*f = other
	}
}

// newReport returns a report on patterns that has seen no page yet.
func newReport(patterns []target) *Report {
	r := &Report{}
	for _, p := range patterns {
		r.results = append(r.results, result{target: p})
	}
	return r
}

// Observe takes in one page, and the number of matches that each pattern had in it.
func (r *Report) Observe(doc *page.Document, counts []int) {
	r.pages++
	analysed := isSampled(r.pages)
	analysis := &analysis{doc: doc}
	for i := range r.results {
		t := &r.results[i]
		count := counts[i]
		switch {
		case count > 0:
			t.matches += count
			t.pages++
			t.why = finding{}
		case analysed && t.matches == 0:
			t.why.keepCloser(analysis.explain(t.matcher))
		}
	}
	r.redirects.observe(doc.Origin())
	redirected := doc.Origin().RedirectedFrom != ""
	if r.login.lines == nil && (redirected || analysed && slices.Contains(counts, 0)) {
		r.login = finding{source: doc.Source(), lines: LoginAdvice(doc)}
	}
	if r.live.lines == nil && (analysed || doc.Origin().JSONRequests != nil) {
		r.live = finding{source: doc.Source(), lines: LiveAdvice(doc, r.calls)}
	}
	if analysed && r.scripts.lines == nil {
		if scripts := ScriptsOf(doc); scripts.BuildPage {
			r.scripts = finding{source: doc.Source(), lines: scripts.Advice()}
		}
	}
}

// isSampled reports whether the nth page is analysed: the first eight are, then the 16th, the 32nd and so on.
func isSampled(n int) bool { return n <= 8 || n&(n-1) == 0 }

// String returns the report, in lines that are safe for a terminal.
func (r *Report) String() string {
	var b strings.Builder
	line := func(format string, args ...any) {
		for _, c := range fmt.Sprintf(format, args...) {
			if unicode.IsGraphic(c) {
				b.WriteRune(c)
			} else {
				fmt.Fprintf(&b, `\u%04x`, c)
			}
		}
		b.WriteByte('\n')
	}
	show := func(indent string, f finding) {
		if r.pages > 1 && f.lines != nil && f.source != "" {
			line("%sin %s:", indent, f.source)
			indent += "  "
		}
		for _, text := range f.lines {
			line("%s%s", indent, text)
		}
	}
	for _, t := range r.results {
		switch {
		case r.pages == 0:
			line("%s: %s: no page was read", t.place, t.matcher)
		case r.pages == 1:
			line("%s: %s: %s", t.place, t.matcher, matches(t.matches))
		case t.matches == 0:
			line("%s: %s: no match in %d pages", t.place, t.matcher, r.pages)
		default:
			line("%s: %s: %s in %d of %d pages", t.place, t.matcher, matches(t.matches), t.pages, r.pages)
		}
		show("  ", t.why)
	}
	for _, s := range r.searches {
		if s.tried && !s.found {
			line("%s: %s(%q): no match", s.place, s.Func, s.Selector)
			show("  ", s.why)
		}
	}
	if len(r.results) == 0 && len(r.searches) == 0 {
		line("the program has no pattern, so it read no page")
	}
	if r.redirects.count > 0 {
		line("%s", &r.redirects)
	}
	show("", r.login)
	show("", r.scripts)
	show("", r.live)
	return b.String()
}

func matches(n int) string {
	switch n {
	case 0:
		return "no match"
	case 1:
		return "1 match"
	}
	return fmt.Sprintf("%d matches", n)
}

// An analysis looks in one page for the reasons why patterns did not match.
type analysis struct {
	doc     *page.Document
	names   *inventory // nil until it is needed
	queries int        // how many selectors have been tried for the current pattern
}

// maxAlternatives bounds the parts of a selector list or a union that are explained.
const maxAlternatives = 4

func (s *analysis) explain(matcher pattern.Matcher) finding {
	f := finding{source: s.doc.Source()}
	if strings.TrimSpace(s.doc.Text()) == "" {
		f.addf("the page is empty")
		return f
	}
	switch m := matcher.(type) {
	case pattern.CSS:
		s.queries = 0
		alternatives := split(m.Selector.String())
		for _, parts := range alternatives[:min(len(alternatives), maxAlternatives)] {
			s.explainSelector(parts, &f)
		}
	case pattern.XPath:
		paths := m.Expr.Prefixes()
		for _, prefixes := range paths[:min(len(paths), maxAlternatives)] {
			s.explainXPath(prefixes, &f)
		}
	case pattern.Regex:
		s.explainRegex(m.Regex, &f)
	}
	return f
}

func (s *analysis) explainRegex(re *regex.Regex, f *finding) {
	first := func(re *regex.Regex, text string) (string, bool) {
		for span := range re.All(text) {
			if !span.Empty() {
				return diag.Quote(text[span.Start:span.End]), true
			}
		}
		return "", false
	}
	source := strings.TrimSpace(re.String())
	if found, ok := first(re, s.doc.Root().Text()); ok {
		f.addf("it matches %s in the text that a reader sees, "+
			"but a pattern runs on the source, with its tags, entities and line breaks", found)
		literal := "/" + source + "/"
		if n, ok := regex.Extent(literal[1:], "/"); !ok || n != len(source) { // a bare slash would end it early
			literal = fmt.Sprintf("regex(%q)", source)
		}
		f.addf("to search the text: [@ :root @] { for (i, m in find_all(text(), %s)) print(m[0]) }", literal)
		f.closeness = 2
	} else if folded, err := regex.Compile("(?i)" + source); err == nil {
		if found, ok := first(folded, s.doc.Text()); ok {
			f.addf("the page has %s; start the regex with (?i) to ignore case", found)
			f.closeness = 1
		}
	}
	if f.lines == nil && re.Matches(s.doc.Text()) {
		f.addf("it matches only the empty string here, and an empty match runs no action")
	}
}
