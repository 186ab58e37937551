package input

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"

	"hawk/internal/data/weburl"
	"hawk/internal/input/unpack"
	"hawk/internal/input/warc"
	"hawk/internal/input/web"
	"hawk/internal/page"
)

// A Request is what the program's fetch, submit or download asks for.
type Request struct {
	URL    string         // it may be relative to From
	From   *page.Document // where the link came from, or nil
	Method string         // "" is GET
	Header http.Header
	Body   []byte
	Accept []int // the statuses besides 2xx that are no failure
	Fresh  bool  // the cache may not answer it, unless the run is offline

	Form      bool     // it submits a form of From
	Passwords []string // those that it carries, none of which may be stored
}

// Fetch makes a request, and returns the answer unparsed. The error names the URL.
func (s *Session) Fetch(r Request) (*page.Document, error) {
	src, err := s.request(r, nil)
	if err != nil {
		return nil, err
	}
	doc, err := src.load(s.options.Page)
	if err != nil && src.place.fetched && isBinary(src.body) {
		// The request has not failed, and its status and headers may be all that the program wants.
		s.warn(err.Error() + ", so its body is empty; download saves such a file")
		src.body = nil
		doc, err = src.load(s.options.Page)
	}
	if err != nil {
		return nil, r.failure(err)
	}
	s.lastFetched = doc
	s.warned = s.warnAbout(doc, 0)
	return doc, nil
}

func isBinary(body []byte) bool {
	content := unpack.NewReader(bytes.NewReader(body))
	defer content.Close()
	return !web.LooksLikePage(content)
}

// Download streams the answer to a request into file, which must be empty and open for reading too.
func (s *Session) Download(r Request, file *os.File) (page.Origin, error) {
	src, err := s.request(r, file)
	return src.origin, err
}

// Resolve returns the same text for all requests to one URL, or "" if it is invalid.
func (s *Session) Resolve(r Request) string {
	target, _ := s.resolve(r)
	if url, ok := web.Canonical(target); ok {
		return web.Identity(url)
	}
	return target
}

// request puts the body into file, unless that is nil.
func (s *Session) request(r Request, file *os.File) (source, error) {
	defer s.passWarnings()
	target, err := s.resolve(r)
	var src source
	switch {
	case err != nil:
	case web.IsURL(target):
		src, err = s.requestFromWeb(r, target, file)
	default:
		src, err = s.requestFromDisk(r, target, file)
	}
	if err != nil && s.ctx.Err() != nil {
		return source{}, s.ctx.Err()
	}
	if err != nil {
		return source{}, r.failure(err)
	}
	return src, nil
}

func (r Request) origin() page.Origin {
	if r.From == nil {
		return page.Origin{}
	}
	return r.From.Origin()
}

func (r Request) failure(err error) error { return printableError{linkedFrom(err, r.origin().Name)} }

// resolve returns an http or https URL, or a file: URL for a link in a local file.
func (s *Session) resolve(r Request) (string, error) {
	if strings.TrimSpace(r.URL) == "" {
		return "", errors.New("the link to fetch is empty; is an attribute missing?")
	}
	target := r.URL
	switch {
	case r.origin().Folder != "":
		if local, ok := localResolver(r.From, fileURL(r.From.Source()))(r.URL); ok && !web.IsURL(local) {
			return local, nil
		}
		// A link to the web keeps its credentials until the client has judged them.
		target = r.From.Resolve(r.URL)
	case r.From != nil:
		target = r.From.Resolve(r.URL)
	}
	target, err := weburl.Resolve(s.options.Page.Base, target)
	shown, _, _ := strings.Cut(web.Redact(r.URL), "?") // The query may hold a password.
	switch {
	case err == nil && web.IsURL(target):
		return target, nil
	case err == nil:
		return "", fmt.Errorf("%.200s: only http and https URLs can be fetched", shown)
	case web.IsURL(r.URL):
		return "", fmt.Errorf("%.200s: not a valid URL", shown)
	}
	return "", fmt.Errorf("%.200s: the link is relative, and there is no address to start from; "+
		"begin it with https://, or give --base", shown)
}

