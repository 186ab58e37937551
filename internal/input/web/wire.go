package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"net/http"
	"strings"
	"time"

	"hawk/internal/input/unpack"
	"hawk/internal/request"
)

// sideBodyWait is how long the body of an error or a redirect is waited for.
const sideBodyWait = time.Second

var errTimeout = errors.New("timeout")

// The wire is the last sender, which asks the server.
type wire struct {
	options *Options
	network *network
	jar     *jar
}

func (w *wire) send(ctx context.Context, h hop) *response {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	timeout := cmp.Or(w.options.Timeout, math.MaxInt64)
	timer := time.AfterFunc(timeout, func() { cancel(errTimeout) })
	defer timer.Stop()

	res := &response{hop: h, cookies: w.jar.headerFor(&h), date: time.Now()}
	// A file may take hours to send or to receive, so the timeout bounds each silence instead.
	watch := func(r io.ReadCloser) io.ReadCloser { return watchedReader{r, func() { timer.Reset(timeout) }} }
	req := w.httpRequest(&h, res.cookies).WithContext(ctx)
	if h.BodySize() > 0 {
		req.ContentLength = h.BodySize()
		req.GetBody = func() (io.ReadCloser, error) {
			if len(h.Uploads) > 0 {
				return watch(h.OpenBody()), nil
			}
			return h.OpenBody(), nil
		}
		req.Body, _ = req.GetBody()
	}
	answer, public, err := w.network.send(req, h.guarded)
	if err == nil {
		defer answer.Body.Close()
		res.Status = answer.StatusCode
		res.Header = answer.Header
		res.public = public
		body := answer.Body
		if !res.wanted() {
			timer.Reset(min(timeout, sideBodyWait))
		} else if h.File != nil {
			body = watch(body)
		}
		err = res.read(body, answer.ContentLength, w.options.MaxSize)
	}

	switch {
	case res.Status != 0 && !res.wanted(): // The status says it all, whatever became of the body.
		res.transient = isBusy(res.Status) && (h.IsSafe() || res.Status == http.StatusTooManyRequests)
	case err == nil:
	case context.Cause(ctx) != errTimeout:
		res.err = describe(err)
		res.transient = isBroken(err) && (h.IsSafe() || neverArrived(err))
	case h.File != nil:
		res.err = fmt.Errorf("the server sent nothing for as long as --timeout (%s)", timeout)
	default:
		res.err = fmt.Errorf("no whole answer within --timeout (%s)", timeout)
	}
	if res.truncated == "disconnect" && ctx.Err() != nil {
		res.truncated = "time"
	}
	return res
}

// httpRequest spells h out. The user's -H headers replace hawk's own, and the program's replace both.
// A browser's give way to the user's.
func (w *wire) httpRequest(h *hop, cookies string) *http.Request {
	req := &http.Request{Method: h.Method, URL: h.url, Header: http.Header{
		"User-Agent":      {w.options.UserAgent},
		"Accept":          {"text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"},
		"Accept-Encoding": {unpack.AcceptEncoding},
	}}
	if h.File != nil {
		req.Header.Set("Accept", "*/*")
		req.Header.Set("Accept-Encoding", "identity")
	}
	if !h.Is(request.Browser) { // A browser has its own policy.
		addReferrer(req.Header, h)
	}
	h.credentials.addTo(req)
	for name, values := range h.Header {
		givesWay := isOursToSend(name) || h.credentials.header[name] != nil && name != "Content-Type"
		if !h.Is(request.Browser) || !givesWay {
			req.Header[name] = values
		}
	}
	maps.Copy(req.Header, h.validators)
	req.Host = req.Header.Get("Host")
	if cookies != "" {
		req.Header.Set("Cookie", strings.Join(append([]string{cookies}, req.Header["Cookie"]...), "; "))
	}
	return req
}

// addReferrer follows browsers' default policy, strict-origin-when-cross-origin. A posted form also gets an Origin,
// which many sites check.
func addReferrer(header http.Header, h *hop) {
	const maxReferrer = 4096 // Browsers send only the origin of a longer one.
	scheme, rest, ok := strings.Cut(h.Referrer, "://")
	if !ok {
		return
	}
	site, _, _ := strings.Cut(rest, "/")
	origin := scheme + "://" + site
	switch {
	case scheme == "https" && h.url.Scheme != "https":
		origin = "null"
	case origin == h.origin() && len(h.Referrer) <= maxReferrer:
		header.Set("Referer", h.Referrer)
	default:
		header.Set("Referer", origin+"/")
	}
	if h.Form && !h.IsSafe() {
		header.Set("Origin", origin)
	}
}

// A watchedReader calls progress before each read.
type watchedReader struct {
	io.ReadCloser
	progress func()
}

func (w watchedReader) Read(p []byte) (int, error) {
	w.progress()
	return w.ReadCloser.Read(p)
}
