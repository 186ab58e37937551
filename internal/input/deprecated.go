package input

import (
	"context"

	"hawk/internal/page"
)

// Open returns a Stream with a Session of its own, which Close closes.
func Open[P, C any](ctx context.Context, o Options, prepare func(*page.Document) P) (*Stream[P, C], error) {
	session, err := NewSession(ctx, o)
	if err != nil {
		return nil, err
	}
	s := NewStream[P, C](session, prepare, nil)
	s.ownsSession = true
	return s, nil
}
