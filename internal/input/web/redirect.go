package web

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
)

const (
	maxRedirects = 20 // as in browsers
	// maxReturns is how often a chain may come back to a URL. Once is usual: a site sets a cookie and sends the visitor back.
	maxReturns = 2
)

var errRedirectLoop = errors.New("too many redirects, or a redirect loop")

func (r *response) redirects() bool {
	switch r.Status {
	case http.StatusMovedPermanently, http.StatusFound, http.StatusSeeOther, http.StatusTemporaryRedirect, http.StatusPermanentRedirect:
		return r.Header.Get("Location") != ""
	}
	return false
}

// chase follows the redirects that start with res, as long as admit lets each pass. It returns the last response, which it
// has not recorded, and the URLs that it asked for.
func (c *Client) chase(ctx context.Context, res *response, admit func(request) error) (*response, []string) {
	var trail []string
	visits := map[string]int{}
	for {
		from := res.request
		trail = append(trail, from.text)
		visits[from.text]++
		if !res.redirects() {
			return res, trail
		}
		target := res.Header.Get("Location")
		loc, _, err := locate(from.text, escapeHighBytes(target))
		if err != nil {
			res.err = fmt.Errorf("redirected to %.200q: %w", Redact(target), err)
			return res, trail
		}
		next := request{loc, from.purpose, c.keyring.secretsFor(loc), res.public}
		if loc.origin() == from.origin() {
			next.secrets = from.secrets
		}
		if len(trail) > maxRedirects || visits[loc.text] > maxReturns {
			res.err = errRedirectLoop
		} else {
			res.err = admit(next)
		}
		if res.err != nil {
			return res, trail
		}
		c.recorder.other(res)
		res = c.get(ctx, next)
	}
}

// escapeHighBytes keeps the bytes of a Location as they are, in whatever encoding the server wrote them.
func escapeHighBytes(s string) string {
	var b strings.Builder
	for _, c := range []byte(s) {
		if c >= 0x80 {
			fmt.Fprintf(&b, "%%%02X", c)
		} else {
			b.WriteByte(c)
		}
	}
	return b.String()
}
