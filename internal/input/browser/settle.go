package browser

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"
)

// This file decides when a page is complete.

const (
	// quietTime is how long nothing must happen. It can be short, since requests and timers are known of and waited
	// for. It only covers what is not, such as a message from a frame.
	quietTime = 100 * time.Millisecond
	// afterMatch is how long a page may go on settling once --wait-for has matched.
	afterMatch = time.Second
	// probePause is the time between two looks at a page that loads.
	probePause = 15 * time.Millisecond
	// grace is how long a page has to answer, however short --timeout is. One that fails is taken to hang.
	grace = 5 * time.Second
)

var errTimeout = errors.New("timeout")

// A state is what a page is doing. The exported fields come from watch.js.
type state struct {
	Version  string // It changes whenever the tree does, but for animations.
	Activity string // It changes with any mutation, any new timer, and the address.
	Parsed   bool   // The whole source has been read.
	Busy     bool   // with loading, a worker, or what a step has set going
	Timers   string // the delays of those that are waited for
	Still    bool   // It had nothing to do in its last frame or since, and wants no other.
	Framed   bool   // It has frames.

	traffic trafficCounts
	idle    bool // Nothing has happened since the last look, and nothing is pending but timers.
	settled bool // It has been so, with no timer, for quietTime.
}

// ask has watch.js report on the page and on the frames that were read, and keeps the sum as the tab's state.
// A refusal means that the page is navigating.
func (t *Tab) ask(ctx context.Context, call string) error {
	var sum state
	if err := t.top.evaluate(ctx, "__hawk."+call, &sum); err != nil {
		return err
	}
	t.frames = slices.DeleteFunc(t.frames, func(f *Frame) bool {
		var s state
		err := f.evaluate(ctx, "window.__hawk?."+call, &s)
		sum.Version += s.Version
		sum.Activity += s.Activity
		sum.Timers += s.Timers
		sum.Busy = sum.Busy || s.Busy
		sum.Still = false
		// A frame also refuses while it navigates. It has gone once its iframe has.
		return isRefusal(err) && f.owner.describe(ctx, nil) != nil
	})
	sum.traffic = t.traffic.counts()
	t.state = sum
	return context.Cause(ctx)
}

// await looks at the page until done is content with its state. The error is errTimeout if that takes too long.
func (t *Tab) await(done func(state) bool) error {
	ctx, cancel := t.withTimeout(0)
	defer cancel()
	quietSince := time.Now()
	for {
		last := t.state
		asked := time.Now()
		err := t.ask(ctx, fmt.Sprintf("probe(%d)", t.traffic.counts().distinct))
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if err != nil && !isRefusal(err) {
			return err
		}
		s := &t.state
		s.idle = err == nil && !s.Busy && s.traffic.open == 0 && s.Version == last.Version && s.traffic == last.traffic
		if !s.idle || s.Timers != "" {
			quietSince = time.Now()
		}
		s.settled = asked.Sub(quietSince) >= quietTime
		if err == nil && done(*s) {
			return nil
		}
		if err != nil || !t.options.Live && t.options.Scrolls == 0 {
			time.Sleep(probePause)
		}
	}
}

// withTimeout returns a context that ends after --timeout, or after least if that is longer.
func (t *Tab) withTimeout(least time.Duration) (context.Context, context.CancelFunc) {
	if t.options.Timeout == 0 {
		return context.WithCancel(t.work)
	}
	return context.WithTimeoutCause(t.work, max(t.options.Timeout+t.options.Delay, least), errTimeout)
}

// bounded runs what any page that works does at once. If that takes too long, the tab is lost.
func (t *Tab) bounded(work func(context.Context) error) error {
	ctx, cancel := t.withTimeout(grace)
	defer cancel()
	err := work(ctx)
	if err != nil && context.Cause(ctx) == errTimeout {
		return t.hang()
	}
	return err
}

// checkAlive is called when a wait has timed out, and tells a page that hangs from one that is only restless.
func (t *Tab) checkAlive() error {
	ctx, cancel := context.WithTimeoutCause(t.work, grace, errTimeout)
	defer cancel()
	switch err := t.window.evaluate(ctx, "0", nil); {
	case err == errTimeout:
		return t.hang()
	case isRefusal(err):
		return nil
	default:
		return err
	}
}

