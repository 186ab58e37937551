package browser

import (
	"context"
	"strings"
	"sync"
	"time"

	"hawk/internal/input/web/cookies"
)

// A CookieJar holds the cookies of the run.
type CookieJar interface {
	All() []cookies.Cookie
	// Put replaces the cookie with the same domain, path and name. An expired one only removes that.
	Put(cookies.Cookie)
}

// A cookieMirror keeps the browser's cookies and the jar's alike, by passing on what has changed on either side.
//
// While a page is open, it is the browser that decides which cookies a request carries. So SameSite holds, and
// document.cookie works.
type cookieMirror struct {
	mu sync.Mutex
	// These are the two sides as they were last seen. They differ where one will not take a cookie of the other.
	inJar, inBrowser cookieSet
}

type cookieKey struct{ domain, path, name string }

type cookieSet map[cookieKey]cookies.Cookie

func keyOf(c cookies.Cookie) cookieKey {
	if c.HostOnly {
		return cookieKey{c.Domain, c.Path, c.Name}
	}
	return cookieKey{"." + c.Domain, c.Path, c.Name}
}

func setOf(list []cookies.Cookie) cookieSet {
	set := cookieSet{}
	for _, c := range list {
		set[keyOf(c)] = c
	}
	return set
}

// changesSince returns the cookies that are new or have changed, and those that are gone as expired ones.
func (s cookieSet) changesSince(old cookieSet) cookieSet {
	changes := cookieSet{}
	for key, c := range s {
		if old[key] != c {
			changes[key] = c
		}
	}
	for key, c := range old {
		if _, ok := s[key]; !ok {
			c.Expires = time.Unix(1, 0)
			changes[key] = c
		}
	}
	return changes
}

// syncCookies makes both sides alike. If both have changed a cookie, the jar wins, since it may hold a new login.
func (p *process) syncCookies(ctx context.Context, jar CookieJar) error {
	m := &p.cookies
	m.mu.Lock()
	defer m.mu.Unlock()
	ctx, cancel := p.bound(ctx)
	defer cancel()

	inBrowser, err := p.readCookies(ctx)
	if err != nil {
		return err
	}
	inJar := setOf(jar.All())
	fromJar := inJar.changesSince(m.inJar)
	for key, c := range inBrowser.changesSince(m.inBrowser) {
		if _, both := fromJar[key]; !both {
			jar.Put(c)
			inJar.put(c)
		}
	}
	m.inJar = inJar
	m.inBrowser = inBrowser
	if len(fromJar) == 0 {
		return nil
	}
	if err := p.writeCookies(ctx, fromJar); err != nil {
		return err
	}
	// Other tabs may have set cookies meanwhile, which must still count as changes next time.
	written, err := p.readCookies(ctx)
	for key := range fromJar {
		delete(m.inBrowser, key)
		if c, ok := written[key]; ok {
			m.inBrowser[key] = c
		}
	}
	return err
}

func (s cookieSet) put(c cookies.Cookie) {
	if c.Expires.IsZero() || c.Expires.After(time.Now()) {
		s[keyOf(c)] = c
	} else {
		delete(s, keyOf(c))
	}
}

// A protocolCookie is a cookie as the DevTools protocol spells it.
type protocolCookie struct {
	Name     string  `json:"name"`
	Value    string  `json:"value"`
	Domain   string  `json:"domain"` // It starts with a dot, unless the cookie is for one host.
	Path     string  `json:"path"`
	Secure   bool    `json:"secure"`
	HTTPOnly bool    `json:"httpOnly"`
	SameSite string  `json:"sameSite,omitempty"`
	Expires  float64 `json:"expires,omitempty"` // in seconds since 1970; not positive for a session cookie
}

func (p *process) readCookies(ctx context.Context) (cookieSet, error) {
	var answer struct{ Cookies []protocolCookie }
	err := p.call(ctx, "Storage.getCookies", args{"browserContextId": p.context}, &answer)
	set := cookieSet{}
	for _, given := range answer.Cookies {
		domain, shared := strings.CutPrefix(given.Domain, ".")
		c := cookies.Cookie{
			Name: given.Name, Value: given.Value, Domain: strings.Trim(domain, "[]"), HostOnly: !shared,
			Path: given.Path, Secure: given.Secure, HTTPOnly: given.HTTPOnly, SameSite: given.SameSite,
		}
		if given.Expires > 0 {
			c.Expires = time.Unix(int64(given.Expires), 0)
		}
		set[keyOf(c)] = c
	}
	return set, err
}

func (p *process) writeCookies(ctx context.Context, set cookieSet) error {
	var list []protocolCookie
	for key, c := range set {
		given := protocolCookie{
			Name: c.Name, Value: c.Value, Domain: key.domain,
			Path: c.Path, Secure: c.Secure, HTTPOnly: c.HTTPOnly, SameSite: c.SameSite,
		}
		if strings.Contains(c.Domain, ":") {
			given.Domain = "[" + c.Domain + "]"
		}
		if !c.Expires.IsZero() {
			given.Expires = float64(c.Expires.Unix())
		}
		list = append(list, given)
	}
	return p.writeValidCookies(ctx, list)
}

// writeValidCookies leaves out the cookies that the browser refuses. It refuses a whole list for one of them.
func (p *process) writeValidCookies(ctx context.Context, list []protocolCookie) error {
	err := p.call(ctx, "Storage.setCookies", args{"browserContextId": p.context, "cookies": list}, nil)
	if !isRefusal(err) {
		return err
	}
	if len(list) == 1 {
		return nil
	}
	if err := p.writeValidCookies(ctx, list[:len(list)/2]); err != nil {
		return err
	}
	return p.writeValidCookies(ctx, list[len(list)/2:])
}
