package explain

import (
	"slices"
	"strings"
)

const (
	maxQueries = 150 // repairs that are tried for one pattern on one page
	maxRepairs = 4   // in one selector
)

// A repair is a changed selector.
type repair struct {
	chain  chain
	reason string
}

// repair returns up to three selectors near c that match. The part at is the first that fails, and depth is how
// many parts may be changed.
func (s *analysis) repair(c chain, at, depth int) []repair {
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
		// A corrected name may still be in the wrong place.
		if next > at || next == at && r.chain[at].text != c[at].text && s.count(r.chain[at:at+1]) > 0 {
			if further := s.repair(r.chain, next, depth-1); len(further) > 0 {
				return []repair{{further[0].chain, r.reason + "; " + further[0].reason}}
			}
		}
	}
	return slices.DeleteFunc(rearrangements(c, at), func(r repair) bool {
		return s.queries > maxQueries || s.count(r.chain) == 0
	})
}

// repairs returns c with each likely mistake at one part corrected, the likeliest first.
func (s *analysis) repairs(c chain, at int) []repair {
	var found []repair
	p := c[at]
	start := c.compoundStart(at)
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
		spellings = s.inventory().near(sign, name)
		if other := counterpart(name); sign == "" && other != "" {
			spellings = append(spellings, spelling{other, "a tag for much the same thing"})
		}
	} else if name, op, value, ok := p.attribute(); ok {
		spellings = s.nearAttributes(name, op, value)
	} else if p.text[0] == ':' {
		spellings = s.nearPseudos(p)
	}
	if sign == "." && s.inventory().classes.counts[name] == 0 && s.inventory().attributes.counts[name] > 0 {
		spellings = append(spellings, spelling{"[" + p.text[1:] + "]", "it is an attribute"})
	}
	for _, sp := range spellings {
		if (part{text: sp.text}).isTag() && at != start {
			continue
		}
		found = append(found, repair{c.with(at, part{p.join, sp.text}), sp.reason})
		if at > 0 && p.join == " " && named && sign == "" && sp.text[0] == '.' {
			joined := c.with(at, part{"", sp.text})
			found = append(found, repair{joined, "each class of an element takes a dot, and no space"})
		}
	}
	if c[start].isTag() && start+1 < len(c) && c[start+1].join == "" && c[start+1].text[0] != ':' {
		loose := c.with(start)
		loose[start].join = c[start].join
		found = append(found, repair{loose, "it is not a <" + c[start].text + ">"})
	}
	return found
}

// rearrangements returns c with the compound that holds part at moved outward, or left out.
func rearrangements(c chain, at int) []repair {
	start, end := c.compoundStart(at), c.compoundEnd(at)
	if start == 0 || c[start].join != " " && c[start].join != " > " {
		return nil
	}
	outer := c.compoundStart(start - 1)
	swapped := slices.Concat(c[:outer], c[start:end], c[outer:start], c[end:])
	swapped[outer].join = c[outer].join
	swapped[outer+end-start].join = " "
	found := []repair{{swapped, "the outer element comes first"}}
	// A path copied from a browser may have a step that scripts added. A class or id that fails is more likely a typo.
	if end < len(c) && c[start].isTag() && (end == start+1 || c[start+1].text[0] == ':') {
		shorter := slices.Concat(c[:start], c[end:])
		shorter[start].join = " "
		found = append(found, repair{shorter, "there is no " + c[start:end].String() + " on the way"})
	}
	return found
}

// nearPseudos returns pseudo-classes like p, which is :name or :name(argument).
func (s *analysis) nearPseudos(p part) []spelling {
	name, argument := p.pseudo()
	switch {
	case strings.HasPrefix(name, "nth-") && argument == "0":
		return []spelling{{":" + name + "(1)", "positions count from 1"}}
	case strings.HasSuffix(name, "-child"):
		return []spelling{{strings.Replace(p.text, "-child", "-of-type", 1), "-child counts siblings of every tag"}}
	case name != "has" && name != "is" || strings.ContainsAny(argument, ",("):
		return nil
	}
	var found []spelling
	if rest, ok := strings.CutPrefix(argument, ">"); ok {
		found = append(found, spelling{":has(" + strings.TrimSpace(rest) + ")", "it is further down than a child"})
	}
	for _, inner := range split(argument) {
		if at := s.failure(inner); at < len(inner) {
			for _, r := range s.repair(inner, at, 1) {
				repaired := strings.TrimLeft(inner[0].join, " ") + r.chain.String()
				found = append(found, spelling{":" + name + "(" + repaired + ")", r.reason})
			}
		}
	}
	return found
}
