package browser

import (
	"context"
	"net/http"
	"slices"
	"time"

	"hawk/internal/input/web"
)

// SignIn shows a page in a window, and lets a person use it, pop-ups and all, until the last window is closed.
func (b *Browser) SignIn(ctx context.Context, url string, fetch Fetcher) error {
	first, err := b.takeWindow(ctx)
	if err != nil {
		return err
	}
	p := first.process
	// The browser's own session intercepts for every window, whoever opens it.
	p.listen(func(_ session, method string, e *event) {
		if method == "Fetch.requestPaused" {
			go p.answerPerson(ctx, e, fetch)
		}
	})
	// A shared worker would now wait in vain to be set up.
	if err := p.run(ctx, autoAttach(false), command{"Fetch.enable", nil}); err != nil {
		return err
	}
	if err := p.syncCookies(ctx, b.options.Cookies); err != nil {
		return err
	}
	defer p.call(ctx, "Fetch.disable", nil, nil) // If this fails, the browser has gone.
	if _, err := p.newWindow(ctx, url); err != nil {
		return err
	}
	first.close(ctx)
	for {
		time.Sleep(200 * time.Millisecond)
		// The person may quit the whole browser, so the cookies are kept all along.
		if err := p.syncCookies(ctx, b.options.Cookies); err != nil {
			return err
		}
		open, err := p.hasWindow(ctx)
		if err != nil || !open {
			return err
		}
	}
}

func (p *process) hasWindow(ctx context.Context) (bool, error) {
	type target struct{ Type, BrowserContextID string }
	var answer struct{ TargetInfos []target }
	err := p.call(ctx, "Target.getTargets", nil, &answer)
	return slices.Contains(answer.TargetInfos, target{"page", p.context}), err
}

// answerPerson shows why a page cannot be had, in its place.
func (p *process) answerPerson(ctx context.Context, e *event, fetch Fetcher) {
	r := resourceOf(e)
	r.Navigation = e.ResourceType == "Document"
	answer, err := fetch(ctx, r)
	if err == nil && len(answer.Body) > maxBody {
		err = errTooLarge
	}
	switch {
	case err == nil && r.Navigation:
		p.noteOrigin(r.URL)
	case r.Navigation:
		header := http.Header{"Content-Type": {"text/plain; charset=utf-8"}}
		answer = &web.Page{Status: http.StatusBadGateway, Header: header, Body: []byte("hawk: " + err.Error())}
	case err != nil:
		p.refuse(ctx, e.RequestID)
		return
	}
	p.fulfill(ctx, e.RequestID, answer)
}
