package web

import (
	"context"
	"errors"

	"hawk/internal/request"
)

// This file says where a request may go.

// A Reason is why a link was not followed.
type Reason uint8

const (
	Visited     Reason = iota // it leads to a page that was fetched before
	OtherHost                 // it leaves the start URLs' sites
	Forbidden                 // by robots.txt
	NoRobots                  // robots.txt could not be read, which forbids everything
	NotPage                   // it leads to an image, a PDF or the like
	OtherFolder               // it leaves a local start file's folder
	Reasons                   // how many there are
)

// A Skip is the error for a link that was left alone. It is no failure.
type Skip struct {
	Reason  Reason
	Example string // what to show the user: the URL, or for NoRobots the fault
}

func (s *Skip) Error() string { return "skipped " + s.Example }

// A visit is what a crawl has done at a URL.
type visit uint8

const (
	unvisited visit = iota
	passed          // it was a step in a chain of redirects
	settled         // a chain ended there
)

// admit returns the *Skip that refuses h, or nil. It may fetch robots.txt.
func (c *Client) admit(ctx context.Context, h *hop) error {
	if err := c.checkBounds(h); err != nil {
		return err
	}
	return c.checkRobots(ctx, h)
}

// checkBounds refuses a hop for the reasons that take no request to find out. A step that other links passed through
// may lead elsewhere this time, and so may any URL once a cookie has been set for it.
func (c *Client) checkBounds(h *hop) error {
	if !h.Is(request.Bounded) {
		return nil
	}
	if v := c.visitOf(h.page()); h.Is(request.Input) {
		if h.from == nil && v != unvisited || v == settled && !h.from.setsCookie() {
			return &Skip{Visited, h.text}
		}
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.scope.contains(h.location) {
		return &Skip{OtherHost, h.text}
	}
	return nil
}

// mustBePublic reports whether h may not go to a private address.
func (c *Client) mustBePublic(h *hop) bool {
	switch {
	case h.Is(request.Browser) && !h.FromPublic && h.isOnSiteOf(h.Referrer):
		return false
	case h.needsWrittenHost():
		return !c.userWrote(h.location)
	case h.from != nil:
		return h.from.public
	}
	return h.FromPublic
}

// checkPasswordHost keeps a form with a password from going to a host that only its page chose.
func (c *Client) checkPasswordHost(h *hop) error {
	dropped := h.from != nil && h.Body == nil
	if !h.Form || len(h.Passwords) == 0 || dropped || c.userWrote(h.location) || h.isOnSiteOf(h.Referrer) {
		return nil
	}
	return errors.New("a form with a password goes only to its page's host, or to one that you wrote; " +
		"if you trust this one, give --allow-host " + h.site())
}

func (l location) isOnSiteOf(url string) bool {
	other, _, err := locate("", url)
	return err == nil && other.site() == l.site()
}

// trust takes note of a URL that the user gave.
func (c *Client) trust(h *hop) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.keyring.trust(h.location, h.credentials.user)
	c.scope.sites[h.site()] = true
	c.written.sites[h.site()] = true
}

// AddSite lets links lead to the site of url.
func (c *Client) AddSite(url string) {
	if loc, _, err := locate("", url); err == nil {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.scope.sites[loc.site()] = true
	}
}

// UserWrote reports whether the user wrote the host and port of url.
func (c *Client) UserWrote(url string) bool {
	loc, _, err := locate("", url)
	return err == nil && c.userWrote(loc)
}

func (c *Client) userWrote(loc location) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.written.contains(loc)
}

// NoteVisit keeps links from leading to a page that has become an input by other means. url is canonical.
func (c *Client) NoteVisit(url string) { c.noteVisit(url, settled) }

// noteTrail counts each hop of an input as a visit.
func (c *Client) noteTrail(ch *chain) {
	for _, res := range ch.answers {
		c.noteVisit(res.hop.page(), passed)
	}
	if last := ch.last(); !last.redirects() {
		c.noteVisit(last.hop.page(), settled)
	}
}

func (c *Client) noteVisit(url string, v visit) {
	c.mu.Lock()
	defer c.mu.Unlock()
	id := Identity(url)
	c.visits[id] = max(c.visits[id], v)
}

func (c *Client) visitOf(url string) visit {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.visits[Identity(url)]
}
