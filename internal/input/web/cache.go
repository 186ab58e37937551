package web

import (
	"context"
	"errors"
	"maps"
	"net/http"
	"slices"
	"time"

	"hawk/internal/input/store"
	"hawk/internal/input/store/cache"
	"hawk/internal/request"
)

var (
	errOffline     = errors.New("the cache holds no answer to this request, and --offline forbids making it")
	errNotRecorded = errors.New("the recording holds no answer to this request, and a replay uses no network")
)

// A cacheReader is the sender that answers from --cache what that holds.
type cacheReader struct {
	next    sender
	writer  *cacheWriter
	options *Options
	network *network
	jar     *jar
}

func (c *cacheReader) send(ctx context.Context, h hop) *response {
	o := c.options
	var res *response
	if o.Cache != nil && (!h.Fresh || o.Offline) {
		res = lookUp(o.Cache, h, o.MaxSize, o.Offline)
	}
	switch {
	case res == nil && o.Offline:
		return &response{hop: h, stored: true, err: errOffline}
	case res == nil || !o.Offline && c.mayAdmitNow(res):
		return c.next.send(ctx, h)
	case res.Status == 0:
		return res
	}
	if res.foreign && !o.Offline {
		res.public, _ = c.network.classifyHost(ctx, h.host())
	}
	switch {
	case h.guarded && !res.public: // A page gets no more from the cache than it could reach on the network.
		return &response{hop: h, stored: true, err: errPrivate}
	case !o.Offline && o.MaxAge > 0 && time.Since(res.date) > o.MaxAge:
		return c.revalidate(ctx, h, res)
	}
	return res
}

// mayAdmitNow reports whether a stored answer turned away a request that now has other credentials. It may only have
// said that there was no cookie, or that a key was mistyped. Nothing of a header is stored to compare it with.
func (c *cacheReader) mayAdmitNow(res *response) bool {
	h := &res.hop
	has := func(name string) bool { return h.Header[name] != nil || h.credentials.header[name] != nil }
	switch {
	case !res.turnsAway():
		return false
	case res.cookieCheck != checkOf(c.jar.headerFor(h)) || h.credentials.user != nil:
		return true
	case res.Status/100 == 3:
		return !h.Is(request.Browser) && has("Cookie") || has("Authorization")
	}
	return len(h.Header) > 0 || len(h.credentials.header) > 0
}

// revalidate asks again for an answer that is older than --max-age. If the server says that it holds, it is renewed.
func (c *cacheReader) revalidate(ctx context.Context, h hop, old *response) *response {
	// A program that accepts a 304 has validators of its own.
	if old.Status/100 != 2 || old.err != nil || !h.IsSafe() || slices.Contains(h.Accept, http.StatusNotModified) {
		return c.next.send(ctx, h)
	}
	h.validators = http.Header{"If-None-Match": old.Header["Etag"], "If-Modified-Since": old.Header["Last-Modified"]}
	res := c.next.send(ctx, h)
	res.hop.validators = nil
	if res.Status != http.StatusNotModified {
		return res
	}
	// The new headers replace the old, but for those that describe a body (RFC 9111, section 3.2).
	for _, name := range []string{"Content-Length", "Content-Encoding", "Content-Type"} {
		res.Header.Del(name)
	}
	maps.Copy(old.Header, res.Header)
	old.date = res.date
	old.stored = !res.setsCookie() // Old cookies must not replace live ones.
	c.writer.put(old)
	return old
}

// A cacheWriter is the sender that adds answers to --cache as they arrive. It lies below the pacer, so a request holds
// its connection until the answer is safe, and a run that is killed loses at most one answer for each connection.
type cacheWriter struct {
	next  sender
	store *cache.Store
	jar   *jar
}

func (c *cacheWriter) send(ctx context.Context, h hop) *response {
	res := c.next.send(ctx, h)
	c.keep(res)
	return res
}

// keep adds res to the cache, if it is fit to answer a later request. A refusal is not while the cookies that it was
// asked with may have expired. A nil cacheWriter keeps nothing.
func (c *cacheWriter) keep(res *response) {
	if c == nil || res.stored || res.hop.tentative || res.err != nil || !cache.Reusable(res.Status) {
		return
	}
	if !res.turnsAway() || !res.hop.mayRenewCookies() || !c.jar.hasOld(res.hop.host()) {
		c.put(res)
	}
}

func (c *cacheWriter) put(res *response) {
	rec, ok := recordOf(res)
	if !ok {
		return
	}
	rec.Key.Partial = res.truncated != ""
	// A cache may be given as an input too.
	if res.hop.Is(request.Prefix) || res.hop.File != nil || rec.Key.Partial {
		rec.Add(store.PageField, "no")
	}
	_ = c.store.Put(rec.Key, rec.Head, rec.Body) // The store warns of a failure, and reports it when it is closed.
}

// A replaySender answers the program's requests from the recordings among the inputs.
type replaySender struct {
	next    sender
	options *Options
}

func (s replaySender) send(ctx context.Context, h hop) *response {
	for _, recording := range h.recordings {
		if res := lookUp(recording, h, s.options.MaxSize, true); res != nil {
			return res
		}
	}
	if len(h.recordings) > 0 && !s.options.HasURLs {
		return &response{hop: h, stored: true, err: errNotRecorded}
	}
	return s.next.send(ctx, h)
}
