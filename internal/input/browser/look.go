package browser

import "context"

// A Look sums up what a tab shows, with the frames that were read. It leaves out clocks.
type Look struct {
	Lines []uint32 // a digest of the text and the link of each visible element
	State uint32   // a digest of the address, and of all attributes but styles
}

// Look returns what the tab shows now.
func (t *Tab) Look() (Look, error) {
	err := t.takeLook()
	return t.look, err
}

func (t *Tab) takeLook() error {
	return t.bounded(func(ctx context.Context) error {
		t.look = Look{}
		for _, f := range append([]*Frame{t.top}, t.frames...) {
			var look Look
			if err := done(f.evaluate(ctx, "window.__hawk?.look()", &look)); err != nil {
				return err
			}
			t.look.Lines = append(t.look.Lines, look.Lines...)
			t.look.State += look.State
		}
		return nil
	})
}
