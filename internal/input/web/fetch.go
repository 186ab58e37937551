package web

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"net/http"
	"strconv"
	"strings"
	"time"

	"hawk/internal/input/unpack"
	"hawk/internal/input/warc"
)

// A purpose is why a request is made. It decides how much of the body is read.
type purpose uint8

const (
	forStart purpose = iota
	forLink
	forRobots
)

// A request is one hop: it is retried, and never redirected.
type request struct {
	location
	purpose purpose
	secrets secrets
	guarded bool // a public site led here
}

// A response is what came of one attempt. Status is 0 if no server answered.
type response struct {
	warc.Response
	request   request
	cookies   string // that were sent
	date      time.Time
	public    bool
	body      []byte // with its content encoding on
	truncated string // why body is not all of it, in the words of WARC-Truncated
	notPage   bool   // a followed link led to an image, a PDF or the like
	retries   int    // attempts before this one
	err       error
	transient bool // another attempt may do better
}

func (r *response) ok() bool { return r.Status/100 == 2 }

const (
	// maxSideBody is how much is read, for the recording, of a body that is no document.
	maxSideBody = 1 << 20
	// sideBodyWait is how long such a body is waited for.
	sideBodyWait = time.Second
	// sniffSize is enough to get the first bytes out of any compression: zstd needs a whole block.
	sniffSize = 160 << 10
)

// attempt makes the request once, after any delay and within the timeout.
func (c *Client) attempt(ctx context.Context, r request) *response {
	if r.purpose != forStart {
		c.sleep(ctx, c.hosts.untilRested(r.host(), c.options.Delay))
	}
	defer c.hosts.noteRequest(r.host())
	ctx, cancel := context.WithTimeout(ctx, cmp.Or(c.options.Timeout, math.MaxInt64))
	defer cancel()
	res := &response{request: r, cookies: c.jar.header(r.location), date: time.Now()}
	resp, public, err := c.network.send(c.httpRequest(ctx, r, res.cookies), r.guarded)
	if err == nil {
		defer resp.Body.Close()
		res.Status, res.Header, res.public = resp.StatusCode, resp.Header, public
		if !res.ok() {
			defer time.AfterFunc(sideBodyWait, cancel).Stop()
		}
		err = c.readBody(res, resp)
	}
	switch {
	case res.Status != 0 && !res.ok(): // the status says it all, whatever became of the body
		res.transient = isBusy(res.Status)
	case err == nil:
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		res.err = fmt.Errorf("no whole answer within --timeout (%s)", c.options.Timeout)
	default:
		res.err, res.transient = describe(err), isBroken(err)
	}
	return res
}

func (c *Client) httpRequest(ctx context.Context, r request, cookies string) *http.Request {
	req := &http.Request{Method: http.MethodGet, URL: r.url, Header: http.Header{
		"User-Agent":      {c.options.UserAgent},
		"Accept":          {"text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"},
		"Accept-Encoding": {unpack.AcceptEncoding},
	}}
	r.secrets.addTo(req)
	if cookies != "" {
		req.Header.Set("Cookie", strings.Join(append([]string{cookies}, req.Header["Cookie"]...), "; "))
	}
	return req.WithContext(ctx)
}

func (c *Client) readBody(res *response, resp *http.Response) error {
	switch {
	case res.Status == http.StatusSwitchingProtocols: // its body is the bare connection, which heeds no context
		return nil
	case !res.ok():
		return res.readUpTo(resp, maxSideBody)
	case res.request.purpose == forRobots:
		return res.readUpTo(resp, maxRobotsBody)
	}
	body := io.Reader(resp.Body)
	if contentType := res.Header.Get("Content-Type"); res.request.purpose == forLink && !IsPageType(contentType) {
		if err := res.readUpTo(resp, sniffSize); err != nil {
			return err
		}
		content := unpack.NewBodyReader(bytes.NewReader(res.body), res.Header, c.options.MaxSize)
		defer content.Close()
		if res.notPage = isMediaType(contentType) || !LooksLikePage(content); res.notPage {
			return nil
		}
		body = io.MultiReader(bytes.NewReader(res.body), body)
	}
	if resp.ContentLength > c.options.MaxSize {
		res.truncated = "length"
		return unpack.TooLargeError{Limit: c.options.MaxSize}
	}
	var err error
	res.body, err = unpack.ReadAll(body, resp.ContentLength, c.options.MaxSize)
	return res.noteEnd(resp, err)
}

// readUpTo reads the body's first bytes, and is content with those.
func (r *response) readUpTo(resp *http.Response, limit int64) error {
	var err error
	r.body, err = unpack.ReadAll(io.LimitReader(resp.Body, limit), resp.ContentLength, limit)
	if err == nil && int64(len(r.body)) == limit && resp.ContentLength != limit {
		r.truncated = "length"
		return nil
	}
	return r.noteEnd(resp, err)
}

// noteEnd takes the error that ended the reading of the body.
func (r *response) noteEnd(resp *http.Response, err error) error {
	switch {
	case err == nil:
		r.truncated = ""
	case errors.As(err, new(unpack.TooLargeError)):
		r.truncated = "length"
	case errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled):
		r.truncated = "time"
	default:
		got := strconv.Itoa(len(r.body))
		if resp.ContentLength > 0 {
			got += fmt.Sprint(" of ", resp.ContentLength)
		}
		r.truncated, err = "disconnect", fmt.Errorf("HTTP status %d, but %w, after %s bytes", r.Status, warc.ErrShortBody, got)
	}
	return err
}
