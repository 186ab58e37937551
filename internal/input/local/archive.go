package local

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/http"

	"hawk/internal/input/source"
	"hawk/internal/input/store"
	"hawk/internal/input/unpack"
	"hawk/internal/input/warc"
	"hawk/internal/lang/diag"
	"hawk/internal/page"
)

var errOverrun = errors.New("the archive is damaged: a record runs on into the ones after it")

// An archive is a WARC or ARC file being fed. The feeder only finds each body; workers decode it.
type archive struct {
	*Reader
	name    string
	content *unpack.Reader
	records *warc.RecoveringReader
	block   *bufio.Reader // of the current record
	replay  *source.Replay

	started bool // the head of some record has been read
	tally   *archiveTally
}

// An archiveTally counts pages, for the warnings at the end of an input. A WACZ file has one for all its archives.
type archiveTally struct {
	found     int // pages and faults
	truncated int
	starts    int // 206 answers that hold the start of a page
	fragments int // 206 answers that hold a later part
}

// feedArchive feeds an input that is one archive.
func (f *Reader) feedArchive(name string, content *unpack.Reader) {
	var tally archiveTally
	f.feedRecords(source.DisplayName(name), content, &tally)
	f.warnOfTally(source.DisplayName(name), tally)
}

func (f *Reader) warnOfTally(name string, t archiveTally) {
	if t.truncated > 0 {
		const format = "%s: the archive keeps only the start of %s (WARC-Truncated)"
		f.warn(fmt.Sprintf(format, name, diag.Count(t.truncated, "page")))
	}
	if t.starts > 0 {
		const format = "%s: the archive keeps only the start of %s (206 Partial Content)"
		f.warn(fmt.Sprintf(format, name, diag.Count(t.starts, "page")))
	}
	if t.fragments > 0 {
		const format = "%s: skipped %s from the middle of a page (206 Partial Content)"
		f.warn(fmt.Sprintf(format, name, diag.Count(t.fragments, "part")))
	}
	if t == (archiveTally{}) && !f.stopped() {
		f.warn(name + ": the archive holds no HTML or XML page with a 2xx status")
	}
}

func (f *Reader) feedRecords(name string, content *unpack.Reader, tally *archiveTally) {
	a := &archive{
		Reader:  f,
		name:    name,
		content: content,
		records: warc.NewRecoveringReader(content),
		block:   bufio.NewReader(nil),
		tally:   tally,
	}
	for !f.stopped() {
		err := a.feedRecord()
		if err == io.EOF {
			return
		}
		if err != nil {
			a.skipDamage(err)
		}
	}
}

// skipDamage reports a fault of the archive itself, and moves on to the next record if there is one.
func (a *archive) skipDamage(fault error) {
	a.tally.found++
	where := a.where()
	fault = cmp.Or(a.content.Damage(), fault) // What a damaged member inflates to says nothing.
	loss := a.records.Recover()
	if loss != warc.LostRest && (errors.Is(fault, warc.ErrCutOff) || errors.Is(fault, unpack.ErrCutOff)) {
		fault = errOverrun
	}
	switch {
	case loss == warc.LostRecord:
		a.failRecord(source.Named(where, fault))
	case loss == warc.LostStretch:
		a.fail(source.Named(where, fmt.Errorf("%w; more than that record may be lost", fault)))
	case !a.started:
		a.fail(source.Named(a.name, fault)) // It may have been no archive at all.
	default:
		a.fail(source.Named(where, fault))
	}
}

// failRecord reports a fault that costs only one record.
func (a *archive) failRecord(err error) {
	job := source.Failure(err)
	job.Optional = a.options.SkipBadRecords
	a.sink.Submit(job)
}

// where names the current record, by its offset in the file if it has one there.
func (a *archive) where() string {
	at := a.records.Place()
	if at.InFile {
		return fmt.Sprintf("%s: record at offset %d", a.name, at.Offset)
	}
	return fmt.Sprintf("%s: record at offset %d after decompression", a.name, at.Offset)
}

// feedRecord feeds the next record, if it is a page. Its error is a fault of the archive, not of the page.
func (a *archive) feedRecord() error {
	fields, err := a.records.Next()
	if err != nil {
		return err
	}
	a.started = true
	a.block.Reset(a.records)
	p, isPage, fault := a.readPageHead(fields)
	if !isPage {
		return nil
	}
	if fault == nil {
		p.stored, fault = a.readStored(p.response)
	}
	if err := a.records.Finish(); err != nil {
		return err
	}
	a.tally.found++
	name := a.where() + ": " + warc.TargetURI(fields)
	if fault != nil {
		a.failRecord(source.Named(name, fault))
	} else {
		a.submit(name, fields, p)
	}
	return nil
}

// readStored reads the rest of the block, which is the body as it was stored.
func (a *archive) readStored(response warc.Response) ([]byte, error) {
	size := a.records.Left() + int64(a.block.Buffered())
	limit := a.options.MaxSize
	if response.Chunked() && size > limit {
		limit = min(size, 2*limit+1<<10) // The chunks' own lines are no part of the document.
	}
	if size > limit {
		return nil, unpack.TooLargeError{Limit: a.options.MaxSize}
	}
	return unpack.ReadAll(a.block, size, limit)
}

// submit hands a page to the workers.
func (a *archive) submit(name string, fields http.Header, p archivedPage) {
	url := warc.TargetURI(fields)
	src := source.Source{Origin: page.Origin{
		Name:        url,
		URL:         url,
		ContentType: p.contentType,
		Status:      p.response.Status,
		Header:      p.response.Header,
		Fetched:     warc.Date(fields),
	}}
	src.Place.Archived = true
	mark, ours := store.ReadMark(fields)
	if ours {
		src.Place.Replay = a.replayOf(fields)
		src.Place.Link = mark.Link
		src.Origin.Replayed = true
		src.Origin.Rendered = mark.RenderedFrom != ""
		src.Origin.SourceEncoding = mark.RenderedFrom
		src.Origin.JSONRequests = mark.JSONRequests
	}
	if p.truncated {
		a.tally.truncated++
	} else if p.partial {
		a.tally.starts++
	}
	limit := a.options.MaxSize
	read := func(m source.Meter) (source.Source, error) {
		var err error
		src.Body, err = p.body(limit, m)
		if err != nil {
			return source.Source{}, source.Named(name, err)
		}
		return src, nil
	}
	a.sink.Submit(source.Job{Name: name, Cost: int64(len(p.stored)), Read: read, Optional: a.options.SkipBadRecords})
}

// replayOf returns the recorded run that a record belongs to. Recordings may have been joined into one file.
func (a *archive) replayOf(fields http.Header) *source.Replay {
	if id := fields.Get("WARC-Warcinfo-ID"); a.replay == nil || a.replay.ID != id {
		a.replay = &source.Replay{ID: id}
	}
	return a.replay
}
