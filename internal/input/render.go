package input

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync"
	"time"

	"hawk/internal/input/browser"
	"hawk/internal/input/crawl"
	"hawk/internal/input/local"
	"hawk/internal/input/source"
	"hawk/internal/input/web"
	"hawk/internal/lang/pattern"
	"hawk/internal/page"
)

// This file is --render. A worker reads an input as always, and then trades its source for the tree that the browser
// builds from it. The recording gets each page only as the program does, which keeps them in order. In a live
// run the tab stays open, and goes to the program with the document.

// compileWaitFor returns the function that looks for --wait-for in a snapshot, or nil without the flag.
func compileWaitFor(selector string) (func(markup string) bool, error) {
	if selector == "" {
		return nil, nil
	}
	matcher, err := pattern.CompileSelector(selector)
	if err != nil {
		return nil, fmt.Errorf("--wait-for %q: %w", selector, err)
	}
	return func(markup string) bool {
		doc, err := page.Load([]byte(markup), page.Origin{Rendered: true}, page.Options{})
		return err == nil && matcher.Find(doc).Len() > 0
	}, nil
}

// newBrowser returns the run's browser.
func (s *Session) newBrowser() *browser.Browser {
	o := s.options
	matches, _ := compileWaitFor(o.WaitFor) // NewSession has validated it.
	options := browser.Options{
		Timeout:   o.Timeout,
		Scrolls:   o.Scroll,
		MaxSize:   o.MaxSize,
		WaitFor:   o.WaitFor,
		Matches:   matches,
		Cookies:   s.client.Cookies(),
		Live:      o.Live,
		Responses: o.Responses,
		Pictures:  o.Pictures || o.Show,
		Show:      o.Show,
	}
	if o.Live && !o.Offline {
		options.Pace = s.client.AwaitDelay
		options.Delay = o.Delay
	}
	if s.auth != nil {
		options.LocalStorage = s.auth.LocalStorage
	}
	return browser.New(options)
}

// A renderer is the sink that has each job's page rendered.
type renderer struct {
	source.Sink
	ctx     context.Context
	session *Session
	skips   *crawl.Skips
	tabs    chan struct{} // one for each input that has a tab to keep, or is about to; nil unless the run is live
}

func newRenderer(ctx context.Context, s *Session, to source.Sink, skips *crawl.Skips) renderer {
	r := renderer{Sink: to, ctx: ctx, session: s, skips: skips}
	switch {
	case s.options.Live && s.options.ActionsRequest: // A page must see what the steps before it have done.
		r.tabs = make(chan struct{}, 1)
	case s.options.Live:
		r.tabs = make(chan struct{}, s.options.Jobs)
	}
	return r
}

// claimTab waits until one more tab may be open. Inputs do so in order, so the one that the program needs is never
// kept waiting by a later one.
func (r renderer) claimTab() (release func()) {
	if r.tabs != nil {
		select {
		case r.tabs <- struct{}{}:
			return sync.OnceFunc(func() { <-r.tabs })
		case <-r.ctx.Done():
		}
	}
	return func() {}
}

func (r renderer) Submit(j source.Job) {
	read := j.Read
	release := r.claimTab()
	j.Read = func(m source.Meter) (src source.Source, err error) {
		defer func() {
			if src.Tab == nil {
				release()
			}
		}()
		src, err = read(m)
		if err != nil || src.Place.Archived || src.Origin.Rendered {
			return src, err
		}
		src, err = r.render(src, release)
		if skip, ok := errors.AsType[*web.Skip](err); ok {
			r.skips.Add(skip)
			return source.Source{}, source.ErrSkipped
		}
		if err != nil {
			return source.Source{}, err
		}
		return src, m(int64(len(src.Body)))
	}
	r.Sink.Submit(j)
}

// render leaves a source that is no HTML as it is. The error names the input.
func (r renderer) render(src source.Source, release func()) (source.Source, error) {
	options := r.session.options
	var warnings []string
	doc := src.Shared // The program does not run again before it has been given this page.
	if doc == nil {
		copied := source.Source{Body: bytes.Clone(src.Body), Origin: src.Origin, Warnings: src.Warnings}
		var err error
		doc, err = copied.Load(options.Page)
		if err != nil {
			return source.Source{}, err
		}
		warnings = doc.Warnings()
	}
	if options.Page.Syntax != page.HTML && !doc.IsWebPage() {
		return src, nil
	}
	v := r.session.newView(r.ctx, source.Source{Origin: src.Origin, Place: src.Place}, doc)
	tab, result, err := v.open(false)
	if err != nil {
		return source.Source{}, err
	}
	src = v.sourceOf(result)
	src.Warnings = append(warnings, src.Warnings...)
	if options.Live {
		src.Tab = &Tab{Tab: tab, view: v, release: release}
	} else {
		tab.Close()
	}
	return src, nil
}

// deliverRendered does, as the program gets a page, what the client does in a page's turn when nothing is rendered.
func (s *Session) deliverRendered(doc *page.Document, at source.Place) {
	from := doc.Origin()
	if at.Archived && !from.Rendered && !s.warnedOfArchive && doc.IsWebPage() {
		s.warnedOfArchive = true
		s.warn("the pages of an archive are not rendered; to render one from it, give its URL and --cache ARCHIVE")
	}
	if from.Web && at.Link == "" { // As after a redirect, links may lead to where the scripts of a start page left it.
		s.client.NoteVisit(from.URL)
		s.client.AddSite(from.URL)
	}
	if !s.options.Live {
		s.record(doc, at)
	}
}

// nextPageLink stands in a recording for the link to a page that next_page brought.
const nextPageLink = "next page"

// Record adds the current document of a live run to the recording, once its patterns are done. isNext says that it
// shares its input with the one before.
func (s *Stream[P, C]) Record(isNext bool) {
	at := s.current.Result.Place
	if isNext {
		at.Link = nextPageLink
	}
	s.session.record(s.current.Result.Doc, at)
}

// record adds a page to the recording, if there is one, in its place among the inputs.
func (s *Session) record(doc *page.Document, at source.Place) {
	from := doc.Origin()
	if s.recording == nil || at.Archived || !from.Web && !from.Rendered {
		return
	}
	if !from.Web {
		from.URL = local.FileURL(from.Name)
		from.Status = http.StatusOK
		from.Header = http.Header{"Content-Type": {"text/html; charset=utf-8"}}
		from.Fetched = time.Now()
	}
	s.client.RecordInput(from, doc.Text(), at.Link)
}
