package web

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
)

const (
	maxRedirects = 20 // as in browsers
	// maxReturns is how often a chain may come back to a URL. Once is usual: a site sets a cookie and sends the
	// visitor back.
	maxReturns = 2
)

var errRedirectLoop = errors.New("too many redirects, or a redirect loop")

// redirectTarget returns where the chain's last response leads, by a redirect or a refresh, or "".
func (c *Client) redirectTarget(ch *chain) string {
	res := ch.last
	if res.redirects() {
		return res.Header.Get("Location")
	}
	if c.options.Refresh == nil || !res.request.purpose.isInput() || !res.isDocument() {
		return ""
	}
	target, ok := Canonical(c.options.Refresh(ch.page()))
	if !ok || Identity(target) == Identity(res.request.text) {
		return ""
	}
	c.options.Recorder.drop(res)
	return target
}

// redirect returns the request for the chain's next hop, if admit lets it pass.
func (c *Client) redirect(ch *chain, target string, admit admitter) (request, error) {
	res := ch.last
	from := res.request
	loc, _, err := locate(from.text, escapeHighBytes(target))
	if err != nil {
		return request{}, fmt.Errorf("redirected to %.200q: %w", from.login.conceal(Redact(target)), err)
	}
	visits := 0
	for _, text := range ch.trail {
		if text == loc.text {
			visits++
		}
	}
	if len(ch.trail) > maxRedirects || visits > maxReturns {
		return request{}, errRedirectLoop
	}

	next := from
	next.location = loc
	next.guarded = res.public
	next.tentative = false
	next.step = step{
		number:    len(ch.trail),
		first:     ch.first.request.key(),
		returned:  visits > 0,
		dependent: from.step.dependent || visits > 0 || !from.isSafe() || res.setsCookie(),
	}
	if loc.origin() != from.origin() {
		next.secrets = c.secretsFor(loc)
	}
	if !from.mayShareSecretsWith(loc) {
		next.header = http.Header{}
		if contentType, ok := from.header["Content-Type"]; ok {
			next.header["Content-Type"] = contentType
		}
	}
	if becomesGet(from.method, res.Status) {
		next.method = http.MethodGet
		next.body = nil
		next.header = next.header.Clone()
		next.header.Del("Content-Type")
	}
	err = admit(&next, res)
	return next, err
}

// becomesGet reports whether a redirect drops the method and the body, as it does in browsers.
func becomesGet(method string, status int) bool {
	switch status {
	case http.StatusMovedPermanently, http.StatusFound:
		return method == http.MethodPost
	case http.StatusSeeOther:
		return method != http.MethodHead
	}
	return false
}

// escapeHighBytes keeps the bytes of a Location as they are, in whatever encoding the server wrote them.
func escapeHighBytes(s string) string {
	var b strings.Builder
	for _, c := range []byte(s) {
		if c >= 0x80 {
			fmt.Fprintf(&b, "%%%02X", c)
		} else {
			b.WriteByte(c)
		}
	}
	return b.String()
}
