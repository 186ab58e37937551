package browser

import (
	"context"
	"fmt"
	"time"
)

// This file decides when a page is complete.

const (
	// quietTime is how long nothing must happen. It can be short, since requests and timers are known of and waited
	// for. It only covers the steps that are not, such as a message from a frame.
	quietTime = 100 * time.Millisecond
	// afterMatch is how long a page may go on settling once --wait-for has matched.
	afterMatch = time.Second
	// probePause is the time between two looks at a page.
	probePause = 15 * time.Millisecond
)

// A state is what a page is doing. The exported fields come from watch.js.
type state struct {
	Version string // It changes whenever the tree does.
	Parsed  bool   // The whole source has been read.
	Waiting bool   // for the load event, a timer or a worker
	Size    int    // It grows with the number of elements, and with the height of what was scrolled.

	fetching bool
	settled  bool
}

func (l *load) withTimeout() (context.Context, context.CancelFunc) {
	if l.options.Timeout == 0 {
		return context.WithCancel(l.ctx)
	}
	return context.WithTimeoutCause(l.ctx, l.options.Timeout, errTimeout)
}

// complete waits for the page, and scrolls it. The error is errTimeout if one of the waits took too long.
func (l *load) complete() error {
	ctx, cancel := l.withTimeout()
	defer cancel()
	wanted := selectorWatch{load: l}
	err := l.await(ctx, func(s state) bool { return wanted.isDue(ctx, s) || s.settled })
	if err != nil {
		return err
	}
	// What is waited for may come only by scrolling, or it may be the list that there is to scroll.
	scrollsLeft, err := l.scroll(l.options.Scrolls)
	if err != nil || l.options.WaitFor == "" || wanted.matched() {
		return err
	}
	if scrollsLeft < l.options.Scrolls {
		ctx, cancel = l.withTimeout()
		defer cancel()
	}
	if err := l.await(ctx, func(s state) bool { return wanted.isDue(ctx, s) }); err != nil {
		return err
	}
	_, err = l.scroll(scrollsLeft)
	return err
}

// await looks at the page until done is content with its state.
func (l *load) await(ctx context.Context, done func(state) bool) error {
	var last state
	var lastTraffic trafficCounts
	quietSince := time.Now()
	for {
		asked := time.Now()
		var s state
		err := l.tab.evaluate(ctx, 0, fmt.Sprintf("__hawk.probe(%d)", l.traffic.counts().distinct), &s)
		if err != nil && !isRefusal(err) { // A refusal means that the page is navigating.
			return err
		}
		traffic := l.traffic.counts()
		s.fetching = traffic.open > 0
		if err != nil || s.Waiting || s.fetching || s.Version != last.Version || traffic != lastTraffic {
			quietSince = time.Now()
		}
		s.settled = asked.Sub(quietSince) >= quietTime
		if err == nil && done(s) {
			return nil
		}
		last = s
		lastTraffic = traffic
		time.Sleep(probePause)
	}
}

// A selectorWatch looks for the selector of --wait-for. It searches snapshots, so that the selector means exactly what
// it would in the program.
type selectorWatch struct {
	load       *load
	searched   string // the Version of the last snapshot
	nextSearch time.Time
	matchedAt  time.Time
}

func (w *selectorWatch) matched() bool { return !w.matchedAt.IsZero() }

// isDue reports whether the selector has matched, and the rest of the page has had its moment to arrive.
func (w *selectorWatch) isDue(ctx context.Context, s state) bool {
	o := w.load.options
	start := time.Now()
	if o.WaitFor != "" && !w.matched() && s.Parsed && (s.Version != w.searched || start.After(w.nextSearch)) {
		// If the snapshot fails for good, so does the next look at the page.
		if result, err := w.load.snapshot(ctx); err == nil && o.Matches(result.Markup) {
			w.matchedAt = time.Now()
		}
		w.searched = s.Version
		w.nextSearch = time.Now().Add(afterMatch) // Version leaves out some changes of attributes.
	}
	return w.matched() && (s.settled || time.Since(w.matchedAt) >= afterMatch)
}

// scroll goes to the end of the page up to n times, while that adds content. It returns how many times are left.
func (l *load) scroll(n int) (left int, err error) {
	for ; n > 0; n-- {
		grown, err := l.scrollOnce()
		if err != nil || !grown {
			return n, err
		}
	}
	return 0, nil
}

func (l *load) scrollOnce() (grown bool, err error) {
	ctx, cancel := l.withTimeout()
	defer cancel()
	var size int
	if err := l.tab.evaluate(ctx, 0, "__hawk.scroll()", &size); err != nil && !isRefusal(err) {
		return false, err
	}
	lastFetching := time.Now()
	err = l.await(ctx, func(s state) bool {
		grown = s.Size > size
		if s.fetching {
			lastFetching = time.Now()
		}
		// --wait-for is the way to read a page that never settles, so it must not be asked to here.
		return s.settled || l.options.WaitFor != "" && time.Since(lastFetching) >= 2*afterMatch
	})
	return grown, err
}
