package explain

import (
	"fmt"
	"slices"
	"sort"
	"strings"

	"hawk/internal/lang/diag"
	"hawk/internal/page"
)

func (s *analysis) count(c chain) int {
	s.queries++
	return len(selectAll(s.doc, c.String()))
}

// failure returns the index of the first part at which c stops matching, or len(c).
func (s *analysis) failure(c chain) int {
	return sort.Search(len(c), func(i int) bool { return s.count(c[:i+1]) == 0 })
}

func (s *analysis) explainSelector(c chain, f *finding) {
	at := min(s.failure(c), len(c)-1)
	f.closeness += at
	if at > 0 {
		f.addf("%s has %s, but %s has none", c[:at], matches(s.count(c[:at])), c[:at+1])
	} else {
		f.addf("the page has no %s", c[0].text)
	}
	// Find the longest end of the selector that matches, which may say more than its start does.
	from := 1 + sort.Search(len(c)-1, func(i int) bool { return s.count(c[i+1:]) > 0 })
	if from < len(c) && (len(c)-from >= at || c[from].join != "") && c[from].text[0] != ':' {
		f.addf("%s alone has %s", c[from:], matches(s.count(c[from:])))
	}

	unselectable := s.findUnselectable(c, at, f)
	repaired := s.repair(c, at, maxRepairs)
	for _, r := range repaired {
		f.addf("did you mean %s? It has %s (%s)", r.chain, matches(s.count(r.chain)), r.reason)
	}
	if len(repaired) > 0 || unselectable {
		f.closeness += len(c)
		return
	}
	s.describeSurroundings(c, at, f)
}

// describeSurroundings says what the page has where the failing part was expected.
func (s *analysis) describeSurroundings(c chain, at int, f *finding) {
	p := c[at]
	absent := s.count(c[at:at+1]) == 0
	sign, name, named := p.name()
	if named && absent {
		var near []string
		for _, sp := range s.inventory().near(sign, name) {
			near = append(near, fmt.Sprintf("%s (%d)", sp.text, s.count(chain{{text: sp.text}})))
		}
		if len(near) > 0 {
			f.closeness++
			f.addf("nearest on the page: %s", strings.Join(near, ", "))
		}
	}
	if name, op, _, ok := p.attribute(); ok && op != "" {
		if values := s.values(c[:at], p.join, name).commonest(5); len(values) > 0 {
			f.addf("values of %s there: %s", name, quoteAll(values))
			return
		}
	}
	switch start := c.compoundStart(at); {
	case at > start && p.text[0] == ':':
		s.describePseudo(c[:at], p, f)
	case at > start:
		s.list(f, "they are", c[:at].String())
	case at > 0:
		s.list(f, "what is there", c[:at].String()+p.join+"*")
	case sign == "":
		s.list(f, "the page has", "body *, :root:not(html) *")
	case sign == "#":
		s.list(f, "the page has", "[id]")
	default:
		s.list(f, "the page has", "[class]")
	}
	if !absent || !named {
		return
	}
	mentions := func(script page.Element) bool { return strings.Contains(script.Text(), name) }
	if sign != "" && len(name) > 3 && slices.ContainsFunc(selectAll(s.doc, "script"), mentions) {
		remedy := "--render runs the page's scripts"
		if s.doc.Origin().Rendered {
			remedy = "--wait-for waits until it has"
		}
		f.addf("a script mentions %s, so JavaScript may add it; %s", diag.Quote(name), remedy)
	} else if frames := selectAll(s.doc, "iframe[src], frame[src]"); len(frames) > 0 {
		src, _ := frames[0].Attr("src")
		f.addf("the page has %s, such as %s; what a frame shows is another page, to be read by its own address",
			diag.Count(len(frames), "frame"), diag.Quote(s.doc.Resolve(src)))
	}
}

// describePseudo says what the matches of context have in place of the text or position that p asks for.
func (s *analysis) describePseudo(context chain, p part, f *finding) {
	name, argument := p.pseudo()
	switch {
	case strings.HasPrefix(name, "contains"):
		var texts counter
		for _, e := range selectAll(s.doc, context.String()) {
			texts.add(e.Text())
			if len(texts.order) == maxTexts {
				break
			}
		}
		if near := nearest(strings.Trim(argument, `"'`), texts.order); near != "" {
			f.addf("the nearest text there: %s", diag.Quote(near))
		} else if len(texts.order) > 0 {
			f.addf("texts there: %s", quoteAll(texts.commonest(5)))
		}
	case strings.HasPrefix(name, "nth-"):
		f.addf("%s counts among the children of one parent, not among the matches; "+
			"for those, index the result of select()", p.text)
	}
}

// maxTexts bounds the texts that are compared with that of :contains.
const maxTexts = 500

func quoteAll(texts []string) string {
	for i, text := range texts {
		texts[i] = diag.Quote(text)
	}
	return strings.Join(texts, ", ")
}

// list adds a line with the commonest kinds of element among a selector's matches.
func (s *analysis) list(f *finding, heading, selector string) {
	listKinds(f, heading, selectAll(s.doc, selector), selector == "[id]")
}

func listKinds(f *finding, heading string, elements []page.Element, byID bool) {
	var kinds counter
	for _, e := range elements {
		if _, isValue := e.Value(); !isValue {
			kinds.add(describe(e, byID))
		}
	}
	shown := kinds.commonest(8)
	for i, kind := range shown {
		shown[i] = fmt.Sprintf("%s (%d)", kind, kinds.counts[kind])
	}
	if len(kinds.order) > len(shown) {
		shown = append(shown, "...")
	}
	if len(shown) > 0 {
		f.addf("%s: %s", heading, strings.Join(shown, ", "))
	}
}
