package input

import (
	"strings"

	"hawk/internal/input/web"
	"hawk/internal/page"
)

// A place is where a document came from, as far as following its links goes. From the zero place, links lead nowhere.
type place struct {
	link     string // the target of the link that led here; "" on a start page
	fragment string // of the URL that was typed or followed, with its #; only a browser has a use for it

	folder  string  // for a local file: the start folder, which links may not leave
	fetched bool    // for a page from the web
	public  bool    // and from a public address
	replay  *replay // for a page from one of our own recordings

	archived bool // it is from an archive, ours or not
}

// isFollowed reports whether a link led here, and not the user or a visit.
func (p place) isFollowed() bool { return web.IsURL(p.link) }

// cutFragment splits a URL before its #.
func cutFragment(url string) (address, fragment string) {
	address, _, _ = strings.Cut(url, "#")
	return address, url[len(address):]
}

// A replay identifies one recorded run.
type replay struct{ id string }

// A link is a followed link, or a visit.
type link struct {
	target   string // an absolute URL whose only fragment is a route; a file: URL for a local file
	referrer string // the name of the page that it is on
	from     place
	visit    *visit

	inWindow bool          // it is among those that the queue has had fetched ahead
	early    *web.Prefetch // nil if it was not
}

func (l link) web() web.Link {
	referrer, _ := cutFragment(l.referrer)
	return web.Link{URL: l.target, Referrer: referrer, FromPublic: l.from.public}
}

// A resolver turns a document's links into targets. It gives false for one to pass over in silence, such as mailto:.
type resolver func(ref string) (target string, ok bool)

// newResolver remembers its answers: a page repeats its links with many fragments, and parsing a URL is slow.
// On a rendered page, a fragment that is a route leads to a page of its own.
func newResolver(doc *page.Document, at place) resolver {
	var resolve resolver
	switch {
	case at.replay != nil && strings.HasPrefix(doc.URL(), "file:"):
		resolve = localResolver(doc, doc.URL())
	case at.fetched || at.replay != nil:
		resolve = func(ref string) (string, bool) { return web.Canonical(doc.Resolve(ref)) }
	case at.folder != "":
		resolve = localResolver(doc, fileURL(doc.Source()))
	default:
		return func(string) (string, bool) { return "", false }
	}
	targets := map[string]string{}
	return func(ref string) (string, bool) {
		if strings.TrimSpace(ref) == "" { // The href was missing.
			return "", false
		}
		route := ""
		if doc.Origin().Rendered && web.Route(ref) != "" {
			route = web.Route(doc.Resolve(ref))
		}
		if hash := strings.IndexByte(ref, '#'); hash >= 0 {
			ref = ref[:hash+1]
		}
		target, known := targets[ref]
		if !known {
			if resolved, ok := resolve(ref); ok {
				target = resolved
			}
			targets[ref] = target
		}
		return target + route, target != ""
	}
}

// contexts holds the context of each followed link until its page comes up. The first link to a target wins.
type contexts[C any] struct {
	live     map[string]C
	replay   *replay
	replayed map[string]C
}

// of returns the contexts for the live run, or for a replay. A new replay drops those of the one before.
func (c *contexts[C]) of(r *replay) map[string]C {
	if r == nil {
		if c.live == nil {
			c.live = map[string]C{}
		}
		return c.live
	}
	if r != c.replay {
		c.replay = r
		c.replayed = map[string]C{}
	}
	return c.replayed
}

// put reports whether target is new.
func (c *contexts[C]) put(r *replay, target string, context C) bool {
	all := c.of(r)
	id := web.Identity(target)
	_, known := all[id]
	if !known {
		all[id] = context
	}
	return !known
}

// take returns the context for a page, and keeps only the fact that its link was followed.
func (c *contexts[C]) take(p place) C {
	var none C
	if p.link == "" {
		return none
	}
	all := c.of(p.replay)
	id := web.Identity(p.link)
	context := all[id]
	all[id] = none
	return context
}
