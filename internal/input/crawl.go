package input

import (
	"errors"
	"fmt"

	"hawk/internal/input/web"
)

// windowPerConnection is how many links may be fetched ahead for each connection. More than one keeps the others busy
// while a slow page holds up the queue.
const windowPerConnection = 4

var errPageLimit = errors.New("the page limit is reached")

// feedURL feeds a URL that the user gave.
func (f *feeder) feedURL(typed string) {
	if url, ok := web.Canonical(typed); ok {
		// A URL that is given twice runs twice, as a file does. But a crawl visits each URL once.
		id := web.Identity(url)
		if f.browser != nil {
			id += web.Route(typed)
		}
		if f.startURLs[id] && f.awaitLink() {
			return
		}
		f.startURLs[id] = true
	}
	if f.options.ActionsRequest {
		f.awaitProgram()
	}
	fetch := f.session.web().Start(typed)
	f.pages++
	f.sink.submit(job{name: web.Redact(typed), cost: f.fetchCost(0), read: func(m meter) (source, error) {
		p, err := fetch(f.ctx)
		if err != nil {
			return source{}, err
		}
		if err := m(int64(len(p.Body))); err != nil {
			return source{}, err
		}
		src, err := sourceOf(p, "")
		_, src.place.fragment = cutFragment(typed)
		return src, err
	}})
}

// fetchCost is a share of the budget, which keeps fetching only a few pages ahead of a program that may stop any time.
func (f *feeder) fetchCost(size int) int64 {
	return max(int64(size), budget/int64(f.options.Jobs+1))
}

// crawl feeds the followed links, until there are none and no document is left that could add one.
func (f *feeder) crawl() {
	if len(f.startURLs) > 0 {
		f.session.web().AwaitStarts(f.ctx)
	}
	if f.browser != nil {
		f.awaitProgram() // The scripts of the start pages have a say in where links may lead.
	}
	for f.awaitLink() {
		if f.options.Connections > 1 {
			f.links.fetchAhead(f.window(), f.prefetch)
		}
		if !f.feedLink(f.links.pop()) {
			return
		}
	}
}

// window is how many links may be fetched ahead. None of them may lie beyond --max-pages.
func (f *feeder) window() int {
	window := windowPerConnection * f.options.Connections
	if f.options.MaxPages > 0 {
		return min(window, f.options.MaxPages-f.pages)
	}
	return window
}

// prefetch may run on the program's goroutine.
func (f *feeder) prefetch(l link) (early *web.Prefetch, counts bool) {
	if !l.from.fetched {
		return nil, true
	}
	early = f.session.web().Prefetch(f.ctx, l.web())
	return early, early != nil
}

// awaitLink reports whether a link is queued, or will be once the program is done with the documents so far.
func (f *feeder) awaitLink() bool {
	for !f.stopped() {
		// A document's links are queued before it is released, so they must be counted second.
		last := f.sink.held() == 0
		if queued := f.links.len() > 0; queued || last {
			return queued
		}
		f.sleep()
	}
	return false
}

// awaitProgram waits until the program is done with the documents so far, and so has made their requests.
func (f *feeder) awaitProgram() {
	for !f.stopped() && f.sink.held() > 0 {
		f.sleep()
	}
}

// sleep waits until the program may have queued a link or finished a document.
func (f *feeder) sleep() {
	select {
	case <-f.links.woken:
	case <-f.ctx.Done():
	}
}

// feedLink reports whether the crawl may go on.
func (f *feeder) feedLink(l link) bool {
	var err error
	f.isolate(l.target, func() {
		switch {
		case l.visit != nil:
			err = f.feedVisit(l.visit)
		case l.from.fetched:
			err = f.feedWebLink(l)
		default:
			err = f.feedLocalLink(l)
		}
	})
	if f.stopped() {
		return false
	}
	skip, skipped := errors.AsType[*web.Skip](err)
	switch {
	case skipped:
		f.skips.add(skip)
	case err == errPageLimit:
		const format = "stopped following at --max-pages (%d), before %s; raise it, or give 0 for no limit"
		f.sink.fail(fmt.Errorf(format, f.options.MaxPages, l.target))
		return false
	case err != nil:
		f.pages++
		f.sink.fail(linkedFrom(err, l.referrer))
	}
	return true
}

func (f *feeder) atPageLimit() bool { return f.options.MaxPages > 0 && f.pages >= f.options.MaxPages }

func (f *feeder) feedWebLink(l link) error {
	if f.options.ActionsRequest {
		f.awaitProgram()
	}
	client := f.session.web()
	if f.atPageLimit() {
		// A link that would be skipped anyway is not one too many.
		if err := client.Admit(f.ctx, l.web()); err != nil {
			return err
		}
		return errPageLimit
	}
	p, err := client.Follow(f.ctx, l.web(), l.early)
	if err != nil {
		return err
	}
	src, err := sourceOf(p, l.target)
	if err != nil {
		return err
	}
	src.place.fragment = web.Route(l.target)
	f.pages++
	read := func(meter) (source, error) { return src, nil }
	f.sink.submit(job{name: p.URL, cost: f.fetchCost(len(p.Body)), read: read})
	return nil
}
