package web

import (
	"bytes"
	"context"
	"io"
	"sync"
	"time"

	"hawk/internal/input/robots"
	"hawk/internal/input/unpack"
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

// checkRobots returns a *Skip if robots.txt does not allow r.
func (c *Client) checkRobots(ctx context.Context, r request) error {
	if c.options.IgnoreRobots {
		return nil
	}
	c.mu.Lock()
	entry := c.robots[r.origin()]
	if entry == nil || time.Since(entry.created) > robotsLife {
		fetch := func() (robots.Rules, error) { return c.fetchRobots(ctx, r) }
		entry = &robotsEntry{time.Now(), sync.OnceValues(fetch)}
		c.robots[r.origin()] = entry
	}
	c.mu.Unlock()

	rules, err := entry.rules()
	if err != nil {
		return &Skip{NoRobots, r.origin() + "/robots.txt: " + err.Error()}
	}
	if !rules.Allows(r.url.RequestURI()) {
		return &Skip{Forbidden, r.text}
	}
	return nil
}

// fetchRobots gets the robots.txt that governs link. By RFC 9309, a file that is not there (4xx, or endless redirects)
// allows everything, and one that cannot be reached (5xx, or no answer) allows nothing.
func (c *Client) fetchRobots(ctx context.Context, link request) (robots.Rules, error) {
	var allowAll robots.Rules
	loc, _, err := locate(link.text, "/robots.txt")
	if err != nil {
		return allowAll, err
	}
	ch := c.begin(ctx, request{
		location: loc,
		purpose:  forRobots,
		method:   link.method,
		secrets:  link.secrets,
		guarded:  link.guarded,
	})
	c.finish(ctx, ch, admitAll)
	res := ch.last
	// Offline there is nobody to be polite to, and the cache decides which links can be followed.
	if res.Status/100 == 3 || res.Status/100 == 4 || res.err == errOffline {
		return allowAll, nil
	}
	if res.err != nil {
		return allowAll, res.err
	}
	content := unpack.NewBodyReader(bytes.NewReader(res.body), res.Header, maxRobotsBody)
	defer content.Close()
	text, err := io.ReadAll(io.LimitReader(content, robots.MaxSize+1))
	return robots.Parse(string(text), product), err
}
