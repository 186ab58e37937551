package web

import (
	"bytes"
	"encoding/json"
	"fmt"
	"html"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"unicode"

	"hawk/internal/input/cache"
)

// A login is a chain that began by sending a password. Nothing derived from the password may reach a file or a message:
// not a digest of the body, a URL's query, a redirect, or the cookie that it earned. But a replay must be able to
// answer it, so its last response is stored, cleaned, under a key that holds only where the form went.
type login struct {
	key       cache.Key
	spellings []string // of its passwords, as a page or a URL might repeat them
}

// newLogin returns nil if there is no password to keep secret.
func newLogin(passwords []string) *login {
	var spellings []string
	for _, password := range passwords {
		if password == "" {
			continue
		}
		quoted, _ := json.Marshal(password) // A string cannot fail.
		spellings = append(spellings, password, url.QueryEscape(password), url.PathEscape(password),
			html.EscapeString(password), string(quoted[1:len(quoted)-1]))
	}
	if spellings == nil {
		return nil
	}
	return &login{spellings: spellings}
}

func (l *login) isRepeatedIn(text []byte) bool {
	return slices.ContainsFunc(l.spellings, func(s string) bool { return bytes.Contains(text, []byte(s)) })
}

// conceal returns a URL of the chain as it may be shown: without its query, if that may hold the password. A nil login
// conceals nothing.
func (l *login) conceal(address string) string {
	bare, query, _ := strings.Cut(address, "?")
	if l != nil && l.mayBeIn(query) {
		return bare
	}
	return address
}

// storable returns a URL of the chain as it may be stored. Any query could be a token that the password earned.
func (l *login) storable(address string) string {
	if bare := withoutQuery(address); !l.mayBeIn(bare) {
		return bare
	}
	return l.key.URL
}

// mayBeIn looks for the password in a part of a URL, where it may be escaped more than once, or in any charset.
func (l *login) mayBeIn(text string) bool {
	for !l.isRepeatedIn([]byte(text)) {
		plainer, err := url.QueryUnescape(text)
		if err != nil || plainer == text {
			return !isASCII(text) && !isASCII(strings.Join(l.spellings, ""))
		}
		text = plainer
	}
	return true
}

func isASCII(s string) bool {
	return !strings.ContainsFunc(s, func(c rune) bool { return c > unicode.MaxASCII })
}

func withoutQuery(address string) string {
	bare, _, _ := strings.Cut(address, "?")
	return bare
}

// clean takes out of a record whatever could be derived from the password. content is its body, decompressed.
func (l *login) clean(r *record, content []byte) {
	r.Header = r.Header.Clone()
	for _, name := range []string{"Set-Cookie", "Location", "Content-Location", "Refresh", "Authorization"} {
		r.Header.Del(name)
	}
	for name, values := range r.Header {
		if name != "Content-Type" && l.isRepeatedIn([]byte(strings.Join(values, " "))) {
			delete(r.Header, name)
		}
	}
	if l.isRepeatedIn(content) {
		r.Header = http.Header{"Content-Type": r.Header["Content-Type"]}
		r.body = sectionOf(nil)
		r.add(withheldField, "yes")
	}
}

// logins are those of one run.
type logins struct {
	mu       sync.Mutex
	counts   map[string]int    // by method and URL
	pages    map[string]bool   // the URLs of their forms, without queries
	landings map[string]*login // by the URL of the last response
}

// begin returns nil for a request without a password. Logins at one URL are told apart by their order.
func (all *logins) begin(asked Request, method string, to location) *login {
	l := newLogin(asked.Passwords)
	if l == nil {
		return nil
	}
	all.mu.Lock()
	defer all.mu.Unlock()
	if all.counts == nil {
		all.counts = map[string]int{}
		all.pages = map[string]bool{}
		all.landings = map[string]*login{}
	}
	bare := withoutQuery(to.text)
	all.pages[bare] = true
	all.pages[withoutQuery(asked.Referrer)] = true
	all.counts[method+bare]++
	l.key = cache.Key{Method: method, URL: bare, BodyDigest: fmt.Sprint("login ", all.counts[method+bare])}
	return l
}

// sendsToLogin reports whether res is a temporary redirect to a form through which the run has already logged in.
func (all *logins) sendsToLogin(res *response) bool {
	if !res.redirects() || res.Status == http.StatusMovedPermanently || res.Status == http.StatusPermanentRedirect {
		return false
	}
	target, _, err := locate(res.request.text, res.Header.Get("Location"))
	all.mu.Lock()
	defer all.mu.Unlock()
	return err == nil && all.pages[withoutQuery(target.text)]
}

func (all *logins) noteLanding(res *response) {
	if l := res.request.login; l != nil {
		all.mu.Lock()
		defer all.mu.Unlock()
		all.landings[l.conceal(res.request.text)] = l
	}
}

// landedOn returns the login that ended at a URL, or nil.
func (all *logins) landedOn(address string) *login {
	all.mu.Lock()
	defer all.mu.Unlock()
	return all.landings[address]
}
