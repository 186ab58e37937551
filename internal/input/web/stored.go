package web

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"net/http"
	"strings"

	"hawk/internal/input/store"
	"hawk/internal/input/store/cache"
	"hawk/internal/input/unpack"
	"hawk/internal/request"
	"hawk/internal/secret"
)

// This file says how a response is kept in a cache or a recording, and found there again.

// key tells requests apart by method, URL and body.
func (h *hop) key() cache.Key {
	if h.login != nil {
		return h.login.key
	}
	key := cache.Key{Method: h.Method, URL: h.secrets.Mask(h.text)}
	if len(h.Body) > 0 {
		key.BodyDigest = fmt.Sprintf("sha256:%x", sha256.Sum256([]byte(h.secrets.Mask(string(h.Body)))))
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
	return cache.Key{Method: h.Method, URL: h.secrets.Mask(h.text), BodyDigest: step}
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
		rec.Add(store.LandingField, h.secrets.Mask(h.login.storable(h.text)))
		h.login.clean(rec, res.content)
		if res.content == nil { // Only a document was searched for the password.
			rec.Body = sectionOf(nil)
			rec.Header.Del("Content-Length")
		}
		if target := withoutQuery(res.Header.Get("Location")); target != "" && h.Is(request.Browser) {
			rec.Header.Set("Location", target) // A browser follows it by itself.
		}
	case h.from != nil && (h.step().dependent || res.redirects()):
		rec.Key = h.stepKey()
	}
	if res.turnsAway() {
		rec.Add(store.CookiesField, cmp.Or(res.cookieCheck, checkOf(res.cookies)))
	}
	if res.withheld {
		rec.Add(store.WithheldField, "yes")
	}
	maskHeader(rec, h.secrets)
	if h.carriesSecret() && rec.Body.Size() > 0 && res.fileSize <= maxSideBody {
		maskBody(rec, res, h.secrets)
	}
	return rec, true
}

func checkOf(cookies string) string {
	if cookies == "" {
		return ""
	}
	return secret.Check(cookies)
}

// carriesSecret reports whether the server was told a secret, which it may then repeat. Other bodies are left alone,
// since a value that is only named like a secret may well be a word of the page.
func (h *hop) carriesSecret() bool {
	sent := fmt.Sprint(h.text, " ", h.start().text, " ", h.Header, h.credentials.header, " ", string(h.start().Body))
	return h.secrets.Mask(sent) != sent
}

func maskHeader(rec *store.Record, secrets *secret.Set) {
	rec.Header = rec.Header.Clone()
	mapValues(rec.Header, secrets.Mask)
}

func mapValues(header http.Header, change func(string) string) {
	for _, values := range header {
		for i := range values {
			values[i] = change(values[i])
		}
	}
}

// maskBody stores a body that repeats a secret without its content encoding. Of an error page, only that is at hand.
func maskBody(rec *store.Record, res *response, secrets *secret.Set) {
	content := res.content
	if res.fileSize > 0 {
		content, _ = io.ReadAll(io.NewSectionReader(rec.Body, 0, res.fileSize)) // Storing it meets any fault again.
	} else if content == nil {
		decoder := unpack.NewBodyReader(bytes.NewReader(res.body), res.Header, maxSideBody)
		defer decoder.Close()
		content, _ = unpack.ReadAll(decoder, 0, maxSideBody) // A part will do.
	}
	if masked := secrets.Mask(string(content)); masked != string(content) {
		rec.Body = sectionOf([]byte(masked))
		rec.Header.Del("Content-Encoding")
		rec.Header.Del("Content-Length")
		rec.Add(store.MaskedField, "yes")
	}
}

func sectionOf(body []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(body), 0, int64(len(body)))
}

// lookUp returns the stored response to h, or nil. offline says that the network will not be asked in its place.
func lookUp(in *cache.Store, h hop, maxSize int64, offline bool) *response {
	if res := find(in, h, maxSize); res != nil {
		return res
	}
	for _, former := range h.formerHops(offline) {
		if res := find(in, former, maxSize); res != nil {
			h.location = res.hop.location
			res.hop = h
			return res
		}
	}
	return nil
}

func find(in *cache.Store, h hop, maxSize int64) *response {
	if h.from == nil {
		return load(in, h.key(), h, maxSize)
	}
	if res := load(in, h.stepKey(), h, maxSize); res != nil {
		return res
	}
	// An archive that keeps no steps has nothing better. Otherwise this answer may belong to some other chain.
	res, step := load(in, h.key(), h, maxSize), h.step()
	if res == nil || res.foreign && step.returns == 0 || !step.dependent && !res.redirects() {
		return res
	}
	return nil
}

// load reads the response under key. The start of one will do, if the request would not have read any further.
func load(in *cache.Store, key cache.Key, h hop, maxSize int64) *response {
	answer, err := in.Get(key)
	if answer == nil && err == nil && h.File == nil {
		key.Partial = true
		answer, err = in.Get(key)
	}
	if err != nil {
		return &response{hop: h, stored: true, err: fmt.Errorf("cannot read the stored answer: %w", err)}
	}
	if answer == nil {
		return nil
	}
	defer answer.Body.Close()

	res := &response{Response: answer.Response, hop: h, date: answer.Date, stored: true}
	res.withheld = answer.Field(store.WithheldField) != ""
	res.foreign = answer.Field(store.AddressField) == ""
	res.public = answer.Field(store.AddressField) != "private"
	res.cookieCheck = answer.Field(store.CookiesField)
	mapValues(res.Header, h.secrets.Unmask)
	if loc, _, err := locate("", h.secrets.Unmask(answer.Field(store.LandingField))); err == nil {
		res.hop.location = loc
	}
	body, size := io.Reader(answer.Body), answer.Size
	if answer.Field(store.MaskedField) != "" {
		masked, _ := io.ReadAll(body) // Reading on meets any fault again.
		body, size = io.MultiReader(strings.NewReader(h.secrets.Unmask(string(masked))), body), -1
	}
	err = res.read(body, size, maxSize)
	if res.wanted() {
		res.err = err
	}
	if key.Partial {
		res.truncated = cmp.Or(res.truncated, "length")
		if res.wanted() && !res.notPage && (!h.Is(request.Prefix) || answer.Size < maxRobotsBody) {
			return nil
		}
	}
	return res
}
