package web

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"hawk/internal/input/web/cookies"
)

// This file is what the client does for pages that a browser renders.

// A Resource is a request of a page in a browser. Its Header holds the cookies that it is to carry.
type Resource struct {
	URL        string
	Method     string
	Header     http.Header
	Body       []byte
	Navigation bool // it is for the page that is to take this one's place
	Asset      bool // it is for a script or a style sheet
}

// Resource makes one hop for the browser, which follows redirects and keeps cookies itself. Any status is an answer,
// and there is no delay. It may reach the addresses that Fetch may, and the site of from if that is private.
func (c *Client) Resource(ctx context.Context, asked Resource, from *Page) (*Page, error) {
	r, err := c.programRequest(Request{URL: asked.URL, Method: asked.Method, Header: asked.Header, Body: asked.Body})
	if err != nil {
		return nil, fmt.Errorf("%.200s: %w", Redact(asked.URL), err)
	}
	r.purpose = forResource
	if home, _, err := locate("", from.URL); err == nil && !from.Public && home.site() == r.site() {
		r.guarded = false
	}
	key := assetKey{r.text, r.header.Get("Origin")}
	if p := c.assets.get(key); asked.Asset && p != nil && (p.Public || !r.guarded) {
		return p, nil
	}
	r.browserCookies = r.header.Get("Cookie")
	for name := range r.header {
		if isOursToSend(name) || r.secrets.header[name] != nil && name != "Content-Type" {
			delete(r.header, name)
		}
	}
	ch := c.begin(ctx, r)
	c.finish(ctx, ch, admitAll)
	ch.last.hintAtPrivate()
	p, err := ch.result()
	if err != nil {
		return nil, err
	}
	if ch.last.stored {
		p.Header = withoutOldCookies(p.Header, r.browserCookies)
	}
	if asked.Asset {
		c.assets.put(key, p)
	}
	return p, nil
}

// isOursToSend reports whether the browser's value for a header gives way. hawk names itself in all its requests, and
// asks for whole answers, which a cache or a recording can give again.
func isOursToSend(header string) bool {
	switch header {
	case "Cookie", "Host", "User-Agent", "Accept-Encoding", "If-None-Match", "If-Modified-Since":
		return true
	}
	return strings.HasPrefix(header, "Sec-Ch-Ua")
}

// withoutOldCookies keeps a stored answer from replacing any of the cookies that were sent, which may hold a login.
func withoutOldCookies(header http.Header, sent string) http.Header {
	kept := header.Clone()
	kept.Del("Set-Cookie")
	for _, line := range header["Set-Cookie"] {
		if !strings.Contains("; "+sent, "; "+cookieName(line)+"=") {
			kept.Add("Set-Cookie", line)
		}
	}
	return kept
}

// hintAtPrivate words the refusal of an address that the user could have allowed.
func (r *response) hintAtPrivate() {
	if errors.Is(r.err, errPrivate) {
		const hint = "that is a private address which you did not write; to reach it, give --allow-host %s"
		r.err = fmt.Errorf(hint, r.request.hostPort())
	}
}

// AdmitNavigation judges where a script sends a followed link, as if that were a redirect. The error is a *Skip.
func (c *Client) AdmitNavigation(ctx context.Context, url string, from *Page) error {
	loc, _, err := locate("", url)
	if err != nil {
		return nil // Resource reports it.
	}
	if err := c.checkScope(loc); err != nil {
		return err
	}
	return c.checkRobots(ctx, request{location: loc, secrets: c.secretsFor(loc), guarded: from.Public})
}

// Land notes the address at which the scripts of a start page left it. As after a redirect, links may lead to that
// site.
func (c *Client) Land(url string) {
	loc, _, err := locate("", url)
	if err != nil {
		return
	}
	c.noteVisit(loc.text+Route(url), settled)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.scope.sites[loc.site()] = true
}

// Route returns the fragment of url if it names a page of a script's own, as #/cart and #!cart do, or else "".
func Route(url string) string {
	_, fragment, _ := strings.Cut(url, "#")
	if strings.Trim(fragment, "!/") == "" || fragment[0] != '/' && fragment[0] != '!' {
		return ""
	}
	return "#" + fragment
}

// Cookies returns the run's cookies, for a browser to share.
func (c *Client) Cookies() SharedCookies { return SharedCookies{c.jar} }

// SharedCookies are the cookies of a Client.
type SharedCookies struct{ jar *jar }

// All returns the cookies. Where two have the same domain, path and name, the later one counts.
func (s SharedCookies) All() []cookies.Cookie { return append(s.jar.stored.All(), s.jar.live.All()...) }

// Put sets or, if it has expired, removes a cookie.
func (s SharedCookies) Put(c cookies.Cookie) {
	s.jar.stored.Put(c)
	s.jar.live.Put(c)
}

// A Rendering is what a recording keeps of a rendered page, besides its markup.
type Rendering struct {
	SourceEncoding string
	JSONRequests   []string
}

// These are the fields of a record that hold a Rendering.
const (
	renderedField    = "Hawk-Rendered-From" // the source's encoding
	jsonRequestField = "Hawk-Json-Request"  // one for each
)

func readRendering(fields http.Header) *Rendering {
	if fields.Get(renderedField) == "" {
		return nil
	}
	return &Rendering{fields.Get(renderedField), fields.Values(jsonRequestField)}
}

func (r *Rendering) addTo(rec *record) {
	const maxField = 2000
	rec.add(renderedField, r.SourceEncoding)
	for _, request := range r.JSONRequests {
		if len(request) <= maxField {
			rec.add(jsonRequestField, request)
		}
	}
}

// RecordInput records a page in its place among the inputs, under the link that led to it. Its Body is its decoded
// text. rendering is nil if it was not rendered. Under Options.Render, this is the only way that an input is recorded.
func (c *Client) RecordInput(p *Page, link string, rendering *Rendering) {
	if c.options.Recorder != nil {
		c.options.Recorder.input(p, Mark{Page: true, Link: link, Rendering: rendering}, c.logins.landedOn(p.URL))
	}
}
