package interp

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"hawk/internal/lang/analysis"
	"hawk/internal/lang/ir"
	"hawk/internal/lang/pattern"
	"hawk/internal/page"
	"hawk/internal/value"
)

// The goroutines that read ahead always find the matches. If the actions change no global and only write output, those
// goroutines run the actions too, each on a machine of its own, and write a transcript that the run replays in input
// order. A worker gives up on anything unusual, such as an error. The run then does that document itself, which is
// safe since nobody has seen what the worker did.

// prepared is the work that was done on a document ahead of its turn.
type prepared struct {
	matches    []pattern.Matches
	transcript *transcript // nil unless a worker has run the actions; the matches may then only be counted
	warnings   []string    // from a parse that the worker's actions set off, so not due before the page's turn
}

// matches reports whether any pattern matches in doc. Any goroutine may call it.
func (r *run) matches(doc *page.Document) bool {
	return slices.ContainsFunc(r.program.patterns.Find(doc), func(m pattern.Matches) bool { return m.Len() > 0 })
}

// plan decides, once BEGIN has run, what the run may do to save time.
func (r *run) plan(ctx context.Context) {
	checked := r.program.checked
	// A page that BEGIN visits may be in a global too, and may have a context.
	if r.explanation != nil || r.driver != nil || analysis.BringsPages(checked) {
		return
	}
	actions := analysis.OfActions(checked)
	if !actions.KeepViews {
		r.arenas = &page.Arenas{}
	}
	if !actions.Independent() || r.config.Jobs == 1 || runtime.GOMAXPROCS(0) == 1 {
		return
	}
	var cells []*value.Value
	for _, v := range actions.Globals {
		cells = append(cells, r.cell(v))
	}
	if value.Share(cells...) {
		globals := slices.Clone(r.frame(checked.Globals))
		r.workers = &workerPool{
			create:   func() *worker { return r.newWorker(ctx, globals) },
			keepText: checked.End != nil,
		}
	}
}

// prepare runs on the goroutines that read ahead.
func (r *run) prepare(doc *page.Document) prepared {
	if r.driver != nil {
		return prepared{} // Each pattern is matched when it starts.
	}
	doc.Borrow(r.arenas)
	p := prepared{matches: r.program.patterns.Find(doc)}
	if r.workers != nil {
		known := len(doc.Warnings())
		p.transcript = r.workers.run(r.program.checked, doc, p.matches)
		p.warnings = doc.CutWarnings(known)
	}
	return p
}

// A workerPool holds the workers that are not busy.
type workerPool struct {
	create   func() *worker
	keepText bool // END may ask for the last document
	used     atomic.Bool

	mu   sync.Mutex
	idle []*worker
}

// run returns the transcript of the actions on doc, or nil if they are left to the run itself.
func (p *workerPool) run(program *ir.Program, doc *page.Document, matches []pattern.Matches) *transcript {
	// The first document may well be the only one, whose output should appear as it is printed.
	if !p.used.Swap(true) {
		return nil
	}
	w := p.get()
	defer p.put(w)
	w.doc = doc
	w.transcript = &transcript{room: spareRoom + 2*doc.Size()}
	w.printed = w.printed[:0]
	clear(w.doubted) // Which document raises a doubt first is for the run to say.
	if w.actions(program.Patterns, matches) != nil {
		doc.ForgetReports()
		return nil
	}
	w.transcript.text = slices.Clone(w.printed)
	// If the memory is given back now, the next page finds it in the processor's cache.
	switch {
	case w.transcript.holdsElements:
	case p.keepText:
		doc.Release()
	default:
		doc.Discard()
	}
	return w.transcript
}

func (p *workerPool) get() *worker {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.idle) == 0 {
		return p.create()
	}
	w := p.idle[len(p.idle)-1]
	p.idle = p.idle[:len(p.idle)-1]
	return w
}

func (p *workerPool) put(w *worker) {
	w.doc = nil
	w.transcript = nil
	p.mu.Lock()
	defer p.mu.Unlock()
	p.idle = append(p.idle, w)
}

// A worker runs actions ahead of their turn. As a [builtin.Host], it writes all that they do into a transcript.
type worker struct {
	evaluator
	transcript *transcript
	printed    []byte // the text of the transcript so far
}

func (r *run) newWorker(ctx context.Context, globals []value.Value) *worker {
	w := &worker{}
	w.machine = newMachine(r.source, r.newEnv(w, w), r.probes, w.noteDoubt)
	copy(w.frame(r.program.checked.Globals), globals)
	context.AfterFunc(ctx, func() { w.cancelled.Store(true) })
	return w
}

func (w *worker) Context() *value.Table { return nil }
