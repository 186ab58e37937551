package input

import (
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"hawk/internal/page"
)

func TestCrawlAndReplay(t *testing.T) {
	inFolder(t, map[string]string{"local.html": "local"})
	other := serve(t, nil)
	foreign := "follow:" + other.URL + "/x follow:mailto:x@a.test follow:file:///local.html"
	s := serve(t, map[string]string{
		"/robots.txt": "User-agent: *\nDisallow: /no$",
		"/": "home follow:moved follow:b#1 follow:b#2 follow:two follow:gone " +
			"follow:no follow:a.pdf " + foreign + " follow:sitemap.gz",
		"/two":         "two follow:b follow:noted follow:/",
		"/moved":       "-> /dir/a",
		"/dir/a":       "a follow:c follow:a follow:../moved",
		"/b":           "b follow:dir/a follow:dir/c",
		"/dir/c":       "c",
		"/noted":       gzipped("noted"),
		"/a.pdf":       "%PDF-1.7",
		"/sitemap.gz":  gzipped("map"),
		"/never-asked": "no",
	})
	documents := []string{
		"/ home", "/two two", "/dir/a a from home", "/b b from home", "/sitemap.gz map from home",
		"/noted noted from two noting n", "/dir/c c from a",
	}
	live := append(slices.Insert(slices.Clone(documents), 4, "error: /gone: HTTP status 404 Not Found (linked from /)"),
		"warning: skipped 3 links: 1 to other hosts (first "+other.URL+"/x; add hosts with --allow-host), "+
			"1 that robots.txt forbids (first /no; see --ignore-robots), 1 to files that are not pages (first /a.pdf)")
	for _, name := range []string{"c.warc.gz", "c.warc"} {
		expect(t, s.run(t, Options{Record: name}, "/", "/two", "/#again"), live...)
	}
	s.Close()
	expect(t, s.run(t, names("c.warc.gz")), documents...)
	expect(t, s.run(t, names("c.warc", "c.warc")), slices.Concat(documents, documents)...)
	expect(t, other.takeAsked())
}

func TestRandomSitesAreCrawledTheSameWay(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 5))
	for range 8 {
		inFolder(t, nil)
		const size = 40
		pages := map[string]string{}
		for i := range size {
			path := fmt.Sprint("/", i)
			pages[path] = fmt.Sprint("p", i)
			for range 4 {
				pages[path] += fmt.Sprintf(" follow:%d#%d", random.IntN(size), random.IntN(2))
			}
			if i > 3 && i%4 == 0 {
				pages[path] = fmt.Sprint("-> /", random.IntN(i))
			}
		}
		s := serve(t, pages)
		want := s.run(t, Options{Jobs: 1}, "/0", "/1", "/2")
		asked := s.takeAsked()
		for i, line := range asked {
			isRedirect := strings.HasPrefix(pages[strings.TrimPrefix(line, "GET ")], "-> ")
			if !isRedirect && slices.Contains(asked[:i], line) {
				t.Errorf("%s was asked for twice", line)
			}
		}
		expect(t, s.run(t, Options{Jobs: 8, Record: "c.warc"}, "/0", "/1", "/2"), want...)
		expect(t, s.run(t, names("c.warc")), want...)
		expect(t, s.run(t, Options{Connections: 8, Record: "d.warc"}, "/0", "/1", "/2"), want...)
		expect(t, s.run(t, names("d.warc")), want...)
		expect(t, s.run(t, Options{Connections: 8, Cache: "cache.warc"}, "/0", "/1", "/2"), want...)
		expect(t, s.run(t, Options{Cache: "cache.warc", Offline: true}, "/0", "/1", "/2"), want...)
	}
}

func TestURLGivenTwiceRunsTwiceExceptInACrawl(t *testing.T) {
	s := serve(t, map[string]string{"/plain": "plain", "/a": "a follow:plain"})
	expect(t, s.run(t, Options{}, "/plain", "/plain#again"), "/plain plain", "/plain plain")
	expect(t, s.run(t, Options{}, "/a", "/a#again", "/plain", "/plain"), "/a a", "/plain plain")
}

func TestMaxPages(t *testing.T) {
	s := serve(t, map[string]string{
		"/1": "1 follow:2", "/2": "2 follow:3", "/3": "3 follow:1 follow:no",
		"/robots.txt": "User-agent: *\nDisallow: /no$",
	})
	expect(t, s.run(t, Options{MaxPages: 2}, "/1"), "/1 1", "/2 2 from 1",
		"error: stopped following at --max-pages (2), before /3; raise it, or give 0 for no limit")
	expect(t, s.takeAsked(), "GET /1", "GET /robots.txt", "GET /2")
	const skipped = "warning: skipped 1 link: 1 that robots.txt forbids (first /no; see --ignore-robots)"
	expect(t, s.run(t, Options{MaxPages: 3}, "/1"), "/1 1", "/2 2 from 1", "/3 3 from 2", skipped)
	expect(t, s.run(t, Options{MaxPages: 1}, "/1", "/2", "/3"), "/1 1", "/2 2", "/3 3", skipped)
}

