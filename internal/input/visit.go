package input

import (
	"fmt"
	"strings"

	"hawk/internal/page"
)

// A visit is a page that the program has fetched, and queued for the patterns.
//
// A recording holds it a second time, in its place among the inputs and under the visit's name. So in a replay it is
// the recording that gives the page, and the visit only supplies the context.
type visit struct {
	name string         // stands in for a link
	doc  *page.Document // nil once a recording has given the page

	// The program may still be using doc, so the feeder reads only these.
	origin page.Origin
	text   string
}

// A pendingVisit has not come up yet.
type pendingVisit[C any] struct {
	*visit
	context C
}

// Visit queues a page that the program has fetched, behind the links so far. The patterns get it with context.
func (s *Stream[P, C]) Visit(doc *page.Document, context C) {
	if s.visits == nil {
		s.visits = map[string]pendingVisit[C]{}
		s.visitCounts = map[string]int{}
	}
	origin := doc.Origin()
	// The name goes into the recording, and after a login the query may be a secret.
	address, _, _ := strings.Cut(origin.Name, "?")
	s.visitCounts[address]++
	name := fmt.Sprintf("visit %d of %s", s.visitCounts[address], address)
	v := &visit{name: name, doc: doc, origin: origin, text: doc.Text()}
	s.visits[name] = pendingVisit[C]{v, context}
	s.feeder.links.push(link{target: origin.Name, visit: v})
}

// prepareVisit does on the program's goroutine what a worker does for other pages, since the program shares this one.
func (s *Stream[P, C]) prepareVisit(r *result[P]) {
	defer recoverAs(r.doc.Source(), func(err error) { *r = result[P]{err: err} })
	if s.session.lastFetched == r.doc {
		s.session.lastFetched = nil
	}
	s.warned = len(r.doc.Warnings())
	r.prepared = s.prepare(r.doc)
}

// noteReplay is called for each input, before the program sees it. Each recorded run has counted its visits from one.
func (s *Stream[P, C]) noteReplay(r *replay) {
	replays := &s.session.replays
	if r == nil || r == replays.current {
		return
	}
	if replays.current != nil {
		clear(s.visitCounts)
	}
	replays.current = r
}

// takeContext returns the context of the link or the visit that led to a page.
func (s *Stream[P, C]) takeContext(at place) C {
	pending, ok := s.visits[at.link]
	if !ok {
		return s.contexts.take(at)
	}
	delete(s.visits, at.link)
	if at.replay != nil {
		// The feeder looks only once the program is done with this page.
		*pending.visit = visit{}
	}
	return pending.context
}

func (f *feeder) feedVisit(v *visit) error {
	f.awaitProgram()
	if f.stopped() || v.doc == nil {
		return nil
	}
	if f.atPageLimit() {
		return errPageLimit
	}
	f.pages++
	from := v.origin
	if from.Web {
		client := f.session.web()
		client.Visit(v.name, pageOf(from, v.text))
		if len(f.options.Names) == 0 && f.options.FilesFrom == "" {
			client.StartFrom(from.URL)
		}
	}
	f.sink.pass(v.doc, place{link: v.name, folder: from.Folder, fetched: from.Web, public: from.Public})
	return nil
}
