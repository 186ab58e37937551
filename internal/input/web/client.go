// Package web makes the requests of one run, and keeps pages from steering it anywhere that the user did not ask for.
//
// A request is a value that describes one hop. It passes through a stack of senders, each of which answers it or hands
// it to the next: the recorder, the recordings being replayed, the cache's reader, the pacer, the cache's writer, and
// the wire. Above that stack, a chain carries a request through its retries and redirects.
//
// Pages take turns, in the order of the calls to [Client.Start] and [Client.Follow]. Only in its turn does a page
// change the cookies, the set of visited pages or the order of the recording, so those never depend on timing. Its
// requests may go out sooner, up to the first answer that sets a cookie.
//
// Call Start for each URL that the user gave, then Follow for each link, all from one goroutine. The program's
// goroutine may call [Client.Fetch] at any time, and any goroutine [Client.Resource].
package web

import (
	"cmp"
	"context"
	"crypto/x509"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"hawk/internal/input/cache"
	"hawk/internal/input/web/cookies"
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
	Offline      bool
	Insecure     bool
	Render       bool // pages are rendered, and so recorded only through [Client.RecordInput]

	Typed   []string // the URLs that get Headers, even before Start is called for them
	Written []string // the texts that the user wrote, whose hosts the program may reach

	// Each of these may be nil.
	Roots    *x509.CertPool
	Cookies  *cookies.Jar
	Cache    *cache.Store
	Recorder *Recorder

	// Refresh returns the URL that a page only refreshes to, or "". It is called in the page's turn, and may be nil.
	Refresh func(*Page) string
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
	Public         bool   // it came from a public address
	Warning        string // what the user should know about it, or ""
}

// A Client makes the requests of one run.
type Client struct {
	options Options
	jar     *jar
	sleep   func(context.Context, time.Duration)

	sender  sender // the top of the stack, which the next two are part of
	cache   *cacheWriter
	network *network

	// lastTurn is closed when every start URL so far is done. It belongs to the goroutine that calls Start.
	lastTurn <-chan struct{}
	// prefetches numbers the links that are requested ahead of their turn.
	prefetches atomic.Int64
	// cookieChanges counts the program's own requests that set a cookie.
	cookieChanges atomic.Int64
	logins        logins
	assets        assets

	mu        sync.Mutex
	keyring   keyring
	scope     scope                      // where followed links may lead: the start URLs, as typed and as redirected
	written   scope                      // the private addresses that the program may reach
	visits    map[string]visit           // by Identity
	robots    map[string]*robotsEntry    // by origin
	firstTurn map[string]<-chan struct{} // by host, closed when its first start URL is done
	wasted    map[string]int             // by host, the early answers that were dropped because the cookies changed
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
	noTurn := make(chan struct{})
	close(noTurn)
	c := &Client{
		options:   o,
		jar:       newJar(o.Cookies),
		sleep:     sleep,
		network:   newNetwork(o),
		lastTurn:  noTurn,
		keyring:   newKeyring(header, o.Typed),
		scope:     scope{sites: map[string]bool{}, allowed: allowed},
		written:   newWrittenHosts(o.Written, allowed),
		visits:    map[string]visit{},
		robots:    map[string]*robotsEntry{},
		firstTurn: map[string]<-chan struct{}{},
		wasted:    map[string]int{},
	}
	c.stackSenders()
	return c, nil
}

func (c *Client) stackSenders() {
	o := &c.options
	c.sender = &wire{options: o, network: c.network, jar: c.jar}
	if o.Cache != nil {
		c.cache = &cacheWriter{next: c.sender, store: o.Cache}
		c.sender = c.cache
	}
	c.sender = newPacer(c.sender, o, func(ctx context.Context, d time.Duration) { c.sleep(ctx, d) })
	if o.Cache != nil || o.Offline {
		c.sender = &cacheReader{next: c.sender, options: o, network: c.network, logins: &c.logins}
	}
	c.sender = replaySender{next: c.sender, maxSize: o.MaxSize}
	if o.Recorder != nil {
		c.sender = recordingSender{next: c.sender, recorder: o.Recorder}
	}
}

// Close drops the idle connections.
func (c *Client) Close() { c.network.close() }

// wait reports whether done was closed with ctx still live.
func wait(ctx context.Context, done <-chan struct{}) bool {
	select {
	case <-done:
	case <-ctx.Done():
	}
	return ctx.Err() == nil
}
