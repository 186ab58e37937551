package input

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/http"

	"hawk/internal/input/unpack"
	"hawk/internal/input/warc"
	"hawk/internal/input/web"
	"hawk/internal/page"
)

// An archive is a WARC being fed. The feeder only finds each body; workers decode it.
type archive struct {
	*feeder
	name    string
	content *unpack.Reader
	records *warc.Reader
	block   *bufio.Reader // of the current record
	replay  *replay

	found, truncated int
}

func (f *feeder) feedArchive(name string, content *unpack.Reader) {
	a := &archive{feeder: f, name: displayName(name), content: content, records: warc.NewReader(content), block: bufio.NewReader(nil)}
	var err error
	for err == nil && !f.stopped() {
		err = a.feedRecord()
	}
	if a.truncated > 0 {
		f.sink.warn(fmt.Sprintf("%s: the archive keeps only the start of %s (WARC-Truncated)", a.name, count(a.truncated, "page")))
	}
	switch {
	case err == nil:
	case err != io.EOF:
		f.sink.fail(named(a.where(), err))
	case a.found == 0:
		f.sink.warn(a.name + ": the archive holds no HTML or XML page with a 2xx status")
	}
}

// where names the current record, by its offset in the file if it has one there.
func (a *archive) where() string {
	offset, inFile := a.content.FileOffset(a.records.Offset())
	if inFile {
		return fmt.Sprintf("%s: record at offset %d", a.name, offset)
	}
	return fmt.Sprintf("%s: record at offset %d after decompression", a.name, offset)
}

// feedRecord returns an error only if the archive cannot be read any further.
func (a *archive) feedRecord() error {
	fields, err := a.records.Next()
	if err != nil {
		return err
	}
	mark, ours := web.ReadMark(fields)
	if ours && !mark.Page || !warc.HoldsResponse(fields) {
		return nil
	}
	url := warc.TargetURI(fields)
	name := a.where() + ": " + url

	a.block.Reset(a.records)
	response, fault := warc.ReadResponse(a.block)
	if fault == nil && !ours && !a.isPage(fields, response) {
		return nil
	}
	var stored []byte
	if size := a.records.Left() + int64(a.block.Buffered()); fault == nil {
		stored, fault = a.readStored(response, size)
	}
	if err := a.records.Finish(); err != nil {
		return err
	}
	a.found++
	if fault != nil {
		a.sink.fail(named(name, fault))
		return nil
	}

	src := source{origin: page.Origin{Status: response.Status, Header: response.Header, Name: url, URL: url, ContentType: response.Header.Get("Content-Type")}}
	if ours {
		src.place = place{replay: a.replayOf(fields), link: mark.Link}
	}
	partial := fields.Get("WARC-Truncated") != "" || fields.Get("WARC-Segment-Number") != ""
	if partial {
		a.truncated++
	}
	limit := a.options.MaxSize
	a.sink.submit(job{name: name, cost: int64(len(stored)), read: func(m meter) (source, error) {
		body, err := response.Body(stored)
		if err == nil || partial && errors.Is(err, warc.ErrShortBody) {
			src.body, err = decodeBody(body, response.Header, limit, m)
		}
		if err != nil && !(partial && errors.Is(err, unpack.ErrCutOff)) {
			return source{}, named(name, err)
		}
		return src, nil
	}})
	return nil
}

// readStored reads the size bytes that follow the head of the response.
func (a *archive) readStored(response warc.Response, size int64) ([]byte, error) {
	limit := a.options.MaxSize
	if response.Header.Get("Transfer-Encoding") != "" && size > limit {
		limit = min(size, 2*limit+1<<10) // the chunks' own lines are no part of the document
	}
	if size > limit {
		return nil, unpack.TooLargeError{Limit: a.options.MaxSize}
	}
	return unpack.ReadAll(a.block, size, limit)
}

// isPage judges a response that another program archived. The body is sniffed only if nothing declares its type.
func (a *archive) isPage(fields http.Header, r warc.Response) bool {
	if r.Status/100 != 2 || r.Status == http.StatusNoContent {
		return false
	}
	contentType := cmp.Or(r.Header.Get("Content-Type"), fields.Get("WARC-Identified-Payload-Type"))
	if contentType == "" {
		contentType = a.sniffType(r)
	}
	return web.IsPageType(contentType)
}

func (a *archive) sniffType(r warc.Response) string {
	stored, _ := a.block.Peek(a.block.Size())
	body, _ := r.Body(bytes.Clone(stored))
	content := unpack.NewBodyReader(bytes.NewReader(body), r.Header, a.options.MaxSize)
	defer content.Close()
	return content.SniffType()
}

// replayOf returns the recorded run that a record belongs to. Recordings may have been joined into one file.
func (a *archive) replayOf(fields http.Header) *replay {
	if id := fields.Get("WARC-Warcinfo-ID"); a.replay == nil || a.replay.id != id {
		a.replay = &replay{id}
	}
	return a.replay
}
