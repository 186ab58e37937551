package browser

import (
	"context"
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

func keyOf(c cookies.Cookie) cookieKey { return cookieKey{c.JSON().Domain, c.Path, c.Name} }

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
	var list []cookies.JSON
	for _, c := range fromJar {
		list = append(list, c.JSON())
	}
	if err := p.writeCookies(ctx, list); err != nil {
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

func (p *process) readCookies(ctx context.Context) (cookieSet, error) {
	var answer struct{ Cookies []cookies.JSON }
	err := p.call(ctx, "Storage.getCookies", args{"browserContextId": p.context}, &answer)
	set := cookieSet{}
	for _, given := range answer.Cookies {
		c := given.Cookie()
		set[keyOf(c)] = c
	}
	return set, err
}

// writeCookies leaves out the cookies that the browser refuses. It refuses a whole list for one of them.
func (p *process) writeCookies(ctx context.Context, list []cookies.JSON) error {
	err := p.call(ctx, "Storage.setCookies", args{"browserContextId": p.context, "cookies": list}, nil)
	if !isRefusal(err) {
		return err
	}
	if len(list) == 1 {
		return nil
	}
	if err := p.writeCookies(ctx, list[:len(list)/2]); err != nil {
		return err
	}
	return p.writeCookies(ctx, list[len(list)/2:])
}