func TestFetchedBombAndArchiveFailAlone(t *testing.T) {
	s := serve(t, map[string]string{
		"/noted": gzipped(strings.Repeat(" ", 1e5)), "/w": pageRecord("http://a.test/", "x"), "/a": "a",
	})
	expect(t, s.run(t, Options{MaxSize: 1 << 10}, "/noted", "/w", "/a"),
		"error: /noted: the document is larger than --max-size (1 KiB)",
		"error: /w: this is a web archive; save it, or pipe it to hawk", "/a a")
}

func TestConnectionsFetchNothingPastMaxPages(t *testing.T) {
	s := serve(t, map[string]string{
		"/":  "home follow:1 follow:gone follow:http://elsewhere.test/ follow:2 follow:3 follow:4",
		"/1": "1",
		"/2": "2",
	})
	s.run(t, Options{MaxPages: 4, Connections: 8, IgnoreRobots: true}, "/")
	expect(t, slices.Sorted(slices.Values(s.takeAsked())), "GET /", "GET /1", "GET /2", "GET /gone")
}

func TestSpellingsOfAnEscapeAreOnePage(t *testing.T) {
	s := serve(t, map[string]string{
		"/":    "home follow:~é follow:%7e%c3%a9 follow:%7E%C3%A9 follow:a/b follow:a%2Fb",
		"/~é":  "one",
		"/a/b": "two",
	})
	expect(t, s.run(t, Options{}, "/"), "/ home", "/~%C3%A9 one from home", "/a/b two from home",
		"/a%2Fb two from home")
}

func TestSkippedFilesAreSkippedFromTheCacheToo(t *testing.T) {
	inFolder(t, nil)
	s := serve(t, map[string]string{"/": "home follow:a.pdf", "/a.pdf": "%PDF-1.7" + strings.Repeat("x", 1<<20)})
	want := s.run(t, Options{Cache: "c.warc", Record: "r.warc"}, "/")
	for _, name := range []string{"c.warc", "r.warc"} {
		expect(t, s.run(t, Options{Cache: name, Offline: true}, "/"), want...)
	}
	expect(t, s.run(t, Options{Cache: "c.warc", Offline: true}, "/a.pdf"),
		"error: /a.pdf: the cache holds no answer to this request, and --offline forbids making it")
}

// Each link is sent through /stamp, which sends it back to where a cookie says that it came from.
func TestSharedRedirectStepLosesNoPage(t *testing.T) {
	inFolder(t, nil)
	s := serveWith(t, func(w http.ResponseWriter, r *http.Request) {
		name := r.URL.Path[1:]
		back, _ := r.Cookie("back")
		pass, _ := r.Cookie("pass")
		switch {
		case name == "":
			io.WriteString(w, "home follow:one follow:two follow:three")
		case name == "stamp":
			w.Header().Set("Set-Cookie", "pass="+back.Value)
			http.Redirect(w, r, back.Value, http.StatusFound)
		case pass == nil || pass.Value != name:
			w.Header().Set("Set-Cookie", "back="+name)
			http.Redirect(w, r, "stamp", http.StatusFound)
		default:
			io.WriteString(w, name)
		}
	})
	for _, o := range []Options{{}, {Connections: 8}, {Cache: "c.warc"}, {Cache: "c.warc", Offline: true}} {
		o.IgnoreRobots = true
		expect(t, s.run(t, o, "/"), "/ home", "/one one from home", "/two two from home", "/three three from home")
	}
}

func TestRefreshIsARedirect(t *testing.T) {
	inFolder(t, nil)
	to := func(link string) string { return "<meta http-equiv=refresh content=0;url=" + link + ">" }
	other := serve(t, nil)
	s := serve(t, map[string]string{
		"/":        to("/home"),
		"/home":    "home follow:old follow:matches follow:self follow:away follow:ping follow:last",
		"/old":     to("new"),
		"/new":     "new",
		"/matches": "matches " + to("new"),
		"/self":    to("self"),
		"/away":    to(other.URL),
		"/ping":    to("pong"),
		"/pong":    to("ping"),
		"/last":    "last follow:new",
	})
	documents := []string{
		"/home home", "/new new from home", "/matches matches from home", "/self <meta from home",
		"/last last from home",
	}
	live := slices.Concat(documents[:4], []string{
		"error: /ping: redirected to /pong: too many redirects, or a redirect loop (linked from /home)",
		documents[4],
		"warning: skipped 1 link: 1 to other hosts (first " + other.URL + "/; add hosts with --allow-host)",
	})
	runs := []Options{{Record: "r.warc", Cache: "c.warc"}, {Connections: 4}, {Cache: "c.warc", Offline: true}}
	for _, o := range runs {
		expect(t, s.run(t, o, "/"), live...)
	}
	expect(t, s.run(t, names("r.warc")), documents...)
}

func TestRefreshHeaderIsARedirectThatOriginTellsOf(t *testing.T) {
	s := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/old" {
			w.Header().Set("Refresh", "0;url=new")
		}
	}))
	defer s.Close()
	session := openSession(t, names(s.URL+"/old"))
	defer session.Close()
	never := func(*page.Document) bool { return false }
	stream := NewStream[page.Origin, string](session, (*page.Document).Origin, never)
	defer stream.Close()
	item, _ := stream.Next()
	expect(t, []string{item.Prepared.RedirectedFrom, item.Prepared.URL}, s.URL+"/old", s.URL+"/new")
}
