package web

import (
	"bytes"
	"context"
	"io"
	"sync"
	"time"

	"hawk/internal/input/unpack"
	"hawk/internal/input/web/robots"
	"hawk/internal/request"
)

const (
	product       = "hawk" // the name that robots.txt knows us by
	robotsLife    = 24 * time.Hour
	maxRobotsBody = 2 * robots.MaxSize
)

// A robotsEntry is one site's robots.txt. The first link that needs it fetches it, while the others wait.
type robotsEntry struct {
	created time.Time
	rules   func() (robots.Rules, error)
}

// checkRobots returns a *Skip if robots.txt does not allow h.
func (c *Client) checkRobots(ctx context.Context, h *hop) error {
	if c.options.IgnoreRobots || !h.Is(request.Bounded) {
		return nil
	}
	c.mu.Lock()
	entry := c.robots[h.origin()]
	if entry == nil || time.Since(entry.created) > robotsLife {
		site, guarded := h.origin(), h.guarded
		fetch := func() (robots.Rules, error) { return c.fetchRobots(ctx, site, guarded) }
		entry = &robotsEntry{time.Now(), sync.OnceValues(fetch)}
		c.robots[h.origin()] = entry
	}
	c.mu.Unlock()

	rules, err := entry.rules()
	if err != nil {
		return &Skip{NoRobots, h.origin() + "/robots.txt: " + err.Error()}
	}
	if !rules.Allows(h.url.RequestURI()) {
		return &Skip{Forbidden, h.text}
	}
	return nil
}

// fetchRobots gets the robots.txt of a site. By RFC 9309, a file that is not there (4xx, or endless redirects)
// allows everything, and one that cannot be reached (5xx, or no answer) allows nothing.
func (c *Client) fetchRobots(ctx context.Context, site string, guarded bool) (robots.Rules, error) {
	var allowAll robots.Rules
	ticket := c.NewQueue().Add(request.Request{Kind: request.Robots, URL: site + "/robots.txt", FromPublic: guarded})
	if _, err := ticket.Finish(ctx); ticket.chain == nil {
		return allowAll, err
	}
	res := ticket.chain.last()
	// Offline there is nobody to be polite to, and the cache decides which links can be followed.
	if res.Status/100 == 3 || res.Status/100 == 4 || res.err == errOffline {
		return allowAll, nil
	}
	if err := res.failure(); err != nil {
		return allowAll, err
	}
	content := unpack.NewBodyReader(bytes.NewReader(res.body), res.Header, maxRobotsBody)
	defer content.Close()
	text, err := io.ReadAll(io.LimitReader(content, robots.MaxSize+1))
	return robots.Parse(string(text), product), err
}
