package web

import (
	"net/http"

	"hawk/internal/input/store"
	"hawk/internal/input/store/cache"
	"hawk/internal/input/warc"
	"hawk/internal/page"
	"hawk/internal/request"
)

// A fate is what became of a chain.
type fate uint8

const (
	dropped   fate = iota // nobody has seen its answers, so a replay must not give them
	taken                 // whoever asked has its answer
	delivered             // its last answer becomes an input, and this is its place among them
)

// record adds the answers of a chain to the recording.
func (c *Client) record(ch *chain, f fate) {
	if c.options.Recording == nil {
		return
	}
	for _, res := range ch.answers {
		rec, ok := recordOf(res)
		if !ok {
			continue
		}
		rec.Add("WARC-Truncated", res.truncated)
		if f != dropped && res.hop.Is(request.Program) && !res.willRetry(c.options.Retries) {
			rec.Add(cache.FetchField, "yes")
		}
		mark := store.Mark{Page: f == delivered && res == ch.last()}
		if mark.Page && res.hop.Is(request.Link) {
			mark.Link = res.hop.secrets.Mask(res.hop.URL)
		}
		c.options.Recording.Write(rec, mark)
	}
}

// RecordInput records a page once more: in its place among the inputs, under the link that led to it, and with a key
// that no request has. Under Options.Render, this is the only way that an input is recorded. Only its decoded text is
// at hand, so a byte order mark overrides the charset that the header names.
func (c *Client) RecordInput(from page.Origin, text, link string) {
	if c.options.Recording == nil {
		return
	}
	header := from.Header.Clone()
	header.Del("Content-Encoding")
	header.Del("Content-Length")
	secrets := c.options.Secrets
	if from.Rendered || secrets.Mask(from.URL) != from.URL { // A snapshot may hold what was typed.
		text = secrets.Mask(text)
	}
	content := []byte("\ufeff" + text)
	rec := &store.Record{
		Head: cache.Head{Response: warc.Response{Status: from.Status, Header: header}, Date: from.Fetched},
		Key:  cache.Key{Method: http.MethodGet, URL: from.URL, BodyDigest: "visit"},
		Body: sectionOf(content),
	}
	addAddress(rec, from.Public)
	if login := c.logins.landedOn(from.URL); login != nil {
		rec.Key.URL = login.storable(from.URL)
		login.clean(rec, content)
	}
	rec.Key.URL = secrets.Mask(rec.Key.URL)
	maskHeader(rec, secrets)
	mark := store.Mark{Page: true, Link: secrets.Mask(link), RenderedFrom: from.SourceEncoding}
	for _, request := range from.JSONRequests {
		mark.JSONRequests = append(mark.JSONRequests, secrets.Mask(request))
	}
	c.options.Recording.Write(rec, mark)
}
