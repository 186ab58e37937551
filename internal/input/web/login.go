package web

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"unicode"

	"hawk/internal/input/store"
	"hawk/internal/input/store/cache"
	"hawk/internal/secret"
)

// A login is a chain that began by sending a password. Nothing derived from the password may reach a file or a message:
// not a digest of the body, a URL's query, a redirect, or the cookie that it earned. But a replay must be able to
// answer it, so its last response is stored, cleaned, under a key that holds where it went, and for a
// request that is no form, what else it h.
type login struct {
	key       cache.Key
	spellings []string // of its passwords, as a page or a URL might repeat them
}

// newLogin returns nil if there is no password to keep secret.
func newLogin(passwords []string) *login {
	var spellings []string
	for _, password := range passwords {
		if password != "" {
			spellings = append(spellings, secret.Spellings(password)...)
		}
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
func (l *login) clean(r *store.Record, content []byte) {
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
		r.Body = sectionOf(nil)
		r.Add(store.WithheldField, "yes")
	}
}

// digestOfRest returns a digest of the values in a request's query and body that do not hold the password. A body that
// is neither JSON nor pairs cannot be taken apart, and is left out.
func (l *login) digestOfRest(h *hop) string {
	values := pairValues(h.url.RawQuery)
	if json.Valid(h.Body) {
		values = append(values, jsonTokens(h.Body)...)
	} else if h.Header.Get("Content-Type") == "application/x-www-form-urlencoded" {
		values = append(values, pairValues(string(h.Body))...)
	}
	// Where a password was not escaped, & may have cut it into parts.
	isSecret := func(value string) bool {
		return l.isRepeatedIn([]byte(value)) || slices.ContainsFunc(l.spellings, func(s string) bool {
			return strings.Contains(s, "&") && strings.Contains(s, value)
		})
	}
	digest := sha256.Sum256(fmt.Appendf(nil, "%q", slices.DeleteFunc(values, isSecret)))
	return hex.EncodeToString(digest[:16])
}

// pairValues returns the unescaped value of each name=value in a query.
func pairValues(query string) []string {
	var values []string
	for pair := range strings.SplitSeq(query, "&") {
		_, escaped, _ := strings.Cut(pair, "=")
		if value, err := url.QueryUnescape(escaped); err == nil && value != "" {
			values = append(values, value)
		}
	}
	return values
}

// jsonTokens returns the text of each key, value and bracket.
func jsonTokens(text []byte) []string {
	var tokens []string
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	for {
		token, err := decoder.Token()
		if err != nil {
			return tokens
		}
		tokens = append(tokens, fmt.Sprint(token))
	}
}

// logins are those of one run.
type logins struct {
	mu       sync.Mutex
	counts   map[cache.Key]int // by their key without its number
	landings map[string]*login // by the URL of the last response
}

// begin returns nil for a request without a password. Logins that are alike are told apart by their order.
func (all *logins) begin(h *hop) *login {
	l := newLogin(h.Passwords)
	if l == nil {
		return nil
	}
	all.mu.Lock()
	defer all.mu.Unlock()
	if all.counts == nil {
		all.counts = map[cache.Key]int{}
		all.landings = map[string]*login{}
	}
	l.key = cache.Key{Method: h.Method, URL: h.secrets.Mask(withoutQuery(h.text))}
	// A form's other fields change with each token. An API that takes a secret with every call is asked many things.
	if !h.Form {
		l.key.BodyDigest = " with " + l.digestOfRest(h)
	}
	all.counts[l.key]++
	l.key.BodyDigest = fmt.Sprint("login ", all.counts[l.key], l.key.BodyDigest)
	return l
}

func (all *logins) noteLanding(res *response) {
	if l := res.hop.login; l != nil {
		all.mu.Lock()
		defer all.mu.Unlock()
		all.landings[l.conceal(res.hop.text)] = l
	}
}

// landedOn returns the login that ended at a URL, or nil.
func (all *logins) landedOn(address string) *login {
	all.mu.Lock()
	defer all.mu.Unlock()
	return all.landings[address]
}
