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
	"hawk/internal/input/web"
	"hawk/internal/lang/pattern"
	"hawk/internal/page"
	"hawk/internal/page/decode"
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

// A renderer is the sink that has each job's page rendered.
type renderer struct {
	sink
	ctx     context.Context
	options Options
	client  *web.Client
	browser *browser.Browser
	skips   *skips
}

// startRendering puts a renderer between f and its sink.
func (f *feeder) startRendering() {
	o := f.options
	matches, _ := compileWaitFor(o.WaitFor) // NewSession has validated it.
	client := f.session.web()
	f.browser = browser.New(browser.Options{
		Timeout: o.Timeout,
		Scrolls: o.Scroll,
		MaxSize: o.MaxSize,
		WaitFor: o.WaitFor,
		Matches: matches,
		Cookies: client.Cookies(),
	})
	f.sink = renderer{sink: f.sink, ctx: f.ctx, options: o, client: client, browser: f.browser, skips: &f.skips}
}

func (r renderer) submit(j job) {
	read := j.read
	j.read = func(m meter) (source, error) {
		src, err := read(m)
		if err != nil || src.place.archived {
			return src, err
		}
		rendered, err := r.render(src)
		if skip, ok := errors.AsType[*web.Skip](err); ok {
			r.skips.add(skip)
			return source{}, errSkipped
		}
		if err != nil {
			return source{}, err
		}
		return rendered, m(int64(len(rendered.body)))
	}
	r.sink.submit(j)
}

// pass renders a page that the program has fetched and visited. The program keeps doc as it was.
func (r renderer) pass(doc *page.Document, at place) {
	src := source{origin: doc.Origin(), place: at}
	if src.origin.Rendered || !r.isRenderable(doc) {
		r.sink.pass(doc, at)
		return
	}
	text := doc.Text()
	encoding := doc.Encoding()
	r.sink.submit(job{name: src.origin.Name, cost: int64(len(text)), read: func(meter) (source, error) {
		return r.renderText(src, text, encoding)
	}})
}

func (r renderer) isRenderable(doc *page.Document) bool {
	return r.options.Page.Syntax == page.HTML || doc.IsWebPage()
}

// render leaves a source that is no HTML as it is. The error names the input.
func (r renderer) render(src source) (source, error) {
	src.pool = nil // Its body is replaced.
	unrendered := src
	unrendered.body = bytes.Clone(src.body) // Decoding may write to it.
	doc, err := src.load(r.options.Page)
	if err != nil || !r.isRenderable(doc) {
		return unrendered, err
	}
	src.warnings = doc.Warnings()
	return r.renderText(src, doc.Text(), doc.Encoding())
}

// renderText gives the browser the text as hawk has decoded it. It goes in its own encoding all the same, since that is
// also the one of its scripts and its queries.
func (r renderer) renderText(src source, text string, encoding decode.Encoding) (source, error) {
	v := r.newView(src)
	header := http.Header{}
	maps.Copy(header, src.origin.Header)
	header.Del("Content-Disposition")
	mediaType := "text/html"
	if decode.MediaType(src.origin.ContentType) == "application/xhtml+xml" {
		mediaType = "application/xhtml+xml"
	}
	header.Set("Content-Type", mediaType+"; charset="+string(encoding.ForOutput()))
	first := &web.Page{
		URL:    v.address,
		Status: http.StatusOK,
		Header: header,
		Body:   []byte(encoding.Encode(v.files.toBrowser(text))),
	}
	result, err := r.browser.Render(r.ctx, first, v.fetch)
	if err != nil {
		return source{}, named(src.origin.Name, err)
	}
	src = v.sourceOf(result, result.Answer != first)
	src.body = []byte(v.files.fromBrowser(result.Markup))
	src.origin.Rendered = true
	src.origin.SourceEncoding = result.Encoding
	for _, request := range result.JSONRequests {
		src.origin.JSONRequests = append(src.origin.JSONRequests, v.files.fromBrowser(request))
	}
	for _, warning := range result.Warnings {
		src.warnings = append(src.warnings, v.files.fromBrowser(warning))
	}
	return src, nil
}

// A view is an input as the browser sees it.
type view struct {
	client  *web.Client
	src     source
	address string
	from    *web.Page   // what the client needs to know of the input
	files   *folderSite // nil unless the input is served as a file
}

func (r renderer) newView(src source) *view {
	v := &view{client: r.client, src: src, from: &web.Page{URL: src.origin.URL, Public: src.place.public}}
	switch {
	case src.place.fetched:
		v.address = src.origin.URL
	case src.place.folder == "" && web.IsURL(r.options.Page.Base):
		v.address = r.options.Page.Base
	default:
		v.files = &folderSite{folder: src.place.folder, maxSize: r.options.MaxSize}
		v.address = v.files.addressOf(src.origin.Name)
	}
	v.address += src.place.fragment
	return v
}

func (v *view) fetch(ctx context.Context, r web.Resource) (*web.Page, error) {
	if v.files.serves(r.URL) {
		return v.files.answer(r)
	}
	if r.Navigation && v.src.place.fetched && v.src.place.isFollowed() {
		if err := v.client.AdmitNavigation(ctx, r.URL, v.from); err != nil {
			return nil, err
		}
	}
	return v.client.Resource(ctx, r, v.from)
}

// sourceOf returns the input under the name that its scripts left it with. moved says that they loaded another.
func (v *view) sourceOf(result *browser.Result, moved bool) source {
	src := v.src
	switch {
	case moved && v.files.serves(result.Answer.URL):
		found, _ := v.files.find(result.Answer.URL)
		src.origin.Name = found.name
		return src
	case moved:
		src.origin = originOf(result.Answer)
		src.place = place{link: src.place.link, fetched: true, public: result.Answer.Public}
	case !src.place.fetched:
		return src
	}
	address, _ := web.Canonical(result.URL)
	src.origin.Name = address + web.Route(result.URL)
	src.origin.URL = src.origin.Name
	src.origin.RedirectedFrom = v.src.origin.RedirectedFrom
	if address != v.src.origin.URL {
		src.origin.RedirectedFrom = cmp.Or(v.src.origin.RedirectedFrom, v.src.origin.Name)
	}
	return src
}

// deliverRendered does, as the program gets a page, what the client does in a page's turn when nothing is rendered.
func (s *Session) deliverRendered(doc *page.Document, at place) {
	from := doc.Origin()
	if at.archived && !from.Rendered && !s.warnedOfArchive && doc.IsWebPage() {
		s.warnedOfArchive = true
		s.warn("the pages of an archive are not rendered; to render one from it, give its URL and --cache ARCHIVE")
	}
	if at.fetched && at.link == "" {
		s.web().Land(from.URL)
	}
	if s.recording == nil || at.archived || !at.fetched && !from.Rendered {
		return
	}
	p := pageOf(from, doc.Text())
	if !at.fetched {
		p.URL = fileURL(from.Name)
		p.Status = http.StatusOK
		p.Header = http.Header{"Content-Type": {"text/html; charset=utf-8"}}
		p.Date = time.Now()
	}
	var rendering *web.Rendering
	if from.Rendered {
		rendering = &web.Rendering{SourceEncoding: from.SourceEncoding, JSONRequests: from.JSONRequests}
	}
	s.web().RecordInput(p, at.link, rendering)
}
