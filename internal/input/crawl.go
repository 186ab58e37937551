package input

import (
	"errors"
	"fmt"
	"strings"
	"sync"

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
	fetch := f.client.Start(typed)
	if fetch == nil {
		return
	}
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
	for !f.stopped() {
		// In this order, since a document's links are queued before it is released.
		last := f.sink.held() == 0
		l, ok := f.links.pop()
		switch {
		case ok:
			if !f.feedLink(l) {
				return
			}
		case last:
			return
		default:
			select {
			case <-f.links.woken:
			case <-f.ctx.Done():
			}
		}
	}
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

// skips counts the links that were left alone, for one warning at the end.
type skips struct {
	mu      sync.Mutex
	reasons [web.Reasons]struct {
		count int
		first string
	}
}

func (s *skips) add(skip *web.Skip) {
	s.mu.Lock()
	defer s.mu.Unlock()
	reason := &s.reasons[skip.Reason]
	if reason.count++; reason.count == 1 {
		reason.first = skip.Example
	}
}

// summary is "" if there is nothing to tell.
func (s *skips) summary() string {
	wording := [web.Reasons]string{
		web.OtherHost:   "%d to other hosts (first %.200s; add hosts with --allow-host)",
		web.Forbidden:   "%d that robots.txt forbids (first %.200s; see --ignore-robots)",
		web.NoRobots:    "%d for want of a readable robots.txt (%.400s; see --ignore-robots)",
		web.NotPage:     "%d to files that are not pages (first %.200s)",
		web.OtherFolder: "%d outside the start file's folder (first %.200s)",
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	var parts []string
	total := 0
	for i, reason := range s.reasons {
		if reason.count > 0 && wording[i] != "" {
			total += reason.count
			parts = append(parts, fmt.Sprintf(wording[i], reason.count, reason.first))
		}
	}
	if total == 0 {
		return ""
	}
	return fmt.Sprintf("skipped %s: %s", count(total, "link"), strings.Join(parts, ", "))
}
