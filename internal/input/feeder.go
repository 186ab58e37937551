package input

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"sync/atomic"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"hawk/internal/input/browser"
	"hawk/internal/input/web"
)

// A feeder goes through the inputs in order, on a goroutine of its own, and makes a job of each document.
type feeder struct {
	ctx       context.Context
	options   Options
	sink      sink
	session   *Session
	startURLs map[string]bool // by web.Identity
	files     visitedFiles
	browser   *browser.Browser // nil without --render
	pages     int              // that count towards MaxPages

	// The Stream uses these too.
	links     *linkQueue
	buffers   buffers
	skips     skips
	namesLeft atomic.Int64
}

func newFeeder(ctx context.Context, session *Session, out sink) *feeder {
	f := &feeder{
		ctx:       ctx,
		options:   session.options,
		sink:      out,
		session:   session,
		startURLs: map[string]bool{},
		links:     newLinkQueue(),
	}
	f.namesLeft.Store(int64(len(f.options.Names)))
	if f.options.renders() {
		f.startRendering()
	}
	return f
}

// run feeds the named inputs, then those of --files-from, and then the links.
func (f *feeder) run() {
	for _, name := range f.options.Names {
		f.namesLeft.Add(-1)
		if name == stdinName {
			f.isolate(name, func() { f.feedStream(name, f.options.Stdin) })
		} else {
			f.feedName(name)
		}
	}
	if list := f.options.FilesFrom; list != "" {
		if err := f.feedList(list); err != nil {
			f.sink.fail(named("--files-from "+web.Redact(list), err))
		}
	}
	f.crawl()
}

func (f *feeder) stopped() bool { return f.ctx.Err() != nil }

// waiting is the number of inputs that the feeder knows of and has not come to.
func (f *feeder) waiting() int { return int(f.namesLeft.Load()) + f.links.len() }

// isolate feeds one input, so that a panic fails only that one.
func (f *feeder) isolate(name string, feed func()) {
	defer recoverAs(web.Redact(name), f.sink.fail)
	if !f.stopped() {
		feed()
	}
}

// feedName feeds a path or a URL.
func (f *feeder) feedName(name string) {
	f.isolate(name, func() {
		if web.IsURL(name) {
			f.feedURL(name)
		} else {
			f.feedPath(PathOf(name))
		}
	})
}

// feedList feeds each line of a list as it arrives.
func (f *feeder) feedList(name string) error {
	list := f.options.Stdin
	if name != stdinName {
		file, err := os.Open(name)
		if err != nil {
			return err
		}
		defer f.closeWhenStopped(file)()
		list = file
	}
	lines := bufio.NewScanner(transform.NewReader(list, unicode.BOMOverride(transform.Nop)))
	for !f.stopped() && lines.Scan() {
		line := lines.Text()
		trimmed := strings.TrimSpace(line)
		switch {
		case strings.Contains(line, "\x00"):
			return errors.New("the list holds a NUL byte; it takes one path or URL on each line")
		case web.IsURL(trimmed):
			f.feedName(trimmed)
		case trimmed != "":
			f.feedName(line) // A file's name may start or end with a blank.
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return errors.New("a line is too long to be a path or a URL")
	}
	return lines.Err()
}

// closeWhenStopped interrupts a read from a pipe when the run ends. Call its result in place of Close.
func (f *feeder) closeWhenStopped(file io.Closer) func() {
	stop := context.AfterFunc(f.ctx, func() { file.Close() })
	return func() {
		if stop() {
			file.Close()
		}
	}
}
