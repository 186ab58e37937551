package web

import (
	"context"
	"errors"
	"net/http"

	"hawk/internal/input/cache"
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

func (c *cacheReader) send(ctx context.Context, r request) *response {
	if c.options.Cache != nil && (!r.fresh || c.options.Offline) {
		if res := c.lookUp(ctx, r); res != nil {
			return res
		}
	}
	if c.options.Offline {
		return &response{request: r, stored: true, err: errOffline}
	}
	return c.next.send(ctx, r)
}

// lookUp gives a page no more from the cache than it could reach on the network.
func (c *cacheReader) lookUp(ctx context.Context, r request) *response {
	res, address := lookUp(c.options.Cache, r, c.options.MaxSize)
	if res == nil || res.Status == 0 {
		return res
	}
	if !c.options.Offline && c.mayBeOutdated(res) {
		return nil
	}
	if address == "" && !c.options.Offline {
		res.public, _ = c.network.classifyHost(ctx, r.host())
	}
	if r.guarded && !res.public {
		return &response{request: r, stored: true, err: errPrivate}
	}
	return res
}

// mayBeOutdated reports whether a stored answer turns away a request that now has credentials. The run that stored it
// may have had none, or mistyped ones.
func (c *cacheReader) mayBeOutdated(res *response) bool {
	r := &res.request
	if res.Status != http.StatusUnauthorized && res.Status != http.StatusForbidden {
		return c.logins.sendsToLogin(res)
	}
	hasHeaders := len(r.header) > 0 || len(r.secrets.header) > 0
	return hasHeaders || r.secrets.user != nil || c.options.Cookies != nil || c.logins.anyBegun()
}

// A cacheWriter is the sender that adds answers to --cache as they arrive. It lies below the pacer, so a request holds
// its connection until the answer is safe, and a run that is killed loses at most one answer for each connection.
type cacheWriter struct {
	next  sender
	store *cache.Store
}

func (c *cacheWriter) send(ctx context.Context, r request) *response {
	res := c.next.send(ctx, r)
	c.keep(res)
	return res
}

// keep adds res to the cache, if it is fit to answer a later request. A nil cacheWriter keeps nothing.
func (c *cacheWriter) keep(res *response) {
	if c == nil || res.stored || res.request.tentative || res.err != nil || !cache.Reusable(res.Status) {
		return
	}
	rec, ok := recordOf(res)
	if !ok {
		return
	}
	rec.key.Partial = res.truncated != ""
	// A cache may be given as an input too.
	if res.request.purpose == forRobots || res.request.purpose == forDownload || rec.key.Partial {
		rec.add(pageField, "no")
	}
	_ = c.store.Put(rec.key, rec.Head, rec.body) // The store warns of a failure, and reports it when it is closed.
}

// A replaySender answers the program's requests from the recordings among the inputs.
type replaySender struct {
	next    sender
	maxSize int64
}

func (s replaySender) send(ctx context.Context, r request) *response {
	for _, recording := range r.recordings {
		if res, _ := lookUp(recording, r, s.maxSize); res != nil {
			return res
		}
	}
	if len(r.recordings) > 0 && !r.orLive {
		return &response{request: r, stored: true, err: errNotRecorded}
	}
	return s.next.send(ctx, r)
}
