package browser

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"hawk/internal/input/unpack"
)

// A Frame is the place of a document in a tab: the main one, or that of an iframe.
type Frame struct {
	tab   *Tab
	id    string
	owner Target // the iframe; zero for the main frame
}

// A Snapshot is the tree of a document.
type Snapshot struct {
	Markup   string
	Nodes    []int  // Under Options.Live, the number of each start tag's element. An element keeps its number.
	URL      string // what the address bar would show
	Base     string // what its links are relative to
	Encoding string // of the document's source
}

// A Target is the first visible one of some elements of a frame.
type Target struct {
	Frame *Frame
	Nodes []int
}

// Top returns the main frame.
func (t *Tab) Top() *Frame { return t.top }

// Read returns the frame's document as it is now.
func (f *Frame) Read() (s Snapshot, err error) {
	t := f.tab
	limit := t.options.MaxSize
	next := 0
	if t.options.Live {
		next = t.lastNumber + 1
	}
	err = t.bounded(func(ctx context.Context) error {
		err := f.call(ctx, &s, "snapshot", limit, next)
		for tries := 1; isRefusal(err) && tries < 5; tries++ { // The page is navigating just now.
			time.Sleep(probePause)
			err = f.call(ctx, &s, "snapshot", limit, next)
		}
		return err
	})
	if int64(len(s.Markup)) > limit {
		return Snapshot{}, unpack.TooLargeError{Limit: limit}
	}
	t.lastNumber = slices.Max(append(s.Nodes, t.lastNumber))
	t.mu.Lock()
	defer t.mu.Unlock()
	switch fault := t.frameFaults[f.id]; {
	case err != nil || f == t.top:
		return s, err
	case fault != nil:
		return s, fmt.Errorf("the frame could not be loaded: %w", fault)
	case strings.HasPrefix(s.URL, "chrome-error:"):
		return s, errors.New("the browser would not show the frame; its site may forbid that, so follow its src")
	}
	return s, nil
}

// Frame scrolls to an iframe, and returns its frame once that has settled. From then on, each step waits for it too.
func (t *Tab) Frame(iframe Target) (f *Frame, err error) {
	err = t.step(func() error {
		f, err = t.findFrame(iframe)
		return err
	})
	return f, err
}

func (t *Tab) findFrame(iframe Target) (*Frame, error) {
	var described struct{ Node struct{ FrameID string } }
	err := t.attempt(func(ctx context.Context) error {
		if err := iframe.Frame.call(ctx, nil, "reveal", iframe.Nodes, false); err != nil {
			return err
		}
		return iframe.describe(ctx, &described)
	})
	id := described.Node.FrameID
	switch i := slices.IndexFunc(t.frames, func(f *Frame) bool { return f.id == id }); {
	case err != nil:
		return nil, err
	case id == "" || id == iframe.Frame.id:
		return nil, &Unready{Wrong, "it is no iframe"}
	case i >= 0:
		return t.frames[i], nil
	}
	f := &Frame{tab: t, id: id, owner: iframe}
	t.frames = append(t.frames, f)
	return f, nil
}

// session returns that of the process which has the frame now.
func (f *Frame) session() session {
	w := f.tab.window
	w.mu.Lock()
	defer w.mu.Unlock()
	for ; f != nil; f = f.owner.Frame {
		if s, ok := w.frames[f.id]; ok {
			return s
		}
	}
	return w.session
}
