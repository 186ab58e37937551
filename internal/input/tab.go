package input

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"net/url"

	"hawk/internal/input/browser"
	"hawk/internal/input/source"
	"hawk/internal/input/web"
	"hawk/internal/page"
	"hawk/internal/request"
)

// A Tab shows an input while the program works it. It gives as documents what the browser's own tab gives as markup.
type Tab struct {
	*browser.Tab
	view    *view
	release func() // lets the next input have a tab

	name   string // of the page, for messages
	warned bool   // that responses were dropped
}

// Close may be called more than once.
func (t *Tab) Close() error {
	t.Tab.Close()
	t.release()
	return nil
}

// Revive loads the page again if its tab was lost while it waited for its turn. No step has been taken in it yet.
func (t *Tab) Revive() error {
	if !t.Lost() {
		return nil
	}
	t.Tab.Close()
	tab, _, err := t.view.open(false)
	if err != nil {
		return errors.Unwrap(err) // The caller names the input.
	}
	t.Tab = tab
	return nil
}

// Document returns what a frame shows now, and the browser's number for each of its elements.
func (t *Tab) Document(f *browser.Frame) (doc *page.Document, numbers []int, err error) {
	var src source.Source
	if f == t.Top() {
		src, numbers, err = t.readPage()
	} else {
		src, numbers, err = t.readFrame(f)
	}
	if err == nil {
		doc, err = src.Load(t.view.session.options.Page)
	}
	if err != nil {
		return nil, nil, t.Failure(err)
	}
	return doc, numbers, nil
}

func (t *Tab) readPage() (source.Source, []int, error) {
	result, err := t.Read()
	if err != nil {
		return source.Source{}, nil, err
	}
	src := t.view.sourceOf(result)
	t.name = src.Origin.Name
	for _, warning := range src.Warnings {
		t.Warn(warning)
	}
	src.Warnings = nil
	return src, result.Nodes, nil
}

// readFrame gives the frame's links the rights of the page that holds it, whatever its own address is.
func (t *Tab) readFrame(f *browser.Frame) (source.Source, []int, error) {
	snapshot, err := f.Read()
	if err != nil {
		return source.Source{}, nil, err
	}
	v := t.view
	origin := page.Origin{Rendered: true, SourceEncoding: snapshot.Encoding, Public: v.src.Origin.Public}
	switch address := snapshot.URL; {
	case v.files.Serves(address):
		origin.Name = v.files.NameOf(address)
		origin.Folder = v.src.Origin.Folder
	case web.IsURL(address):
		origin.Name = address
		origin.URL = address
		origin.Web = true
	default: // A script or the iframe's own srcdoc has filled it.
		origin.Name = address
		origin.URL = v.files.FromBrowser(snapshot.Base)
	}
	return source.Source{Body: []byte(v.files.FromBrowser(snapshot.Markup)), Origin: origin}, snapshot.Nodes, nil
}

// Responses returns the answers to the page's requests for data whose URL matches.
func (t *Tab) Responses(matches func(url string) bool) (docs []*page.Document) {
	answers, dropped := t.Tab.Responses()
	if dropped && !t.warned {
		t.warned = true
		t.Warn("the page's responses take more than --max-size, so the oldest were dropped")
	}
	options := t.view.session.options.Page
	for _, answer := range answers {
		origin := answer.Origin()
		origin.Name = t.view.files.FromBrowser(origin.Name)
		origin.URL = origin.Name
		if !matches(origin.URL) {
			continue
		}
		doc, err := page.Load(bytes.Clone(answer.Body), origin, options)
		if err != nil { // It is binary. As with fetch, its status and headers may be all that the program wants.
			doc, _ = page.Load(nil, origin, options)
		}
		docs = append(docs, doc)
	}
	return docs
}

// AdmitText judges text that is about to be given to a page. If it is a password, it becomes known as one, and the page
// must be a file of the user's or on a host that the user wrote.
func (t *Tab) AdmitText(field browser.Field, text string) error {
	s := t.view.session
	if field.Password {
		s.Secrets().AddPassword(text)
		t.view.hasPassword.Store(true)
	}
	// A short password is in many texts by chance, and Mask knows when it counts.
	if !s.Secrets().IsPassword(text) && (!s.Secrets().HasPassword(text) || s.Secrets().Mask(text) == text) {
		return nil
	}
	if t.view.files.Serves(field.URL+"/") || s.client.UserWrote(field.URL) {
		return nil
	}
	reason := "a password goes only to a page on a host that you wrote"
	if address, err := url.Parse(field.URL); err == nil && address.Host != "" {
		reason += "; if you trust this one, give --allow-host " + address.Host
	}
	return &browser.Unready{Kind: browser.Wrong, Reason: reason}
}

// Warn passes on a doubt about the page.
func (t *Tab) Warn(msg string) { t.view.session.warn(source.DisplayName(t.name) + ": " + msg) }

// Failure returns the error of a step in a form that is safe to show.
func (t *Tab) Failure(err error) error {
	s := t.view.session
	if skip, ok := errors.AsType[*web.Skip](err); ok {
		err = fmt.Errorf("the step leads to %s, where a followed link may not go; "+
			"--allow-host and --ignore-robots widen that", skip.Example)
	}
	return cmp.Or(s.ctx.Err(), s.printable(errors.New(t.view.files.FromBrowser(err.Error()))))
}

// Replays reports whether a recording among the inputs answers the program's requests.
func (s *Session) Replays() bool {
	stores, _ := s.replays.Stores() // One that cannot be opened fails each request.
	return len(stores) > 0
}

// Browse loads a link in a tab of the program's own. A replay, and what is no web page, give only the answer.
func (s *Session) Browse(from *page.Document, link string) (*page.Document, *Tab, error) {
	doc, err := s.Fetch(from, request.Request{URL: link}, false)()
	if err != nil || s.Replays() || !doc.IsWebPage() {
		return doc, nil, err
	}
	src := source.Source{Origin: doc.Origin()}
	_, src.Place.Fragment = web.CutFragment(link)
	v := s.newView(s.ctx, src, doc)
	tab, result, err := v.open(true)
	if err != nil {
		return nil, nil, cmp.Or(s.ctx.Err(), s.printable(err))
	}
	t := &Tab{Tab: tab, view: v, release: func() {}, name: src.Origin.Name}
	for _, warning := range v.sourceOf(result).Warnings {
		t.Warn(warning)
	}
	return doc, t, nil
}
