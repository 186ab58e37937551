package page

import (
	"sync"

	"golang.org/x/net/html"

	"hawk/internal/page/parse"
)

// Arenas lends the memory for trees to one document after another.
// The zero value is ready, and goroutines may share it.
type Arenas struct {
	mu   sync.Mutex
	free []*parse.Arena // the last is the likeliest to be in the processor's cache
	size int            // of those, in bytes
}

// These bound the memory that waits for a page, so that one huge page does not raise it for good.
const (
	maxFreeArena = 6 << 20
	maxFreeBytes = 24 << 20
)

func (a *Arenas) get() *parse.Arena {
	a.mu.Lock()
	defer a.mu.Unlock()
	if len(a.free) == 0 {
		return &parse.Arena{}
	}
	arena := a.free[len(a.free)-1]
	a.free[len(a.free)-1] = nil
	a.free = a.free[:len(a.free)-1]
	a.size -= arena.Size()
	return arena
}

func (a *Arenas) put(arena *parse.Arena) {
	if arena.Size() > maxFreeArena {
		return
	}
	arena.Reset()
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.size+arena.Size() <= maxFreeBytes {
		a.free = append(a.free, arena)
		a.size += arena.Size()
	}
}

// Borrow makes d take the memory for its tree from arenas, until [Document.Release].
func (d *Document) Borrow(arenas *Arenas) { d.arenas = arenas }

// Release gives back the memory that d borrowed. No element of d that was found before may be used again, though
// the strings read from them may. If d is searched later, it is parsed anew.
func (d *Document) Release() {
	if d.arena != nil {
		d.arenas.put(d.arena)
		d.arena = nil
		d.tree = nil
	}
	d.arenas = nil
}

// OnDiscard says that the bytes which d was loaded from are borrowed. Only Discard gives them back.
func (d *Document) OnDiscard(giveBack func()) { d.giveBack = giveBack }

// Discard is Release by a user of d who will read only its origin and its warnings again. If d still owns borrowed
// bytes, it forgets them and gives them back: but for its Text, every string that d gives is a copy.
func (d *Document) Discard() {
	d.Release()
	if giveBack := d.giveBack; giveBack != nil {
		*d = Document{origin: d.origin, warnings: d.warnings}
		giveBack()
	}
}

// PeekText is like Text, but the string may be used only until Discard. So the bytes can still be given back.
func (d *Document) PeekText() string { return d.text }

func (d *Document) parseHTML(text string) (root *html.Node, quirks bool) {
	if d.origin.Rendered {
		return parse.Literal(text)
	}
	if d.arenas == nil {
		return parse.HTML(text)
	}
	d.arena = d.arenas.get()
	return parse.HTMLIn(d.arena, text)
}
