package css

import (
	"sync/atomic"

	"golang.org/x/net/html"
)

// A cache holds what a Tree has worked out. No result depends on it, only speed.
//
// The searches of a step are cached at two levels. The latest one is kept in a fixed table, which allocates nothing
// and is enough while elements are tested in document order. An expensive one also goes into the step's memo, a map
// that serves any order.
type cache struct {
	// work is a clock that ticks about once for each node that is looked at. An operation
	// reads it before and after, to learn whether its result is worth caching.
	work int

	recent [recentSlots]recentSearch

	// A program may build a new selector for each item of a list, so memos must not pile up. They are kept in two
	// generations, an approximation of LRU: using a memo puts it in young, and evictMemos drops old.
	young, old map[*memoKey]*memo
	youngSize  int // the entries added in this generation, plus memoOverhead for each new memo

	childRanks, typeRanks map[*html.Node]rank // for :nth-child and :nth-of-type; shared by all selectors
	results               resultCache
}

const (
	// maxUncachedWork is the most work that is simply repeated, since that is about as quick as a map.
	maxUncachedWork = 48

	// Long lists of attributes and long strings count as work too. This much is about as slow as visiting a node.
	attributesPerWork = 8
	valueBytesPerWork = 64
	textBytesPerWork  = 16

	recentSlots = 64

	// A generation ends once it exceeds both of these. With a limit on size alone, the few memos that are in use on a
	// huge page would end one at every call. With a limit on number alone, so would many memos that are nearly empty.
	maxYoungMemos = 32
	maxYoungSize  = 1 << 17

	// memoOverhead is the size of an empty memo, counted in entries. It allows for the selector that it keeps alive.
	memoOverhead = 32
)

// A memoKey stands for a step or a test in the caches of every Tree. Its address is its identity.
type memoKey struct {
	slot      uint8 // its index in cache.recent, which other keys may share
	usesScope bool  // its results depend on :scope, so they are dropped when the scope changes
}

// nextSlot deals out slots in turn, so that the steps of selectors that are compiled together seldom share one.
var nextSlot atomic.Uint32

func newMemoKey(usesScope bool) memoKey {
	return memoKey{slot: uint8(nextSlot.Add(1) % recentSlots), usesScope: usesScope}
}

// scopeOf returns the scope that the results of key depend on, or nil if they hold for any.
func (t *Tree) scopeOf(key *memoKey) *html.Node {
	if key.usesScope {
		return t.scope
	}
	return nil
}

// A recentSearch is the latest call of [Tree.search] for one step.
type recentSearch struct {
	key         *memoKey
	scope       *html.Node
	from, found *html.Node                // where it started, and its result
	memoized    map[*html.Node]*html.Node // the step's memo.found, kept here to save looking up the memo
}

// recentSearch returns the entry for key, and empties it first if it was another key's or another scope's.
// The pointer is good only until the next element is matched, which may take the slot over.
func (t *Tree) recentSearch(key *memoKey) *recentSearch {
	s := &t.recent[key.slot%recentSlots]
	if scope := t.scopeOf(key); s.key != key || s.scope != scope {
		*s = recentSearch{key: key, scope: scope}
		if m := t.lookupMemo(key); m != nil {
			s.memoized = m.found
		}
	}
	return s
}

// A memo holds the expensive results of one step or test. Each kind uses its own fields.
type memo struct {
	scope *html.Node // see [Tree.scopeOf]

	// For a step, found maps an element to the result of a search that starts there.
	found map[*html.Node]*html.Node

	// For :nth-child(... of S), ranks holds the positions among the siblings that match S.
	ranks map[*html.Node]rank

	// For a textTest.
	hasText   map[*html.Node]bool // the results so far
	bytesRead int                 // in testing elements one by one; a node counts as a byte
	scanned   bool                // the whole page was scanned, so an element that is not in hasText does not match
}

// lookupMemo returns the memo for key, or nil if there is none.
func (t *Tree) lookupMemo(key *memoKey) *memo {
	m := t.young[key]
	if m == nil {
		m = t.old[key]
		if m == nil {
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
	m := t.lookupMemo(key)
	if m == nil {
		if t.young == nil {
			t.young = map[*memoKey]*memo{}
		}
		m = &memo{scope: t.scopeOf(key)}
		t.young[key] = m
		t.youngSize += memoOverhead
	}
	return m
}

// evictMemos starts a new generation if the young one is full, which drops the memos that it did not use.
// It runs only between calls, so that no call loses what keeps it linear.
func (t *Tree) evictMemos() {
	if t.youngSize > maxYoungSize && len(t.young) > maxYoungMemos {
		t.old = t.young
		t.young = map[*memoKey]*memo{}
		t.youngSize = 0
		clear(t.recent[:])
	}
}

// A resultCache is an LRU cache of whole results of Select and First, with the most recently used one first. It serves
// the program that, for each item of a list, searches the document or the list for the same thing.
type resultCache []result

const (
	maxResults = 32
	// A result is cached only if it took this much work, and this much more for each element in it.
	minResultWork   = 512
	minWorkPerMatch = 8
)

type result struct {
	query
	found []*html.Node
}

// A query is the arguments of a call of Select or First.
type query struct {
	scope *html.Node
	src   string
	limit int
}

func (c resultCache) get(q query) ([]*html.Node, bool) {
	for i := range c {
		if c[i].query == q {
			hit := c[i]
			copy(c[1:], c[:i])
			c[0] = hit
			return hit.found, true
		}
	}
	return nil, false
}

func (c *resultCache) put(r result) {
	if len(*c) < maxResults {
		*c = append(*c, result{})
	}
	copy((*c)[1:], *c)
	(*c)[0] = r
}
