package web

import (
	"context"
	"errors"
	"fmt"
)

// A chain is one request on its way through retries and redirects.
type chain struct {
	trail []string  // the URLs asked for
	first *response // the first attempt
	last  *response // the latest, whose cookies have not been kept yet

	setCookie bool // one of the responses so far has
}

// An admitter judges the next hop of a chain, which from redirects to, and may restrict it.
type admitter func(next *request, from *response) error

func admitAll(*request, *response) error { return nil }

// begin makes the first attempt at r.
func (c *Client) begin(ctx context.Context, r request) *chain {
	ch := &chain{}
	c.hop(ctx, ch, r)
	ch.first = ch.last
	return ch
}

func (c *Client) hop(ctx context.Context, ch *chain, r request) {
	r.retriesLeft = c.options.Retries
	ch.trail = append(ch.trail, r.text)
	ch.last = c.sender.send(ctx, r)
}

// runAhead does what may be done out of turn: all until there is a cookie to keep, or admit refuses a redirect.
func (c *Client) runAhead(ctx context.Context, ch *chain, admit admitter) {
	for ctx.Err() == nil && !ch.last.setsCookie() {
		if ch.last.willRetry() {
			ch.last = c.retry(ctx, ch.last)
			continue
		}
		if !ch.last.redirects() {
			return
		}
		next, err := c.redirect(ch, ch.last.Header.Get("Location"), admit)
		if err != nil {
			return
		}
		c.hop(ctx, ch, next)
	}
}

// finish takes ch to its last response, whose err then says whether it failed.
func (c *Client) finish(ctx context.Context, ch *chain, admit admitter) {
	for {
		res := ch.last
		c.jar.keep(res)
		ch.setCookie = ch.setCookie || res.setsCookie()
		if res.willRetry() && ctx.Err() == nil {
			ch.last = c.retry(ctx, res)
			continue
		}
		target := c.redirectTarget(ch)
		if target == "" {
			c.wordFailure(res)
			return
		}
		next, err := c.redirect(ch, target, admit)
		if err != nil {
			res.err = err
			return
		}
		c.hop(ctx, ch, next)
	}
}

func (c *Client) wordFailure(res *response) {
	if res.err == nil && !res.wanted() {
		res.err = errors.New(StatusText(res.Status))
	}
	if retries := c.options.Retries - res.request.retriesLeft; res.err != nil && retries > 0 {
		res.err = fmt.Errorf("%w (tried %d times)", res.err, retries+1)
	}
}

// page returns the chain's last response as a Page.
func (ch *chain) page() *Page {
	res := ch.last
	p := &Page{
		URL:    res.request.login.conceal(res.request.text),
		Method: res.request.method,
		Status: res.Status,
		Header: res.Header,
		Body:   res.content,
		Date:   res.date,
		Public: res.public,
	}
	if asked := res.request.login.conceal(ch.trail[0]); asked != p.URL {
		p.RedirectedFrom = asked
	}
	if res.withheld {
		p.Warning = "this answer is empty, because it repeated the password and so was not stored"
	}
	return p
}

// result returns the page of a finished chain, or else a *Skip or an error that names the URL.
func (ch *chain) result() (*Page, error) {
	p := ch.page()
	switch err := ch.last.err; {
	case errors.As(err, new(*Skip)):
		return nil, err
	case ch.last.notPage:
		return nil, &Skip{NotPage, p.URL}
	case err == nil:
		return p, nil
	case p.RedirectedFrom != "":
		return nil, fmt.Errorf("%s: redirected to %s: %w", p.RedirectedFrom, p.URL, err)
	default:
		return nil, fmt.Errorf("%s: %w", p.URL, err)
	}
}
