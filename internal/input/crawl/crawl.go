// Package crawl puts pages in order: the URLs that the user gave, then the links and visits that the program queues.
//
// It decides when a page is due, whether it counts towards --max-pages, and whether a page that refreshes at once is
// a document or a redirect. Where a request may go is for the client to enforce.
package crawl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"sync/atomic"

	"hawk/internal/input/ahead"
	"hawk/internal/input/local"
	"hawk/internal/input/source"
	"hawk/internal/input/web"
	"hawk/internal/page"
	"hawk/internal/request"
)

var errPageLimit = errors.New("the page limit is reached")

// Options say how far, and how far ahead, to crawl.
type Options struct {
	MaxPages       int // 0 is no limit
	Jobs           int
	Render         bool
	ActionsRequest bool // a page takes its turn only when the program is done with those before it
	VisitsStart    bool // the run has no inputs, so a visit stands in for a start URL

	Page page.Options
	// Matches reports whether any pattern matches. It runs no action.
	Matches func(*page.Document) bool
}

// A Crawl feeds pages to a sink. Start and Run belong to the feeder's goroutine, and the rest to the program's.
type Crawl struct {
	ctx     context.Context
	options Options
	client  *web.Client
	files   *local.Reader
	sink    source.Sink
	skips   *Skips

	tickets *web.Queue
	links   queue
	starts  map[string]bool // by web.Identity
	pages   atomic.Int64    // that count towards MaxPages, besides the files
	limited atomic.Bool
}

// New returns a Crawl that stops when ctx is done. files must feed the same sink.
func New(ctx context.Context, o Options, client *web.Client, files *local.Reader, to source.Sink, skips *Skips) *Crawl {
	c := &Crawl{ctx: ctx, options: o, client: client, files: files, sink: to, skips: skips}
	c.tickets = client.NewQueue()
	c.starts = map[string]bool{}
	c.links = queue{woken: make(chan struct{}, 1), enter: c.beginEarly}
	return c
}

// Follow queues a link or a visit.
func (c *Crawl) Follow(l Link) { c.links.push(l) }

// Released says that the program is done with a document.
func (c *Crawl) Released() { c.links.wake() }

// Waiting is the number of links that have not come up yet.
func (c *Crawl) Waiting() int { return c.links.len() }

// Limited reports whether MaxPages has held back a page.
func (c *Crawl) Limited() bool { return c.limited.Load() }

// CountPage counts a page that the program brings about by itself, or returns the error for one too many.
func (c *Crawl) CountPage(name string) error {
	if c.pagesLeft() <= 0 {
		return c.stopBefore(name)
	}
	c.pages.Add(1)
	return nil
}

func (c *Crawl) pagesLeft() int {
	if c.options.MaxPages == 0 {
		return math.MaxInt
	}
	return c.options.MaxPages - int(c.pages.Load()) - c.files.Pages()
}

func (c *Crawl) stopBefore(name string) error {
	c.limited.Store(true)
	const format = "stopped following at --max-pages (%d), before %s; raise it, or give 0 for no limit"
	return fmt.Errorf(format, c.options.MaxPages, name)
}

// Start feeds a URL that the user gave. A worker waits for its answer, since the next name may be slow to arrive.
func (c *Crawl) Start(typed string) {
	if url, ok := web.Canonical(typed); ok {
		// A URL that is given twice runs twice, as a file does. But a crawl visits each URL once.
		id := web.Identity(url)
		if c.options.Render {
			id += web.Route(typed)
		}
		if c.starts[id] && c.awaitLink() {
			return
		}
		c.starts[id] = true
	}
	if c.options.ActionsRequest {
		c.awaitProgram()
	}
	c.pages.Add(1)
	ticket := c.tickets.Add(request.Request{Kind: request.Start, URL: typed})
	read := func(m source.Meter) (source.Source, error) {
		src, err := c.take(ticket)
		if err != nil {
			return source.Source{}, err
		}
		_, src.Place.Fragment = web.CutFragment(typed)
		return src, m(int64(len(src.Body)))
	}
	c.sink.Submit(source.Job{Name: web.Redact(typed), Cost: c.fetchCost(), Read: read})
}

