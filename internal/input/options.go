// Package input turns files, folders, archives, URLs and followed links into one ordered stream of documents.
//
// A [Session] lasts from BEGIN to END, and owns what all requests share. Its [Stream] gives the inputs, and its
// [Session.Fetch] makes the program's own requests.
//
// One goroutine, the feeder, goes through the inputs in order: first those that the user named, then the links that
// the program followed. It does only what must be done in order, and hands the rest of each document's work to workers.
// Next gives the results in the feeder's order, however many workers there are. The folders hold the parts:
//
//	local    files, folders and archives  \
//	crawl    start URLs, links and visits  > source.Job -> ahead (the workers) -> Stream
//	browser  the tree that scripts build  /
//	web      the client, through whose scheduler every request goes
//	store    the cache and the recordings
//
// A run goes like this:
//
//	session, err := input.NewSession(ctx, options)
//	stream := input.NewStream[P, C](session, prepare, matches)
//	for item, ok := stream.Next(); ok; item, ok = stream.Next() {
//		// Use item.Doc or report item.Err. Perhaps call stream.Follow or session.Fetch.
//	}
//	stream.Close()
//	err = session.Close()
package input

import (
	"cmp"
	"errors"
	"io"
	"runtime"
	"slices"
	"strings"
	"time"

	"hawk/internal/input/source"
	"hawk/internal/input/web"
	"hawk/internal/page"
)

// The defaults of the command's flags.
const (
	DefaultMaxSize  = 128 << 20
	DefaultTimeout  = 30 * time.Second
	DefaultDelay    = 500 * time.Millisecond
	DefaultRetries  = 3
	DefaultMaxPages = 1000
)

const maxJobs = 256

// Options say what to read, and how.
type Options struct {
	Names     []string  // paths, URLs, and "-" for Stdin
	FilesFrom string    // a file, or "-", that lists more paths and URLs
	Stdin     io.Reader // nil is empty

	Page    page.Options
	MaxSize int64 // of one document, after decompression; 0 is DefaultMaxSize
	Jobs    int   // 0 is one for each core

	SkipBadRecords bool // a record of an archive that fails alone is only a warning

	Headers      []string      // each "Name: value"
	Timeout      time.Duration // for one request; 0 is no limit
	Delay        time.Duration
	Retries      int
	MaxPages     int // 0 is no limit
	IgnoreRobots bool
	AllowHosts   []string
	Record       string // the archive to write
	UserAgent    string
	Connections  int           // links, or requests of a list, in flight to one host; 0 is 1
	Cache        string        // the archive that answers requests, and keeps new answers
	MaxAge       time.Duration // of an answer in the cache; 0 is no limit
	Offline      bool
	Cookies      string // a Netscape cookie file to start from
	Auth         string // the file that keeps a login
	CACert       string // a file of the certificates to trust
	Insecure     bool

	// Render has a browser run the scripts of each page. Each of the next four implies it.
	Render  bool
	WaitFor string // a selector
	Scroll  int
	Show    bool
	Live    bool // An input comes with its [Tab].

	Responses bool // A Tab keeps the answers to its page's requests for data.
	Pictures  bool // Pages get real images and fonts.

	// Written is the program's string literals and the values of -v. The hosts in them are ones that the user wrote.
	Written []string
	// ActionsRequest says that a pattern's action may make a request. A page from the web then takes its turn only when
	// the program is done with those before it.
	ActionsRequest bool

	// Both may be nil, and are called only on the goroutine that runs the program.
	Warn func(msg string)
	Idle func() // The program is kept waiting, so it is a good time to flush output.
}

// Validate reports a mistake in the options themselves. It does not look at the inputs.
func (o Options) Validate() error {
	for _, flag := range [...]struct {
		name     string
		negative bool
	}{
		{"--max-size", o.MaxSize < 0}, {"--jobs", o.Jobs < 0}, {"--timeout", o.Timeout < 0},
		{"--delay", o.Delay < 0}, {"--retries", o.Retries < 0}, {"--max-pages", o.MaxPages < 0},
		{"--connections", o.Connections < 0}, {"--scroll", o.Scroll < 0}, {"--max-age", o.MaxAge < 0},
	} {
		if flag.negative {
			return errors.New(flag.name + " cannot be negative")
		}
	}
	if o.FilesFrom == source.Stdin && slices.Contains(o.Names, source.Stdin) {
		return errors.New("standard input cannot be both a page and the list for --files-from")
	}
	if o.Record == source.Stdin {
		return errors.New("--record needs a file name, such as crawl.warc.gz")
	}
	if o.Cache == source.Stdin {
		return errors.New("--cache needs a file name, such as cache.warc.gz")
	}
	if o.MaxAge > 0 && o.Cache == "" {
		return errors.New("--max-age is for the answers in a cache, so give --cache too")
	}
	if o.Page.Syntax == page.XML && o.Renders() {
		return errors.New("--render is for HTML, and cannot go with --input xml")
	}
	_, selectorErr := compileWaitFor(o.WaitFor)
	return cmp.Or(selectorErr, o.Page.Validate(), o.web().Validate())
}

// Renders reports whether pages go through a browser.
func (o Options) Renders() bool {
	return o.Render || o.WaitFor != "" || o.Scroll > 0 || o.Show || o.Live
}

func (o Options) withDefaults() Options {
	if o.Stdin == nil {
		o.Stdin = strings.NewReader("")
	}
	if o.Warn == nil {
		o.Warn = func(string) {}
	}
	if o.Idle == nil {
		o.Idle = func() {}
	}
	o.MaxSize = cmp.Or(o.MaxSize, DefaultMaxSize)
	o.Jobs = min(cmp.Or(o.Jobs, runtime.GOMAXPROCS(0)), maxJobs)
	// Each URL that the user gave is fetched by a worker.
	o.Connections = min(o.Connections, maxJobs)
	o.Jobs = max(o.Jobs, o.Connections)
	o.UserAgent = cmp.Or(o.UserAgent, "hawk")
	return o
}

func (o Options) web() web.Options {
	typed, written := o.userTexts()
	return web.Options{
		Headers:      o.Headers,
		AllowHosts:   o.AllowHosts,
		UserAgent:    o.UserAgent,
		Timeout:      o.Timeout,
		Delay:        o.Delay,
		Retries:      o.Retries,
		Connections:  o.Connections,
		MaxSize:      o.MaxSize,
		IgnoreRobots: o.IgnoreRobots,
		MaxAge:       o.MaxAge,
		Offline:      o.Offline,
		Insecure:     o.Insecure,
		Render:       o.Renders(),
		Typed:        typed,
		Written:      written,
		HasURLs:      slices.ContainsFunc(o.Names, web.IsURL),
	}
}

// userTexts returns the URLs that get the -H headers, and all the texts that may name a host which the user wrote.
// The headers are meant for the URLs among the inputs. A run without any can only mean them for the program's own.
func (o Options) userTexts() (typed, written []string) {
	onlyURLs := func(texts []string) []string {
		return slices.DeleteFunc(slices.Clone(texts), func(text string) bool { return !web.IsURL(text) })
	}
	typed = onlyURLs(o.Names)
	written = slices.Concat(typed, o.Written, []string{o.Page.Base})
	if len(typed) == 0 && o.FilesFrom == "" {
		typed = onlyURLs(o.Written)
	}
	return typed, written
}
