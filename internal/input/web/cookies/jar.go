// Package cookies keeps the cookies of a run, by the rules of RFC 6265.
//
// A [Jar] is filled from Set-Cookie headers and from a Netscape cookie file, and gives the Cookie header for a URL.
// Names and values go back byte for byte, as browsers send them. That is why net/http/cookiejar is not used: it drops a
// value that holds JSON or a non-ASCII letter, quotes one with a comma, compares paths with their escapes decoded, and
// knows only two forms of date.
package cookies

import (
	"cmp"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"sync"
	"time"

	"hawk/internal/text/ascii"
)

// These limits are Chromium's.
const (
	maxSize      = 4096 // bytes in a name and its value
	maxPerDomain = 180
)

// A Jar holds cookies. The zero value is empty, and it is safe for concurrent use.
type Jar struct {
	mu      sync.RWMutex
	domains map[string][]Cookie // Each list is ordered by the time when its cookies were last set.
	created int                 // how many cookies have been created
}

// A Cookie is one cookie of a Jar.
type Cookie struct {
	Name, Value string
	Domain      string
	HostOnly    bool // It does not go to subdomains.
	Path        string
	Secure      bool
	Expires     time.Time // It is zero for a cookie that lasts as long as the run.

	// These matter only to a browser.
	HTTPOnly bool
	SameSite string // "Strict", "Lax", "None" or ""

	serial int // its place in the order of creation
}

// All returns the cookies that have not expired.
func (j *Jar) All() []Cookie {
	j.mu.RLock()
	defer j.mu.RUnlock()
	var all []Cookie
	for _, list := range j.domains {
		all = append(all, list...)
	}
	now := time.Now()
	return slices.DeleteFunc(all, func(c Cookie) bool { return c.isExpired(now) })
}

// Put keeps a cookie that a browser has accepted. An expired one only removes the cookie that it would replace.
func (j *Jar) Put(c Cookie) { j.add(c, time.Now()) }

// Store keeps the cookies that an answer from u sets. Like a browser, it ignores those that u may not set.
func (j *Jar) Store(u *url.URL, setCookie []string) {
	now := time.Now()
	for _, line := range setCookie {
		if c, ok := parseSetCookie(line, u, now); ok {
			j.add(c, now)
		}
	}
}

// add puts c in the place of any cookie with its name, domain and path. An expired c only removes that one.
func (j *Jar) add(c Cookie, now time.Time) {
	j.mu.Lock()
	defer j.mu.Unlock()
	list := slices.DeleteFunc(j.domains[c.Domain], func(old Cookie) bool { return old.isExpired(now) })
	if i := slices.IndexFunc(list, c.replaces); i >= 0 {
		c.serial = list[i].serial
		list = slices.Delete(list, i, i+1)
	} else {
		j.created++
		c.serial = j.created
	}
	if !c.isExpired(now) {
		list = append(list, c)
	}
	if len(list) > maxPerDomain {
		list = slices.Delete(list, 0, 1)
	}
	if j.domains == nil {
		j.domains = map[string][]Cookie{}
	}
	j.domains[c.Domain] = list
}

// Header returns the value of the Cookie header for a request to u, or "". Longer paths come first, then older cookies.
func (j *Jar) Header(u *url.URL) string {
	found := j.matching(u, time.Now())
	slices.SortFunc(found, func(a, b Cookie) int {
		return cmp.Or(cmp.Compare(len(b.Path), len(a.Path)), cmp.Compare(a.serial, b.serial))
	})
	pairs := make([]string, len(found))
	for i, c := range found {
		pairs[i] = c.Value
		if c.Name != "" { // Only a cookie file can hold one with no name.
			pairs[i] = c.Name + "=" + c.Value
		}
	}
	return strings.Join(pairs, "; ")
}

func (j *Jar) matching(u *url.URL, now time.Time) []Cookie {
	j.mu.RLock()
	defer j.mu.RUnlock()
	host := hostOf(u)
	path := cmp.Or(u.EscapedPath(), "/")
	var found []Cookie
	for domain := host; domain != ""; _, domain, _ = strings.Cut(domain, ".") {
		for _, c := range j.domains[domain] {
			if c.matchesHost(host) && c.matchesPath(path) && !c.isExpired(now) && (!c.Secure || isSecure(u)) {
				found = append(found, c)
			}
		}
	}
	return found
}

func (c Cookie) replaces(old Cookie) bool {
	return c.Name == old.Name && c.Path == old.Path && c.HostOnly == old.HostOnly
}

func (c Cookie) isExpired(now time.Time) bool { return !c.Expires.IsZero() && !c.Expires.After(now) }

func (c Cookie) matchesHost(host string) bool {
	return host == c.Domain || !c.HostOnly && strings.HasSuffix(host, "."+c.Domain) && !isAddress(host)
}

func (c Cookie) matchesPath(path string) bool {
	rest, ok := strings.CutPrefix(path, c.Path)
	return ok && (rest == "" || rest[0] == '/' || strings.HasSuffix(c.Path, "/"))
}

func hostOf(u *url.URL) string { return strings.TrimSuffix(ascii.Lower(u.Hostname()), ".") }

func isAddress(host string) bool {
	_, err := netip.ParseAddr(host)
	return err == nil
}

// isSecure reports whether u may set and receive Secure cookies. Browsers and curl trust loopback as they do https.
func isSecure(u *url.URL) bool {
	if u.Scheme == "https" {
		return true
	}
	host := hostOf(u)
	if addr, err := netip.ParseAddr(host); err == nil {
		return addr.IsLoopback()
	}
	return host == "localhost" || strings.HasSuffix(host, ".localhost")
}
