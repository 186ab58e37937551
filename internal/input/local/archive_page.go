package local

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"strings"

	"hawk/internal/input/source"
	"hawk/internal/input/store"
	"hawk/internal/input/unpack"
	"hawk/internal/input/warc"
	"hawk/internal/input/web"
)

// An archivedPage is a record that is to become a document.
type archivedPage struct {
	response    warc.Response // zero for a record with no HTTP head, such as a resource
	contentType string
	truncated   bool // the crawler stored only the start
	partial     bool // that, or the server sent only the start
	stored      []byte
}

// readPageHead decides whether the current record is a page, and leaves the block at its body.
// A response whose head cannot be read counts as a page, so that it is reported.
func (a *archive) readPageHead(fields http.Header) (p archivedPage, isPage bool, err error) {
	p.truncated = warc.IsPartial(fields)
	p.partial = p.truncated
	if warc.HasType(fields, "resource") {
		// Under the scheme metadata, crawlers keep their own settings and reports.
		p.contentType = fields.Get("Content-Type")
		return p, p.settleType(fields) && !strings.HasPrefix(warc.TargetURI(fields), "metadata:"), nil
	}
	mark, ours := store.ReadMark(fields)
	if ours && !mark.Page || !warc.HoldsResponse(fields) {
		return p, false, nil
	}
	switch start, err := a.block.Peek(headlessSize); {
	case len(start) == 0 && err == io.EOF: // The server closed the connection without a word.
		return p, false, nil
	case bytes.HasPrefix(bytes.TrimSpace(start), []byte("<")): // It spoke HTTP/0.9, which has no head.
		p.contentType = "text/html"
		return p, p.settleType(fields), nil
	}
	p.response, err = warc.ReadResponse(a.block)
	if err != nil {
		return p, true, err
	}
	p.contentType = web.ContentType(p.response.Header)
	if ours {
		return p, true, nil
	}
	if status := p.response.Status; status/100 != 2 || status == http.StatusNoContent {
		return p, false, nil
	}
	untyped := p.contentType == "" && fields.Get(identifiedField) == ""
	if !p.settleType(fields) && !(untyped && web.IsPageType(a.sniffType(p.response))) {
		return p, false, nil
	}
	switch p.response.Extent() {
	case warc.Fragment:
		a.tally.fragments++
		return p, false, nil
	case warc.Start:
		p.partial = true
	}
	return p, true, nil
}

// headlessSize is how far into a response to look for markup in place of a status line.
const headlessSize = 16

// identifiedField holds the type that the crawler found by looking at the body.
const identifiedField = "WARC-Identified-Payload-Type"

// settleType weighs the declared type against the identified one, and reports whether the result is HTML or XML.
func (p *archivedPage) settleType(fields http.Header) bool {
	identified, _, _ := strings.Cut(strings.ToLower(fields.Get(identifiedField)), ";")
	if web.IsPageType(p.contentType) {
		return web.IsPageType(identified) || mayBeMistakenPage(identified)
	}
	if !web.IsPageType(identified) || strings.HasPrefix(strings.ToLower(p.contentType), "image/svg") {
		return false
	}
	// The declared charset still holds.
	if _, parameters, ok := strings.Cut(p.contentType, ";"); ok {
		identified += ";" + parameters
	}
	p.contentType = identified
	return true
}

// mayBeMistakenPage reports whether a crawler gives this type to pages too: one with no telling tag, one whose URL ends
// in .php or the like, one that starts like a mail, or one that is still compressed.
func mayBeMistakenPage(identified string) bool {
	switch identified {
	case "", "application/octet-stream", "message/rfc822", "application/gzip", "application/x-gzip", "application/zstd":
		return true
	}
	return strings.HasPrefix(identified, "text/") || strings.HasSuffix(identified, "php")
}

// sniffType guesses the type of the current record's body from its first bytes.
func (a *archive) sniffType(r warc.Response) string {
	stored, _ := a.block.Peek(a.block.Size())
	body, _ := r.Body(bytes.Clone(stored))
	content := unpack.NewBodyReader(bytes.NewReader(body), r.Header, a.options.MaxSize)
	defer content.Close()
	return content.SniffType()
}

// body undoes the chunks and the compression. It runs on a worker.
// Only a page that is known to be a part may end early.
func (p archivedPage) body(limit int64, m source.Meter) ([]byte, error) {
	body, err := p.response.Body(p.stored)
	if err != nil && !(p.partial && errors.Is(err, warc.ErrShortBody)) {
		return nil, err
	}
	body, err = decodeBody(body, p.response.Header, limit, m)
	if err != nil && !(p.partial && errors.Is(err, unpack.ErrCutOff)) {
		return nil, err
	}
	return body, nil
}

// decodeBody undoes the compression of an archived body. After an error it may return a part.
func decodeBody(body []byte, header http.Header, limit int64, m source.Meter) ([]byte, error) {
	if header.Get("Content-Encoding") != "" || unpack.Compressed(body) {
		if err := m(unpack.Overhead(body)); err != nil {
			return nil, err
		}
		content := unpack.NewBodyReader(bytes.NewReader(body), header, limit)
		defer content.Close()
		var err error
		body, err = unpack.ReadAll(m.Reader(content), 0, limit)
		if err != nil {
			return body, err
		}
	}
	if int64(len(body)) > limit {
		return nil, unpack.TooLargeError{Limit: limit}
	}
	if warc.IsArchive(body) {
		return nil, source.ErrFetchedArchive
	}
	return body, nil
}
