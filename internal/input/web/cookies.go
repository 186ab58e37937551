package web

import (
	"slices"
	"strings"
	"sync"

	"hawk/internal/input/web/cookies"
	"hawk/internal/request"
)

// A jar keeps the cookies of a run. Those of stored answers count too, so that a resumed crawl carries on its session.
// But they are old, and must not undo a login, so they are kept apart and never replace a live one of the same name.
type jar struct {
	live   *cookies.Jar
	stored cookies.Jar

	mu         sync.Mutex
	oldNames   map[string]bool              // "host name" of each cookie that a stored answer has set
	oldSetters map[string][]request.Request // by host, what would set those anew
}

func newJar(start *cookies.Jar) *jar {
	if start == nil {
		start = new(cookies.Jar)
	}
	return &jar{live: start, oldNames: map[string]bool{}, oldSetters: map[string][]request.Request{}}
}

// keep stores the cookies that res sets. A live answer goes into both jars, since it may delete a stored cookie.
// The cookies of a resource come by way of the browser.
func (j *jar) keep(res *response) {
	if !res.setsCookie() || res.hop.Is(request.Browser) {
		return
	}
	j.stored.Store(res.hop.url, res.Header["Set-Cookie"])
	if res.stored {
		j.noteOld(res)
	} else {
		j.live.Store(res.hop.url, res.Header["Set-Cookie"])
	}
}

// headerFor returns the value of the Cookie header for h, or "". A browser chooses its own.
func (j *jar) headerFor(h *hop) string {
	if h.Is(request.Browser) {
		return h.Header.Get("Cookie")
	}
	live := j.live.Header(h.url)
	stored := j.stored.Header(h.url)
	if live == "" {
		return stored
	}
	if stored == "" || stored == live {
		return live
	}
	livePairs := strings.Split(live, "; ")
	for pair := range strings.SplitSeq(stored, "; ") {
		if !slices.ContainsFunc(livePairs, func(p string) bool { return cookieName(p) == cookieName(pair) }) {
			live += "; " + pair
		}
	}
	return live
}

func cookieName(pair string) string {
	name, _, _ := strings.Cut(pair, "=")
	return name
}

// Cookies returns the run's cookies, for a browser to share.
func (c *Client) Cookies() SharedCookies { return SharedCookies{c.jar} }

// SharedCookies are the cookies of a Client.
type SharedCookies struct{ jar *jar }

// All returns the cookies. Where two have the same domain, path and name, the later one counts.
func (s SharedCookies) All() []cookies.Cookie { return append(s.jar.stored.All(), s.jar.live.All()...) }

// Put sets or, if it has expired, removes a cookie.
func (s SharedCookies) Put(c cookies.Cookie) {
	s.jar.stored.Put(c)
	s.jar.live.Put(c)
}