func (t *Tab) hang() error {
	const format = "the page was still busy after --timeout (%s); a script of it may loop for ever"
	err := fmt.Errorf(format, t.options.Timeout)
	t.window.end(err)
	return err
}

// tolerate turns the timeout of a page that does not settle into a warning.
func (t *Tab) tolerate(err error) error {
	if err != errTimeout {
		return err
	}
	t.unsettled = true
	t.warn(fmt.Sprintf("the page had not settled within --timeout (%s), and was read as it was; "+
		"--wait-for can name what to wait for", t.options.Timeout))
	return t.checkAlive()
}

// A thoroughness says how sure a wait must be that the page is done.
type thoroughness string

const (
	// briefly leaves out the page's timers.
	briefly thoroughness = "brief"
	// promptly does without quietTime if nothing has happened that it would cover: no frames, and no new assets.
	promptly thoroughness = "prompt"
	fully    thoroughness = "full"
)

// settle waits for what a step or a scroll has set going.
func (t *Tab) settle(how thoroughness) error {
	t.readAt = "" // Not all that a step can change is a mutation.
	assets := t.state.traffic.assets
	start := time.Now()
	lastRequest := start
	return t.tolerate(t.await(func(s state) bool {
		if s.traffic.open > 0 {
			lastRequest = time.Now()
		}
		isDone := s.Still && !s.Busy && s.traffic.open == 0
		switch {
		case s.settled, s.idle && how == briefly:
			return true
		case how == promptly && isDone && s.Timers == "" && !s.Framed && s.traffic.assets == assets:
			return true
		case t.unsettled: // It will hardly do better now.
			return s.traffic.open == 0 && time.Since(start) >= 2*afterMatch
		}
		// --wait-for is the way to read a page that never settles, so it must not be asked to here.
		return t.options.WaitFor != "" && time.Since(lastRequest) >= 2*afterMatch
	}))
}

// Complete does for a page that a step has brought what --wait-for and --scroll do for one that was loaded.
func (t *Tab) Complete() error {
	if t.options.WaitFor == "" && t.options.Scrolls == 0 {
		return nil
	}
	return t.operate(t.complete)
}

// complete waits for the page, and scrolls it.
func (t *Tab) complete() error {
	o := t.options
	wanted := selectorWatch{tab: t}
	err := t.await(func(s state) bool { return wanted.isDue(s) || s.settled })
	scrollsLeft := o.Scrolls
	if err == nil {
		// What is waited for may come only by scrolling, or it may be the list that there is to scroll.
		scrollsLeft, err = t.scrollUpTo(scrollsLeft)
	}
	if err == nil && o.WaitFor != "" && !wanted.matched() {
		err = t.await(wanted.isDue)
		if err == nil {
			_, err = t.scrollUpTo(scrollsLeft)
		}
	}
	if err != errTimeout || o.WaitFor == "" || wanted.matched() {
		return t.tolerate(err)
	}
	if err := t.checkAlive(); err != nil {
		return err
	}
	wanted.search()
	if wanted.matched() {
		return t.tolerate(err)
	}
	return t.withFailures(fmt.Sprintf("nothing matched --wait-for %s within --timeout (%s)", o.WaitFor, o.Timeout))
}

// A selectorWatch looks for the selector of --wait-for. It searches snapshots, so that the selector means exactly what
// it would in the program.
type selectorWatch struct {
	tab        *Tab
	searched   string // the Version of the last snapshot
	nextSearch time.Time
	matchedAt  time.Time
}

func (w *selectorWatch) matched() bool { return !w.matchedAt.IsZero() }

// isDue reports whether the selector has matched, and the rest of the page has had its moment to arrive.
func (w *selectorWatch) isDue(s state) bool {
	isNew := s.Version != w.searched || time.Now().After(w.nextSearch)
	if w.tab.options.WaitFor != "" && !w.matched() && s.Parsed && isNew {
		w.search()
		w.searched = s.Version
		w.nextSearch = time.Now().Add(afterMatch) // Version leaves out some changes of attributes.
	}
	return w.matched() && (s.settled || time.Since(w.matchedAt) >= afterMatch)
}

// search takes no note of an error. If the snapshot fails for good, so does the next look at the page.
func (w *selectorWatch) search() {
	snapshot, err := w.tab.top.Read()
	if err == nil && w.tab.options.Matches(snapshot.Markup) {
		w.matchedAt = time.Now()
	}
}
