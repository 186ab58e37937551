package decode

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/textproto"
	"strings"
)

// A savedPage is the main part of an MHTML archive (RFC 2557).
type savedPage struct {
	body                  []byte
	contentType, location string
	damage                error // why body ends early, if it does
}

// readMHTML gives the main page of body, if body is an MHTML archive.
func readMHTML(body []byte) (page savedPage, ok bool, err error) {
	body = bytes.TrimPrefix(body, []byte("\xEF\xBB\xBF"))
	if !startsWithHeader(body) {
		return savedPage{}, false, nil
	}
	r := bufio.NewReader(bytes.NewReader(body))
	header, err := textproto.NewReader(r).ReadMIMEHeader()
	if err != nil {
		return savedPage{}, false, nil
	}
	mediaType, params, _ := mime.ParseMediaType(header.Get("Content-Type"))
	if mediaType != "multipart/related" {
		return savedPage{}, false, nil
	}
	parts := multipart.NewReader(r, params["boundary"])
	for {
		part, err := parts.NextPart()
		if err == io.EOF {
			return savedPage{}, true, errors.New("the MHTML archive holds no page")
		} else if err != nil {
			return savedPage{}, true, fmt.Errorf("the MHTML archive is cut off or damaged before its page: %.100q", err)
		}
		if isMainPart(part.Header, params["start"]) {
			return readPart(part), true, nil
		}
	}
}

// startsWithHeader reports whether body starts as a MIME header does, with "Name:".
func startsWithHeader(body []byte) bool {
	start := sample(body)
	end := bytes.IndexFunc(start, func(r rune) bool { return r != '-' && (r|0x20 < 'a' || r|0x20 > 'z') })
	return end > 0 && start[end] == ':'
}

// isMainPart reports whether a part is the one that start names or, with no start, is markup.
func isMainPart(header textproto.MIMEHeader, start string) bool {
	if start != "" {
		return strings.Trim(header.Get("Content-Id"), "<>") == strings.Trim(start, "<>")
	}
	mediaType, _, _ := mime.ParseMediaType(header.Get("Content-Type"))
	switch mediaType {
	case "text/html", "application/xhtml+xml", "text/xml", "application/xml":
		return true
	}
	return false
}

func readPart(part *multipart.Part) savedPage {
	var content io.Reader = part // which undoes quoted-printable itself
	if strings.EqualFold(part.Header.Get("Content-Transfer-Encoding"), "base64") {
		content = base64.NewDecoder(base64.StdEncoding, part)
	}
	body, err := io.ReadAll(content)
	return savedPage{body, part.Header.Get("Content-Type"), part.Header.Get("Content-Location"), err}
}
