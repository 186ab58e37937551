// Package web makes the requests of one run, and keeps pages from steering it anywhere that the user did not ask for.
//
// Every request takes a [Ticket] in a [Queue], whoever made it. A ticket may begin early, and commits in order:
//
//	ticket := queue.Add(r)
//	ticket.Begin(ctx)          // optional; the request goes out on a goroutine of its own
//	page, err := ticket.Wait(ctx)
//	ticket.Commit()
//
// Beneath a ticket, a chain carries the request through its retries and redirects. Each hop of the chain goes down a
// stack of senders, each of which answers it or hands it to the next: the recordings being replayed, the cache's
// reader, the pacer, the cache's writer, and the wire. What differs between requests is their [request.Kind].
//
// The client calls nothing above it, and is safe for many goroutines.
package web

import (
	"cmp"
	"context"
	"crypto/x509"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"hawk/internal/input/source"
	"hawk/internal/input/store"
	"hawk/internal/input/store/cache"
	"hawk/internal/input/warc"
	"hawk/internal/input/web/cookies"
	"hawk/internal/page"
	"hawk/internal/secret"
)

// Options are the command's flags for the web, with the files that they name already open.
type Options struct {
	Headers      []string // each "Name: value"
	AllowHosts   []string
	UserAgent    string
	Timeout      time.Duration
	Delay        time.Duration
	Retries      int
	Connections  int
	MaxSize      int64
	IgnoreRobots bool
	MaxAge       time.Duration
	Offline      bool
	Insecure     bool
	Render       bool // pages are rendered, and so recorded only through [Client.RecordInput]

	Typed   []string // the URLs that get Headers, even before they are requested
	Written []string // the texts that the user wrote, whose hosts the program may reach
	HasURLs bool     // among the inputs, so that the network may answer what the Replays cannot
	Replays *store.Replays
	Secrets *secret.Set

	// Each of these may be nil.
	Roots     *x509.CertPool
	Cookies   *cookies.Jar
	Cache     *cache.Store
	Recording *store.Recording
}

// Validate reports a bad header or host.
func (o Options) Validate() error {
	_, headerErr := parseHeaders(o.Headers)
	_, hostErr := parseHostPatterns(o.AllowHosts)
	return cmp.Or(headerErr, hostErr)
}

// A Page is an answer that the user wants.
type Page struct {
	URL            string // after redirects
	RedirectedFrom string // the URL that was asked for, if that is another
	Method         string // of the last request
	Status         int
	Header         http.Header
	Body           []byte // decompressed
	Date           time.Time
	Public         bool // it came from a public address
	Warnings       []string
}

// Origin says where p came from.
func (p *Page) Origin() page.Origin {
	return page.Origin{
		Name:           p.URL,
		URL:            p.URL,
		ContentType:    ContentType(p.Header),
		Method:         p.Method,
		Status:         p.Status,
		Header:         p.Header,
		Fetched:        p.Date,
		RedirectedFrom: p.RedirectedFrom,
		Web:            true,
		Public:         p.Public,
	}
}

// Source returns p as a document to decode.
func (p *Page) Source() (source.Source, error) {
	if warc.IsArchive(p.Body) {
		return source.Source{}, source.Named(p.URL, source.ErrFetchedArchive)
	}
	return source.Source{Body: p.Body, Origin: p.Origin(), Warnings: p.Warnings}, nil
}

// A Client makes the requests of one run.
type Client struct {
	options Options
	jar     *jar
	sleep   func(context.Context, time.Duration)

	sender  sender // the top of the stack, which the next three are part of
	pacer   *pacer
	cache   *cacheWriter
	network *network

	// cookieChanges counts the program's own requests that set a cookie.
	cookieChanges atomic.Int64
	// renewals counts the times that the cookies of cached answers were asked for again.
	renewals atomic.Int64
	logins   logins
	assets   assets

	mu      sync.Mutex
	keyring keyring
	scope   scope                   // where followed links may lead: the start URLs, as typed and as redirected
	written scope                   // the private addresses that the program may reach
	visits  map[string]visit        // by Identity
	robots  map[string]*robotsEntry // by origin
	wasted  map[string]int          // by host, the early answers that were dropped because the cookies changed
	lost    []string                // the URLs whose pages were withheld for want of a session
}

// NewClient returns a Client. Its only errors are those of [Options.Validate].
func NewClient(o Options) (*Client, error) {
	header, headerErr := parseHeaders(o.Headers)
	allowed, hostErr := parseHostPatterns(o.AllowHosts)
	if err := cmp.Or(headerErr, hostErr); err != nil {
		return nil, err
	}
	o.UserAgent = cmp.Or(o.UserAgent, product)
	o.Connections = max(o.Connections, 1)
	c := &Client{
		options: o,
		jar:     newJar(o.Cookies),
		sleep:   sleep,
		network: newNetwork(o),
		keyring: newKeyring(header, o.Typed),
		scope:   scope{sites: map[string]bool{}, allowed: allowed},
		written: newWrittenHosts(o.Written, allowed),
		visits:  map[string]visit{},
		robots:  map[string]*robotsEntry{},
		wasted:  map[string]int{},
	}
	c.stackSenders()
	return c, nil
}

func (c *Client) stackSenders() {
	o := &c.options
	c.sender = &wire{options: o, network: c.network, jar: c.jar}
	if o.Cache != nil {
		c.cache = &cacheWriter{next: c.sender, store: o.Cache, jar: c.jar}
		c.sender = c.cache
	}
	c.pacer = newPacer(c.sender, o, func(ctx context.Context, d time.Duration) { c.sleep(ctx, d) })
	c.sender = c.pacer
	if o.Cache != nil || o.Offline {
		c.sender = &cacheReader{next: c.sender, writer: c.cache, options: o, network: c.network, jar: c.jar}
	}
	c.sender = replaySender{next: c.sender, options: o}
}

// Close drops the idle connections.
func (c *Client) Close() { c.network.close() }

// AwaitDelay waits until --delay allows a request to the host of url.
func (c *Client) AwaitDelay(ctx context.Context, url string) {
	if loc, _, err := locate("", url); err == nil {
		c.pacer.awaitStart(ctx, loc.host())
	}
}
