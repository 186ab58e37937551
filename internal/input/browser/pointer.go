package browser

import (
	"cmp"
	"context"
	"slices"
)

type point struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
}

// Click clicks the target, and reports whether the page changed.
func (t *Tab) Click(target Target) (changed bool, err error) {
	var before Look
	err = t.step(func() error {
		err := t.click(target)
		before = t.look
		return err
	})
	return t.look.State != before.State || !slices.Equal(t.look.Lines, before.Lines), err
}

func (t *Tab) click(target Target) error {
	return t.usePointer(target, true, func(at point) []command {
		return []command{
			mouse("mouseMoved", at, args{}),
			mouse("mousePressed", at, args{"button": "left", "buttons": 1, "clickCount": 1, "force": 0.5}),
			mouse("mouseReleased", at, args{"button": "left", "clickCount": 1}),
		}
	})
}

// Hover moves the pointer to the target.
func (t *Tab) Hover(target Target) error {
	move := func(at point) []command { return []command{mouse("mouseMoved", at, args{})} }
	return t.step(func() error { return t.usePointer(target, false, move) })
}

func mouse(kind string, at point, params args) command {
	params["type"] = kind
	params["x"] = at.X
	params["y"] = at.Y
	return command{"Input.dispatchMouseEvent", params}
}

// usePointer sends events at a point of the target, once that has passed the checks of pointer.js.
func (t *Tab) usePointer(target Target, mustBeEnabled bool, events func(point) []command) error {
	return t.attempt(func(ctx context.Context) error {
		var at point
		if err := target.Frame.call(ctx, &at, "aim", target.Nodes, mustBeEnabled, t.state.Still); err != nil {
			return err
		}
		at, err := target.Frame.toWindow(ctx, at, "aimThrough")
		if err == nil {
			err = t.takeLook()
		}
		if err == nil {
			err = done(t.window.runAtOnce(ctx, events(at)...))
		}
		for f := target.Frame; f != nil; f = f.owner.Frame {
			var missed bool
			err = cmp.Or(err, done(f.call(ctx, &missed, "release")))
			if missed {
				err = &Unready{Blocked, "something else moves under the pointer"}
			}
		}
		return err
	})
}

// toWindow turns a point of the frame into one of the window, by a function of pointer.js in each frame around it.
func (f *Frame) toWindow(ctx context.Context, at point, function string) (point, error) {
	for iframe := f.owner; iframe.Frame != nil; iframe = iframe.Frame.owner {
		if err := iframe.Frame.call(ctx, &at, function, iframe.Nodes, at); err != nil {
			return point{}, err
		}
	}
	return at, nil
}
