// Package web fetches pages, and keeps them from steering the crawl anywhere that the user did not ask for.
//
// A Client behaves as if it fetched one URL at a time, in the order of the calls to Start and Follow. Cookies, the set of
// visited pages and the recording therefore never depend on timing. Only the first request for a start URL may go out
// ahead of its turn; its answer is dropped if the cookies have changed by then.
//
// Call Start for each URL that the user gave, then Follow for each link, all from one goroutine; then Close.
package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"time"
)

// Options are the command's flags for the web.
type Options struct {
	Headers, AllowHosts []string
	UserAgent           string
	Timeout, Delay      time.Duration
	Retries             int
	MaxSize             int64
	IgnoreRobots        bool
}

// Validate reports a bad header or host.
func (o Options) Validate() error {
	_, _, err := o.parse()
	return err
}

func (o Options) parse() (http.Header, []hostPattern, error) {
	header, err := parseHeaders(o.Headers)
	if err != nil {
		return nil, nil, err
	}
	allowed := make([]hostPattern, len(o.AllowHosts))
	for i, host := range o.AllowHosts {
		if allowed[i], err = parseHostPattern(host); err != nil {
			return nil, nil, err
		}
	}
	return header, allowed, nil
}

// A Page is a successful response.
type Page struct {
	URL    string // after redirects
	Header http.Header
	Body   []byte // with its content encoding on
	Public bool   // it came from a public address
}

// A Client fetches the pages of one run.
type Client struct {
	options  Options
	network  *network
	jar      jar
	hosts    hosts
	recorder *Recorder
	sleep    func(context.Context, time.Duration)

	// Only the goroutine that calls Start and Follow uses this.
	lastTurn <-chan struct{} // closed when every start URL so far is done

	// Only the fetch whose turn it is uses these.
	keyring keyring
	scope   scope
	visited map[string]bool
	robots  map[string]robotsFile // by origin
}

// NewClient returns a Client. names are the inputs known so far, whose URLs get the -H headers even where an earlier one
// redirects to them. recorder may be nil.
func NewClient(o Options, names []string, recorder *Recorder) (*Client, error) {
	header, allowed, err := o.parse()
	if err != nil {
		return nil, err
	}
	jar, err := newJar()
	if err != nil {
		return nil, err
	}
	o.UserAgent = cmp.Or(o.UserAgent, product)
	noTurn := make(chan struct{})
	close(noTurn)
	c := &Client{
		options:  o,
		network:  newNetwork(),
		jar:      jar,
		hosts:    hosts{states: map[string]hostState{}},
		recorder: recorder,
		sleep:    sleep,
		lastTurn: noTurn,
		keyring:  keyring{header, map[string]*url.Userinfo{}},
		scope:    scope{map[string]bool{}, allowed},
		visited:  map[string]bool{},
		robots:   map[string]robotsFile{},
	}
	for _, name := range names {
		if !IsURL(name) {
			continue
		}
		if loc, user, err := locate("", name); err == nil {
			c.keyring.trust(loc, user)
		}
	}
	return c, nil
}

// Close drops the idle connections.
func (c *Client) Close() { c.network.close() }

// Start queues a URL that the user gave, and returns the function that fetches it.
// The functions may run at the same time. Each waits for those before it, so all must be called. Their errors name the URL.
func (c *Client) Start(typed string) (fetch func(context.Context) (*Page, error)) {
	loc, user, err := locate("", typed)
	if err != nil {
		return func(context.Context) (*Page, error) { return nil, fmt.Errorf("%s: %w", Redact(typed), err) }
	}
	turn, done := c.lastTurn, make(chan struct{})
	c.lastTurn = done
	// A site's first answer is the one most likely to set cookies, so the others wait for it.
	ready := c.hosts.state(loc.host()).firstTurn
	if ready == nil {
		c.hosts.update(loc.host(), func(s *hostState) { s.firstTurn = done })
	}
	first := request{location: loc, purpose: forStart, secrets: secrets{c.keyring.header, user}}
	return func(ctx context.Context) (*Page, error) {
		defer close(done)
		var early *response
		if (ready == nil || wait(ctx, ready)) && !c.hosts.state(loc.host()).serial {
			early = c.getEarly(ctx, first)
		}
		if !wait(ctx, turn) {
			return nil, ctx.Err()
		}
		return c.finishStart(ctx, first, early)
	}
}

// finishStart is the part of a start URL's fetch that runs in its turn. early is the answer to first, or nil.
func (c *Client) finishStart(ctx context.Context, first request, early *response) (*Page, error) {
	if early != nil && early.cookies != c.jar.header(first.location) {
		c.hosts.update(first.host(), func(s *hostState) { s.serial = true })
		c.recorder.other(early)
		early = nil
	}
	if early == nil {
		early = c.attempt(ctx, first)
	}
	c.keyring.trust(first.location, first.secrets.user)
	c.scope.sites[first.site()] = true
	res, trail := c.chase(ctx, c.settle(ctx, early), func(request) error { return nil })
	if res.err == nil {
		c.scope.sites[res.request.site()] = true
	}
	return c.deliver(res, trail, "")
}

// wait reports whether done was closed with ctx still live.
func wait(ctx context.Context, done <-chan struct{}) bool {
	select {
	case <-done:
	case <-ctx.Done():
	}
	return ctx.Err() == nil
}

// deliver ends a fetch. trail is the URLs that it asked for, and link the one that was followed, if any.
func (c *Client) deliver(res *response, trail []string, link string) (*Page, error) {
	for _, text := range trail {
		c.visited[text] = true
	}
	if res.err == nil && !res.notPage {
		c.recorder.page(res, link)
		return &Page{res.request.text, res.Header, res.body, res.public}, nil
	}
	c.recorder.other(res)
	switch last := res.request.text; {
	case res.notPage:
		return nil, &Skip{NotPage, last}
	case errors.As(res.err, new(*Skip)):
		return nil, res.err
	case last != trail[0]:
		return nil, fmt.Errorf("%s: redirected to %s: %w", trail[0], last, res.err)
	}
	return nil, fmt.Errorf("%s: %w", trail[0], res.err)
}
