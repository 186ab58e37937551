package input

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"hash/maphash"
	"maps"
	"net/http"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"hawk/internal/input/browser"
	"hawk/internal/input/local"
	"hawk/internal/input/source"
	"hawk/internal/input/web"
	"hawk/internal/page"
	"hawk/internal/page/decode"
	"hawk/internal/request"
	"hawk/internal/secret"
)

// A view is an input as the browser sees it.
type view struct {
	ctx     context.Context
	session *Session
	src     source.Source
	first   *web.Page   // what the browser is given
	from    *web.Page   // what the client needs to know of the input
	files   *local.Site // nil unless the input is served as a file

	hasPassword atomic.Bool // One has been typed.

	mu      sync.Mutex
	seed    maphash.Seed
	repeats map[uint64]int // how often each request has been made
}

// newView gives the browser the text as hawk has decoded it. It goes in its own encoding all the same, since that is
// also the one of its scripts and its queries.
func (s *Session) newView(ctx context.Context, src source.Source, doc *page.Document) *view {
	v := &view{ctx: ctx, session: s, src: src, seed: maphash.MakeSeed(), repeats: map[uint64]int{}}
	v.from = &web.Page{URL: src.Origin.URL, Public: src.Origin.Public}
	address := src.Origin.URL
	switch {
	case src.Origin.Web:
	case src.Origin.Folder == "" && web.IsURL(s.options.Page.Base):
		address = s.options.Page.Base
	default:
		v.files = &local.Site{Folder: src.Origin.Folder, MaxSize: s.options.MaxSize}
		address = v.files.AddressOf(src.Origin.Name)
	}
	header := http.Header{}
	maps.Copy(header, src.Origin.Header)
	header.Del("Content-Disposition")
	mediaType := "text/html"
	if decode.MediaType(src.Origin.ContentType) == "application/xhtml+xml" {
		mediaType = "application/xhtml+xml"
	}
	header.Set("Content-Type", mediaType+"; charset="+string(doc.Encoding().ForOutput()))
	body := []byte(doc.Encoding().Encode(v.files.ToBrowser(doc.Text())))
	v.first = &web.Page{URL: address + src.Place.Fragment, Status: http.StatusOK, Header: header, Body: body}
	return v
}

// open loads the input in a tab. The error names the input.
func (v *view) open(bare bool) (*browser.Tab, *browser.Result, error) {
	tab, result, err := v.session.browser.Open(v.ctx, browser.Visit{Page: v.first, Fetch: v.fetch, Bare: bare})
	if err != nil {
		return nil, nil, source.Named(v.src.Origin.Name, err)
	}
	return tab, result, nil
}

func (v *view) fetch(ctx context.Context, r request.Request) (*web.Page, error) {
	if v.files.Serves(r.URL) {
		return v.files.Answer(r.URL)
	}
	if r.Navigation && v.src.Origin.Web && web.IsURL(v.src.Place.Link) {
		r.Kind = request.Bounded // Where a script sends a followed link is judged as a redirect is.
	}
	fixBoundary(&r)
	if v.hasPassword.Load() { // A script may hash or encode what was typed, and then only the field's name tells.
		for _, field := range secret.Fields(&r) {
			if secret.NamesPassword(field.Name) {
				r.Passwords = append(r.Passwords, field.Value)
			}
		}
	}
	if v.session.options.Live && !r.Asset { // After a step, the same request may well have another answer.
		key := maphash.String(v.seed, r.Method+" "+r.URL+" "+string(r.Body))
		v.mu.Lock()
		r.Repeat = v.repeats[key]
		v.repeats[key]++
		v.mu.Unlock()
	}
	return v.session.client.Resource(ctx, r, v.from)
}

// fixBoundary replaces the random boundary of a form's parts by one that depends on them, so that a cache knows the
// request again.
func fixBoundary(r *request.Request) {
	const start = "multipart/form-data; boundary="
	random, ok := strings.CutPrefix(r.Header.Get("Content-Type"), start)
	if !ok || !strings.HasPrefix(random, "----WebKitFormBoundary") {
		return
	}
	digest := sha256.Sum256(bytes.ReplaceAll(r.Body, []byte(random), nil))
	fixed := fmt.Sprintf("----WebKitFormBoundary%x", digest[:8])
	r.Body = bytes.ReplaceAll(r.Body, []byte(random), []byte(fixed))
	r.Header = r.Header.Clone()
	r.Header.Set("Content-Type", start+fixed)
}

// sourceOf returns the input as the browser has rendered it.
func (v *view) sourceOf(result *browser.Result) source.Source {
	src := source.Source{Origin: v.originOf(result), Place: v.src.Place}
	src.Body = []byte(v.files.FromBrowser(result.Markup))
	src.Origin.Rendered = true
	src.Origin.SourceEncoding = result.Encoding
	if len(result.JSONRequests) > 0 {
		jar := v.session.client.Cookies().All()
		for _, r := range result.JSONRequests {
			call := asFetch(r, jar, v.session.Secrets().Mask)
			src.Origin.JSONRequests = append(src.Origin.JSONRequests, v.files.FromBrowser(call))
		}
		slices.Sort(src.Origin.JSONRequests) // Requests race.
	}
	for _, warning := range result.Warnings {
		src.Warnings = append(src.Warnings, v.files.FromBrowser(warning))
	}
	return src
}

// originOf gives the input the name that its scripts, or a step, left it with.
func (v *view) originOf(result *browser.Result) page.Origin {
	asked := v.src.Origin
	origin := asked
	switch moved := result.Answer != v.first; {
	case moved && v.files.Serves(result.Answer.URL):
		origin.Name = v.files.NameOf(result.Answer.URL)
		return origin
	case moved:
		origin = result.Answer.Origin()
	case !asked.Web:
		return origin
	}
	address, _ := web.Canonical(result.URL)
	origin.Name = address + web.Route(result.URL)
	origin.URL = origin.Name
	origin.RedirectedFrom = asked.RedirectedFrom
	if address != asked.URL && !result.Stepped {
		origin.RedirectedFrom = cmp.Or(asked.RedirectedFrom, asked.Name)
	}
	return origin
}
