package web

import (
	"strings"

	"hawk/internal/input/unpack"
	"hawk/internal/input/warc"
)

// IsPageType reports whether a Content-Type is HTML or XML. An SVG image is neither.
func IsPageType(contentType string) bool {
	if end := strings.IndexAny(contentType, ";, "); end >= 0 {
		contentType = contentType[:end]
	}
	switch contentType = strings.ToLower(contentType); contentType {
	case "text/html", "text/xml", "application/xml":
		return true
	}
	return strings.HasPrefix(contentType, "application/") && strings.HasSuffix(contentType, "+xml")
}

func isMediaType(contentType string) bool {
	kind, _, _ := strings.Cut(strings.ToLower(contentType), "/")
	return kind == "image" || kind == "audio" || kind == "video" || kind == "font"
}

// LooksLikePage reports whether content is text that patterns can run on, rather than an image, a PDF, an archive or
// some other download.
func LooksLikePage(content *unpack.Reader) bool {
	return strings.HasPrefix(content.SniffType(), "text/") && !warc.IsArchive(content.Peek(warc.MagicSize))
}
