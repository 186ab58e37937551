package input

import (
	"bytes"
	"errors"
	"fmt"
	"net/http"
	"runtime"

	"hawk/internal/input/unpack"
	"hawk/internal/input/warc"
	"hawk/internal/page"
)

var (
	errFetchedArchive = errors.New("this is a web archive; save it, or pipe it to hawk")
	// errSkipped is how a job says that it has no document after all.
	errSkipped = errors.New("skipped")
)

// A source is a document's bytes, uncompressed, and where they came from.
type source struct {
	body   []byte
	origin page.Origin
	place  place
	pool   *buffers // that body came from, or nil

	warnings []string // from rendering it
}

// load decodes the document, whose origin then also says where its links may lead. The error names it.
func (src source) load(o page.Options) (*page.Document, error) {
	origin := src.origin
	origin.Web = src.place.fetched
	origin.Public = src.place.public
	origin.Folder = src.place.folder
	origin.Replayed = src.place.replay != nil
	doc, err := page.Load(src.body, origin, o)
	if err != nil {
		return nil, named(origin.Name, err)
	}
	doc.AddWarnings(src.warnings)
	return doc, nil
}

// A job is the part of reading one document that a worker does.
type job struct {
	name string                      // for a fault that read does not report itself
	cost int64                       // the likely size
	read func(meter) (source, error) // its errors name the input

	optional bool // a failure is only a warning
}

// A sink takes the feeder's output, in order.
type sink interface {
	submit(job)
	pass(*page.Document, place) // one that the program has already
	fail(error)
	warn(msg string)
	held() int // how many of those the program has not finished with
}

// A result is a document, an error or a warning.
type result[P any] struct {
	doc      *page.Document
	prepared P
	shared   bool // the program has doc already, and it is not prepared yet
	place    place
	err      error
	warning  string
}

// workers is the sink that turns jobs into prepared documents.
type workers[P any] struct {
	*readAhead[result[P]]
	options page.Options
	prepare func(*page.Document) P

	// Jobs beyond the cores help with waiting. Were they to parse at once too, they would only starve the collector.
	cores chan struct{}
}

func newWorkers[P any](a *readAhead[result[P]], o page.Options, prepare func(*page.Document) P) workers[P] {
	return workers[P]{a, o, prepare, make(chan struct{}, runtime.GOMAXPROCS(0))}
}

func (w workers[P]) submit(j job) {
	w.readAhead.submit(j.cost, func(m meter) (r result[P]) {
		defer func() {
			if j.optional && r.err != nil && w.ctx.Err() == nil {
				r = result[P]{warning: r.err.Error()}
			}
		}()
		defer recoverAs(j.name, func(err error) { r = result[P]{err: err} })
		src, err := j.read(m)
		if err == errSkipped {
			return result[P]{}
		}
		if err != nil {
			return result[P]{err: err}
		}
		w.cores <- struct{}{}
		defer func() { <-w.cores }()
		if err := w.ctx.Err(); err != nil {
			return result[P]{err: err}
		}
		doc, err := src.load(w.options)
		if err != nil {
			return result[P]{err: err}
		}
		if src.pool != nil {
			doc.AllowDiscard()
		}
		prepared := w.prepare(doc)
		if doc.Discarded() {
			src.pool.put(src.body)
		}
		return result[P]{doc: doc, prepared: prepared, place: src.place}
	})
}

func (w workers[P]) pass(doc *page.Document, at place) {
	w.readAhead.submit(0, func(meter) result[P] { return result[P]{doc: doc, place: at, shared: true} })
}

func (w workers[P]) fail(err error) {
	w.readAhead.submit(0, func(meter) result[P] { return result[P]{err: err} })
}

func (w workers[P]) warn(msg string) {
	w.readAhead.submit(0, func(meter) result[P] { return result[P]{warning: msg} })
}

// recoverAs, when deferred, makes a panic in some library the error of one input.
func recoverAs(name string, report func(error)) {
	if cause := recover(); cause != nil {
		report(fmt.Errorf("%s: internal error: %v", name, cause))
	}
}

// decodeBody undoes the compression of an archived body. After an error it may return a part.
func decodeBody(body []byte, header http.Header, limit int64, m meter) ([]byte, error) {
	if header.Get("Content-Encoding") != "" || unpack.Compressed(body) {
		if err := m(unpack.Overhead(body)); err != nil {
			return nil, err
		}
		content := unpack.NewBodyReader(bytes.NewReader(body), header, limit)
		defer content.Close()
		var err error
		body, err = unpack.ReadAll(m.reader(content), 0, limit)
		if err != nil {
			return body, err
		}
	}
	if int64(len(body)) > limit {
		return nil, unpack.TooLargeError{Limit: limit}
	}
	if warc.IsArchive(body) {
		return nil, errFetchedArchive
	}
	return body, nil
}
