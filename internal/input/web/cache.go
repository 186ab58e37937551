package web

import (
	"context"
	"errors"
	"net/http"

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
	options *Options
	network *network
	logins  *logins
}

func (c *cacheReader) send(ctx context.Context, h hop) *response {
	if c.options.Cache != nil && (!h.Fresh || c.options.Offline) {
		if res := c.lookUp(ctx, h); res != nil {
			return res
		}
	}
	if c.options.Offline {
		return &response{hop: h, stored: true, err: errOffline}
	}
	return c.next.send(ctx, h)
}

// lookUp gives a page no more from the cache than it could reach on the network.
func (c *cacheReader) lookUp(ctx context.Context, h hop) *response {
	res, address := lookUp(c.options.Cache, h, c.options.MaxSize)
	if res == nil || res.Status == 0 {
		return res
	}
	if !c.options.Offline && c.mayBeOutdated(res) {
		return nil
	}
	if address == "" && !c.options.Offline {
		res.public, _ = c.network.classifyHost(ctx, h.host())
	}
	if h.guarded && !res.public {
		return &response{hop: h, stored: true, err: errPrivate}
	}
	return res
}

// mayBeOutdated reports whether a stored answer turns away a request that now has credentials. The run that stored it
// may have had none, or mistyped ones.
func (c *cacheReader) mayBeOutdated(res *response) bool {
	h := &res.hop
	if res.Status != http.StatusUnauthorized && res.Status != http.StatusForbidden {
		return c.logins.sendsToLogin(res)
	}
	hasHeaders := len(h.Header) > 0 || len(h.credentials.header) > 0
	return hasHeaders || h.credentials.user != nil || c.options.Cookies != nil || c.logins.anyBegun()
}

// A cacheWriter is the sender that adds answers to --cache as they arrive. It lies below the pacer, so a request holds
// its connection until the answer is safe, and a run that is killed loses at most one answer for each connection.
type cacheWriter struct {
	next  sender
	store *cache.Store
}

func (c *cacheWriter) send(ctx context.Context, h hop) *response {
	res := c.next.send(ctx, h)
	c.keep(res)
	return res
}

// keep adds res to the cache, if it is fit to answer a later request. A nil cacheWriter keeps nothing.
func (c *cacheWriter) keep(res *response) {
	if c == nil || res.stored || res.hop.tentative || res.err != nil || !cache.Reusable(res.Status) {
		return
	}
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
		if res, _ := lookUp(recording, h, s.options.MaxSize); res != nil {
			return res
		}
	}
	if len(h.recordings) > 0 && !s.options.HasURLs {
		return &response{hop: h, stored: true, err: errNotRecorded}
	}
	return s.next.send(ctx, h)
}
