package parse

import (
	"slices"
	"strings"

	"golang.org/x/net/html/atom"

	"hawk/internal/page/parse/category"
	"hawk/internal/text/ascii"
)

// A Format is a kind of markup.
type Format uint8

const (
	Unknown     Format = iota
	HTMLFormat         // for [HTML]
	XHTMLFormat        // for [HTML], after [XHTMLAsHTML]
	XMLFormat          // for [XML]
)

// Detect gives the format of text. claimed is what its media type or file name says. Since both are often wrong, they
// count only where the text leaves room for doubt.
func Detect(text string, claimed Format) Format {
	p := readProlog(text)
	claimsXML := claimed == XMLFormat || claimed == XHTMLFormat
	switch {
	case p.xmlDeclaration && isFeedRoot(p.tag):
		return XMLFormat
	case p.tag == "html" || p.hasHTMLDoctype(text) || localName(p.tag) == "html":
		if claimsXML || p.xmlDeclaration && claimed == Unknown || isLostAsHTML(text[p.tagStart:]) {
			return XHTMLFormat
		}
		return HTMLFormat
	case p.xmlDeclaration, isFeedRoot(p.tag) && !p.afterText, noticeLength(text, claimed == XMLFormat) > 0:
		return XMLFormat
	case claimed == XMLFormat && p.tag != "" && !p.afterText && !looksLikeHTML(text[p.tagStart:]):
		return XMLFormat
	case claimsXML:
		return XHTMLFormat
	}
	return HTMLFormat
}

// isLostAsHTML reports whether root, which starts at the <html> tag, is XHTML with an empty title or script that
// nothing would close in HTML. The chapters of e-books are often so, and named .html.
func isLostAsHTML(root string) bool {
	const maxHead = 4 << 10
	head := root[:min(len(root), maxHead)]
	if !strings.Contains(head[:through(head, ">")], "http://www.w3.org/1999/xhtml") {
		return false
	}
	return slices.ContainsFunc([]string{"title", "script"}, func(name string) bool {
		at := strings.Index(head, "<"+name)
		if at < 0 || tagName(head[at:]) != name {
			return false
		}
		_, isEmpty := startTagLength(head[at:])
		return isEmpty && at+lengthBeforeEndTag(root[at:], name) == len(root)
	})
}

func localName(name string) string { return name[strings.IndexByte(name, ':')+1:] }

// isFeedRoot reports whether a name, in lower case, is that of the root of a feed or a sitemap.
func isFeedRoot(name string) bool {
	switch localName(name) {
	case "rss", "feed", "rdf", "urlset", "sitemapindex":
		return true
	}
	return false
}

// tagName gives the name, in lower case, of the start tag that text begins with, or "".
func tagName(text string) string {
	if len(text) < 2 || text[0] != '<' || !startsName(text[1]) {
		return ""
	}
	return ascii.Lower(text[1 : 1+nameLength(text[1:])])
}

// looksLikeHTML reports whether the first tag of text, and most of the next few, are HTML's.
func looksLikeHTML(text string) bool {
	const enough = 30
	var tags, foreign int
	for ; tags < enough; text = text[1:] {
		i := strings.IndexByte(text, '<')
		if i < 0 {
			break
		}
		text = text[i:]
		if name := tagName(text); name != "" {
			tags++
			if !isHTMLName(name) {
				foreign++
			}
		}
		if tags == 1 && foreign == 1 {
			return false
		}
	}
	return foreign*4 < tags
}

// isHTMLName reports whether the name is that of an HTML element, but for a few rare inline ones.
func isHTMLName(name string) bool {
	tag := atom.Lookup([]byte(name))
	return category.Of(tag) != 0 || slices.Contains([]atom.Atom{atom.Label, atom.Time, atom.Abbr, atom.Picture}, tag)
}

// noticeLength gives the length of the error messages that a server printed before an XML document, as PHP does, or 0.
// A page that only quotes or embeds some XML has none. claimsXML says whether the text was served or named as XML.
func noticeLength(text string, claimsXML bool) int {
	const maxNotices = 64 << 10
	p := readProlog(text)
	if p.xmlDeclaration || !p.afterText && !isHTMLName(p.tag) {
		return 0
	}
	for at := 0; ; at++ {
		gap := strings.IndexByte(text[at:min(len(text), maxNotices)], '<')
		if gap < 0 {
			return 0
		}
		at += gap
		rest := text[at:]
		declared := strings.HasPrefix(rest, "<?xml ")
		switch name := tagName(rest); {
		case name == "html", name == "head", name == "body", name == "script", name == "textarea", name == "xmp",
			strings.HasPrefix(rest, "<![CDATA["):
			return 0
		case declared, isFeedRoot(name):
			root := readProlog(rest).tag
			hasMessage := namesAnError(text[:at])
			isFeed := isFeedRoot(root) && (hasMessage || declared) && endsWithTag(text, root)
			isClaimed := (claimsXML || hasMessage && declared && isFeedRoot(root)) && root != "svg" && root != "html"
			if isFeed || isClaimed && root != "" {
				return at
			}
			return 0
		}
	}
}

func namesAnError(message string) bool {
	message = ascii.Lower(message)
	return slices.ContainsFunc([]string{"notice", "warning", "deprecated", "error", "strict standards"},
		func(word string) bool { return strings.Contains(message, word) })
}

// endsWithTag reports whether the last end tag in text closes name.
func endsWithTag(text, name string) bool {
	last := strings.LastIndex(text, "</")
	return last >= 0 && startsWithName(text[last+len("</"):], name)
}
