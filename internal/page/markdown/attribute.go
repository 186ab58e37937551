package markdown

import (
	"strconv"
	"strings"

	"hawk/internal/page"
	"hawk/internal/text/ascii"
)

// attr gives the value of an attribute, as a part of the page's text.
func attr(e page.Element, name string) string {
	if !e.Exists() {
		return ""
	}
	for _, a := range e.Node().Attr {
		if a.Key == name {
			return strings.TrimSpace(a.Val)
		}
	}
	return ""
}

// address makes a link of e absolute. It gives "" for one that holds a program or data, and leads nowhere.
func address(e page.Element, link string) string {
	// Browsers pass over tabs and newlines in a URL, even within its scheme.
	link = strings.TrimSpace(withoutControls(link))
	link = strings.ReplaceAll(strings.ReplaceAll(link, "\n", ""), "\t", "")
	for _, scheme := range [...]string{"javascript:", "vbscript:", "data:", "blob:", "about:"} {
		if ascii.HasPrefixFold(link, scheme) {
			return ""
		}
	}
	return e.Resolve(link)
}

// imageAddress gives the address of the picture that a reader ends up seeing, or "". A lazy image keeps that in an
// attribute for a script to find, and has a placeholder for its src.
func imageAddress(img page.Element) string {
	if isPixel(attr(img, "width")) && isPixel(attr(img, "height")) && attr(img, "data-src") == "" {
		return ""
	}
	for _, name := range [...]string{
		"data-src", "data-lazy-src", "data-original", "data-srcset", "data-lazy-srcset", "src", "srcset",
	} {
		link := attr(img, name)
		if strings.HasSuffix(name, "srcset") {
			link = largestCandidate(link)
		}
		link = address(img, link)
		if link != "" {
			return link
		}
	}
	return ""
}

func isPixel(length string) bool { return length == "0" || length == "1" }

// largestCandidate gives the URL with the greatest width or density in a srcset. A URL may hold commas.
func largestCandidate(srcset string) string {
	var best, link string
	var bestSize float64
	for field := range strings.FieldsSeq(srcset) {
		if link == "" {
			link = field
		} else {
			descriptor, next, _ := strings.Cut(field, ",")
			if size, err := strconv.ParseFloat(strings.TrimRight(descriptor, "wx"), 64); err == nil && size > bestSize {
				best = link
				bestSize = size
			}
			link = next
		}
		link = strings.TrimLeft(link, ",")
		if best == "" {
			best = strings.TrimRight(link, ",")
		}
		if strings.HasSuffix(link, ",") {
			link = "" // It has no descriptor.
		}
	}
	return best
}
