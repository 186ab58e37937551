package page

import (
	"path"
	"strings"

	"hawk/internal/page/decode"
	"hawk/internal/page/parse"
)

// Syntax says which parser reads a document.
type Syntax uint8

const (
	Auto Syntax = iota // The text decides, and then its media type or its name.
	HTML
	XML
)

// format gives the format in which to read the input of that name.
func (s Syntax) format(input decode.Result, name string) parse.Format {
	switch s {
	case HTML:
		return parse.HTMLFormat
	case XML:
		return parse.XMLFormat
	}
	return parse.Detect(input.Text, claimedFormat(input.ContentType, name))
}

// claimedFormat gives the format that a media type names or, failing that, the ending of a path or a URL.
func claimedFormat(contentType, name string) parse.Format {
	mediaType := decode.MediaType(contentType)
	switch {
	case mediaType == "text/html":
		return parse.HTMLFormat
	case strings.HasSuffix(mediaType, "xhtml+xml"):
		return parse.XHTMLFormat
	case strings.HasSuffix(mediaType, "/xml"), strings.HasSuffix(mediaType, "+xml"):
		return parse.XMLFormat
	}
	name, _, _ = strings.Cut(strings.ToLower(name), "?")
	for _, compressed := range []string{".gz", ".bz2", ".zst", ".br"} {
		name = strings.TrimSuffix(name, compressed)
	}
	switch path.Ext(name) {
	case ".html", ".htm":
		return parse.HTMLFormat
	case ".xhtml", ".xht":
		return parse.XHTMLFormat
	case ".xml", ".rss", ".atom", ".rdf", ".opml", ".kml", ".gpx", ".xsd", ".xsl", ".xslt", ".opf", ".ncx",
		".plist", ".wsdl", ".xlf", ".xliff", ".tmx", ".xbrl", ".fb2":
		return parse.XMLFormat
	}
	return parse.Unknown
}
