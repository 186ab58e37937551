package browser

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"hawk/internal/input/unpack"
	"hawk/internal/input/web"
)

// A Download is a file that a click has made the browser save, or else the link of one that is too large for that.
type Download struct {
	Name string // as the page suggests it, which may be unsafe
	Path string // of a file that the caller removes
	Link string

	err error
}

// download follows the one that a step is waiting for. It is safe for many goroutines.
type download struct {
	mu         sync.Mutex
	result     chan Download // nil unless one is wanted
	guid, name string
	failed     bool // The last one did, before the browser had announced it.
}

// downloads returns the command that says what the browser does with them.
func (p *process) downloads(behavior string) command {
	return command{"Browser.setDownloadBehavior", args{
		"behavior": behavior, "browserContextId": p.context, "downloadPath": p.profile,
	}}
}

// Download clicks the target, and waits for the file that this gives.
func (t *Tab) Download(target Target) (saved Download, err error) {
	p := t.window.process
	result := make(chan Download, 1)
	t.download.await(result)
	defer t.download.await(nil)
	defer p.run(t.ctx, p.downloads("deny")) // If this fails, the browser has gone.
	err = t.step(func() error {
		if err := p.run(t.work, p.downloads("allowAndName")); err != nil {
			return err
		}
		if err := t.click(target); err != nil {
			return err
		}
		ctx, cancel := t.withTimeout(0)
		defer cancel()
		select {
		case saved = <-result:
			return saved.err
		case <-p.gone:
			return p.loss()
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	})
	if err == errTimeout {
		none := fmt.Sprintf("the click gave no download within --timeout (%s)", t.options.Timeout)
		err = cmp.Or(t.checkAlive(), t.withFailures(none))
	}
	if saved.Path != "" {
		saved.Path = filepath.Join(p.profile, saved.Path)
		if err != nil {
			os.Remove(saved.Path)
		}
	}
	return saved, err
}

func (t *Tab) warnOfDownload() {
	text := "the page started a download, which was refused"
	if t.options.Live {
		text += "; download(e) clicks an element and saves what that gives"
	}
	t.warn(text)
}

func (d *download) await(result chan Download) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.result = result
	d.guid = ""
}

func (d *download) isWanted() bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.result != nil
}

// begin reports whether the download was asked for. The browser may announce one that has failed after its step.
func (d *download) begin(e *event) bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.result == nil || d.guid != "" {
		asked := d.failed
		d.failed = false
		return asked
	}
	d.failed = false
	d.guid = e.GUID
	d.name = e.SuggestedFilename
	return true
}

func (d *download) progress(e *event) {
	d.mu.Lock()
	defer d.mu.Unlock()
	switch {
	case e.GUID != d.guid:
	case e.State == "completed":
		d.finish(Download{Name: d.name, Path: d.guid})
	case e.State == "canceled":
		d.finish(Download{err: errors.New("the download of " + d.name + " failed")})
	}
}

// noteFailure is told of a request that may be for the download, and reports whether it has taken it for that.
func (d *download) noteFailure(r web.Resource, err error) bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.failed = d.result != nil
	tooLarge := errors.Is(err, errTooLarge) || errors.As(err, new(unpack.TooLargeError))
	if tooLarge && r.Method == http.MethodGet {
		return d.finish(Download{Link: r.URL})
	}
	return d.finish(Download{err: err})
}

// finish is called with d.mu held. Only the first result counts.
func (d *download) finish(result Download) bool {
	select {
	case d.result <- result:
		return true
	default:
		return false
	}
}

// asAttachment makes the browser save an answer that it might otherwise show.
func asAttachment(p *web.Page) *web.Page {
	saved := *p
	saved.Header = p.Header.Clone()
	_, parameters, _ := strings.Cut(p.Header.Get("Content-Disposition"), ";")
	saved.Header.Set("Content-Disposition", "attachment;"+parameters)
	return &saved
}
