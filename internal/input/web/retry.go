package web

import (
	"context"
	"errors"
	"net/http"
	"strconv"
	"time"
)

const (
	firstBackoff = 250 * time.Millisecond
	maxRetryWait = 30 * time.Second
)

// retry waits, and makes the next attempt at a request that failed.
func (c *Client) retry(ctx context.Context, failed *response) *response {
	h := failed.hop
	c.sleep(ctx, retryWait(h.retries, failed.Header.Get("Retry-After"), time.Now()))
	h.retries++
	return c.sender.send(ctx, h)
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
