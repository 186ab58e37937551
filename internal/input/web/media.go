package web

import (
	"net/http"
	"strings"

	"golang.org/x/net/http/httpguts"

	"hawk/internal/input/unpack"
	"hawk/internal/input/warc"
	"hawk/internal/text/ascii"
)

// ContentType returns the Content-Type that counts, by the Fetch standard's "extract a MIME type": the last valid one,
// which inherits the charset of earlier ones of the same type.
func ContentType(header http.Header) string {
	lines := header["Content-Type"]
	if len(lines) == 1 && !strings.Contains(lines[0], ",") {
		return lines[0]
	}
	var result, essence, charset string
	for _, value := range splitAtCommas(strings.Join(lines, ",")) {
		mediaType, parameters, _ := strings.Cut(value, ";")
		mediaType = strings.ToLower(strings.TrimSpace(mediaType))
		kind, subtype, _ := strings.Cut(mediaType, "/")
		if !isToken(kind) || !isToken(subtype) || mediaType == "*/*" {
			continue
		}
		result = strings.TrimSpace(value)
		own := charsetParameter(parameters)
		if mediaType != essence {
			essence = mediaType
			charset = own
		} else if own == "" && charset != "" {
			result += "; " + charset
		}
	}
	return result
}

func isToken(s string) bool { return httpguts.ValidHeaderFieldName(s) }

// splitAtCommas leaves the commas within quotes alone.
func splitAtCommas(s string) []string {
	var values []string
	start := 0
	quoted := false
	for i := 0; i < len(s); i++ {
		switch {
		case s[i] == '"':
			quoted = !quoted
		case s[i] == '\\' && quoted:
			i++
		case s[i] == ',' && !quoted:
			values = append(values, s[start:i])
			start = i + 1
		}
	}
	return append(values, s[start:])
}

// charsetParameter returns "charset=..." as it is written, or "".
func charsetParameter(parameters string) string {
	for parameter := range strings.SplitSeq(parameters, ";") {
		if parameter := strings.TrimSpace(parameter); ascii.HasPrefixFold(parameter, "charset=") {
			return parameter
		}
	}
	return ""
}

// IsPageType reports whether a Content-Type is HTML or XML. An SVG image is neither.
func IsPageType(contentType string) bool {
	if end := strings.IndexAny(contentType, ";, "); end >= 0 {
		contentType = contentType[:end]
	}
	contentType = strings.ToLower(contentType)
	switch contentType {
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
