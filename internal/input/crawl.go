package input

import (
	"errors"
	"fmt"

	"hawk/internal/input/web"
	"hawk/internal/page"
)

var errPageLimit = errors.New("the page limit is reached")

// feedURL feeds a URL that the user gave.
func (f *feeder) feedURL(typed string) {
	if f.client == nil {
		var err error
		if f.client, err = web.NewClient(f.options.web(), f.options.Names, f.recording.responses()); err != nil {
			f.sink.fail(err)
			return
		}
	}
	if url, ok := web.Canonical(typed); ok {
		// A URL that is given twice runs twice, as a file does. But a crawl visits each URL once.
		if f.startURLs[url] && f.awaitLink() {
			return
		}
		f.startURLs[url] = true
	}
	fetch := f.client.Start(typed)
	f.pages++
	f.sink.submit(job{web.Redact(typed), f.fetchCost(0), func(m meter) (source, error) {
		p, err := fetch(f.ctx)
		if err != nil {
			return source{}, err
		}
		return f.decodePage(p, "", m)
	}})
}

// fetchCost is a share of the budget that keeps fetching only a few pages ahead of a program that may stop at any time.
func (f *feeder) fetchCost(size int) int64 {
	return max(int64(size), budget/int64(f.options.Jobs+1))
}

// decodePage runs on a worker.
func (f *feeder) decodePage(p *web.Page, link string, m meter) (source, error) {
	body, err := decodeBody(p.Body, p.Header, f.options.MaxSize, m)
	if err != nil {
		return source{}, named(p.URL, err)
	}
	origin := page.Origin{Name: p.URL, URL: p.URL, ContentType: p.Header.Get("Content-Type")}
	return source{body, origin, p.Header, place{link: link, fetched: true, public: p.Public}}, nil
}

// crawl feeds the followed links, until there are none and no document is left that could add one.
func (f *feeder) crawl() {
	for f.awaitLink() && f.feedLink(f.links.pop()) {
	}
}

// awaitLink reports whether a link is queued, or will be by the time that the program is done with the documents so far.
func (f *feeder) awaitLink() bool {
	for !f.stopped() {
		// In this order, since a document's links are queued before it is released.
		last := f.sink.held() == 0
		if queued := f.links.len() > 0; queued || last {
			return queued
		}
		select {
		case <-f.links.woken:
		case <-f.ctx.Done():
		}
	}
	return false
}

// feedLink reports whether the crawl may go on.
func (f *feeder) feedLink(l link) bool {
	var err error
	f.guarded(l.target, func() {
		if l.from.fetched {
			err = f.feedWebLink(l)
		} else {
			err = f.feedLocalLink(l)
		}
	})
	if f.stopped() {
		return false
	}
	if skip, ok := errors.AsType[*web.Skip](err); ok {
		f.skips.add(skip)
	} else if err == errPageLimit {
		f.sink.fail(fmt.Errorf("stopped following at --max-pages (%d), before %s; raise it, or give 0 for no limit", f.options.MaxPages, l.target))
		return false
	} else if err != nil {
		f.pages++
		f.sink.fail(err)
	}
	return true
}

func (f *feeder) atPageLimit() bool { return f.options.MaxPages > 0 && f.pages >= f.options.MaxPages }

func (f *feeder) feedWebLink(l link) error {
	target := web.Link{URL: l.target, FromPublic: l.from.public}
	if f.atPageLimit() {
		// A link that would be skipped anyway is not one too many.
		if err := f.client.Admit(f.ctx, target); err != nil {
			return err
		}
		return errPageLimit
	}
	p, err := f.client.Follow(f.ctx, target)
	if err != nil {
		return err
	}
	f.pages++
	f.sink.submit(job{p.URL, f.fetchCost(len(p.Body)), func(m meter) (source, error) { return f.decodePage(p, l.target, m) }})
	return nil
}
