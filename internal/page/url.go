package page

import (
	"strings"

	"github.com/nlnwa/whatwg-url/url"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/data/weburl"
	"hawk/internal/text/ascii"
)

// Resolve makes a link absolute. It gives ref unchanged if ref is empty (as a missing attribute
// is) or no valid URL, or if the document has no known address.
func (d *Document) Resolve(ref string) string {
	if ref == "" {
		return ""
	}
	if d.resolver == nil {
		d.resolver = newResolver(d.baseURL())
	}
	if d.resolver.base == nil {
		return ref
	}
	if link, ok := d.resolver.plain(ref); ok {
		return link
	}
	u, err := d.resolver.base.Parse(d.encodeQuery(ref))
	if err != nil {
		return ref
	}
	return u.Href(false)
}

// encodeQuery writes the query of ref in the page's own encoding, which its server expects.
func (d *Document) encodeQuery(ref string) string {
	end := strings.IndexByte(ref, '#')
	if end < 0 {
		end = len(ref)
	}
	start := strings.IndexByte(ref[:end], '?')
	if start < 0 || ascii.HasPrefixFold(ref, "mailto:") {
		return ref
	}
	return ref[:start] + d.encoding.EscapeQuery(ref[start:end]) + ref[end:]
}

// baseURL gives what links are relative to, or nil.
func (d *Document) baseURL() *url.Url {
	if href := d.BaseHref(); href != "" {
		if u, err := weburl.Parser().ParseRef(d.url, href); err == nil && u.Scheme() != "data" && u.Scheme() != "javascript" {
			return u
		}
	}
	if u, err := weburl.Parser().Parse(d.url); err == nil {
		return u
	}
	return nil
}

// BaseHref gives the first <base href> as written, or "". It parses only a page that may have one.
func (d *Document) BaseHref() string {
	if !mayHaveBase(d.text) {
		return ""
	}
	t := d.parsed()
	href, _ := t.baseHref(t.root)
	return href
}

func mayHaveBase(text string) bool {
	for {
		i := strings.IndexByte(text, '<')
		if i < 0 {
			return false
		}
		if text = text[i+1:]; ascii.HasPrefixFold(text, "base") {
			return true
		}
	}
}

func (t *tree) baseHref(parent *html.Node) (href string, ok bool) {
	for n := t.firstChild(parent); n != nil && !ok; n = n.NextSibling {
		if n.DataAtom == atom.Base && n.Namespace == "" {
			href, ok = Element{t, n}.Attr("href")
		} else {
			href, ok = t.baseHref(n)
		}
	}
	return href, ok
}
