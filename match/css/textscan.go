package css

import (
	"encoding/binary"
	"regexp/syntax"
	"slices"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/html"
)

const (
	maxStates  = 1024 // the DFA drops its states when it has this many
	mergeEvery = 64   // the bytes of text between attempts to merge runs
)

// scanText returns the elements whose text x matches, reading the page once.
//
// Each element starts a run of a DFA at its start tag, and the state of the run at its end tag gives its result. Text
// is fed to the runs of all the open elements. Two runs that reach the same state stay equal from then on, so they are
// merged. The number of runs is thus bounded by the regex, however deep the page is.
func (t *Tree) scanText(x *textTest) map[*html.Node]bool {
	s := textScanner{tree: t, dfa: newDFA(x.program, x.fold), found: map[*html.Node]bool{}}
	s.visit(t.root)
	return s.found
}

type textScanner struct {
	tree  *Tree
	dfa   *dfa
	runs  []*run // those not merged into another, outermost first
	found map[*html.Node]bool
}

// A run is the progress of the DFA through the text of one element.
type run struct {
	state      *state
	mergedInto *run // the run of an ancestor, once merged into it
}

// visit starts a run for n, reads all the text inside n, and records whether the run then accepts.
func (s *textScanner) visit(n *html.Node) {
	own := &run{state: s.dfa.state(nil, edgeOfText)}
	s.runs = append(s.runs, own)
	for c := s.tree.firstNode(n); c != nil; c = c.NextSibling {
		switch c.Type {
		case html.ElementNode:
			s.visit(c)
		case html.TextNode:
			s.read(c.Data)
		}
	}
	if own.mergedInto == nil { // It is still the last in the list, since those of its children are gone.
		s.runs = s.runs[:len(s.runs)-1]
	}
	for own.mergedInto != nil {
		own = own.mergedInto
	}
	if s.dfa.accepts(own.state) {
		s.found[n] = true
	}
}

func (s *textScanner) read(text string) {
	for text != "" {
		s.merge()
		end := min(mergeEvery, len(text))
		for end < len(text) && !utf8.RuneStart(text[end]) {
			end++
		}
		for _, r := range s.runs {
			r.state = s.dfa.read(r.state, text[:end])
		}
		text = text[end:]
	}
}

// merge drops each run that is in the same state as that of an ancestor, and points it at that run.
func (s *textScanner) merge() {
	kept := s.runs[:0]
	for _, r := range s.runs {
		if i := slices.IndexFunc(kept, func(k *run) bool { return k.state.key == r.state.key }); i >= 0 {
			r.mergedInto = kept[i]
		} else {
			kept = append(kept, r)
		}
	}
	s.runs = kept
}

// edgeOfText stands for the character before the first and after the last, as in package syntax.
const edgeOfText = -1

// A dfa searches for a regex, and builds its states as the text calls for them. Go's regexp cannot serve, since it does
// not expose the state of a search.
type dfa struct {
	program *syntax.Prog
	fold    bool
	states  map[string]*state
	matched *state // the state once a match has been seen, which no input leaves
}

type state struct {
	key     string   // identifies the state, even if it has been dropped and made again
	threads []uint32 // the instructions that wait for the next character
	before  rune     // a character of the same kind as the previous one, for ^ and \b
	ascii   [utf8.RuneSelf]*state
	others  map[rune]*state
}

func newDFA(program *syntax.Prog, fold bool) *dfa {
	return &dfa{program: program, fold: fold, states: map[string]*state{}, matched: &state{}}
}

// state returns the state with these threads and this context, which it makes if need be.
func (a *dfa) state(threads []uint32, before rune) *state {
	key := []byte{byte(before)}
	for _, pc := range threads {
		key = binary.AppendUvarint(key, uint64(pc))
	}
	if s := a.states[string(key)]; s != nil {
		return s
	}
	if len(a.states) >= maxStates {
		// A run may still be in an old state. Its transitions are cleared, so that it keeps no others alive.
		for _, s := range a.states {
			clear(s.ascii[:])
			clear(s.others)
		}
		clear(a.states)
	}
	s := &state{key: string(key), threads: threads, before: before, others: map[rune]*state{}}
	a.states[s.key] = s
	return s
}

func (a *dfa) read(s *state, text string) *state {
	for _, r := range text {
		switch {
		case s == a.matched:
			return s
		case r < utf8.RuneSelf:
			if s.ascii[r] == nil {
				s.ascii[r] = a.after(s, r)
			}
			s = s.ascii[r]
		default:
			if s.others[r] == nil {
				s.others[r] = a.after(s, r)
			}
			s = s.others[r]
		}
	}
	return s
}

// accepts reports whether the regex matches a text that ends in state s.
func (a *dfa) accepts(s *state) bool {
	return s == a.matched || a.after(s, edgeOfText) == a.matched
}

// after works out the state that follows s on reading r.
func (a *dfa) after(s *state, r rune) *state {
	if a.fold {
		r = unicode.ToLower(r)
	}
	context := syntax.EmptyOpContext(s.before, r)
	seen := make([]bool, len(a.program.Inst))
	pending := append(slices.Clone(s.threads), uint32(a.program.Start)) // A match may start anywhere.
	var threads []uint32
	for len(pending) > 0 {
		pc := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if seen[pc] {
			continue
		}
		seen[pc] = true
		switch inst := &a.program.Inst[pc]; inst.Op {
		case syntax.InstMatch:
			return a.matched
		case syntax.InstAlt, syntax.InstAltMatch:
			pending = append(pending, inst.Out, inst.Arg)
		case syntax.InstCapture, syntax.InstNop:
			pending = append(pending, inst.Out)
		case syntax.InstEmptyWidth:
			if syntax.EmptyOp(inst.Arg)&^context == 0 {
				pending = append(pending, inst.Out)
			}
		case syntax.InstRune, syntax.InstRune1, syntax.InstRuneAny, syntax.InstRuneAnyNotNL:
			if inst.MatchRune(r) {
				threads = append(threads, inst.Out)
			}
		}
	}
	slices.Sort(threads)
	before := ' '
	if r == '\n' {
		before = r
	} else if syntax.IsWordChar(r) {
		before = 'a'
	}
	return a.state(slices.Compact(threads), before)
}
