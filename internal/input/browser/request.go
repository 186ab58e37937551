package browser

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"hawk/internal/input/web"
	"hawk/internal/page/decode"
)

// This file answers the requests of a page.

const (
	maxRequests    = 12 // of one page at a time
	maxNavigations = 20 // as many as redirects
	// maxBody is what fits into one message to the browser, which hangs up on one of 100 MB.
	maxBody = 64 << 20
)

// blankImage stands in for every image. Were images to fail, many pages would put a placeholder in their src.
const blankImage = "GIF89a\x01\x00\x01\x00\x80\x00\x00\x00\x00\x00\x00\x00\x00" +
	"!\xf9\x04\x01\x00\x00\x00\x00,\x00\x00\x00\x00\x01\x00\x01\x00\x00\x02\x02D\x01\x00;"

// intercept decides what becomes of a request, and answers it on another goroutine.
func (t *Tab) intercept(from session, e *event) {
	r := resourceOf(e)
	r.Navigation = e.ResourceType == "Document" && e.FrameID == t.window.target
	r.Asset = e.ResourceType == "Script" || e.ResourceType == "Stylesheet"
	isIcon := e.ResourceType == "Other" && strings.HasPrefix(r.Header.Get("Accept"), "image/")
	switch {
	case t.options.Pictures && (e.ResourceType == "Image" || e.ResourceType == "Font"):
		r.Asset = true
	case isNeedless(e.ResourceType):
		go from.refuse(t.window.alive, e.RequestID)
		return
	case e.ResourceType == "Image" || isIcon:
		header := http.Header{"Content-Type": {"image/gif"}, "Access-Control-Allow-Origin": {"*"}}
		go from.fulfill(t.window.alive, e.RequestID, &web.Page{Status: 200, Header: header, Body: []byte(blankImage)})
		return
	}
	end := func() {}
	if !strings.Contains(r.Header.Get("Accept"), "text/event-stream") { // Such an answer may never end.
		end = t.traffic.begin(cmp.Or(e.NetworkID, e.RequestID), r.URL+" "+string(r.Body))
	}
	keep := func(*web.Page) {}
	if t.options.Responses && isData(e.ResourceType) && r.Method != http.MethodOptions {
		keep = t.responses.reserve()
	}
	go func() {
		defer end()
		answer := t.answer(r, e)
		keep(answer)
		if answer != nil {
			from.fulfill(t.window.alive, e.RequestID, answer)
		} else {
			from.refuse(t.window.alive, e.RequestID)
		}
	}()
}

// isNeedless reports whether a request of this type has no part in building the tree.
func isNeedless(resourceType string) bool {
	switch resourceType {
	case "Media", "TextTrack", "Font", "Manifest", "Ping", "CSPViolationReport", "Prefetch":
		return true
	}
	return false
}

func isData(resourceType string) bool { return resourceType == "XHR" || resourceType == "Fetch" }

func resourceOf(e *event) web.Resource {
	r := web.Resource{URL: e.Request.URL, Method: e.Request.Method, Header: http.Header{}}
	for name, value := range e.Request.Headers {
		r.Header.Set(name, value)
	}
	for _, entry := range e.Request.PostDataEntries {
		r.Body = append(r.Body, entry.Bytes...)
	}
	return r
}

// answer returns nil for a request that fails.
func (t *Tab) answer(r web.Resource, e *event) *web.Page {
	resourceType := e.ResourceType
	if r.Navigation || isData(resourceType) {
		t.awaitTurn(r.URL)
	}
	if r.Navigation {
		p, err := t.answerNavigation(r)
		if err != nil {
			t.fail(err)
		}
		return p
	}
	p, err := t.fetchWhole(r)
	if resourceType == "Document" {
		t.noteFrame(e.FrameID, p, err)
	}
	if !isData(resourceType) && resourceType != "Script" {
		return p
	}
	switch {
	case err != nil:
		t.note(&t.failures, err.Error())
	// Pages ask as a matter of course whether someone is logged in, or whether there is more.
	case isData(resourceType) && (p.Status == http.StatusUnauthorized || p.Status == http.StatusNotFound):
	case p.Status >= 400:
		t.note(&t.failures, statusError(p).Error())
	case isData(resourceType) && strings.HasSuffix(mediaType(p), "json") && r.Method != http.MethodOptions:
		t.noteJSONRequest(r)
	}
	return p
}

