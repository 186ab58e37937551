package web

import (
	"context"
	"errors"
	"net/http"
	"slices"

	"hawk/internal/request"
)

// A resumed run carries on with the cookies of cached answers, which the site may have forgotten since. When it is
// turned away, it asks again for the pages that set them, and then for the page that it wanted.

// turnsAway reports whether r may only say that a cookie or a login is missing.
func (r *response) turnsAway() bool {
	switch r.Status {
	case http.StatusFound, http.StatusSeeOther, http.StatusTemporaryRedirect:
		return r.hop.IsSafe()
	}
	return r.Status == http.StatusUnauthorized || r.Status == http.StatusForbidden
}

// mayRenewCookies reports whether h is the start of a chain that can be made again with new cookies.
func (h *hop) mayRenewCookies() bool {
	return h.from == nil && h.IsSafe() && h.login == nil && (h.Is(request.Input) || h.Is(request.Program))
}

// wasTurnedAway reports whether the server refused the first request of ch, and did not send it back there later.
func (ch *chain) wasTurnedAway() bool {
	first, last := ch.firstAnswer(), ch.last()
	cameBack := last.isDocument() && last.hop.text == first.hop.text
	return first.turnsAway() && !first.stored && first.hop.mayRenewCookies() && !cameBack
}

// noteLoss notes a request that got a login page in place of its own or, after a renewal, a page that was read before.
// A login makes up for the last such loss, since that is how a program comes by the form.
func (c *Client) noteLoss(ch *chain) {
	first, target, bounced := ch.firstAnswer(), ch.last().hop.text, false
	if skip, ok := errors.AsType[*Skip](ch.refusal); ok {
		target = skip.Example
		bounced = skip.Reason == Visited && c.renewals.Load() > 0
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	switch h := &first.hop; {
	case h.login != nil:
		c.lost = c.lost[:max(len(c.lost)-1, 0)]
	case !first.redirects() || !first.turnsAway() || !h.mayRenewCookies() || target == h.text:
	case bounced || request.IsLoginURL(target) && !request.IsLogoutURL(h.text):
		c.lost = append(c.lost, h.text)
	}
}

// Lost returns the URLs whose pages were withheld for want of a session.
func (c *Client) Lost() []string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.Clone(c.lost)
}

// renewCookies asks the server for the cached pages that set the cookies of a host, once for each.
func (c *Client) renewCookies(ctx context.Context, host string) {
	setters := c.jar.takeOld(host)
	for _, r := range setters {
		_, _ = c.NewQueue().Add(r).Finish(ctx) // If that fails, so will the page that needed it.
	}
	if len(setters) > 0 {
		c.renewals.Add(1)
	}
}

// noteOld remembers the request that got res, a cached answer, if no earlier one has set the same cookies.
func (j *jar) noteOld(res *response) {
	h := res.hop.start()
	if !h.mayRenewCookies() || h.File != nil || len(h.recordings) > 0 {
		return
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	host, isFirst := res.hop.host(), false
	for _, line := range res.Header["Set-Cookie"] {
		key := host + " " + cookieName(line)
		isFirst = isFirst || !j.oldNames[key]
		j.oldNames[key] = true
	}
	if isFirst && len(j.oldSetters[host]) < maxRenewals {
		r := h.Request
		r.Kind = r.Kind&request.Bounded | request.Paced
		r.FromPublic = h.guarded
		r.Fresh = true
		j.oldSetters[host] = append(j.oldSetters[host], r)
	}
}

// maxRenewals keeps a site that names a new cookie on every page from being crawled twice.
const maxRenewals = 4

func (j *jar) hasOld(host string) bool {
	j.mu.Lock()
	defer j.mu.Unlock()
	return len(j.oldSetters[host]) > 0
}

func (j *jar) takeOld(host string) []request.Request {
	j.mu.Lock()
	defer j.mu.Unlock()
	setters := j.oldSetters[host]
	delete(j.oldSetters, host)
	return setters
}
