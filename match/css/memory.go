package css

import (
	"sync/atomic"

	"golang.org/x/net/html"
)

const (
	cheapWork    = 48 // work up to this much is done again and not remembered
	memoInterval = 8  // a dear search leaves its answer at one element in so many
	searchSlots  = 64

	// A generation of memos ends once it has both so many memos and so much weight. The first bound spares the
	// selectors of a program on a huge page, and the second a great many selectors that remember little.
	generationMemos  = 32
	generationWeight = 1 << 17
	memoWeight       = 32 // of an empty memo, which keeps its selector alive; an entry weighs 1
)

// A memoKey, by its address, identifies a piece of a selector about which trees remember things.
type memoKey struct {
	slot   uint8 // in memory.searches
	scoped bool  // what is remembered holds for one scope only
}

// slotsGiven spreads the steps of selectors that are compiled together over different slots.
var slotsGiven atomic.Uint32

func newMemoKey(scoped bool) memoKey {
	return memoKey{slot: uint8(slotsGiven.Add(1) % searchSlots), scoped: scoped}
}

// A memo is what a tree remembers for one key. Each kind of key uses its own fields.
type memo struct {
	scope *html.Node

	found map[*html.Node]*html.Node // a step: the answers of Tree.find
	ranks map[*html.Node]rank       // :nth-child(... of S)

	spent   int                 // a text test: the work done on single elements
	hasText map[*html.Node]bool // a text test: the answers known
	swept   bool                // a text test: hasText holds every element that matches
}

// A search is the latest call of Tree.find for some step. Elements are mostly tested in document order, where the
// next search soon meets the start of this one, and so needs no map.
type search struct {
	key          *memoKey
	scope        *html.Node
	from, second *html.Node // the first two elements on its way
	found        *html.Node
	known        map[*html.Node]*html.Node // the step's memo.found
}

// memory is all that a Tree remembers. Memos live in two generations, so that those of selectors which a program
// built, used and dropped are dropped too.
type memory struct {
	work    int // grows by about one for each node looked at
	settled int // work that was taken off again, since it will not be repeated

	searches   [searchSlots]search
	young, old map[*memoKey]*memo
	weight     int // of young

	childRanks, typeRanks map[*html.Node]rank // shared by all selectors
	answers               answers
}

// settle writes off the work done since start, whose result has been remembered, so that it does not make the searches
// around it look dear.
func (t *Tree) settle(start int) {
	t.settled += t.work - start - 1
	t.work = start + 1
}

func (t *Tree) scopeOf(key *memoKey) *html.Node {
	if key.scoped {
		return t.scope
	}
	return nil
}

// lastSearch returns the slot for key. Any further matching may give the slot to another key.
func (t *Tree) lastSearch(key *memoKey) *search {
	s := &t.searches[key.slot%searchSlots]
	if scope := t.scopeOf(key); s.key != key || s.scope != scope {
		*s = search{key: key, scope: scope}
		if m := t.recall(key); m != nil {
			s.known = m.found
		}
	}
	return s
}

// recall returns the memo for key, or nil.
func (t *Tree) recall(key *memoKey) *memo {
	m := t.young[key]
	if m == nil {
		if m = t.old[key]; m == nil {
			return nil
		}
		t.young[key] = m
	}
	if scope := t.scopeOf(key); m.scope != scope {
		*m = memo{scope: scope}
	}
	return m
}

// memo returns the memo for key, which it makes if need be.
func (t *Tree) memo(key *memoKey) *memo {
	m := t.recall(key)
	if m == nil {
		if t.young == nil {
			t.young = map[*memoKey]*memo{}
		}
		m = &memo{scope: t.scopeOf(key)}
		t.young[key] = m
		t.weight += memoWeight
	}
	return m
}

// trim runs between calls, and forgets the memos that have gone unused for a generation.
func (t *Tree) trim() {
	if t.weight > generationWeight && len(t.young) > generationMemos {
		t.old, t.young, t.weight = t.young, map[*memoKey]*memo{}, 0
		clear(t.searches[:])
	}
}

// An answer is the result of a long walk by Select or First.
type answer struct {
	question
	found []*html.Node
}

type question struct {
	scope *html.Node
	src   string
	limit int
}

// answers keeps the results used most lately, first to last, for the program that asks the same thing of the
// document or of a list once for each item.
type answers []answer

const (
	maxAnswers = 32
	longWalk   = 512 // the work that makes a result worth keeping
)

func (list answers) get(q question) ([]*html.Node, bool) {
	for i, a := range list {
		if a.question == q {
			copy(list[1:], list[:i])
			list[0] = a
			return a.found, true
		}
	}
	return nil, false
}

func (list *answers) put(a answer) {
	if len(*list) < maxAnswers {
		*list = append(*list, answer{})
	}
	copy((*list)[1:], *list)
	(*list)[0] = a
}
