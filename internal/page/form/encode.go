package form

import (
	"crypto/sha256"
	"fmt"
	"net/url"
	"strings"
)

// encodeBody returns the body of a POST, and its type. An unknown enctype means URL encoding.
func encodeBody(entries []entry, enctype string) (contentType string, body []byte) {
	switch enctype {
	case "multipart/form-data":
		boundary := boundaryFor(entries)
		return enctype + "; boundary=" + boundary, multipartEncode(entries, boundary)
	case "text/plain":
		for _, e := range entries {
			body = fmt.Appendf(body, "%s=%s\r\n", e.name, e.value)
		}
		return enctype, body
	}
	return "application/x-www-form-urlencoded", []byte(urlEncode(entries))
}

func urlEncode(entries []entry) string {
	pairs := make([]string, len(entries))
	for i, e := range entries {
		pairs[i] = url.QueryEscape(e.name) + "=" + url.QueryEscape(e.value)
	}
	// Browsers differ from net/url in two characters.
	return strings.NewReplacer("%2A", "*", "~", "%7E").Replace(strings.Join(pairs, "&"))
}

// boundaryFor returns a digest of entries. So no entry can contain it, and equal forms have equal bodies for the cache.
func boundaryFor(entries []entry) string {
	digest := sha256.Sum256([]byte(urlEncode(entries)))
	return fmt.Sprintf("----FormBoundary%x", digest[:16])
}

// multipartEncode does without mime/multipart, which escapes names with backslashes where browsers use percent signs.
func multipartEncode(entries []entry, boundary string) []byte {
	escape := strings.NewReplacer(`"`, "%22", "\r", "%0D", "\n", "%0A")
	var body []byte
	for _, e := range entries {
		body = fmt.Appendf(body, "--%s\r\n", boundary)
		body = fmt.Appendf(body, `Content-Disposition: form-data; name="%s"`, escape.Replace(e.name))
		if e.isFile {
			body = append(body, "; filename=\"\"\r\nContent-Type: application/octet-stream"...)
		}
		body = fmt.Appendf(body, "\r\n\r\n%s\r\n", e.value)
	}
	return fmt.Appendf(body, "--%s--\r\n", boundary)
}
