package input

import (
	"fmt"
	"strings"

	"hawk/internal/input/crawl"
	"hawk/internal/input/local"
	"hawk/internal/input/source"
	"hawk/internal/input/web"
	"hawk/internal/page"
)

// This file is the program's side of a crawl: it resolves links, and keeps their contexts until their pages come up.

// Follow queues a link of the current document. The page that it leads to gets context.
func (s *Stream[P, C]) Follow(ref string, context C) {
	if s.current == nil || s.current.Result.Doc == nil {
		return
	}
	doc, replay := s.current.Result.Doc, s.current.Result.Place.Replay
	if s.links == nil {
		s.links = newPageLinks(doc)
		s.warnIfPiped(doc.Origin())
	}
	target, ok := s.links.target(ref)
	if replay != nil {
		target = s.session.secrets.Mask(target) // The recording names its links so.
	}
	if ok && s.contexts.put(replay, target, context) && replay == nil {
		s.feeder.crawl.Follow(crawl.Link{Target: target, From: s.links.from})
	}
}

func (s *Stream[P, C]) warnIfPiped(from page.Origin) {
	if from.URL == "" && from.Folder == "" && from.Name != "" && !s.warnedOfPipe {
		s.warnedOfPipe = true
		s.session.warn("follow does nothing on " + source.DisplayName(from.Name) + "; give the page as a URL or a file")
	}
}

// pageLinks turns one document's links into targets. It remembers them: a page repeats its links with many fragments,
// and parsing a URL is slow.
type pageLinks struct {
	doc     *page.Document
	from    *crawl.Referrer
	resolve func(ref string) (string, bool) // nil if the links lead nowhere
	targets map[string]string
}

func newPageLinks(doc *page.Document) *pageLinks {
	o := doc.Origin()
	l := &pageLinks{doc: doc, targets: map[string]string{}}
	l.from = &crawl.Referrer{Name: o.Name, Folder: o.Folder, Web: o.Web, Public: o.Public}
	switch {
	case o.Replayed && strings.HasPrefix(doc.URL(), "file:"):
		l.resolve = local.Resolver(doc, doc.URL())
	case o.Web || o.Replayed:
		l.resolve = func(ref string) (string, bool) { return web.Canonical(doc.Resolve(ref)) }
	case o.Folder != "":
		l.resolve = local.Resolver(doc, local.FileURL(o.Name))
	}
	return l
}

// target gives false for a link to pass over in silence, such as mailto: or a missing href. On a rendered page, a
// fragment that is a route leads to a page of its own.
func (l *pageLinks) target(ref string) (string, bool) {
	if l.resolve == nil || strings.TrimSpace(ref) == "" {
		return "", false
	}
	route := ""
	if l.doc.Origin().Rendered && web.Route(ref) != "" {
		route = web.Route(l.doc.Resolve(ref))
	}
	if hash := strings.IndexByte(ref, '#'); hash >= 0 {
		ref = ref[:hash+1]
	}
	target, known := l.targets[ref]
	if !known {
		if resolved, ok := l.resolve(ref); ok {
			target = resolved
		}
		l.targets[ref] = target
	}
	return target + route, target != ""
}

// A pendingVisit has not come up yet.
type pendingVisit[C any] struct {
	*crawl.Visit
	context C
}

// Visit queues a page that the program has fetched, behind the links so far. The patterns get it with context.
func (s *Stream[P, C]) Visit(doc *page.Document, context C) {
	// The name goes into the recording, and after a login the query may be a secret.
	address, _, _ := strings.Cut(s.session.secrets.Mask(doc.Source()), "?")
	s.visitCounts[address]++
	name := fmt.Sprintf("visit %d of %s", s.visitCounts[address], address)
	link := crawl.NewVisit(name, doc)
	s.visits[name] = pendingVisit[C]{link.Visit, context}
	s.feeder.crawl.Follow(link)
}

// noteReplay is called for each input, before the program sees it. Each recorded run has counted its visits from one.
func (s *Stream[P, C]) noteReplay(r *source.Replay) {
	replays := &s.session.replays
	if r == nil || r == replays.Current {
		return
	}
	if replays.Current != nil {
		clear(s.visitCounts)
	}
	replays.Current = r
}

// takeContext returns the context of the link or the visit that led to a page.
func (s *Stream[P, C]) takeContext(at source.Place) C {
	pending, ok := s.visits[at.Link]
	if !ok {
		return s.contexts.take(at)
	}
	delete(s.visits, at.Link)
	if at.Replay != nil {
		pending.Replayed()
	}
	return pending.context
}

// contexts holds the context of each followed link until its page comes up. The first link to a target wins.
type contexts[C any] struct {
	live     map[string]C
	replay   *source.Replay
	replayed map[string]C
	awaited  int // the links of replays whose pages have not come up
}

// of returns the contexts for the live run, or for a replay. A new replay drops those of the one before.
func (c *contexts[C]) of(r *source.Replay) map[string]C {
	if r == nil {
		return c.live
	}
	if r != c.replay {
		c.replay = r
		c.replayed = map[string]C{}
	}
	return c.replayed
}

// put reports whether target is new.
func (c *contexts[C]) put(r *source.Replay, target string, context C) bool {
	all := c.of(r)
	id := web.Identity(target)
	_, known := all[id]
	if !known {
		all[id] = context
	}
	if !known && r != nil {
		c.awaited++
	}
	return !known
}

// take returns the context for a page, and keeps only the fact that its link was followed.
func (c *contexts[C]) take(at source.Place) C {
	var none C
	if at.Link == "" {
		return none
	}
	all := c.of(at.Replay)
	id := web.Identity(at.Link)
	context, wasFollowed := all[id]
	if wasFollowed && at.Replay != nil {
		c.awaited--
	}
	all[id] = none
	return context
}
