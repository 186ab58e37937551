package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"strings"

	"hawk/internal/input/cache"
)

// A Request is what a program asks for.
type Request struct {
	URL      string // absolute
	Referrer string // the URL of the page that it came from, or ""
	Method   string // "" is GET
	Header   http.Header
	Body     []byte
	Accept   []int // the statuses besides 2xx that are no failure
	Fresh    bool  // the cache may not answer it, unless the run is offline

	Form      bool     // it submits a form of the Referrer
	Passwords []string // those that it carries, none of which may be stored

	// Recordings answer it in a replay, the first that can. If none can, it fails, unless OrLive is set.
	Recordings []*cache.Store
	OrLive     bool
}

// Fetch makes a request of the program's. Unless file is nil, the body is streamed into it, and it must be open for
// reading too. The error names the URL.
func (c *Client) Fetch(ctx context.Context, asked Request, file *os.File) (*Page, error) {
	r, err := c.programRequest(asked)
	if err != nil {
		name, _ := Canonical(asked.URL)
		return nil, fmt.Errorf("%s: %w", newLogin(asked.Passwords).conceal(cmp.Or(name, Redact(asked.URL))), err)
	}
	if file != nil {
		r.purpose = forDownload
		r.file = file
	}
	ch := c.begin(ctx, r)
	c.finish(ctx, ch, func(next *request, _ *response) error {
		next.guarded = !c.userWrote(next.location)
		if next.body == nil {
			return nil
		}
		return c.checkPasswordHost(asked, next.location)
	})
	if ch.setCookie {
		c.cookieChanges.Add(1)
	}
	ch.last.hintAtPrivate()
	c.logins.noteLanding(ch.last)
	return ch.result()
}

func (c *Client) programRequest(asked Request) (request, error) {
	loc, user, err := locate("", asked.URL)
	if err != nil {
		return request{}, err
	}
	method := strings.ToUpper(cmp.Or(asked.Method, http.MethodGet))
	if !isToken(method) || method == http.MethodConnect {
		return request{}, fmt.Errorf("%.40q is not a method that hawk can send", asked.Method)
	}
	header, err := checkHeaders(asked.Header)
	if err != nil {
		return request{}, err
	}
	if err := c.checkPasswordHost(asked, loc); err != nil {
		return request{}, err
	}
	r := request{
		location: loc,
		purpose:  forFetch,
		method:   method,
		header:   header,
		body:     asked.Body,
		referrer: asked.Referrer,
		isForm:   asked.Form,
		secrets:  c.secretsFor(loc),
		login:    c.logins.begin(asked, method, loc),
		guarded:  !c.userWrote(loc),
		accept:   asked.Accept,

		recordings: asked.Recordings,
		orLive:     asked.OrLive,
	}
	r.fresh = asked.Fresh || r.login != nil
	if user != nil && !r.guarded {
		r.secrets.user = user
	}
	return r, nil
}

func (c *Client) userWrote(loc location) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.written.contains(loc)
}

// checkPasswordHost keeps a form with a password from going to a host that only its page chose.
func (c *Client) checkPasswordHost(asked Request, to location) error {
	if !asked.Form || len(asked.Passwords) == 0 || c.userWrote(to) {
		return nil
	}
	if page, _, err := locate("", asked.Referrer); err == nil && page.site() == to.site() {
		return nil
	}
	return errors.New("a form with a password goes only to its page's host, or to one that you wrote; " +
		"if you trust this one, give --allow-host " + to.site())
}

// Visit notes that a page which the program fetched now takes its turn as an input. Its Body is its decoded text, and
// name stands for its link in the recording.
func (c *Client) Visit(name string, p *Page) {
	if p.Method == http.MethodGet {
		c.noteVisit(p.URL, settled)
	}
	if !c.options.Render {
		c.RecordInput(p, name, nil)
	}
}

// StartFrom lets links lead to the site of a visited page, as if that were a start URL, if the user wrote its host.
func (c *Client) StartFrom(url string) {
	if loc, _, err := locate("", url); err == nil && c.userWrote(loc) {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.scope.sites[loc.site()] = true
	}
}
