package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
)

const (
	maxRedirects = 20 // as in browsers
	// maxReturns is how often a chain may come back to a URL. Once is usual: a site sets a cookie and sends the
	// visitor back.
	maxReturns = 2
)

var errRedirectLoop = errors.New("too many redirects, or a redirect loop")

// redirect makes the first attempt at the chain's next hop, or returns why it may not.
func (c *Client) redirect(ctx context.Context, ch *chain, target string) error {
	res := ch.last()
	from := &res.hop
	// The bytes of a Location stay as they are, in whatever encoding the server wrote them.
	loc, _, err := locate(from.text, escapeWhere(target, func(i int) bool { return target[i] >= 0x80 }))
	if err != nil {
		return fmt.Errorf("redirected to %.200q: %w", from.login.conceal(Redact(target)), err)
	}
	next := *from
	next.location = loc
	next.from = res
	next.retries = 0
	next.tentative = false
	if step := next.step(); step.number > maxRedirects || step.returns > maxReturns {
		return errRedirectLoop
	}
	next.guarded = c.mustBePublic(&next)
	if loc.origin() != from.origin() {
		next.credentials = c.credentialsFor(loc)
	}
	if !from.mayShareCredentialsWith(loc) {
		next.Header = http.Header{}
		if contentType, ok := from.Header["Content-Type"]; ok {
			next.Header["Content-Type"] = contentType
		}
	}
	if becomesGet(from.Method, res.Status) {
		next.Method = http.MethodGet
		next.Body = nil
		next.Uploads = nil
		next.Header = next.Header.Clone()
		next.Header.Del("Content-Type")
	}
	if err := cmp.Or(c.checkPasswordHost(&next), c.admit(ctx, &next)); err != nil {
		return err
	}
	ch.answers = append(ch.answers, c.sender.send(ctx, next))
	return nil
}

// A step is a hop's place in its chain. It is zero for the first.
type step struct {
	number    int
	returns   int  // how often the chain has been at this URL before
	dependent bool // the answer is likely to depend on the steps before, which posted data, set a cookie or returned
}

func (h *hop) step() (s step) {
	for res := h.from; res != nil; res = res.hop.from {
		s.number++
		if res.hop.text == h.text {
			s.returns++
		}
	}
	if res := h.from; res != nil {
		s.dependent = s.returns > 0 || !res.hop.IsSafe() || res.setsCookie() || res.hop.step().dependent
	}
	return s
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
