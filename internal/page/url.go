package page

import (
	"strings"
	"unicode/utf8"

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
	return d.resolveWith(d.pageResolver(), ref)
}

// Resolve is like [Document.Resolve] for a link that stands at e, where in XML the xml:base of e and of each ancestor
// counts. The absent element gives ref unchanged.
func (e Element) Resolve(ref string) string {
	if e.node == nil || ref == "" {
		return ref
	}
	d := e.tree.doc
	if !e.tree.isXML() {
		return d.Resolve(ref)
	}
	return d.resolveWith(d.resolverAt(e), ref)
}

func (d *Document) resolveWith(r *resolver, ref string) string {
	if r.base == nil {
		return ref
	}
	if link, ok := r.plain(ref); ok {
		return link
	}
	u, err := r.base.Parse(d.encodeQuery(ref))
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
	isWide := func(r rune) bool { return r >= utf8.RuneSelf }
	if start < 0 || !strings.ContainsFunc(ref[start:end], isWide) || ascii.HasPrefixFold(ref, "mailto:") {
		return ref
	}
	return ref[:start] + d.Encoding().EscapeQuery(ref[start:end]) + ref[end:]
}

// pageResolver gives the resolver for the document as a whole.
func (d *Document) pageResolver() *resolver {
	if d.resolver == nil {
		address, _ := weburl.Parser().Parse(d.url) // It is nil if there is none.
		d.resolver = newResolver(rebase(address, d.BaseHref()))
	}
	return d.resolver
}

// resolverAt gives the resolver for an element of an XML document.
func (d *Document) resolverAt(e Element) *resolver {
	root := d.Root()
	for ; e.Exists() && e != root; e = e.Parent() { // The root's xml:base is that of the whole document.
		href, ok := e.Attr("xml:base")
		if !ok {
			continue
		}
		if d.xmlBases == nil {
			d.xmlBases = map[*html.Node]*resolver{}
		}
		if d.xmlBases[e.node] == nil {
			d.xmlBases[e.node] = newResolver(rebase(d.resolverAt(e.Parent()).base, href))
		}
		return d.xmlBases[e.node]
	}
	return d.pageResolver()
}

// rebase gives the base that href declares where outer, which may be nil, was the base. An unusable href changes
// nothing.
func rebase(outer *url.Url, href string) *url.Url {
	if href == "" {
		return outer
	}
	parse := weburl.Parser().Parse
	if outer != nil {
		parse = outer.Parse
	}
	u, err := parse(href)
	if err != nil || u.Scheme() == "data" || u.Scheme() == "javascript" {
		return outer
	}
	return u
}

// BaseHref gives the base that the document declares, as written, or "": the first <base href> of HTML, or the
// xml:base of the root of XML. It parses only a document that may have one.
func (d *Document) BaseHref() string {
	var href string
	isXML := d.isXML()
	switch {
	case isXML && strings.Contains(d.text, "xml:base"):
		href, _ = d.Root().Attr("xml:base")
	case !isXML && mayHaveBase(d.text):
		t := d.parsed()
		href, _ = t.baseHref(t.root)
	}
	return href
}

func mayHaveBase(text string) bool {
	for {
		i := strings.IndexByte(text, '<')
		if i < 0 {
			return false
		}
		text = text[i+1:]
		if len(text) > 1 && text[0]|0x20 == 'b' && ascii.HasPrefixFold(text, "base") {
			return true
		}
	}
}

func (t *tree) baseHref(parent *html.Node) (href string, ok bool) {
	for n := t.firstChild(parent); n != nil && !ok; n = n.NextSibling {
		if n.DataAtom == atom.Base && n.Namespace == "" {
			href, ok = Element{tree: t, node: n}.Attr("href")
		} else {
			href, ok = t.baseHref(n)
		}
	}
	return href, ok
}