func (s *Session) requestFromWeb(r Request, target string, file *os.File) (source, error) {
	if err := s.openReplays(); err != nil {
		return source{}, err
	}
	from := r.origin()
	if from.Replayed && len(s.replays.open) == 0 {
		return source{}, errors.New("a recording answers the program's requests only if it is a file, not a pipe")
	}
	asked := web.Request{
		URL:       target,
		Method:    r.Method,
		Header:    r.Header,
		Body:      r.Body,
		Accept:    r.Accept,
		Fresh:     r.Fresh,
		Form:      r.Form,
		Passwords: r.Passwords,

		Recordings: s.replays.stores(),
		OrLive:     s.hasURLs,
	}
	asked.Referrer, _ = web.Canonical(from.URL)

	s.options.Idle()
	p, err := s.web().Fetch(s.ctx, asked, file)
	if err != nil {
		return source{}, err
	}
	if p.Warning != "" {
		s.warn(p.URL + ": " + p.Warning)
	}
	return sourceOf(p, "")
}

// sourceOf returns a fetched page, which link led to.
func sourceOf(p *web.Page, link string) (source, error) {
	if warc.IsArchive(p.Body) {
		return source{}, named(p.URL, errFetchedArchive)
	}
	at := place{link: link, fetched: true, public: p.Public}
	return source{body: p.Body, origin: originOf(p), place: at}, nil
}

func originOf(p *web.Page) page.Origin {
	return page.Origin{
		Name:           p.URL,
		URL:            p.URL,
		ContentType:    web.ContentType(p.Header),
		Method:         p.Method,
		Status:         p.Status,
		Header:         p.Header,
		Fetched:        p.Date,
		RedirectedFrom: p.RedirectedFrom,
	}
}

// pageOf is the reverse of originOf, for a document's decoded text.
func pageOf(from page.Origin, text string) *web.Page {
	return &web.Page{
		URL:    from.URL,
		Method: from.Method,
		Status: from.Status,
		Header: from.Header,
		Body:   []byte(text),
		Date:   from.Fetched,
		Public: from.Public,
	}
}

// requestFromDisk reads the file that follow would.
func (s *Session) requestFromDisk(r Request, target string, to *os.File) (source, error) {
	folder := r.origin().Folder
	found, inside := findLocal(target, folder)
	switch {
	case !inside:
		shown, _, _ := strings.Cut(found.name, "?")
		reason := "the link leads outside the start file's folder"
		if r.Form {
			reason = "a saved page does not say which site its form goes to; give the page's address with --base"
		}
		return source{}, named(shown, errors.New(reason))
	case found.err != nil:
		return source{}, named(found.name, found.err)
	case !strings.EqualFold(cmp.Or(r.Method, http.MethodGet), http.MethodGet):
		return source{}, named(found.name, fmt.Errorf("a local file cannot answer a %.20s request", r.Method))
	}
	src := source{origin: page.Origin{Name: found.name}, place: place{folder: folder}}
	file, err := openRegular(found.name)
	if err != nil {
		return source{}, named(found.name, err)
	}
	defer file.Close()
	if to != nil {
		src.origin.URL = fileURL(found.name)
		_, err = io.Copy(to, file)
	} else {
		content := unpack.NewReader(file)
		defer content.Close()
		src.body, err = unpack.ReadAll(content, 0, s.options.MaxSize)
	}
	if err != nil {
		return source{}, named(found.name, err)
	}
	return src, nil
}

// openRegular refuses a pipe or a device, which could keep a run waiting for ever.
func openRegular(name string) (*os.File, error) {
	if info, err := os.Stat(name); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("not a regular file")
	}
	return os.Open(name)
}
