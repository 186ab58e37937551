// Package store holds the answers that outlast a run: the recording of --record, the recordings that a run replays,
// and in package cache the file of --cache. All are WARC files, in which hawk adds a few fields to each record.
//
// Which answer is stored under which key is for the client to say.
package store

import (
	"io"
	"net/http"

	"hawk/internal/input/store/cache"
	"hawk/internal/input/warc"
)

// These are our fields on a response record, besides those of its cache.Key.
const (
	PageField     = "Hawk-Page"     // "yes" if the response became an input, "no" if it did not
	AddressField  = "Hawk-Address"  // "public" or "private"
	LandingField  = "Hawk-Landing"  // for a login, the URL that it ended at
	WithheldField = "Hawk-Withheld" // "yes" if the body was left out, because it repeated a password
	MaskedField   = "Hawk-Masked"   // "yes" if a secret was masked in the body
	CookiesField  = "Hawk-Cookies"  // for a refusal, a check of the cookies that were refused

	linkField        = "Hawk-Link"
	renderedField    = "Hawk-Rendered-From"
	jsonRequestField = "Hawk-Json-Request"
)

// A Record is a response as it is stored.
type Record struct {
	cache.Head
	Key  cache.Key
	Body *io.SectionReader
}

// Add adds a field, which is not written if its value is "".
func (r *Record) Add(name, value string) {
	r.Fields = append(r.Fields, warc.Field{Name: name, Value: value})
}

// A Mark is what a recording says of a response. It lets a replay give exactly the documents of the live run.
type Mark struct {
	Page bool
	Link string // the followed link that led to it, before redirects; "" for a start page

	// These are empty unless the body is a snapshot of a browser's tree.
	RenderedFrom string // the source's encoding
	JSONRequests []string
}

// ReadMark returns the mark in a record's fields, or false if the record has none.
func ReadMark(fields http.Header) (Mark, bool) {
	page := fields.Get(PageField)
	return Mark{
		Page:         page == "yes",
		Link:         fields.Get(linkField),
		RenderedFrom: fields.Get(renderedField),
		JSONRequests: fields.Values(jsonRequestField),
	}, page != ""
}

func (m Mark) addTo(r *Record) {
	const maxField = 2000
	if m.Page {
		r.Add(PageField, "yes")
	} else {
		r.Add(PageField, "no")
	}
	r.Add(linkField, m.Link)
	r.Add(renderedField, m.RenderedFrom)
	for _, request := range m.JSONRequests {
		if len(request) <= maxField {
			r.Add(jsonRequestField, request)
		}
	}
}
