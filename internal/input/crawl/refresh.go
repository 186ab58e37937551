package crawl

import (
	"bytes"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/input/web"
	"hawk/internal/page"
	"hawk/internal/text/ascii"
)

const htmlSpace = " \t\n\f\r"

// refreshTarget returns the other URL that p refreshes to at once, or "" if it has none or a pattern matches in it.
func refreshTarget(p *web.Page, o page.Options, matches func(*page.Document) bool) string {
	ref, declared := parseRefresh(p.Header.Get("Refresh"))
	if !declared && !mayHaveRefresh(p.Body) {
		return ""
	}
	src, err := p.Source()
	if err != nil {
		return ""
	}
	src.Body = bytes.Clone(src.Body) // The page keeps its own.
	doc, err := src.Load(o)
	if err != nil {
		return ""
	}
	if contentType := src.Origin.ContentType; !declared && (contentType == "" || web.IsPageType(contentType)) {
		ref = metaRefresh(doc.Text())
	}
	target, ok := web.Canonical(doc.Resolve(ref))
	if ref == "" || !ok || web.Identity(target) == web.Identity(p.URL) || matches(doc) {
		return ""
	}
	return target
}

// mayHaveRefresh spares nearly every page from being decoded twice.
func mayHaveRefresh(body []byte) bool {
	const name, value = "http-equiv", "refresh"
	for at := 0; ; at++ {
		next := bytes.IndexByte(body[at:], '=')
		if next < 0 {
			return false
		}
		at += next
		before := bytes.TrimRight(body[:at], htmlSpace)
		if !bytes.EqualFold(before[max(len(before)-len(name), 0):], []byte(name)) {
			continue
		}
		after := bytes.TrimLeft(body[at+1:], htmlSpace+`"'`)
		if bytes.EqualFold(after[:min(len(after), len(value))], []byte(value)) {
			return true
		}
	}
}

// metaRefresh returns the link of the first valid <meta http-equiv=refresh>, if it is due at once. The tokenizer reads
// <noscript> as text, as a browser does that runs scripts.
func metaRefresh(markup string) string {
	tokens := html.NewTokenizer(strings.NewReader(markup))
	templates := 0
	for tokens.Next() != html.ErrorToken {
		token := tokens.Token()
		switch {
		case token.DataAtom == atom.Template && token.Type == html.EndTagToken:
			templates = max(templates-1, 0)
		case token.DataAtom == atom.Template:
			templates++
		case token.DataAtom == atom.Meta && templates == 0:
			if !ascii.EqualFold(attribute(token, "http-equiv"), "refresh") {
				continue
			}
			if ref, ok := parseRefresh(attribute(token, "content")); ok {
				return ref
			}
		}
	}
	return ""
}

func attribute(token html.Token, name string) string {
	for _, attr := range token.Attr {
		if attr.Key == name {
			return attr.Val
		}
	}
	return ""
}

// parseRefresh reads a value such as "0; url=/new", by HTML's "shared declarative refresh steps". ref is "" for a
// valid refresh that waits, or that only reloads the page.
func parseRefresh(value string) (ref string, valid bool) {
	value = strings.TrimLeft(value, htmlSpace)
	rest := strings.TrimLeft(value, "0123456789.")
	delay := value[:len(value)-len(rest)]
	if delay == "" || rest != "" && !strings.ContainsAny(rest[:1], ";,"+htmlSpace) {
		return "", false
	}
	if seconds, _, _ := strings.Cut(delay, "."); strings.Trim(seconds, "0") != "" {
		return "", true
	}
	rest = strings.TrimLeft(rest, htmlSpace)
	if strings.HasPrefix(rest, ";") || strings.HasPrefix(rest, ",") {
		rest = strings.TrimLeft(rest[1:], htmlSpace)
	}
	if ascii.HasPrefixFold(rest, "url") {
		if link, ok := strings.CutPrefix(strings.TrimLeft(rest[len("url"):], htmlSpace), "="); ok {
			rest = strings.TrimLeft(link, htmlSpace)
		}
	}
	if strings.HasPrefix(rest, `"`) || strings.HasPrefix(rest, "'") {
		rest, _, _ = strings.Cut(rest[1:], rest[:1])
	}
	return rest, true
}
