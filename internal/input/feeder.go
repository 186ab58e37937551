package input

import (
	"context"
	"sync/atomic"

	"hawk/internal/input/crawl"
	"hawk/internal/input/local"
	"hawk/internal/input/source"
	"hawk/internal/input/web"
	"hawk/internal/page"
)

// A feeder goes through the inputs in order, on a goroutine of its own, and has a job made of each document.
type feeder struct {
	ctx     context.Context
	options Options
	sink    source.Sink
	files   *local.Reader

	// The Stream uses these too.
	crawl     *crawl.Crawl
	skips     crawl.Skips
	namesLeft atomic.Int64
}

func newFeeder(ctx context.Context, s *Session, workers source.Sink, matches func(*page.Document) bool) *feeder {
	o := s.options
	f := &feeder{ctx: ctx, options: o, sink: workers}
	f.namesLeft.Store(int64(len(o.Names)))
	if o.Renders() {
		f.sink = newRenderer(ctx, s, workers, &f.skips)
	}
	f.files = local.NewReader(ctx, local.Options{
		MaxSize:        o.MaxSize,
		SkipBadRecords: o.SkipBadRecords,
		Recording:      s.recording,
		Replays:        &s.replays,
	}, f.sink)
	f.crawl = crawl.New(ctx, crawl.Options{
		MaxPages:       o.MaxPages,
		Jobs:           o.Jobs,
		Render:         o.Renders(),
		ActionsRequest: o.ActionsRequest,
		VisitsStart:    len(o.Names) == 0 && o.FilesFrom == "",
		Page:           o.Page,
		Matches:        matches,
	}, s.client, f.files, f.sink, &f.skips)
	return f
}

// run feeds the named inputs, then those of --files-from, and then the links.
func (f *feeder) run() {
	for _, name := range f.options.Names {
		f.namesLeft.Add(-1)
		f.feed(name, name == source.Stdin)
	}
	if list := f.options.FilesFrom; list != "" {
		err := f.files.ReadList(list, f.options.Stdin, func(name string) { f.feed(name, false) })
		if err != nil {
			f.fail(source.Named("--files-from "+web.Redact(list), err))
		}
	}
	f.crawl.Run()
}

// feed feeds one input, so that a panic fails only that one.
func (f *feeder) feed(name string, isStdin bool) {
	defer source.RecoverAs(web.Redact(name), f.fail)
	switch {
	case f.ctx.Err() != nil:
	case isStdin:
		f.files.FeedStream(name, f.options.Stdin)
	case web.IsURL(name):
		f.crawl.Start(name)
	default:
		f.files.FeedPath(local.PathOf(name))
	}
}

func (f *feeder) fail(err error) { f.sink.Submit(source.Failure(err)) }
