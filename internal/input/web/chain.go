package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"hawk/internal/request"
)

// A chain is one request on its way through retries and redirects.
type chain struct {
	answers  []*response // to each attempt at each hop
	refusal  error       // why the last answer is not followed, or not taken
	renewals int64       // the client's count when it began
}

func (ch *chain) last() *response { return ch.answers[len(ch.answers)-1] }

// firstAnswer is the answer to the last attempt at the first hop.
func (ch *chain) firstAnswer() *response {
	res := ch.last()
	for res.hop.from != nil {
		res = res.hop.from
	}
	return res
}

// begin makes the first attempt at h.
func (c *Client) begin(ctx context.Context, h hop) *chain {
	ch := &chain{renewals: c.renewals.Load()}
	ch.answers = append(ch.answers, c.sender.send(ctx, h))
	return ch
}

// advance takes ch through its retries and redirects. Out of turn it stops short of anything that depends on the
// tickets before: a cookie to keep, a refusal that may not hold later, or a typed URL's redirect, before it is trusted.
func (c *Client) advance(ctx context.Context, ch *chain, inTurn bool) {
	for {
		res := ch.last()
		if inTurn {
			c.jar.keep(res)
		} else if res.setsCookie() {
			return
		}
		if res.willRetry(c.options.Retries) && ctx.Err() == nil {
			ch.answers = append(ch.answers, c.retry(ctx, res))
			continue
		}
		if !res.redirects() || !inTurn && res.hop.Is(request.Typed) {
			return
		}
		if err := c.redirect(ctx, ch, res.Header.Get("Location")); err != nil {
			if inTurn {
				ch.refusal = err
			}
			return
		}
	}
}

// result returns the page of a finished chain, or else a *Skip or an error that names the URL.
func (ch *chain) result() (*Page, error) {
	res := ch.last()
	p := &Page{
		URL:    res.hop.login.conceal(res.hop.text),
		Method: res.hop.Method,
		Status: res.Status,
		Header: res.Header,
		Body:   res.content,
		Date:   res.date,
		Public: res.public,
	}
	if asked := res.hop.login.conceal(res.hop.start().text); asked != p.URL {
		p.RedirectedFrom = asked
	}
	if res.withheld {
		p.Warnings = []string{"this answer is empty, because it repeated the password and so was not stored"}
	}
	switch err := cmp.Or(ch.refusal, res.failure()); {
	case errors.As(err, new(*Skip)):
		return nil, err
	case res.notPage:
		return nil, &Skip{NotPage, p.URL}
	case err == nil:
		return p, nil
	case p.RedirectedFrom != "":
		return nil, fmt.Errorf("%s: redirected to %s: %w", p.RedirectedFrom, p.URL, err)
	default:
		return nil, fmt.Errorf("%s: %w", p.URL, err)
	}
}

// failure words what went wrong with a last attempt, or returns nil.
func (r *response) failure() error {
	err := r.err
	switch {
	case err == nil && r.wanted():
		return nil
	case err == nil:
		err = errors.New(StatusText(r.Status))
	case errors.Is(err, errPrivate) && r.hop.needsWrittenHost():
		const hint = "that is a private address which you did not write; to reach it, give --allow-host %s"
		return fmt.Errorf(hint, r.hop.hostPort())
	}
	if r.hop.retries > 0 {
		return fmt.Errorf("%w (tried %d times)", err, r.hop.retries+1)
	}
	return err
}
