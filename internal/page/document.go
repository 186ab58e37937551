// Package page is one input as a program sees it: its text, its elements, and what they hold.
//
// [Load] decodes the bytes into a [Document], which is parsed only when something asks for an
// [Element]. Trees never change once built. A Document and its Elements may be handed from one
// goroutine to another, but are used by one at a time.
package page

import (
	"fmt"
	"strings"

	"golang.org/x/net/html"

	"hawk/internal/data/weburl"
	"hawk/internal/page/decode"
	"hawk/internal/page/parse"
	"hawk/match/css"
	"hawk/match/xpath"
)

// Options are the user's choices for every input.
type Options struct {
	Encoding string // a WHATWG label that overrides all other evidence
	Syntax   Syntax
	Base     string // the URL of inputs that have none of their own
}

// Validate reports an unknown encoding or a base that is no absolute URL.
func (o Options) Validate() error {
	if o.Encoding != "" {
		if _, err := decode.Lookup(o.Encoding); err != nil {
			return fmt.Errorf("--encoding: %w", err)
		}
	}
	if o.Base != "" && !weburl.CanBeBase(o.Base) {
		return fmt.Errorf("--base: %q is not an absolute URL, such as https://example.com/shop/", o.Base)
	}
	return nil
}

// A Document is one decoded input.
type Document struct {
	origin   Origin
	text     string
	format   parse.Format
	encoding decode.Encoding // "" for plain ASCII, until it is asked for
	url      string          // what links are relative to, but for a <base>
	warnings []string
	reported map[string]bool // the keys given to FirstReport

	giveBack func() // returns the bytes of text to their lender; nil unless they are borrowed, and d's alone

	tree     *tree     // nil until parsed
	resolver *resolver // nil until a link is resolved

	arenas *Arenas      // nil unless the tree's memory is to be reused
	arena  *parse.Arena // that holds tree, if it came from arenas

	xmlBases map[*html.Node]*resolver // for the elements with an xml:base at which a link was resolved
}

// A tree is a parsed document, or a detached copy of one of its elements.
type tree struct {
	doc     *Document
	root    *html.Node
	mode    css.Mode
	matcher *css.Tree
	paths   *xpath.Tree // nil until an XPath is evaluated

	attrIndexes map[*html.Node]map[string]string
	derived     map[any]any // the results of Derive, by key
}

func (d *Document) newTree(root *html.Node, mode css.Mode) *tree {
	return &tree{doc: d, root: root, mode: mode, matcher: css.NewTree(root, mode)}
}

// Load decodes body, whose only owner is then the document. The error does not name the input.
func Load(body []byte, from Origin, o Options) (*Document, error) {
	if from.Rendered {
		return loadRendered(body, from, o), nil
	}
	decoded, err := decode.Page(body, o.Encoding, from.ContentType)
	if err != nil {
		return nil, err
	}
	d := &Document{
		origin:   from,
		text:     decoded.Text,
		format:   o.Syntax.format(decoded, from.Name),
		encoding: decoded.Encoding,
		url:      o.Base,
		warnings: decoded.Warnings,
	}
	if decoded.Location != "" && weburl.CanBeBase(decoded.Location) {
		d.url = decoded.Location
	} else if from.URL != "" {
		d.url = from.URL
	}
	return d, nil
}

// ParseHTML gives the document that markup, already decoded, spells in HTML.
func ParseHTML(markup string) *Document {
	if strings.Contains(markup, "\r") {
		markup = strings.ReplaceAll(strings.ReplaceAll(markup, "\r\n", "\n"), "\r", "\n")
	}
	return &Document{text: strings.ToValidUTF8(markup, "\uFFFD"), format: parse.HTMLFormat, encoding: decode.UTF8}
}

// Source gives the name of the input.
func (d *Document) Source() string { return d.origin.Name }

// Text gives the decoded source: valid UTF-8 with LF line ends.
func (d *Document) Text() string {
	if d.giveBack != nil {
		d.giveBack = nil // The bytes now have a second user, so they are the collector's.
	}
	return d.text
}

// Size gives the length of the decoded source, in bytes.
func (d *Document) Size() int { return len(d.text) }

// URL gives the document's own address, whatever base it declares, or "" if that is unknown.
func (d *Document) URL() string { return d.url }

// Encoding gives the encoding that the source was decoded from, and that its forms and queries are sent in.
func (d *Document) Encoding() decode.Encoding {
	if d.encoding == "" {
		d.encoding = decode.Declared(d.text)
	}
	return d.encoding
}

// Warnings gives the doubts met so far, in decoding and then in parsing.
func (d *Document) Warnings() []string { return d.warnings }

// AddWarnings adds doubts that arose before the document was loaded.
func (d *Document) AddWarnings(warnings []string) { d.warnings = append(d.warnings, warnings...) }

// CutWarnings removes the warnings after the first n, and gives them.
func (d *Document) CutWarnings(n int) []string {
	later := d.warnings[n:]
	d.warnings = d.warnings[:n:n]
	return later
}

// Root gives the root element. It is absent only from XML that has no element at all.
func (d *Document) Root() Element {
	t := d.parsed()
	return t.element(nextElement(t.root.FirstChild))
}

func (d *Document) isXML() bool { return d.format == parse.XMLFormat }

func (d *Document) parsed() *tree {
	if d.tree != nil {
		return d.tree
	}
	if d.isXML() {
		root, warnings := parse.XML(d.text)
		d.warnings = append(d.warnings, warnings...)
		d.tree = d.newTree(root, css.XML)
		return d.tree
	}
	text := d.text
	if d.format == parse.XHTMLFormat {
		text = parse.XHTMLAsHTML(text)
	}
	if root, quirks := d.parseHTML(text); quirks {
		d.tree = d.newTree(root, css.Quirks)
	} else {
		d.tree = d.newTree(root, css.Standard)
	}
	return d.tree
}
