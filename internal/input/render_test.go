package input

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"hawk/internal/input/browser/browsertest"
	"hawk/internal/page"
	"hawk/match/css"
)

// runRendered reads all that o names, and follows each link. It returns a line for each error and warning, and for each
// document with what "p > div" matches, which no parsed page can have. begin runs first, as BEGIN would.
func runRendered(t *testing.T, o Options, begin func(*Session, *Stream[bool, string])) (lines []string) {
	t.Helper()
	o.Warn = func(msg string) { lines = append(lines, "warning: "+msg) }
	session, err := NewSession(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	built, _ := css.Compile("p > div")
	links, _ := css.Compile("a")
	stream := NewStream[bool, string](session, always, always)
	if begin != nil {
		begin(session, stream)
	}
	for item, ok := stream.Next(); ok; item, ok = stream.Next() {
		if item.Err != nil {
			lines = append(lines, "error: "+item.Err.Error())
			continue
		}
		from := item.Doc.Origin()
		words := append([]string{from.Name, item.Context, from.SourceEncoding}, from.JSONRequests...)
		for _, e := range item.Doc.Select(built) {
			words = append(words, e.Text())
		}
		lines = append(lines, strings.Join(strings.Fields(strings.Join(words, " ")), " "))
		for _, link := range item.Doc.Select(links) {
			href, _ := link.Attr("href")
			stream.Follow(href, "via-"+link.Text())
		}
	}
	stream.Close()
	if err := session.Close(); err != nil {
		t.Error(err)
	}
	return lines
}

// app is a page that runs script. show adds a div to its p.
func app(script string) string {
	return `<!doctype html><p></p><script type=module>
		const show = text => document.querySelector('p').appendChild(document.createElement('div')).append(text)
		const get = url => fetch(url).then(r => r.text(), () => 'refused')
		` + script + `</script>`
}

func TestRenderedCrawl(t *testing.T) {
	browsertest.Need(t)
	other := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		t.Error("a page reached a private address that the user did not write")
	}))
	defer other.Close()
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "text/html; charset=windows-1251")
		switch r.URL.Path {
		case "/login":
			w.Header().Set("Set-Cookie", "session=1; HttpOnly")
			io.WriteString(w, app(`show('welcome')`))
		case "/":
			io.WriteString(w, app(`if (location.hash) show(location.hash); else {
				show(await get('/api')); document.cookie = 'script=2'
				document.body.insertAdjacentHTML('beforeend', ['#top', '#/cart', '/old', '/moves', '/leaves', '/api']
					.map((href, i) => '<a href="' + href + '">' + i + '</a>').join('')) }`))
		case "/api":
			w.Header().Set("Content-Type", "application/json")
			fmt.Fprint(w, r.Header.Get("X-Key"), r.Header.Get("Cookie"))
		case "/old":
			text := "\xe4\xe0 " + r.Header.Get("Cookie")
			io.WriteString(w, app(`history.replaceState(0, '', '/new'); show('`+text+`')`))
		case "/moves":
			io.WriteString(w, app(`location = '/moved'`))
		case "/moved":
			io.WriteString(w, app(`show(await get('`+other.URL+`'))`))
		case "/leaves":
			io.WriteString(w, app(`location = '`+other.URL+`'`))
		default:
			http.NotFound(w, r)
		}
	}))
	defer site.Close()
	inFolder(t, nil)
	short := strings.NewReplacer(site.URL, "", other.URL, "OTHER", other.Listener.Addr().String(), "OTHER")
	crawl := func(o Options) []string {
		lines := runRendered(t, o, func(session *Session, stream *Stream[bool, string]) {
			doc, err := session.Fetch(nil, get(site.URL+"/login"), false)()
			if err != nil {
				t.Fatal(err)
			}
			stream.Visit(doc, "visited")
		})
		return strings.Split(short.Replace(strings.Join(lines, "\n")), "\n")
	}
	pages := []string{
		`/ windows-1251 fetch("/api") key:session=1`,
		"/login visited windows-1251 welcome",
		"/#/cart via-1 windows-1251 #/cart",
		"/new via-2 windows-1251 да session=1; script=2",
		"/moved via-3 windows-1251 refused",
		"/api via-5",
	}
	live := slices.Concat(pages[:4], []string{
		"warning: /moved: a request of the page failed: OTHER/: that is a private address which you did not write; " +
			"to reach it, give --allow-host OTHER",
	}, pages[4:], []string{"warning: skipped 1 link: 1 to other hosts (first OTHER/; add hosts with --allow-host)"})

	o := Options{Names: []string{site.URL}, Headers: []string{"X-Key: key:"}, Timeout: 2 * time.Minute, Render: true}
	o.Record = "crawl.warc.gz"
	expect(t, crawl(o), live...)

	// As a cache, the recording gives the answers as they came, and not the rendered pages.
	expect(t, runRendered(t, Options{Names: o.Names, Cache: o.Record, Offline: true}, nil), site.URL+"/")
	t.Setenv("HAWK_BROWSER", "/missing")
	expect(t, crawl(names(o.Record)), pages...)
}

func TestRenderedFiles(t *testing.T) {
	browsertest.Need(t)
	inFolder(t, map[string]string{
		"secret.txt": "secret",
		"site/a.html": `<a href="b c.html#/x">b</a>` + app(`import word from './word.js'; show(word)
			for (const url of ['/data.txt', '../secret.txt', '..%2fsecret.txt', 'link.txt', '.env'])
				show(await get(url))`),
		"site/b c.html": app(`show(location.hash)`),
		"site/word.js":  "export default 'module'",
		"site/data.txt": "data",
		"site/link.txt": "-> ../secret.txt",
		"site/.env":     "secret",
		"feed.xml":      "<rss><p><div>not rendered</div></p></rss>",
		"old.warc":      pageRecord("http://a.example/", app(`show('not rendered')`)),
	})
	o := Options{Names: []string{"site/a.html", "-", "feed.xml", "old.warc"}, Render: true, Timeout: 2 * time.Minute}
	o.Stdin = strings.NewReader(app(`show('piped')`))
	got := runRendered(t, o, nil)
	got[0], _, _ = strings.Cut(got[0], " such as")
	expect(t, got,
		"warning: site/a.html: 4 requests of the page failed,",
		"site/a.html UTF-8 module data refused refused refused refused",
		"- UTF-8 piped",
		"feed.xml not rendered",
		"warning: the pages of an archive are not rendered; to render one from it, give its URL and --cache ARCHIVE",
		"http://a.example/",
		filepath.FromSlash("site/b c.html")+" via-b UTF-8 #/x")
}

func TestRenderOptions(t *testing.T) {
	for want, o := range map[string]Options{
		`--wait-for "li[": `:       {WaitFor: "li["},
		"--render is for HTML":     {Scroll: 1, Page: page.Options{Syntax: page.XML}},
		"--scroll cannot be negat": {Scroll: -1},
	} {
		if err := o.Validate(); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s...", err, want)
		}
	}
}
