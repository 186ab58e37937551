package explain

import (
	"fmt"
	"slices"
	"sort"
	"strings"

	"hawk/internal/diag"
	"hawk/internal/page"
)

const (
	maxQueries = 150 // repairs that are tried for one pattern on one page
	maxRepairs = 4   // in one selector
)

func (s *study) count(c chain) int {
	s.queries++
	return len(selectAll(s.doc, c.String()))
}

// failure returns the index of the first part at which c stops matching, or len(c).
func (s *study) failure(c chain) int {
	return sort.Search(len(c), func(i int) bool { return s.count(c[:i+1]) == 0 })
}

func (s *study) explainSelector(c chain, f *finding) {
	at := min(s.failure(c), len(c)-1)
	f.closeness += at
	if at > 0 {
		f.addf("%s has %s, but %s has none", c[:at], matches(s.count(c[:at])), c[:at+1])
	} else {
		f.addf("the page has no %s", c[0].text)
	}
	// The end of the selector may be its longest part that matches.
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

// A repair is a changed selector.
type repair struct {
	chain  chain
	reason string
}

// repair returns up to three selectors near c that match. The part at is the first that fails.
func (s *study) repair(c chain, at, depth int) []repair {
	var whole, partial []repair
	for _, r := range s.repairs(c, at) {
		switch {
		case s.queries > maxQueries || len(whole) == 3:
		case slices.ContainsFunc(whole, func(w repair) bool { return w.chain.String() == r.chain.String() }):
		case s.count(r.chain) > 0:
			whole = append(whole, r)
		default:
			partial = append(partial, r)
		}
	}
	if len(whole) > 0 || depth == 1 {
		return whole
	}
	for _, r := range partial {
		if s.queries > maxQueries {
			break
		}
		next := s.failure(r.chain)
		// A mended name may still be in the wrong place.
		if next > at || next == at && r.chain[at].text != c[at].text && s.count(r.chain[at:at+1]) > 0 {
			if further := s.repair(r.chain, next, depth-1); len(further) > 0 {
				return []repair{{further[0].chain, r.reason + "; " + further[0].reason}}
			}
		}
	}
	return nil
}

// repairs returns the likely slips at one part, mended, the likeliest first.
func (s *study) repairs(c chain, at int) []repair {
	var found []repair
	p, start := c[at], c.compoundStart(at)
	rejoin := func(i int, join, reason string) {
		found = append(found, repair{c.with(i, part{join, c[i].text}), reason})
	}
	switch join := c[start].join; {
	case start == 0:
	case join == " > ":
		rejoin(start, " ", "it is further down than a child")
	case join == " + ":
		rejoin(start, " ~ ", "it is not the very next sibling")
	}
	sign, name, named := p.name()
	if at > 0 && p.join == " " && (sign != "" || p.text[0] == '[') {
		rejoin(at, "", "it is the same element, so no space")
	} else if at > 0 && p.join == "" && p.text[0] != ':' {
		rejoin(at, " ", "it is an element inside, so a space")
	}
	var spellings []spelling
	if named {
		spellings = s.census().near(sign, name)
	} else if name, op, value, ok := p.attribute(); ok {
		spellings = s.nearAttributes(name, op, value)
	} else if strings.Contains(p.text, "-child") {
		spellings = []spelling{{strings.Replace(p.text, "-child", "-of-type", 1), "-child counts siblings of every tag"}}
	}
	for _, sp := range spellings {
		if (part{text: sp.text}).isTag() && at != start {
			continue
		}
		found = append(found, repair{c.with(at, part{p.join, sp.text}), sp.reason})
		if at > 0 && p.join == " " && named && sign == "" && sp.text[0] == '.' {
			found = append(found, repair{c.with(at, part{"", sp.text}), "each class of an element takes a dot, and no space"})
		}
	}
	if c[start].isTag() && start+1 < len(c) && c[start+1].join == "" && c[start+1].text[0] != ':' {
		loose := c.with(start)
		loose[start].join = c[start].join
		found = append(found, repair{loose, "it is not a <" + c[start].text + ">"})
	}
	return found
}

// findUnselectable looks for the failing part in markup that is not a part of the page's tree.
func (s *study) findUnselectable(c chain, at int, f *finding) bool {
	wanted := c[c.compoundStart(at):]
	if s.count(wanted) > 0 {
		return false
	}
	for _, hiding := range s.census().hidden {
		if n := len(selectAll(page.ParseHTML(hiding.markup.String()), wanted.String())); n > 0 {
			f.addf("%s has %s inside %s, where selectors do not look", wanted, matches(n), hiding.place)
			f.addf("to reach it: %s", fmt.Sprintf(hiding.recipe, fmt.Sprintf("%q", wanted)))
			return true
		}
	}
	return false
}

// describeSurroundings says what the page has where the failing part was expected.
func (s *study) describeSurroundings(c chain, at int, f *finding) {
	p, absent := c[at], s.count(c[at:at+1]) == 0
	sign, name, named := p.name()
	if named && absent {
		var near []string
		for _, sp := range s.census().near(sign, name) {
			near = append(near, fmt.Sprintf("%s (%d)", sp.text, s.count(chain{{text: sp.text}})))
		}
		if len(near) > 0 {
			f.closeness++
			f.addf("nearest on the page: %s", strings.Join(near, ", "))
		}
	}
	if name, op, _, ok := p.attribute(); ok && op != "" {
		if values := s.values(c[:at], p.join, name).commonest(5); len(values) > 0 {
			for i, value := range values {
				values[i] = diag.Quote(value)
			}
			f.addf("values of %s there: %s", name, strings.Join(values, ", "))
			return
		}
	}
	switch start := c.compoundStart(at); {
	case at > start && p.text[0] == ':':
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
	inScript := func(script page.Element) bool { return strings.Contains(script.Text(), name) }
	if sign != "" && len(name) > 3 && slices.ContainsFunc(selectAll(s.doc, "script"), inScript) {
		f.addf("a script mentions %s, so JavaScript may add it, and hawk does not run that", diag.Quote(name))
	} else if frames := selectAll(s.doc, "iframe[src], frame[src]"); len(frames) > 0 {
		src, _ := frames[0].Attr("src")
		f.addf("the page has %s, such as %s; what a frame shows is another page, to be read by its own address",
			diag.Count(len(frames), "frame"), diag.Quote(s.doc.Resolve(src)))
	}
}

// list adds a line with the commonest kinds of element among a selector's matches.
func (s *study) list(f *finding, heading, selector string) {
	var kinds counter
	for _, e := range selectAll(s.doc, selector) {
		kinds.add(describe(e, selector == "[id]"))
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
