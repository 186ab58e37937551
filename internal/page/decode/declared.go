package decode

import (
	"bytes"
	"cmp"
	"io"
	"strings"
	"unsafe"

	"golang.org/x/net/html"
)

const space = " \t\n\f\r"

// browserPrescan is how far a browser looks for a <meta> even when the head has ended.
const browserPrescan = 1024

// After a tag this long the tokenizer is replaced. It may hold a vast set of attribute names, which
// it would clear again for every later tag.
const longTag = 4096

// Declared gives the encoding that a page of plain ASCII names, or else UTF-8. It matters only for what the page sends.
func Declared(text string) Encoding {
	enc, _ := declared(unsafe.Slice(unsafe.StringData(text), len(text))) // It only reads the bytes.
	return cmp.Or(enc, UTF8)
}

// declared gives the encoding that the page itself names, and the first label that named none.
func declared(body []byte) (enc Encoding, unknown string) {
	enc, unknown = resolve(xmlEncoding(body))
	z := html.NewTokenizer(bytes.NewReader(body))
	firstTag := true
	inBody := false
	for offset := 0; !inBody || offset < browserPrescan; {
		kind := z.Next()
		length := len(z.Raw())
		offset += length
		if kind == html.ErrorToken {
			break
		}
		if kind != html.StartTagToken && kind != html.SelfClosingTagToken {
			continue
		}
		name, _ := z.TagName()
		if firstTag && enc != "" && string(name) != "html" {
			break // in XML, a <meta> can only belong to some quoted page
		}
		firstTag = false
		if length > longTag && string(name) != "meta" {
			bareTag := strings.NewReader("<" + string(name) + ">")
			z = html.NewTokenizer(io.MultiReader(bareTag, bytes.NewReader(body[offset:])))
			z.Next() // The new tokenizer must see the tag too, since it may start raw text.
		}
		switch string(name) {
		case "body":
			inBody = true
		case "noscript":
			z.NextIsNotRawText()
		case "meta":
			named, label := resolve(metaLabel(z))
			if named != "" {
				return asDeclared(named), ""
			}
			if unknown == "" {
				unknown = label
			}
		}
	}
	return asDeclared(enc), unknown
}

// asDeclared corrects a declaration as browsers do: one that was legible as ASCII is not in UTF-16.
func asDeclared(enc Encoding) Encoding {
	switch {
	case enc.isUTF16():
		return UTF8
	case enc == userDefined:
		return windows1252
	}
	return enc
}

// metaLabel gives the label in the <meta> tag that z has just read, or "".
func metaLabel(z *html.Tokenizer) string {
	var content string
	var isContentType bool
	for more := true; more; {
		var key, value []byte
		key, value, more = z.TagAttr()
		switch string(key) {
		case "charset":
			return string(value)
		case "content":
			content = string(value)
		case "http-equiv":
			isContentType = bytes.EqualFold(value, []byte("content-type"))
		}
	}
	if !isContentType {
		return ""
	}
	return charsetParam(content)
}

// xmlEncoding gives the label in the XML declaration, which a server's error message may precede.
func xmlEncoding(body []byte) string {
	before, rest, _ := strings.Cut(string(sample(body)), "<?xml")
	declaration, after, _ := strings.Cut(rest, ">")
	if strings.Trim(before, space) != "" && (strings.Contains(after, "<svg") || strings.Contains(before, "<html")) {
		return "" // It came with something that was pasted into a page.
	}
	return valueOf("encoding", declaration)
}

// MediaType gives the type in a Content-Type header, in lower case and without its parameters.
func MediaType(contentType string) string {
	mediaType := strings.TrimLeft(contentType, space+`"`)
	if end := strings.IndexAny(mediaType, space+`";,`); end >= 0 {
		mediaType = mediaType[:end]
	}
	return strings.ToLower(mediaType)
}

// charsetParam reads a media type as leniently as browsers do, which mime.ParseMediaType does not.
func charsetParam(contentType string) string { return valueOf("charset", contentType) }

// valueOf finds name=value in s, whatever the case, and gives the value without its quotes.
func valueOf(name, s string) string {
	s = strings.ToLower(s)
	for {
		_, after, found := strings.Cut(s, name)
		if !found {
			return ""
		}
		s = after
		if value, ok := strings.CutPrefix(strings.TrimLeft(s, space), "="); ok {
			value = strings.TrimLeft(value, space+`"'`)
			if end := strings.IndexAny(value, space+`"';,`); end >= 0 {
				return value[:end]
			}
			return value
		}
	}
}
