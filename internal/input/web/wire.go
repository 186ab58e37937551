package web

import (
	"bytes"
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

func (w *wire) send(ctx context.Context, r request) *response {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	timeout := cmp.Or(w.options.Timeout, math.MaxInt64)
	timer := time.AfterFunc(timeout, func() { cancel(errTimeout) })
	defer timer.Stop()

	res := &response{request: r, cookies: r.browserCookies, date: time.Now()}
	if r.purpose != forResource {
		res.cookies = w.jar.header(r.location)
	}
	answer, public, err := w.network.send(w.httpRequest(ctx, r, res.cookies), r.guarded)
	if err == nil {
		defer answer.Body.Close()
		res.Status = answer.StatusCode
		res.Header = answer.Header
		res.public = public
		body := io.Reader(answer.Body)
		if !res.wanted() {
			timer.Reset(min(timeout, sideBodyWait))
		} else if r.purpose == forDownload {
			// A file may take hours, so the timeout bounds each silence instead.
			body = watchedReader{body, func() { timer.Reset(timeout) }}
		}
		err = res.read(body, answer.ContentLength, w.options.MaxSize)
	}

	switch {
	case res.Status != 0 && !res.wanted(): // The status says it all, whatever became of the body.
		res.transient = isBusy(res.Status) && (r.isSafe() || res.Status == http.StatusTooManyRequests)
	case err == nil:
	case context.Cause(ctx) != errTimeout:
		res.err = describe(err)
		res.transient = isBroken(err) && (r.isSafe() || neverArrived(err))
	case r.purpose == forDownload:
		res.err = fmt.Errorf("the server sent nothing for as long as --timeout (%s)", timeout)
	default:
		res.err = fmt.Errorf("no whole answer within --timeout (%s)", timeout)
	}
	if res.truncated == "disconnect" && ctx.Err() != nil {
		res.truncated = "time"
	}
	return res
}

// httpRequest spells r out. The user's -H headers replace hawk's own, and the program's replace both.
func (w *wire) httpRequest(ctx context.Context, r request, cookies string) *http.Request {
	req := &http.Request{Method: r.method, URL: r.url, Header: http.Header{
		"User-Agent":      {w.options.UserAgent},
		"Accept":          {"text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"},
		"Accept-Encoding": {unpack.AcceptEncoding},
	}}
	if r.purpose == forDownload {
		req.Header.Set("Accept", "*/*")
		req.Header.Set("Accept-Encoding", "identity")
	}
	addReferrer(req.Header, r)
	r.secrets.addTo(req)
	maps.Copy(req.Header, r.header)
	req.Host = req.Header.Get("Host")
	if cookies != "" {
		req.Header.Set("Cookie", strings.Join(append([]string{cookies}, req.Header["Cookie"]...), "; "))
	}
	if len(r.body) > 0 {
		req.ContentLength = int64(len(r.body))
		req.Body = io.NopCloser(bytes.NewReader(r.body))
		req.GetBody = func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(r.body)), nil }
	}
	return req.WithContext(ctx)
}

// addReferrer follows browsers' default policy, strict-origin-when-cross-origin. A posted form also gets an Origin,
// which many sites check.
func addReferrer(header http.Header, r request) {
	const maxReferrer = 4096 // Browsers send only the origin of a longer one.
	scheme, rest, ok := strings.Cut(r.referrer, "://")
	if !ok {
		return
	}
	site, _, _ := strings.Cut(rest, "/")
	origin := scheme + "://" + site
	switch {
	case scheme == "https" && r.url.Scheme != "https":
		origin = "null"
	case origin == r.origin() && len(r.referrer) <= maxReferrer:
		header.Set("Referer", r.referrer)
	default:
		header.Set("Referer", origin+"/")
	}
	if r.isForm && !r.isSafe() {
		header.Set("Origin", origin)
	}
}

// A watchedReader calls progress before each read.
type watchedReader struct {
	r        io.Reader
	progress func()
}

func (w watchedReader) Read(p []byte) (int, error) {
	w.progress()
	return w.r.Read(p)
}
