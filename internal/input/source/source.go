// Package source is what files, archives, the crawl and the browser all give: the bytes of one document, and where
// they came from. Each hands a [Job] to a [Sink], in input order, and leaves the slow part of the work to the job.
package source

import (
	"cmp"
	"errors"
	"io"
	"os"

	"hawk/internal/page"
)

// A Source is a document that is not decoded yet. It owns Body, until Load passes that on.
type Source struct {
	Body     []byte // uncompressed
	Origin   page.Origin
	Place    Place
	Warnings []string

	// Each of these may be nil.
	Recycle func([]byte)   // takes Body back, if the document is discarded
	Tab     io.Closer      // that shows the page; it is closed when the run is done with the document
	Shared  *page.Document // stands in for Body; the program has it already, so no other goroutine may use it
}

// A Place is a document's place in a crawl.
type Place struct {
	Link     string  // the target of the link that led here, or the name of a visit; "" on a start page
	Fragment string  // of the URL that was typed or followed, with its #; only a browser has a use for it
	Archived bool    // it is from an archive, ours or not
	Replay   *Replay // for a page from one of our own recordings
}

// A Replay identifies one recorded run, each time that it is read.
type Replay struct{ ID string }

// Load decodes the document, which becomes the owner of the bytes. The error names it.
func (s *Source) Load(o page.Options) (*page.Document, error) {
	body, recycle := s.Body, s.Recycle
	s.Body, s.Recycle = nil, nil
	doc, err := page.Load(body, s.Origin, o)
	if err != nil {
		return nil, Named(s.Origin.Name, err)
	}
	if recycle != nil {
		doc.OnDiscard(func() { recycle(body) })
	}
	doc.AddWarnings(s.Warnings)
	return doc, nil
}

// A Job is the part of reading one document that a worker does.
type Job struct {
	Name string                      // for a fault that Read does not report itself
	Cost int64                       // the likely size
	Read func(Meter) (Source, error) // is called even if the run is over; its errors name the input

	Optional bool   // a failure is only a warning
	Notice   string // if it is set, the job is only this warning
}

// ErrSkipped is how a job says that it has no document after all.
var ErrSkipped = errors.New("skipped")

// Ready returns the job for a source that has been read.
func Ready(src Source) Job {
	return Job{Name: src.Origin.Name, Cost: int64(len(src.Body)), Read: func(Meter) (Source, error) { return src, nil }}
}

// Failure returns the job for an input that has failed.
func Failure(err error) Job {
	return Job{Read: func(Meter) (Source, error) { return Source{}, err }}
}

// Warning returns the job that gives a warning its place among the inputs.
func Warning(msg string) Job { return Job{Notice: msg} }

// A Sink takes jobs in input order, from one goroutine.
type Sink interface {
	// Submit waits until there is room.
	Submit(Job)
	// Held is the number of jobs whose documents the program has not finished with.
	Held() int
}

// A Meter counts n more bytes to a job. Past the job's Cost, it waits while memory is short.
// It fails once the run is over.
type Meter func(n int64) error

// Reader counts what is read from r.
func (m Meter) Reader(r io.Reader) io.Reader { return meteredReader{r, m} }

type meteredReader struct {
	r     io.Reader
	count Meter
}

func (m meteredReader) Read(p []byte) (int, error) {
	n, err := m.r.Read(p)
	return n, cmp.Or(m.count(int64(n)), err)
}

// OpenRegular opens a file that the user did not name. It refuses a pipe or a device, which could keep a run waiting
// for ever.
func OpenRegular(name string) (*os.File, error) {
	if info, err := os.Stat(name); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("not a regular file")
	}
	return os.Open(name)
}
