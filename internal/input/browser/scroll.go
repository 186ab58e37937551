package browser

import (
	"context"
	"fmt"
)

// A scrollOrder is what a round of scroll.js asks for next. One that asks for no wait is the round's result.
type scrollOrder struct {
	Wheel *struct {
		point
		Delta float64
	}
	Wait thoroughness

	Added bool // The round has added content.
	More  bool // Another round may.
}

// Scroll takes one round of --scroll in the target's box, or in all of its frame if it names no node. It reports
// whether that added content.
func (t *Tab) Scroll(box Target) (added bool, err error) {
	err = t.step(func() error {
		result, err := t.scrollOnce(box)
		added = result.Added
		return err
	})
	return added, err
}

// scrollUpTo goes to the end of the page up to n times, while that adds content. It returns how many times are left.
func (t *Tab) scrollUpTo(n int) (left int, err error) {
	for ; n > 0; n-- {
		result, err := t.scrollOnce(Target{Frame: t.top})
		if err != nil || !result.Added || t.unsettled && !result.More {
			return n, err
		}
		if n == 1 && result.More {
			t.warn(fmt.Sprintf("the page was still growing when --scroll %d ran out", t.options.Scrolls))
		}
	}
	return 0, nil
}

func (t *Tab) scrollOnce(box Target) (order scrollOrder, err error) {
	next := func(name string, arguments ...any) error {
		order = scrollOrder{}
		// Even a rush through a long page is done within --timeout, unless the page hangs.
		return t.bounded(func(ctx context.Context) error { return box.Frame.call(ctx, &order, name, arguments...) })
	}
	err = next("scroll", box.Nodes, t.options.Timeout.Milliseconds())
	for err == nil && order.Wait != "" {
		err = t.bounded(func(ctx context.Context) error { return t.obey(ctx, box.Frame, order) })
		if err == nil {
			err = t.settle(order.Wait)
		}
		if err == nil {
			err = next("resume", t.state.Timers)
		}
	}
	if isRefusal(err) { // The scroll has made the page navigate.
		return scrollOrder{}, t.settle(fully)
	}
	return order, err
}

// obey tells the page of the scroll, and turns the wheel if that is ordered.
func (t *Tab) obey(ctx context.Context, f *Frame, order scrollOrder) error {
	if err := t.ask(ctx, "begin()"); err != nil || order.Wheel == nil {
		return err
	}
	at, err := f.toWindow(ctx, order.Wheel.point, "pointInParent")
	if err != nil {
		return err
	}
	return t.window.runAtOnce(ctx,
		mouse("mouseMoved", at, args{}),
		mouse("mouseWheel", at, args{"deltaX": 0, "deltaY": order.Wheel.Delta}))
}
