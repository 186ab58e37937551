package web

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"

	"hawk/internal/input/cache"
	"hawk/internal/input/warc"
)

// This file says how a response is kept in a cache or a recording, and found there again.

// These are our fields on a response record, besides those of its cache.Key.
const (
	pageField     = "Hawk-Page"     // "yes" if the response became an input, "no" if it did not
	linkField     = "Hawk-Link"     // the followed link that led to it, before redirects
	addressField  = "Hawk-Address"  // "public" or "private"
	landingField  = "Hawk-Landing"  // for a login, the URL that it ended at
	withheldField = "Hawk-Withheld" // "yes" if the body was left out, because it repeated a password
)

// key tells requests apart by method, URL and body.
func (r *request) key() cache.Key {
	if r.login != nil {
		return r.login.key
	}
	return cache.NewKey(r.method, r.text, r.body)
}

// stepKey tells a redirected request apart by the chain that led to it too. Many chains may pass through one URL, and
// get a different answer there: a consent step that sends each back, or the page that shows the result of a POST.
func (r *request) stepKey() cache.Key {
	first := r.step.first
	digest := sha256.Sum256([]byte(first.Method + " " + Identity(first.URL) + " " + first.BodyDigest))
	step := fmt.Sprintf("step %d of %x", r.step.number, digest[:16])
	return cache.Key{Method: r.method, URL: r.text, BodyDigest: step}
}

// A record is a response as it is stored.
type record struct {
	cache.Head
	key  cache.Key
	body *io.SectionReader
}

func (r *record) add(name, value string) {
	r.Fields = append(r.Fields, warc.Field{Name: name, Value: value})
}

func (r *record) addAddress(public bool) {
	if public {
		r.add(addressField, "public")
	} else {
		r.add(addressField, "private")
	}
}

// recordOf returns false for a response that may not be stored at all.
func recordOf(res *response) (*record, bool) {
	r := &res.request
	if res.Status == 0 || r.login != nil && res.redirects() {
		return nil, false
	}
	rec := &record{Head: cache.Head{Response: res.Response, Date: res.date}, key: r.key(), body: sectionOf(res.body)}
	rec.addAddress(res.public)
	if r.purpose == forDownload && res.wanted() {
		rec.body = io.NewSectionReader(r.file, 0, res.fileSize)
	}
	switch {
	case r.login != nil:
		rec.add(landingField, r.login.storable(r.text))
		r.login.clean(rec, res.content)
		if res.content == nil { // Only a document was searched for the password.
			rec.body = sectionOf(nil)
			rec.Header.Del("Content-Length")
		}
	case r.step.number > 0 && (r.step.dependent || res.redirects()):
		rec.key = r.stepKey()
	}
	if res.withheld {
		rec.add(withheldField, "yes")
	}
	return rec, true
}

func sectionOf(body []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(body), 0, int64(len(body)))
}

// lookUp returns the stored response to r, or nil. address is its addressField, which other programs do not write.
func lookUp(store *cache.Store, r request, maxSize int64) (res *response, address string) {
	if r.step.number > 0 {
		if res, address := load(store, r.stepKey(), r, maxSize); res != nil {
			return res, address
		}
	}
	res, address = load(store, r.key(), r, maxSize)
	if res == nil || r.step.number == 0 {
		return res, address
	}
	// An archive that keeps no steps has nothing better. Otherwise this answer belongs to some other chain.
	if address == "" && !r.step.returned || !r.step.dependent && !res.redirects() {
		return res, address
	}
	return nil, ""
}

// load reads the response under key. The start of one will do, if the request would not have read any further.
func load(store *cache.Store, key cache.Key, r request, maxSize int64) (res *response, address string) {
	answer, err := store.Get(key)
	if answer == nil && err == nil && r.purpose != forDownload {
		key.Partial = true
		answer, err = store.Get(key)
	}
	if err != nil {
		return &response{request: r, stored: true, err: fmt.Errorf("cannot read the stored answer: %w", err)}, ""
	}
	if answer == nil {
		return nil, ""
	}
	defer answer.Body.Close()

	res = &response{Response: answer.Response, request: r, date: answer.Date, stored: true}
	res.withheld = answer.Field(withheldField) != ""
	address = answer.Field(addressField)
	res.public = address != "private"
	if loc, _, err := locate("", answer.Field(landingField)); err == nil {
		res.request.location = loc
	}
	err = res.read(answer.Body, answer.Size, maxSize)
	if res.wanted() {
		res.err = err
	}
	if key.Partial {
		res.truncated = cmp.Or(res.truncated, "length")
		if res.wanted() && !res.notPage && (r.purpose != forRobots || answer.Size < maxRobotsBody) {
			return nil, ""
		}
	}
	return res, address
}
