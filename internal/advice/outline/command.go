package outline

import (
	"context"
	"errors"

	"hawk/internal/input"
	"hawk/internal/page"
)

// Run is hawk --outline: it returns a program for the first page of the inputs, by the examples if there are any.
// It passes each input that cannot be read to failed, and returns "" if no page is left.
func Run(ctx context.Context, o input.Options, examples []string, failed func(error)) (string, error) {
	if len(o.Names) > 1 {
		o.Names = o.Names[:1]
		o.Warn("--outline reads only the first input")
	}
	o.Jobs = 1
	session, err := input.NewSession(ctx, o)
	if err != nil {
		return "", err
	}
	doc, err := firstPage(session, failed)
	if err := session.Close(); err != nil {
		failed(err)
	}
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case doc == nil:
		return "", err
	case len(examples) > 0:
		return ByExample(doc, examples)
	}
	return Starter(doc), nil
}

// firstPage returns neither a page nor an error if failed has been told why there is none.
func firstPage(session *input.Session, failed func(error)) (*page.Document, error) {
	// With no pattern to match, a page that refreshes at once is always a redirect.
	matches := func(*page.Document) bool { return false }
	pages := input.NewStream[page.Element, struct{}](session, (*page.Document).Root, matches)
	defer pages.Close()
	err := errors.New("there is no page to outline")
	for {
		next, ok := pages.Next()
		switch {
		case !ok:
			return nil, err
		case next.Err == nil:
			return next.Doc, nil
		}
		failed(next.Err)
		err = nil
	}
}
