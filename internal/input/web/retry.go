package web

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"time"
)

const (
	firstBackoff = 250 * time.Millisecond
	maxRetryWait = 30 * time.Second
)

// get makes a request, and retries it while that may help. It records each attempt but the last, which it returns.
func (c *Client) get(ctx context.Context, r request) *response {
	return c.settle(ctx, c.attempt(ctx, r))
}

// getEarly is the part of get that can be done out of turn: all until there is a cookie to keep. settle does the rest.
func (c *Client) getEarly(ctx context.Context, r request) *response {
	res := c.attempt(ctx, r)
	for c.mayRetry(ctx, res) && res.Header["Set-Cookie"] == nil {
		res = c.retry(ctx, res)
	}
	return res
}

// settle goes on from the attempt res to the last one, and words its failure.
func (c *Client) settle(ctx context.Context, res *response) *response {
	for c.jar.keep(res); c.mayRetry(ctx, res); c.jar.keep(res) {
		res = c.retry(ctx, res)
	}
	if res.err == nil && !res.ok() && !res.redirects() {
		res.err = errors.New(statusText(res.Status))
	}
	if res.err != nil && res.retries > 0 {
		res.err = fmt.Errorf("%w (tried %d times)", res.err, res.retries+1)
	}
	return res
}

func (c *Client) mayRetry(ctx context.Context, res *response) bool {
	return res.transient && res.retries < c.options.Retries && ctx.Err() == nil
}

func (c *Client) retry(ctx context.Context, failed *response) *response {
	c.recorder.other(failed)
	c.sleep(ctx, retryWait(failed.retries, failed.Header.Get("Retry-After"), time.Now()))
	res := c.attempt(ctx, failed.request)
	res.retries = failed.retries + 1
	return res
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
