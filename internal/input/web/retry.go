package web

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"strconv"
	"strings"
	"time"

	"hawk/internal/input/warc"
)

const (
	firstBackoff = 250 * time.Millisecond
	maxRetryWait = 30 * time.Second
)

// get makes a request, and retries it while that may help. It records each attempt but the last, which it returns.
func (c *Client) get(ctx context.Context, r request) *response {
	for retries := 0; ; retries++ {
		if r.purpose != forStart {
			c.sleep(ctx, c.hosts.untilRested(r.host(), c.options.Delay))
		}
		res := c.attempt(ctx, r)
		c.hosts.noteRequest(r.host())
		if !res.transient || retries >= c.options.Retries || ctx.Err() != nil {
			if res.err == nil && !res.ok() && !res.redirects() {
				res.err = errors.New(strings.TrimSpace(fmt.Sprintf("HTTP status %d %s", res.Status, http.StatusText(res.Status))))
			}
			if res.err != nil && retries > 0 {
				res.err = fmt.Errorf("%w (tried %d times)", res.err, retries+1)
			}
			return res
		}
		c.recorder.other(res)
		c.sleep(ctx, retryWait(retries, res.Header.Get("Retry-After"), time.Now()))
	}
}

// retryWait is the pause after the given number of retries: what the server asks for, or else twice the last.
func retryWait(retries int, retryAfter string, now time.Time) time.Duration {
	if seconds, err := strconv.ParseUint(retryAfter, 10, 31); err == nil || errors.Is(err, strconv.ErrRange) {
		return min(time.Duration(seconds)*time.Second, maxRetryWait)
	}
	if date, err := http.ParseTime(retryAfter); err == nil && date.After(now) {
		return min(date.Sub(now), maxRetryWait)
	}
	return min(firstBackoff<<min(retries, 16), maxRetryWait)
}

func sleep(ctx context.Context, d time.Duration) {
	if d > 0 {
		select {
		case <-time.After(d):
		case <-ctx.Done():
		}
	}
}

func isBusy(status int) bool {
	switch status {
	case http.StatusTooManyRequests, http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		return true
	}
	return false
}

// isBroken reports whether err is a connection that failed, rather than a refusal that would only be repeated.
func isBroken(err error) bool {
	if dns, ok := errors.AsType[*net.DNSError](err); ok {
		return !dns.IsNotFound
	}
	if op, ok := errors.AsType[*net.OpError](err); ok {
		return !errors.Is(err, errPrivate) && op.Op != "remote error" // which is how TLS says no
	}
	// net/http exports no types for its dropped connections and HTTP/2 streams.
	text := err.Error()
	return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, warc.ErrShortBody) ||
		strings.HasPrefix(text, "http2: ") || strings.HasPrefix(text, "stream error") || strings.HasPrefix(text, "http: server closed")
}

// describe words a network error for someone who already sees the URL.
func describe(err error) error {
	if errors.Is(err, errPrivate) {
		return errPrivate
	}
	op, _ := errors.AsType[*net.OpError](err)
	if op != nil && op.Op == "proxyconnect" {
		return fmt.Errorf("cannot reach the proxy: %w", describe(op.Err))
	}
	if dns, ok := errors.AsType[*net.DNSError](err); ok {
		return fmt.Errorf("cannot find the host %s: %s", dns.Name, dns.Err)
	}
	if call, ok := errors.AsType[*os.SyscallError](err); ok {
		return call.Err
	}
	if errors.As(err, new(tls.RecordHeaderError)) {
		return errors.New("the server does not speak https; try http://")
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the server closed the connection without an answer")
	}
	return err
}