// take returns the page of a ticket. One that is of no use to the program, and refreshes at once, is a redirect.
func (c *Crawl) take(ticket *web.Ticket) (source.Source, error) {
	defer ticket.Commit()
	p, err := ticket.Wait(c.ctx)
	for err == nil {
		target := refreshTarget(p, c.options.Page, c.options.Matches)
		if target == "" {
			return p.Source()
		}
		p, err = ticket.Redirect(c.ctx, target)
	}
	return source.Source{}, err
}

// fetchCost is a share of the budget, which keeps fetching only a few pages ahead of a program that may stop any time.
func (c *Crawl) fetchCost() int64 { return ahead.Budget / int64(c.options.Jobs+1) }

// Run feeds the links, until there are none and no document is left that could add one.
func (c *Crawl) Run() {
	c.tickets.Wait(c.ctx) // Where the start URLs lead decides where links may.
	if c.options.Render {
		c.awaitProgram() // Their scripts have a say in that too.
	}
	for c.awaitLink() {
		l := c.links.pop(min(c.client.Window(), c.pagesLeft()))
		err := c.feed(l)
		skip, skipped := errors.AsType[*web.Skip](err)
		switch {
		case err == nil || c.stopped():
		case skipped:
			c.skips.Add(skip)
		case err == errPageLimit:
			c.sink.Submit(source.Failure(c.stopBefore(l.Target)))
			return
		default:
			c.pages.Add(1)
			c.sink.Submit(source.Failure(source.LinkedFrom(err, l.From.Name)))
		}
	}
}

// beginEarly starts the request of a link that has come within the window. It may run on the program's goroutine.
func (c *Crawl) beginEarly(l *Link) (counts bool) {
	if !l.From.Web {
		return true
	}
	l.ticket = c.tickets.Add(l.request())
	return l.ticket.Begin(c.ctx)
}

func (l *Link) request() request.Request {
	referrer, _ := web.CutFragment(l.From.Name)
	return request.Request{Kind: request.Link, URL: l.Target, Referrer: referrer, FromPublic: l.From.Public}
}

// feed feeds one link, so that a panic fails only that one.
func (c *Crawl) feed(l Link) (err error) {
	defer source.RecoverAs(web.Redact(l.Target), func(cause error) { err = cause })
	if l.Visit != nil || l.From.Web && c.options.ActionsRequest {
		c.awaitProgram()
	}
	var refusal error // of a page. A link that would be skipped anyway is not one too many.
	if c.pagesLeft() <= 0 {
		refusal = errPageLimit
	}
	switch {
	case c.stopped():
		return nil
	case l.Visit != nil:
		return c.feedVisit(l.Visit, refusal)
	case l.From.Web:
		return c.feedWebLink(l, refusal)
	}
	return c.files.FeedLink(l.Target, l.From.Folder, refusal)
}

func (c *Crawl) feedWebLink(l Link, refusal error) error {
	if l.ticket == nil { // There is no window, so no link behind this one has a ticket either.
		l.ticket = c.tickets.Add(l.request())
	}
	if refusal != nil {
		defer l.ticket.Commit()
		return cmp.Or(l.ticket.Admit(c.ctx), refusal)
	}
	src, err := c.take(l.ticket)
	if err != nil {
		return err
	}
	src.Place = source.Place{Link: l.Target, Fragment: web.Route(l.Target)}
	c.pages.Add(1)
	job := source.Ready(src)
	job.Cost = max(job.Cost, c.fetchCost())
	c.sink.Submit(job)
	return nil
}

func (c *Crawl) stopped() bool { return c.ctx.Err() != nil }

// awaitLink reports whether a link is queued, or will be once the program is done with the documents so far.
func (c *Crawl) awaitLink() bool {
	for !c.stopped() {
		// A document's links are queued before it is released, so they must be counted second.
		last := c.sink.Held() == 0
		if queued := c.links.len() > 0; queued || last {
			return queued
		}
		c.sleep()
	}
	return false
}

// awaitProgram waits until the program is done with the documents so far, and so has made their requests.
func (c *Crawl) awaitProgram() {
	for !c.stopped() && c.sink.Held() > 0 {
		c.sleep()
	}
}

// sleep waits until the program may have queued a link or finished a document.
func (c *Crawl) sleep() {
	select {
	case <-c.links.woken:
	case <-c.ctx.Done():
	}
}
