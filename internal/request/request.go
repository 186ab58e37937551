// Package request describes one request for the web, whoever makes it: the user, a link, the program or a browser.
//
// It only describes. So the built-ins, and through them the checker, can name a request without importing the client.
package request

import (
	"net/http"
	"os"
)

// A Request is a value: it does not change once it has been handed over.
type Request struct {
	Kind    Kind
	URL     string // absolute by the time that the client gets it
	Method  string // "" is GET
	Header  http.Header
	Body    []byte
	Uploads []Upload // the files that go into Body, in order

	Referrer   string // the URL of the page that it came from, or ""
	FromPublic bool   // that page came from a public address
	Form       bool   // it submits a form of that page

	Accept    []int    // the statuses besides 2xx that are no failure
	Fresh     bool     // the cache may not answer it, unless the run is offline
	Passwords []string // those that it is known to carry, none of which may be stored
	File      *os.File // where the answer is streamed, or nil; it is empty, and open for reading too

	// These are for a page in a browser.
	Navigation bool // it is for the page that is to take this one's place
	Asset      bool // it is for a script or a style sheet
	Repeat     int  // how often the tab has made the same request before; the cache keeps an answer for each time
}

// A Kind is the set of rules that apply to a request. The client tests the rules, and never who asked.
type Kind uint8

// These are the rules.
const (
	Paced   Kind = 1 << iota // it keeps to --delay and --connections
	Bounded                  // it stays on the sites of the crawl, and obeys robots.txt
	Input                    // its answer is for the patterns, and counts as a visit
	Typed                    // the user gave its URL, so its site is trusted
	Program                  // a replay answers it, and a private address must be one that the user wrote
	Browser                  // its maker follows redirects and keeps cookies, so any status is an answer
	Prefix                   // the start of a long answer will do
)

// These are the kinds that a run makes.
const (
	Start  = Input | Typed
	Link   = Input | Paced | Bounded
	Fetch  = Program | Paced // also for submit and download
	Robots = Prefix | Paced
)

// Is reports whether all of rules apply to r.
func (r *Request) Is(rules Kind) bool { return r.Kind&rules == rules }

// IsSafe reports whether r may be made twice without harm.
func (r *Request) IsSafe() bool {
	return r.Method == http.MethodGet || r.Method == http.MethodHead || r.Method == http.MethodOptions
}
