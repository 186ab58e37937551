package web

import (
	"context"
	"errors"
	"fmt"
	"net/http"
)

// Start queues a URL that the user gave, and returns the function that fetches it. The functions may run at the same
// time. Each waits for those before it, so all must be called. Their errors name the URL.
func (c *Client) Start(typed string) (fetch func(context.Context) (*Page, error)) {
	loc, user, err := locate("", typed)
	if err != nil {
		return func(context.Context) (*Page, error) { return nil, fmt.Errorf("%s: %w", Redact(typed), err) }
	}
	turn := c.lastTurn
	done := make(chan struct{})
	c.lastTurn = done

	c.mu.Lock()
	defer c.mu.Unlock()
	r := request{location: loc, purpose: forStart, method: http.MethodGet, secrets: secrets{c.keyring.header, user}}
	if c.options.Render {
		r.route = Route(typed)
	}
	// A site's first answer is the one most likely to set cookies, so the others wait for it.
	firstTurn := c.firstTurn[loc.host()]
	if firstTurn == nil {
		c.firstTurn[loc.host()] = done
	}
	return func(ctx context.Context) (*Page, error) {
		defer close(done)
		var early *chain
		if (firstTurn == nil || wait(ctx, firstTurn)) && c.wastedOn(loc.host()) == 0 {
			early = c.startEarly(ctx, r)
		}
		if !wait(ctx, turn) {
			return nil, ctx.Err()
		}
		return c.finishStart(ctx, r, early)
	}
}

var errOutOfTurn = errors.New("the redirects of a start URL wait for its turn")

func (c *Client) startEarly(ctx context.Context, r request) *chain {
	r.tentative = true
	ch := c.begin(ctx, r)
	c.runAhead(ctx, ch, func(*request, *response) error { return errOutOfTurn })
	return ch
}

// finishStart is the part of a start URL's fetch that runs in its turn. ch is what was begun early, or nil.
func (c *Client) finishStart(ctx context.Context, r request, ch *chain) (*Page, error) {
	if ch == nil || c.dropIfStale(ch) {
		ch = c.begin(ctx, r)
	} else {
		ch.last.request.tentative = false
		c.cache.keep(ch.last)
	}
	c.mu.Lock()
	c.keyring.trust(r.location, r.secrets.user)
	c.scope.sites[r.site()] = true
	c.written.sites[r.site()] = true
	c.mu.Unlock()

	c.finish(ctx, ch, admitAll)
	if ch.last.err == nil {
		c.mu.Lock()
		c.scope.sites[ch.last.request.site()] = true
		c.mu.Unlock()
	}
	return c.deliver(ch, "")
}

// dropIfStale reports whether a chain that began out of turn did so with other cookies than it would have now.
func (c *Client) dropIfStale(ch *chain) bool {
	first := ch.first
	if first.stored || first.cookies == c.jar.header(first.request.location) {
		return false
	}
	c.options.Recorder.drop(ch.last)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.wasted[first.request.host()]++
	return true
}

func (c *Client) wastedOn(host string) int {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.wasted[host]
}
