package page

import (
	"cmp"
	"strings"

	"hawk/internal/page/decode"
	"hawk/internal/page/parse"
)

// loadRendered takes a snapshot of a browser's tree. It is HTML in UTF-8, whatever its source was and still declares.
func loadRendered(body []byte, from Origin, o Options) *Document {
	d := ParseHTML(strings.TrimPrefix(string(body), "\ufeff"))
	d.origin = from
	d.url = cmp.Or(from.URL, o.Base)
	if encoding, err := decode.Lookup(from.SourceEncoding); err == nil {
		d.encoding = encoding
	}
	return d
}

// IsWebPage reports whether d is HTML that a browser would show as such, and not XML, JSON or plain text.
func (d *Document) IsWebPage() bool {
	claimed := claimedFormat(d.origin.ContentType, d.origin.Name)
	switch {
	case d.isXML():
		return false
	case decode.MediaType(d.origin.ContentType) != "":
		return claimedFormat(d.origin.ContentType, "") != parse.Unknown
	}
	return claimed != parse.Unknown || strings.HasPrefix(strings.TrimSpace(d.text), "<")
}