// noteFrame keeps the reason why a frame could not be loaded. It matters only if the frame is read.
func (t *Tab) noteFrame(id string, p *web.Page, err error) {
	if err == nil && p.Status >= 400 {
		err = statusError(p)
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	delete(t.frameFaults, id)
	if err != nil && len(t.frameFaults) < maxNotes {
		t.frameFaults[id] = err
	}
}

func (t *Tab) noteJSONRequest(r web.Resource) {
	isSame := func(old web.Resource) bool {
		return old.URL == r.URL && old.Method == r.Method && bytes.Equal(old.Body, r.Body)
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.jsonRequests) < maxNotes && !slices.ContainsFunc(t.jsonRequests, isSame) {
		t.jsonRequests = append(t.jsonRequests, r)
	}
}

// answerNavigation returns neither a page nor an error if the tab is to stay where it is.
func (t *Tab) answerNavigation(r web.Resource) (*web.Page, error) {
	t.mu.Lock()
	p := t.first
	isFirst := p != nil
	t.first = nil
	t.navigations++
	looping := t.navigations > maxNavigations
	t.mu.Unlock()

	if looping {
		return nil, errors.New("the page's scripts navigate or reload without end")
	}
	if !isFirst {
		var err error
		p, err = t.fetchWhole(r)
		if err == nil && p.Status >= 400 {
			err = statusError(p)
		}
		switch {
		case err != nil && t.download.noteFailure(r, err):
			return nil, nil
		case err != nil:
			return nil, fmt.Errorf("the page navigated to %w", err)
		case isRedirect(p), p.Status == http.StatusNoContent:
			return p, nil
		case isDownload(p) && t.download.isWanted():
			return asAttachment(p), nil
		case isDownload(p):
			t.warnOfDownload()
			return nil, nil
		}
	}
	if len(p.Body) > maxBody {
		return nil, errTooLarge
	}
	t.traffic.forget()
	t.window.process.noteOrigin(r.URL)
	t.mu.Lock()
	defer t.mu.Unlock()
	t.document = p
	if isFirst { // The jar has seen its cookies, and may know newer values.
		bare := *p
		bare.Header = p.Header.Clone()
		bare.Header.Del("Set-Cookie")
		return &bare, nil
	}
	return p, nil
}

var errTooLarge = errors.New("the browser cannot be given more than 64 MiB at once")

// fetchWhole asks the Fetcher. The error names the URL.
func (t *Tab) fetchWhole(r web.Resource) (p *web.Page, err error) {
	defer func() {
		if cause := recover(); cause != nil { // A panic in some decoder costs only this request.
			err = fmt.Errorf("%s: internal error: %v", r.URL, cause)
		}
	}()
	select {
	case t.slots <- struct{}{}:
		defer func() { <-t.slots }()
	case <-t.ctx.Done():
		return nil, t.ctx.Err()
	}
	p, err = t.fetch(t.ctx, r)
	if err == nil && len(p.Body) > maxBody {
		return nil, fmt.Errorf("%s: %w", p.URL, errTooLarge)
	}
	return p, err
}

func statusError(p *web.Page) error {
	return fmt.Errorf("%.200s: %s", p.URL, web.StatusText(p.Status))
}

func isRedirect(p *web.Page) bool { return p.Status/100 == 3 && p.Header.Get("Location") != "" }

func mediaType(p *web.Page) string { return decode.MediaType(web.ContentType(p.Header)) }

// isDownload reports whether the answer to a navigation is anything but a page to show.
func isDownload(p *web.Page) bool {
	kind := mediaType(p)
	isHTML := kind == "" || kind == "text/html" || kind == "application/xhtml+xml"
	return !isHTML || strings.HasPrefix(strings.ToLower(p.Header.Get("Content-Disposition")), "attachment")
}

// fulfill answers an intercepted request. If the browser will not take the answer, the request must still end.
func (s session) fulfill(ctx context.Context, id string, p *web.Page) {
	var header []byte // In this form, values need not be UTF-8.
	for name, values := range p.Header {
		if name == "Content-Encoding" || name == "Content-Length" || name == "Transfer-Encoding" {
			continue // The body is decoded.
		}
		for _, value := range values {
			header = fmt.Appendf(header, "%s: %s\x00", name, value)
		}
	}
	header = fmt.Appendf(header, "Content-Length: %d", len(p.Body))
	err := s.call(ctx, "Fetch.fulfillRequest", args{
		"requestId":             id,
		"responseCode":          p.Status,
		"responsePhrase":        cmp.Or(http.StatusText(p.Status), "Unknown"),
		"binaryResponseHeaders": header,
		"body":                  append([]byte{}, p.Body...), // With null, the browser would ask the network.
	}, nil)
	if isRefusal(err) {
		s.refuse(ctx, id)
	}
}

// refuse fails an intercepted request, in the one way that leaves a frame as it is. The call itself fails only if the
// request has gone already.
func (s session) refuse(ctx context.Context, id string) {
	s.call(ctx, "Fetch.failRequest", args{"requestId": id, "errorReason": "Aborted"}, nil)
}
