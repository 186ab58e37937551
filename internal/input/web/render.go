package web

import (
	"context"
	"net/http"
	"strings"

	"hawk/internal/request"
)

// This file is what the client does for pages that a browser renders.

// A Resource is a request of a page in a browser. Its Header holds the cookies that it is to carry.
type Resource = request.Request

// Resource makes one hop for the browser, which follows redirects and keeps cookies itself. Any status is an answer,
// and there is no delay. It may reach the addresses that the program may, and the site of from if that is private.
// With request.Bounded as its Kind, it is judged as a followed link's redirect is.
func (c *Client) Resource(ctx context.Context, r Resource, from *Page) (*Page, error) {
	r.Kind |= request.Browser
	r.Referrer = from.URL
	r.FromPublic = from.Public
	ticket := c.NewQueue().Add(r)
	key := assetKey{ticket.first.text, r.Header.Get("Origin")}
	if p := c.assets.get(key); r.Asset && p != nil && (p.Public || !ticket.first.guarded) {
		return p, nil
	}
	p, err := ticket.Finish(ctx)
	if err != nil {
		return nil, err
	}
	if ticket.chain.last().stored {
		p.Header = withoutOldCookies(p.Header, r.Header.Get("Cookie"))
	}
	if r.Asset {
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
