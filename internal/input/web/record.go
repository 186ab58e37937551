package web

import (
	"io"
	"net/http"
	"sync"
	"time"

	"hawk/internal/input/warc"
)

// These fields of ours, on each response record, let a replay give exactly the documents of the live run.
const (
	pageField = "Hawk-Page" // "yes" if the response became a document, else "no"
	linkField = "Hawk-Link" // the followed link that led to it, before redirects
)

// A Mark is what a recording says of a response.
type Mark struct {
	Page bool
	Link string // "" for a start page
}

// ReadMark returns the mark in a record's fields, or false if the record was written by another program.
func ReadMark(fields http.Header) (Mark, bool) {
	page := fields.Get(pageField)
	return Mark{page == "yes", fields.Get(linkField)}, page != ""
}

// A Recorder writes responses to an archive. It writes no requests, which would hold the user's secrets.
// It is safe for many goroutines, and a nil Recorder records nothing.
type Recorder struct {
	mu     sync.Mutex
	writer *warc.Writer // nil once stopped
	err    error
}

// NewRecorder starts an archive in w.
func NewRecorder(w io.Writer, compress bool, software string) (*Recorder, error) {
	r := &Recorder{writer: warc.NewWriter(w, compress)}
	return r, r.writer.WriteInfo(time.Now(), warc.Field{Name: "software", Value: software})
}

// page records a response that becomes a document. These must come in the order of the documents.
func (r *Recorder) page(res *response, link string) { r.write(res, "yes", link) }

func (r *Recorder) other(res *response) { r.write(res, "no", "") }

func (r *Recorder) write(res *response, page, link string) {
	if r == nil || res.Status == 0 {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.writer != nil && r.err == nil {
		r.err = r.writer.WriteResponse(res.date, res.request.text, res.Response, res.body,
			warc.Field{Name: "WARC-Truncated", Value: res.truncated},
			warc.Field{Name: pageField, Value: page},
			warc.Field{Name: linkField, Value: link})
	}
}

// Stop waits for the record being written, lets no more be written, and returns the first write error.
func (r *Recorder) Stop() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.writer = nil
	return r.err
}
