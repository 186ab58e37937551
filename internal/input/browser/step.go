package browser

import (
	"context"
	"errors"
	"net/url"
	"slices"
	"sync"
	"time"

	"golang.org/x/net/publicsuffix"
)

// An Unready is the error of a step that was not taken, since its target failed a check.
type Unready struct {
	Kind   UnreadyKind
	Reason string // such as "it is disabled"
}

func (u *Unready) Error() string { return u.Reason }

// An UnreadyKind says what can be done about an [Unready].
type UnreadyKind string

const (
	Hidden   UnreadyKind = "hidden" // The target is not there, or cannot be seen.
	Disabled UnreadyKind = "disabled"
	Gone     UnreadyKind = "gone"    // It is not there, and cannot come back.
	Blocked  UnreadyKind = "blocked" // It is there, and may be ready in a moment.
	Wrong    UnreadyKind = "wrong"   // It will never do for this step.

	scrolled UnreadyKind = "scrolled" // It was brought into view, and the page may want to react to that.
)

// step takes a step, and waits until the page has settled. It waits the longer if the page shows no effect yet.
func (t *Tab) step(act func() error) error {
	t.traffic.forget() // A request that never ends must not hold up each step.
	t.mu.Lock()
	t.turn = sync.OnceFunc(func() { t.options.Pace(t.ctx, t.Address()) })
	t.mu.Unlock()
	return t.operate(func() error {
		if err := act(); err != nil {
			return err
		}
		if err := t.settle(promptly); err != nil {
			return err
		}
		before := t.look
		if err := t.takeLook(); err != nil || t.state.settled || !slices.Equal(t.look.Lines, before.Lines) {
			return err
		}
		if err := t.settle(fully); err != nil {
			return err
		}
		return t.takeLook()
	})
}

// awaitTurn holds the requests of a step to the page's site until --delay has passed since the last such step.
func (t *Tab) awaitTurn(address string) {
	t.mu.Lock()
	turn := t.turn
	t.mu.Unlock()
	if turn != nil && t.options.Pace != nil && siteOf(address) == siteOf(t.Address()) {
		turn()
	}
}

// siteOf returns the domain that the URL's host belongs to, since a page's API is often on a neighbour.
func siteOf(address string) string {
	parsed, err := url.Parse(address)
	if err != nil {
		return ""
	}
	domain, err := publicsuffix.EffectiveTLDPlusOne(parsed.Hostname())
	if err != nil {
		return parsed.Hostname()
	}
	return domain
}

// attempt runs the checks of a step, and its action if they pass. If they scroll, the page settles before they run
// again: it may attach a button's handlers only once that is in view.
func (t *Tab) attempt(try func(context.Context) error) error {
	const maxScrolls = 4
	for scrolls := 0; ; scrolls++ {
		err := t.bounded(func(ctx context.Context) error {
			if err := t.ask(ctx, "begin()"); err != nil {
				return err
			}
			return try(ctx)
		})
		unready, ok := errors.AsType[*Unready](err)
		switch {
		case isRefusal(err):
			return &Unready{Blocked, "the page is navigating"}
		case !ok || unready.Kind != scrolled:
			return err
		case scrolls == maxScrolls:
			return &Unready{Blocked, unready.Reason}
		}
		if err := t.settle(promptly); err != nil {
			return err
		}
	}
}

// done is for the calls that follow an action. One that is refused, since the page has navigated, must not make the
// step seem untaken.
func done(err error) error {
	if isRefusal(err) {
		return nil
	}
	return err
}

// Settle waits until the page has settled, but only for a moment if it never does.
func (t *Tab) Settle() error {
	return t.operate(func() error {
		start := time.Now()
		return t.tolerate(t.await(func(s state) bool { return s.settled || time.Since(start) >= afterMatch }))
	})
}
