package browser

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"

	"hawk/internal/input/web"
)

// A Storage holds the items of localStorage or sessionStorage, by origin and then by name.
type Storage map[string]map[string]string

func originOf(address string) string {
	parsed, err := url.Parse(address)
	if err != nil {
		return ""
	}
	return parsed.Scheme + "://" + parsed.Host
}

func (p *process) noteOrigin(address string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.origins[originOf(address)] = true
}

// atOrigin runs an expression on an empty page of an origin, which is the only way to reach its storage.
func (w *window) atOrigin(ctx context.Context, origin, expression string, result any) error {
	empty := &web.Page{URL: origin + "/", Status: http.StatusOK, Header: http.Header{"Content-Type": {"text/html"}}}
	refuse := func(context.Context, web.Resource) (*web.Page, error) { return nil, errors.ErrUnsupported }
	t := newTab(ctx, w, empty, refuse)
	defer t.leave()
	if err := t.navigate(); err != nil {
		return err
	}
	return t.bounded(func(ctx context.Context) error { return w.evaluate(ctx, expression, result) })
}

// store replaces the items of the origins in storage. kind is "localStorage" or "sessionStorage".
func (w *window) store(ctx context.Context, kind string, storage Storage) error {
	for origin, items := range storage {
		list, _ := json.Marshal(items) // Strings always can be.
		quoted, _ := json.Marshal(string(list))
		const format = "%s.clear(); Object.entries(JSON.parse(%s) ?? {}).forEach(item => %[1]s.setItem(...item))"
		err := w.atOrigin(ctx, origin, fmt.Sprintf(format, kind, quoted), nil)
		if isRefusal(err) {
			return fmt.Errorf("cannot fill the %s of %s: %w", kind, origin, err)
		}
		if err != nil {
			return err
		}
	}
	if len(storage) == 0 {
		return nil
	}
	// Otherwise a page at the address of the empty one, but for a fragment, would not be loaded.
	ctx, cancel := w.process.bound(ctx)
	defer cancel()
	return w.call(ctx, "Page.navigate", args{"url": "about:blank"}, nil)
}

// itemsOf is an expression for the items of localStorage or sessionStorage.
func itemsOf(kind string) string {
	const format = "Object.fromEntries(Array.from({length: %s.length}, (_, i) => %[1]s.key(i))" +
		".map(name => [name, %[1]s.getItem(name)]))"
	return fmt.Sprintf(format, kind)
}

// LocalStorage returns what the browser has now. If it has not run, or has gone, that is what it was given.
func (b *Browser) LocalStorage(ctx context.Context) (Storage, error) {
	storage := Storage{}
	maps.Copy(storage, b.options.LocalStorage)
	b.mu.Lock()
	p := b.process
	b.mu.Unlock()
	if p == nil {
		return storage, nil
	}
	if p.isGone() {
		return storage, p.loss()
	}
	if err := p.syncCookies(ctx, b.options.Cookies); err != nil {
		return storage, err
	}
	w, err := b.takeWindow(ctx)
	if err != nil {
		return storage, err
	}
	defer w.close(ctx)
	p.mu.Lock()
	origins := slices.Sorted(maps.Keys(p.origins))
	p.mu.Unlock()
	for _, origin := range origins {
		var items map[string]string
		if err := w.atOrigin(ctx, origin, itemsOf("localStorage"), &items); err != nil {
			return storage, err
		}
		storage[origin] = items
	}
	return storage, nil
}

// ShareSession makes later tabs start with what this one now has in sessionStorage, which a browser keeps to one tab.
func (t *Tab) ShareSession() error {
	var items map[string]string
	err := t.bounded(func(ctx context.Context) error { return t.top.evaluate(ctx, itemsOf("sessionStorage"), &items) })
	if err != nil {
		return done(err)
	}
	origin := originOf(t.Address())
	b := t.browser
	b.mu.Lock()
	defer b.mu.Unlock()
	if len(items) > 0 || b.sessionStorage[origin] != nil {
		shared := Storage{}
		maps.Copy(shared, b.sessionStorage)
		shared[origin] = items
		b.sessionStorage = shared
	}
	return nil
}

func (b *Browser) sharedSession() Storage {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.sessionStorage
}
