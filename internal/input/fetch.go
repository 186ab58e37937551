package input

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strings"

	"hawk/internal/data/weburl"
	"hawk/internal/input/local"
	"hawk/internal/input/source"
	"hawk/internal/input/unpack"
	"hawk/internal/input/web"
	"hawk/internal/page"
	"hawk/internal/request"
)

// This file makes the program's own requests. Each comes with the document that its link is relative to, or nil.

var errPipedRecording = errors.New("a recording answers the program's requests only if it is a file, not a pipe")

// Window is how many requests are worth beginning before the first of them is finished.
func (s *Session) Window() int { return s.client.Window() }

// Fetch takes a ticket for r, and if early is set begins at once. finish returns the answer, unparsed, or an error that
// names the URL. Every finish must be called, in the order of the calls to Fetch.
func (s *Session) Fetch(from *page.Document, r request.Request, early bool) (finish func() (*page.Document, error)) {
	read := s.begin(from, r, early)
	return func() (*page.Document, error) {
		defer s.passWarnings()
		src, err := read()
		var doc *page.Document
		if err == nil {
			doc, err = s.load(src)
		}
		switch {
		case err == nil:
			return doc, nil
		case s.ctx.Err() != nil:
			return nil, s.ctx.Err()
		}
		return nil, s.printable(source.LinkedFrom(err, originOf(from).Name))
	}
}

// begin returns the function that gives the answer to r, from the disk or from the web.
func (s *Session) begin(from *page.Document, r request.Request, early bool) func() (source.Source, error) {
	var err error
	r.URL, err = s.resolve(from, r.URL)
	if err == nil && originOf(from).Replayed {
		if stores, openErr := s.replays.Stores(); len(stores) == 0 {
			err = cmp.Or(openErr, errPipedRecording)
		}
	}
	if err != nil {
		return func() (source.Source, error) { return source.Source{}, err }
	}
	if !web.IsURL(r.URL) {
		return func() (source.Source, error) { return local.Fetch(r, from.Origin().Folder, s.options.MaxSize) }
	}
	r.Kind = request.Fetch
	r.Referrer, _ = web.Canonical(originOf(from).URL)
	ticket := s.requests.Add(r)
	if early {
		ticket.Begin(s.ctx)
	}
	return func() (source.Source, error) {
		s.options.Idle()
		p, err := ticket.Finish(s.ctx)
		if err != nil {
			return source.Source{}, err
		}
		return p.Source()
	}
}

// load decodes an answer. A binary one is no failure, since its status and headers may be all that the program wants.
func (s *Session) load(src source.Source) (*page.Document, error) {
	body := src.Body
	doc, err := src.Load(s.options.Page)
	if err != nil && src.Origin.Web && isBinary(body) {
		s.warn(err.Error() + ", so its body is empty; download saves such a file")
		doc, err = src.Load(s.options.Page) // The first call has taken the body.
	}
	if err != nil {
		return nil, err
	}
	s.passWarnings()
	s.lastFetched = doc
	s.warned = 0
	return doc, nil
}

func isBinary(body []byte) bool {
	content := unpack.NewReader(bytes.NewReader(body))
	defer content.Close()
	return !web.LooksLikePage(content)
}

func originOf(doc *page.Document) page.Origin {
	if doc == nil {
		return page.Origin{}
	}
	return doc.Origin()
}

// Identify returns the same text for all links to one URL, or "" if link is invalid.
func (s *Session) Identify(from *page.Document, link string) string {
	target, _ := s.resolve(from, link)
	if url, ok := web.Canonical(target); ok {
		return web.Identity(url)
	}
	return target
}

// resolve returns an http or https URL, or a file: URL for a link in a local file.
func (s *Session) resolve(from *page.Document, link string) (string, error) {
	if strings.TrimSpace(link) == "" {
		return "", errors.New("the link to fetch is empty; is an attribute missing?")
	}
	if originOf(from).Folder != "" {
		// A link to the web keeps its credentials until the client has judged them.
		if target, ok := local.Resolver(from, local.FileURL(from.Source()))(link); ok && !web.IsURL(target) {
			return target, nil
		}
	}
	target := link
	if from != nil {
		target = from.Resolve(link)
	}
	target, err := weburl.Resolve(s.options.Page.Base, target)
	shown, _, _ := strings.Cut(web.Redact(link), "?") // The query may hold a password.
	switch {
	case err == nil && web.IsURL(target):
		return target, nil
	case err == nil:
		return "", fmt.Errorf("%.200s: only http and https URLs can be fetched", shown)
	case web.IsURL(link):
		return "", fmt.Errorf("%.200s: not a valid URL", shown)
	}
	return "", fmt.Errorf("%.200s: the link is relative, and there is no address to start from; "+
		"begin it with https://, or give --base", shown)
}
