package web

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"hawk/internal/input/store/cache"
	"hawk/internal/input/warc"
	"hawk/internal/request"
	"hawk/internal/secret"
)

// A sender makes one attempt at one hop. It neither retries nor follows a redirect, and is safe for many goroutines.
// The response is never nil.
type sender interface {
	send(ctx context.Context, h hop) *response
}

// A hop is a request at one address on its way: it is retried, and never redirected.
type hop struct {
	request.Request // with the method, the headers and the body that the redirects so far have left it
	location

	from    *response // the redirect that led here, or nil
	number  int       // of its ticket
	retries int       // so far

	credentials credentials
	secrets     *secret.Set    // which are masked in all that is stored of it
	validators  http.Header    // that ask whether a cached answer still holds
	login       *login         // nil unless the chain began by sending a password
	guarded     bool           // it may only go to a public address
	recordings  []*cache.Store // that answer it in a replay
	tentative   bool           // its answer may yet be dropped, so the cache does not keep it
	route       string         // It is not sent, but makes a rendered page another page.
}

// firstHop checks r, and works out what goes with it. The error names the URL.
func (c *Client) firstHop(r request.Request) (hop, error) {
	h := hop{Request: r, secrets: c.options.Secrets}
	if err := c.prepare(&h); err != nil {
		return h, fmt.Errorf("%.200s: %w", newLogin(h.Passwords).conceal(cmp.Or(h.text, Redact(r.URL))), err)
	}
	if h.Is(request.Program) {
		var err error
		h.recordings, err = c.options.Replays.Stores()
		return h, err
	}
	return h, nil
}

func (c *Client) prepare(h *hop) error {
	loc, user, err := locate("", h.URL)
	if err != nil {
		return err
	}
	h.location = loc
	h.Passwords = h.secrets.PasswordsIn(&h.Request)
	method := strings.ToUpper(cmp.Or(h.Method, http.MethodGet))
	if !isToken(method) || method == http.MethodConnect {
		return fmt.Errorf("%.40q is not a method that hawk can send", h.Method)
	}
	h.Method = method
	h.Header, err = checkHeaders(h.Header)
	if err := cmp.Or(err, c.checkPasswordHost(h)); err != nil {
		return err
	}
	if h.Is(request.Input) && c.options.Render {
		h.route = Route(h.URL)
	}
	h.guarded = c.mustBePublic(h)
	h.credentials = c.credentialsFor(loc)
	switch {
	case h.Is(request.Typed):
		h.credentials = credentials{c.keyring.header, user}
	case user != nil && h.needsWrittenHost() && c.userWrote(loc):
		h.credentials.user = user
	}
	h.login = c.logins.begin(h)
	h.Fresh = h.Fresh || h.login != nil
	return nil
}

// start returns the first hop of the chain.
func (h *hop) start() *hop {
	for h.from != nil {
		h = &h.from.hop
	}
	return h
}

// page names the hop in the set of visited pages.
func (h *hop) page() string { return h.text + h.route }

// needsWrittenHost reports whether h may reach a private address only if the user wrote it.
func (h *hop) needsWrittenHost() bool { return h.Is(request.Program) || h.Is(request.Browser) }

// wants reports whether an answer with this status is a success.
func (h *hop) wants(status int) bool {
	return status/100 == 2 || slices.Contains(h.Accept, status) || h.Is(request.Browser) && status >= 200
}

// A response is what came of one attempt. Status is 0 if no server answered.
type response struct {
	warc.Response
	hop         hop
	cookies     string // that were sent
	date        time.Time
	public      bool
	stored      bool   // it came from the cache or a recording
	foreign     bool   // which another program wrote
	cookieCheck string // that is stored with it

	body      []byte // with its content encoding on
	content   []byte // of a document, decompressed
	fileSize  int64  // of a download
	truncated string // why body is not all of it, in the words of WARC-Truncated
	notPage   bool   // a followed link led to an image, a PDF or the like
	withheld  bool   // the body was not stored, because it repeated a password

	err       error
	transient bool // another attempt may do better
}

func (r *response) wanted() bool { return r.hop.wants(r.Status) }

// isDocument reports whether the response is whole, wanted and fit for patterns.
func (r *response) isDocument() bool { return r.err == nil && r.wanted() && !r.notPage }

func (r *response) setsCookie() bool { return r.Header["Set-Cookie"] != nil }

func (r *response) willRetry(retries int) bool { return r.transient && r.hop.retries < retries }

func (r *response) redirects() bool {
	switch r.Status {
	case http.StatusMovedPermanently, http.StatusFound, http.StatusSeeOther,
		http.StatusTemporaryRedirect, http.StatusPermanentRedirect:
		return r.Header.Get("Location") != "" && !r.wanted()
	}
	return false
}
