package form

import (
	"crypto/sha256"
	"fmt"
	"net/url"
	"strings"

	"hawk/internal/request"
)

// encodeBody sets the body of a POST, and its type. An unknown enctype means URL encoding.
func (s *Submission) encodeBody(entries []entry, enctype string) {
	switch enctype {
	case "multipart/form-data":
		boundary := boundaryFor(entries)
		s.ContentType = enctype + "; boundary=" + boundary
		s.Body, s.Uploads = multipartEncode(entries, boundary)
	case "text/plain":
		s.ContentType = enctype
		for _, e := range entries {
			s.Body = fmt.Appendf(s.Body, "%s=%s\r\n", e.name, e.value)
		}
	default:
		s.ContentType = "application/x-www-form-urlencoded"
		s.Body = []byte(urlEncode(entries))
	}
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
	content := urlEncode(entries)
	for _, e := range entries {
		content += e.upload.Digest
	}
	digest := sha256.Sum256([]byte(content))
	return fmt.Sprintf("----FormBoundary%x", digest[:16])
}

// multipartEncode does without mime/multipart, which escapes names with backslashes where browsers use percent signs.
func multipartEncode(entries []entry, boundary string) (body []byte, uploads []request.Upload) {
	escape := strings.NewReplacer(`"`, "%22", "\r", "%0D", "\n", "%0A")
	for _, e := range entries {
		body = fmt.Appendf(body, "--%s\r\n", boundary)
		body = fmt.Appendf(body, `Content-Disposition: form-data; name="%s"`, escape.Replace(e.name))
		if !e.isFile {
			body = fmt.Appendf(body, "\r\n\r\n%s\r\n", e.value)
			continue
		}
		const fileHead = "; filename=\"%s\"\r\nContent-Type: %s\r\n\r\n"
		body = fmt.Appendf(body, fileHead, escape.Replace(e.value), typeOfFile(e.upload))
		if e.upload.Path != "" {
			e.upload.At = len(body)
			uploads = append(uploads, e.upload)
		}
		body = append(body, "\r\n"...)
	}
	return fmt.Appendf(body, "--%s--\r\n", boundary), uploads
}
