package web

import (
	"context"
	"io"
	"net/http"
	"sync"
	"time"

	"hawk/internal/input/cache"
	"hawk/internal/input/warc"
)

// A Mark is what a recording says of a response. It lets a replay give exactly the documents of the live run.
type Mark struct {
	Page bool
	Link string // "" for a start page

	Rendering *Rendering // nil unless the body is a snapshot of a browser's tree
}

// ReadMark returns the mark in a record's fields, or false if the record was written by another program.
func ReadMark(fields http.Header) (Mark, bool) {
	page := fields.Get(pageField)
	return Mark{page == "yes", fields.Get(linkField), readRendering(fields)}, page != ""
}

// IsOurs reports whether a response record belongs to one of hawk's own recordings or caches.
func IsOurs(fields http.Header) bool {
	return fields.Get(pageField) != "" || fields.Get(addressField) != ""
}

// A Recorder writes responses to an archive. It writes no requests, which would hold the user's secrets.
// It is safe for many goroutines, and a nil Recorder records nothing.
type Recorder struct {
	mu     sync.Mutex
	writer *warc.Writer // nil once stopped
	out    countingWriter
	whole  int64 // how many of its bytes are whole records
	err    error
}

// NewRecorder starts an archive in w.
func NewRecorder(w io.Writer, compress bool, software string) (*Recorder, error) {
	r := &Recorder{out: countingWriter{w: w}}
	r.writer = warc.NewWriter(&r.out, compress)
	err := r.writer.WriteInfo(time.Now(), warc.Field{Name: "software", Value: software})
	r.whole = r.out.count
	return r, err
}

type countingWriter struct {
	w     io.Writer
	count int64
}

func (c *countingWriter) Write(p []byte) (int, error) {
	n, err := c.w.Write(p)
	c.count += int64(n)
	return n, err
}

// A recordingSender records each response as it arrives, except one that may become an input. That waits for its turn,
// in which the client gives it to Recorder.page or Recorder.drop.
type recordingSender struct {
	next     sender
	recorder *Recorder
}

func (s recordingSender) send(ctx context.Context, r request) *response {
	res := s.next.send(ctx, r)
	if !awaitsTurn(res) {
		s.recorder.response(res, Mark{})
	}
	return res
}

func awaitsTurn(res *response) bool { return res.request.purpose.isInput() && res.isDocument() }

// page records a response that becomes an input. These must come in the order of the inputs.
func (r *Recorder) page(res *response, link string) { r.response(res, Mark{Page: true, Link: link}) }

// drop records a response that has waited for its turn in vain.
func (r *Recorder) drop(res *response) {
	if awaitsTurn(res) {
		r.response(res, Mark{})
	}
}

func (r *Recorder) response(res *response, mark Mark) {
	if r == nil {
		return
	}
	rec, ok := recordOf(res)
	if !ok {
		return
	}
	rec.add("WARC-Truncated", res.truncated)
	if res.request.purpose.isProgram() && !res.willRetry() {
		rec.add(cache.FetchField, "yes")
	}
	r.write(rec, mark)
}

// input records a page once more, in its place among the inputs, and under a key that no request has. Only its decoded
// text is at hand, so a byte order mark overrides the charset that the header names. from is the login that ended
// there, or nil.
func (r *Recorder) input(p *Page, mark Mark, from *login) {
	header := p.Header.Clone()
	header.Del("Content-Encoding")
	header.Del("Content-Length")
	content := append([]byte("\ufeff"), p.Body...)
	rec := &record{
		Head: cache.Head{Response: warc.Response{Status: p.Status, Header: header}, Date: p.Date},
		key:  cache.Key{Method: http.MethodGet, URL: p.URL, BodyDigest: "visit"},
		body: sectionOf(content),
	}
	rec.addAddress(p.Public)
	if from != nil {
		rec.key.URL = from.storable(p.URL)
		from.clean(rec, content)
	}
	r.write(rec, mark)
}

func (r *Recorder) write(rec *record, mark Mark) {
	if mark.Page {
		rec.add(pageField, "yes")
	} else {
		rec.add(pageField, "no")
	}
	rec.add(linkField, mark.Link)
	if mark.Rendering != nil {
		mark.Rendering.addTo(rec)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.writer != nil && r.err == nil {
		fields := append(rec.Fields, rec.key.Fields()...)
		r.err = r.writer.WriteResponseFrom(rec.Date, rec.key.URL, rec.Response, rec.body, fields...)
	}
	if r.err == nil {
		r.whole = r.out.count
	}
}

// Stop waits for the record being written, and lets no more be written. It returns the size of the whole records, and
// the first write error.
func (r *Recorder) Stop() (whole int64, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.writer = nil
	return r.whole, r.err
}
