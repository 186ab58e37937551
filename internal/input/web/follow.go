package web

import (
	"bytes"
	"context"
	"io"
	"time"

	"hawk/internal/input/robots"
	"hawk/internal/input/unpack"
)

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

// A Link is a URL that a page gave.
type Link struct {
	URL        string // as Canonical gives it
	FromPublic bool   // the page came from a public address
}

// Admit returns the *Skip with which Follow would refuse link before asking for it, or nil. It may fetch robots.txt.
// It first waits for the start URLs, since where they lead decides where links may.
func (c *Client) Admit(ctx context.Context, link Link) error {
	_, err := c.requestFor(ctx, link)
	return err
}

// Follow fetches a link. The error is a *Skip, or names the URL.
func (c *Client) Follow(ctx context.Context, link Link) (*Page, error) {
	r, err := c.requestFor(ctx, link)
	if err != nil {
		return nil, err
	}
	res, trail := c.chase(ctx, c.get(ctx, r), func(hop request) error { return c.admit(ctx, hop) })
	return c.deliver(res, trail, link.URL)
}

func (c *Client) requestFor(ctx context.Context, link Link) (request, error) {
	if !wait(ctx, c.lastTurn) {
		return request{}, ctx.Err()
	}
	loc, _, err := locate("", link.URL)
	if err != nil {
		return request{}, err
	}
	r := request{loc, forLink, c.keyring.secretsFor(loc), link.FromPublic}
	return r, c.admit(ctx, r)
}

// admit judges a followed link, or one of its redirects.
func (c *Client) admit(ctx context.Context, r request) error {
	switch {
	case c.visited[r.text]:
		return &Skip{Visited, r.text}
	case !c.scope.contains(r.location):
		return &Skip{OtherHost, r.text}
	case c.options.IgnoreRobots:
		return nil
	}
	file, ok := c.robots[r.origin()]
	if !ok || time.Since(file.fetched) > robotsLife {
		file = c.fetchRobots(ctx, r)
		c.robots[r.origin()] = file
	}
	if file.err != nil {
		return &Skip{NoRobots, r.origin() + "/robots.txt: " + file.err.Error()}
	}
	if !file.rules.Allows(r.url.RequestURI()) {
		return &Skip{Forbidden, r.text}
	}
	return nil
}

const (
	product       = "hawk" // the name that robots.txt knows us by
	robotsLife    = 24 * time.Hour
	maxRobotsBody = 2 * robots.MaxSize
)

type robotsFile struct {
	rules   robots.Rules
	fetched time.Time
	err     error // the file is unreachable
}

// fetchRobots gets the robots.txt that governs link. By RFC 9309, a file that is not there (4xx, or endless redirects)
// allows everything, and one that cannot be reached (5xx, or no answer) allows nothing.
func (c *Client) fetchRobots(ctx context.Context, link request) robotsFile {
	file := robotsFile{fetched: time.Now()}
	r := link
	r.purpose = forRobots
	if r.location, _, file.err = locate(link.text, "/robots.txt"); file.err != nil {
		return file
	}
	res, _ := c.chase(ctx, c.get(ctx, r), func(request) error { return nil })
	c.recorder.other(res)
	switch {
	case res.Status/100 == 3 || res.Status/100 == 4:
	case res.err != nil:
		file.err = res.err
	default:
		content := unpack.NewBodyReader(bytes.NewReader(res.body), res.Header, maxRobotsBody)
		defer content.Close()
		text, err := io.ReadAll(io.LimitReader(content, robots.MaxSize+1))
		file.rules, file.err = robots.Parse(string(text), product), err
	}
	return file
}
