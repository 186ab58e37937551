package web

import (
	"context"
	"net/http"
	"os"
	"slices"
	"time"

	"hawk/internal/input/cache"
	"hawk/internal/input/warc"
)

// A sender makes one attempt at one request. It neither retries nor follows a redirect, and is safe for many
// goroutines. The response is never nil.
type sender interface {
	send(ctx context.Context, r request) *response
}

// A purpose is why a request is made. It decides whether the request waits for --delay, and how much is read.
type purpose uint8

const (
	forStart    purpose = iota // a URL that the user gave
	forLink                    // a followed link
	forRobots                  // robots.txt
	forFetch                   // the program's fetch or submit
	forDownload                // the program's download
	forResource                // what a page in a browser asks for
)

func (p purpose) isInput() bool { return p == forStart || p == forLink }

func (p purpose) isPaced() bool { return p != forStart && p != forResource }

func (p purpose) isProgram() bool { return p == forFetch || p == forDownload }

// A request is one hop: it is retried, and never redirected.
type request struct {
	location
	route    string // It is not sent, but makes a rendered page another page.
	purpose  purpose
	method   string
	header   http.Header // the program's own
	body     []byte
	referrer string // the URL of the page that led here, or ""
	isForm   bool
	secrets  secrets
	login    *login // nil unless the chain began by sending a password

	browserCookies string // A resource carries these in place of the jar's.

	guarded bool     // it may only go to a public address
	accept  []int    // the statuses besides 2xx that the program wants
	file    *os.File // where a download goes

	recordings []*cache.Store // that answer it in a replay
	orLive     bool           // if they cannot, the network may

	fresh       bool  // the cache may not answer it
	tentative   bool  // its answer may yet be dropped, so the cache does not keep it
	order       int64 // its place among those that wait for a host; 0 goes first
	retriesLeft int
	step        step
}

// A step is a request's place in a chain of redirects. It is zero for the first request.
type step struct {
	number    int
	first     cache.Key // of the request that began the chain
	returned  bool      // the chain has been at this URL before
	dependent bool      // the answer is likely to depend on the steps before, which posted data or set a cookie
}

// page names the request in the set of visited pages.
func (r *request) page() string { return r.text + r.route }

// wants reports whether an answer with this status is a success.
func (r *request) wants(status int) bool {
	return status/100 == 2 || slices.Contains(r.accept, status) || r.purpose == forResource && status >= 200
}

// isSafe reports whether the request may be made twice without harm.
func (r *request) isSafe() bool {
	return r.method == http.MethodGet || r.method == http.MethodHead || r.method == http.MethodOptions
}

// A response is what came of one attempt. Status is 0 if no server answered.
type response struct {
	warc.Response
	request request
	cookies string // that were sent
	date    time.Time
	public  bool
	stored  bool // it came from the cache or a recording

	body      []byte // with its content encoding on
	content   []byte // of a document, decompressed
	fileSize  int64  // of a download
	truncated string // why body is not all of it, in the words of WARC-Truncated
	notPage   bool   // a followed link led to an image, a PDF or the like
	withheld  bool   // the body was not stored, because it repeated a password

	err       error
	transient bool // another attempt may do better
}

func (r *response) wanted() bool { return r.request.wants(r.Status) }

// isDocument reports whether the response is whole, wanted and fit for patterns.
func (r *response) isDocument() bool { return r.err == nil && r.wanted() && !r.notPage }

func (r *response) setsCookie() bool { return r.Header["Set-Cookie"] != nil }

func (r *response) willRetry() bool { return r.transient && r.request.retriesLeft > 0 }

func (r *response) redirects() bool {
	switch r.Status {
	case http.StatusMovedPermanently, http.StatusFound, http.StatusSeeOther,
		http.StatusTemporaryRedirect, http.StatusPermanentRedirect:
		return r.Header.Get("Location") != "" && !r.wanted()
	}
	return false
}
