package web

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"

	"hawk/internal/input/store"
	"hawk/internal/input/store/cache"
	"hawk/internal/request"
)

// This file says how a response is kept in a cache or a recording, and found there again.

// key tells requests apart by method, URL and body.
func (h *hop) key() cache.Key {
	if h.login != nil {
		return h.login.key
	}
	key := cache.Key{Method: h.Method, URL: h.text}
	if len(h.Body) > 0 {
		key.BodyDigest = fmt.Sprintf("sha256:%x", sha256.Sum256(h.Body))
	}
	if h.Repeat > 0 {
		key.BodyDigest += fmt.Sprint("again ", h.Repeat)
	}
	return key
}

// stepKey tells a redirected request apart by the chain that led to it too. Many chains may pass through one URL, and
// get a different answer there: a consent step that sends each back, or the page that shows the result of a POST.
func (h *hop) stepKey() cache.Key {
	first := h.start().key()
	digest := sha256.Sum256([]byte(first.Method + " " + Identity(first.URL) + " " + first.BodyDigest))
	step := fmt.Sprintf("step %d of %x", h.step().number, digest[:16])
	return cache.Key{Method: h.Method, URL: h.text, BodyDigest: step}
}

func addAddress(rec *store.Record, public bool) {
	if public {
		rec.Add(store.AddressField, "public")
	} else {
		rec.Add(store.AddressField, "private")
	}
}

// recordOf returns false for a response that may not be stored at all.
func recordOf(res *response) (*store.Record, bool) {
	h := &res.hop
	if res.Status == 0 || h.login != nil && res.redirects() {
		return nil, false
	}
	rec := &store.Record{Key: h.key(), Body: sectionOf(res.body)}
	rec.Head = cache.Head{Response: res.Response, Date: res.date}
	addAddress(rec, res.public)
	if h.File != nil && res.isDocument() {
		rec.Body = io.NewSectionReader(h.File, 0, res.fileSize)
	}
	switch {
	case h.login != nil:
		rec.Add(store.LandingField, h.login.storable(h.text))
		h.login.clean(rec, res.content)
		if res.content == nil { // Only a document was searched for the password.
			rec.Body = sectionOf(nil)
			rec.Header.Del("Content-Length")
		}
	case h.from != nil && (h.step().dependent || res.redirects()):
		rec.Key = h.stepKey()
	}
	if res.withheld {
		rec.Add(store.WithheldField, "yes")
	}
	return rec, true
}

func sectionOf(body []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(body), 0, int64(len(body)))
}

// lookUp returns the stored response to h, or nil. address is its AddressField, which other programs do not write.
func lookUp(in *cache.Store, h hop, maxSize int64) (res *response, address string) {
	if h.from != nil {
		if res, address := load(in, h.stepKey(), h, maxSize); res != nil {
			return res, address
		}
	}
	res, address = load(in, h.key(), h, maxSize)
	if res == nil || h.from == nil {
		return res, address
	}
	// An archive that keeps no steps has nothing better. Otherwise this answer belongs to some other chain.
	if step := h.step(); address == "" && step.returns == 0 || !step.dependent && !res.redirects() {
		return res, address
	}
	return nil, ""
}

// load reads the response under key. The start of one will do, if the request would not have read any further.
func load(in *cache.Store, key cache.Key, h hop, maxSize int64) (res *response, address string) {
	answer, err := in.Get(key)
	if answer == nil && err == nil && h.File == nil {
		key.Partial = true
		answer, err = in.Get(key)
	}
	if err != nil {
		return &response{hop: h, stored: true, err: fmt.Errorf("cannot read the stored answer: %w", err)}, ""
	}
	if answer == nil {
		return nil, ""
	}
	defer answer.Body.Close()

	res = &response{Response: answer.Response, hop: h, date: answer.Date, stored: true}
	res.withheld = answer.Field(store.WithheldField) != ""
	address = answer.Field(store.AddressField)
	res.public = address != "private"
	if loc, _, err := locate("", answer.Field(store.LandingField)); err == nil {
		res.hop.location = loc
	}
	err = res.read(answer.Body, answer.Size, maxSize)
	if res.wanted() {
		res.err = err
	}
	if key.Partial {
		res.truncated = cmp.Or(res.truncated, "length")
		if res.wanted() && !res.notPage && (!h.Is(request.Prefix) || answer.Size < maxRobotsBody) {
			return nil, ""
		}
	}
	return res, address
}
