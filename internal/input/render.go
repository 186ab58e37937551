package input

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"time"

	"hawk/internal/input/browser"
	"hawk/internal/input/crawl"
	"hawk/internal/input/local"
	"hawk/internal/input/source"
	"hawk/internal/input/web"
	"hawk/internal/lang/pattern"
	"hawk/internal/page"
	"hawk/internal/page/decode"
	"hawk/internal/request"
)

// This file is --render. A worker reads an input as always, and then trades its source for the tree that the browser
// builds from it. The recording gets each page only as the program does, which keeps them in order.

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
	return browser.New(browser.Options{
		Timeout: o.Timeout,
		Scrolls: o.Scroll,
		MaxSize: o.MaxSize,
		WaitFor: o.WaitFor,
		Matches: matches,
		Cookies: s.client.Cookies(),
	})
}

// A renderer is the sink that has each job's page rendered.
type renderer struct {
	source.Sink
	ctx     context.Context
	session *Session
	skips   *crawl.Skips
}

func (r renderer) Submit(j source.Job) {
	read := j.Read
	j.Read = func(m source.Meter) (source.Source, error) {
		src, err := read(m)
		if err != nil || src.Place.Archived || src.Origin.Rendered {
			return src, err
		}
		rendered, err := r.render(src)
		if skip, ok := errors.AsType[*web.Skip](err); ok {
			r.skips.Add(skip)
			return source.Source{}, source.ErrSkipped
		}
		if err != nil {
			return source.Source{}, err
		}
		return rendered, m(int64(len(rendered.Body)))
	}
	r.Sink.Submit(j)
}

// render leaves a source that is no HTML as it is. The error names the input.
func (r renderer) render(src source.Source) (source.Source, error) {
	options := r.session.options.Page
	doc := src.Shared // The program does not run again before it has been given this page.
	if doc == nil {
		copied := source.Source{Body: bytes.Clone(src.Body), Origin: src.Origin, Warnings: src.Warnings}
		var err error
		doc, err = copied.Load(options)
		if err != nil {
			return source.Source{}, err
		}
	}
	if options.Syntax != page.HTML && !doc.IsWebPage() {
		return src, nil
	}
	plain := source.Source{Origin: src.Origin, Place: src.Place}
	if src.Shared == nil {
		plain.Warnings = doc.Warnings()
	}
	return r.renderText(plain, doc.Text(), doc.Encoding())
}

// renderText gives the browser the text as hawk has decoded it. It goes in its own encoding all the same, since that is
// also the one of its scripts and its queries.
func (r renderer) renderText(src source.Source, text string, encoding decode.Encoding) (source.Source, error) {
	v := r.newView(src)
	header := http.Header{}
	maps.Copy(header, src.Origin.Header)
	header.Del("Content-Disposition")
	mediaType := "text/html"
	if decode.MediaType(src.Origin.ContentType) == "application/xhtml+xml" {
		mediaType = "application/xhtml+xml"
	}
	header.Set("Content-Type", mediaType+"; charset="+string(encoding.ForOutput()))
	first := &web.Page{
		URL:    v.address,
		Status: http.StatusOK,
		Header: header,
		Body:   []byte(encoding.Encode(v.files.ToBrowser(text))),
	}
	result, err := r.session.browser.Render(r.ctx, first, v.fetch)
	if err != nil {
		return source.Source{}, source.Named(src.Origin.Name, err)
	}
	src = v.sourceOf(result, result.Answer != first)
	src.Body = []byte(v.files.FromBrowser(result.Markup))
	src.Origin.Rendered = true
	src.Origin.SourceEncoding = result.Encoding
	for _, request := range result.JSONRequests {
		src.Origin.JSONRequests = append(src.Origin.JSONRequests, v.files.FromBrowser(request))
	}
	for _, warning := range result.Warnings {
		src.Warnings = append(src.Warnings, v.files.FromBrowser(warning))
	}
	return src, nil
}

// A view is an input as the browser sees it.
type view struct {
	client  *web.Client
	src     source.Source
	address string
	from    *web.Page   // what the client needs to know of the input
	files   *local.Site // nil unless the input is served as a file
}

func (r renderer) newView(src source.Source) *view {
	v := &view{client: r.session.client, src: src, from: &web.Page{URL: src.Origin.URL, Public: src.Origin.Public}}
	switch {
	case src.Origin.Web:
		v.address = src.Origin.URL
	case src.Origin.Folder == "" && web.IsURL(r.session.options.Page.Base):
		v.address = r.session.options.Page.Base
	default:
		v.files = &local.Site{Folder: src.Origin.Folder, MaxSize: r.session.options.MaxSize}
		v.address = v.files.AddressOf(src.Origin.Name)
	}
	v.address += src.Place.Fragment
	return v
}

func (v *view) fetch(ctx context.Context, r request.Request) (*web.Page, error) {
	if v.files.Serves(r.URL) {
		return v.files.Answer(r.URL)
	}
	if r.Navigation && v.src.Origin.Web && web.IsURL(v.src.Place.Link) {
		r.Kind = request.Bounded // Where a script sends a followed link is judged as a redirect is.
	}
	return v.client.Resource(ctx, r, v.from)
}

// sourceOf returns the input under the name that its scripts left it with. moved says that they loaded another.
func (v *view) sourceOf(result *browser.Result, moved bool) source.Source {
	src := v.src
	switch {
	case moved && v.files.Serves(result.Answer.URL):
		src.Origin.Name = v.files.NameOf(result.Answer.URL)
		return src
	case moved:
		src.Origin = result.Answer.Origin()
		src.Place.Fragment = ""
	case !src.Origin.Web:
		return src
	}
	address, _ := web.Canonical(result.URL)
	src.Origin.Name = address + web.Route(result.URL)
	src.Origin.URL = src.Origin.Name
	src.Origin.RedirectedFrom = v.src.Origin.RedirectedFrom
	if address != v.src.Origin.URL {
		src.Origin.RedirectedFrom = cmp.Or(v.src.Origin.RedirectedFrom, v.src.Origin.Name)
	}
	return src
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
	if !at.Archived && (from.Web || from.Rendered) {
		s.record(doc, at.Link)
	}
}

// record adds a page to the recording, if there is one, as the input that link led to.
func (s *Session) record(doc *page.Document, link string) {
	if s.recording == nil {
		return
	}
	from := doc.Origin()
	if !from.Web {
		from.URL = local.FileURL(from.Name)
		from.Status = http.StatusOK
		from.Header = http.Header{"Content-Type": {"text/html; charset=utf-8"}}
		from.Fetched = time.Now()
	}
	s.client.RecordInput(from, doc.Text(), link)
}
