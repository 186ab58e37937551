package input

import (
	"context"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
)

// A site serves pages on loopback. A page of "-> target" redirects, and one of "stall" never answers.
type site struct {
	*httptest.Server
	mu   sync.Mutex
	hits map[string]int
}

func serve(t *testing.T, pages map[string]string) *site {
	s := &site{hits: map[string]int{}}
	s.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		s.hits[r.URL.Path]++
		s.mu.Unlock()
		content, ok := pages[r.URL.Path]
		if target, moved := strings.CutPrefix(content, "-> "); moved {
			http.Redirect(w, r, target, http.StatusFound)
		} else if !ok {
			http.NotFound(w, r)
		} else if content == "stall" {
			<-r.Context().Done()
		} else {
			if r.URL.Path == "/noted" {
				w.Header().Set("X-Note", "n")
				w.Header().Set("Content-Encoding", "gzip")
				w.(http.Flusher).Flush() // so that it is chunked
			}
			if strings.Contains(content, "<meta") {
				w.Header().Set("Content-Type", "text/html")
			}
			io.WriteString(w, content)
		}
	}))
	t.Cleanup(s.Close)
	return s
}

// run gives the site's URLs as bare paths, both ways.
func (s *site) run(t *testing.T, o Options, paths ...string) []string {
	t.Helper()
	for _, path := range paths {
		o.Names = append(o.Names, s.URL+path)
	}
	lines := run(t, o)
	for i := range lines {
		lines[i] = strings.ReplaceAll(lines[i], s.URL, "")
	}
	return lines
}

func TestCrawlAndReplay(t *testing.T) {
	inFolder(t, map[string]string{"local.html": "local"})
	other := serve(t, nil)
	foreign := ">" + other.URL + "/x >mailto:x@a.test >file:///local.html"
	s := serve(t, map[string]string{
		"/robots.txt":  "User-agent: *\nDisallow: /no$",
		"/":            "home >moved >b#1 >b#2 >two >gone >no >a.pdf " + foreign + " >sitemap.gz",
		"/two":         "two >b >noted >/",
		"/moved":       "-> /dir/a",
		"/dir/a":       "a >c >a >../moved",
		"/b":           "b >dir/a >dir/c",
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
	if len(other.hits) > 0 {
		t.Errorf("the other site was asked for %v", other.hits)
	}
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
				pages[path] += fmt.Sprintf(" >%d#%d", random.IntN(size), random.IntN(2))
			}
			if i > 3 && i%4 == 0 {
				pages[path] = fmt.Sprint("-> /", random.IntN(i))
			}
		}
		s := serve(t, pages)
		want := s.run(t, Options{Jobs: 1}, "/0", "/1", "/2")
		for path, hits := range s.hits {
			if hits != 1 && !strings.HasPrefix(pages[path], "-> ") {
				t.Errorf("%s was asked for %d times", path, hits)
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
	s := serve(t, map[string]string{"/plain": "plain", "/a": "a >plain"})
	expect(t, s.run(t, Options{}, "/plain", "/plain#again"), "/plain plain", "/plain plain")
	expect(t, s.run(t, Options{}, "/a", "/a#again", "/plain", "/plain"), "/a a", "/plain plain")
}

func TestMaxPages(t *testing.T) {
	s := serve(t, map[string]string{
		"/1": "1 >2", "/2": "2 >3", "/3": "3 >1 >no", "/robots.txt": "User-agent: *\nDisallow: /no$",
	})
	expect(t, s.run(t, Options{MaxPages: 2}, "/1"), "/1 1", "/2 2 from 1",
		"error: stopped following at --max-pages (2), before /3; raise it, or give 0 for no limit")
	if s.hits["/3"] > 0 {
		t.Error("a page past the limit was fetched")
	}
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

func TestRecordingIsWholeAfterAnInterrupt(t *testing.T) {
	inFolder(t, nil)
	s := serve(t, map[string]string{"/a": "a", "/b": "stall"})
	ctx, interrupt := context.WithCancel(t.Context())
	secretURL := strings.Replace(s.URL, "//", "//user:secret@", 1)
	o := Options{
		Names: []string{secretURL + "/a", secretURL + "/b"}, Headers: []string{"X-Key: secret"}, Record: "c.warc.gz",
	}
	stream := open(t, ctx, o, textOf)
	stream.Next()
	interrupt()
	if item, ok := stream.Next(); ok {
		t.Errorf("after the interrupt came %+v", item)
	}
	if err := stream.session.Close(); err != nil {
		t.Fatal(err)
	}
	expect(t, s.run(t, names("c.warc.gz")), "/a a")
	if text := unpacked(t, "c.warc.gz"); strings.Contains(text, "secret") {
		t.Errorf("the recording holds a secret:\n%s", text)
	}
}

func TestRecordingSparesOtherFiles(t *testing.T) {
	s := serve(t, map[string]string{"/a": "new"})
	inFolder(t, map[string]string{
		"c.warc": pageRecord("http://a.test/", "old"), "alias": "-> c.warc", "prog.hawk": "[@ a @]",
		"own": s.URL + "/a\nc.warc", "urls": s.URL + "/a",
	})
	stdin, err := os.Open("c.warc")
	if err != nil {
		t.Fatal(err)
	}
	defer stdin.Close()
	const replacing = "warning: --record c.warc: replacing the archive of that name; to add to one, use --cache"
	const isInput = "open: --record c.warc: that file is also an input, and would be overwritten"
	expect(t, run(t, Options{Record: "c.warc", Names: []string{"alias"}}), isInput)
	expect(t, run(t, Options{Record: "c.warc", Names: []string{"-"}, Stdin: stdin}), isInput)
	expect(t, run(t, Options{Record: "prog.hawk"}),
		"open: --record prog.hawk: that file exists and is no web archive, so it is left alone")
	expect(t, run(t, Options{Record: "no/c.warc"}), "open: --record no/c.warc: no such file or directory")
	expect(t, s.run(t, Options{Record: "c.warc", FilesFrom: "own"}), replacing, "/a new",
		"error: c.warc: "+errRecordIsInput.Error(),
		"close: --record c.warc: that file is also an input, so the recording is in c.warc.part")
	expect(t, s.run(t, names("c.warc")), "http://a.test/ old")

	expect(t, s.run(t, Options{Record: "c.warc", FilesFrom: "urls"}), replacing, "/a new")
	expect(t, s.run(t, names("c.warc")), "/a new")
}

func TestRecordingReportsAWriteError(t *testing.T) {
	inFolder(t, nil)
	s := serve(t, map[string]string{"/a": "a"})
	stream := open(t, t.Context(), Options{Names: []string{s.URL + "/a"}, Record: "c.warc"}, textOf)
	stream.session.recording.file.Close()
	item, _ := stream.Next()
	expect(t, []string{item.Prepared, fmt.Sprint(stream.session.Close())}, "a", "--record c.warc: file already closed")
}

func TestConnectionsFetchNothingPastMaxPages(t *testing.T) {
	s := serve(t, map[string]string{"/": "home >1 >gone >http://elsewhere.test/ >2 >3 >4", "/1": "1", "/2": "2"})
	s.run(t, Options{MaxPages: 4, Connections: 8, IgnoreRobots: true}, "/")
	expect(t, slices.Sorted(maps.Keys(s.hits)), "/", "/1", "/2", "/gone")
}

func TestSpellingsOfAnEscapeAreOnePage(t *testing.T) {
	s := serve(t, map[string]string{"/": "home >~é >%7e%c3%a9 >%7E%C3%A9 >a/b >a%2Fb", "/~é": "one", "/a/b": "two"})
	expect(t, s.run(t, Options{}, "/"), "/ home", "/~%C3%A9 one from home", "/a/b two from home",
		"/a%2Fb two from home")
}

func TestSkippedFilesAreSkippedFromTheCacheToo(t *testing.T) {
	inFolder(t, nil)
	s := serve(t, map[string]string{"/": "home >a.pdf", "/a.pdf": "%PDF-1.7" + strings.Repeat("x", 1<<20)})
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
	s := &site{Server: httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		name := r.URL.Path[1:]
		back, _ := r.Cookie("back")
		pass, _ := r.Cookie("pass")
		switch {
		case name == "":
			io.WriteString(w, "home >one >two >three")
		case name == "stamp":
			w.Header().Set("Set-Cookie", "pass="+back.Value)
			http.Redirect(w, r, back.Value, http.StatusFound)
		case pass == nil || pass.Value != name:
			w.Header().Set("Set-Cookie", "back="+name)
			http.Redirect(w, r, "stamp", http.StatusFound)
		default:
			io.WriteString(w, name)
		}
	}))}
	defer s.Close()
	for _, o := range []Options{{}, {Connections: 8}, {Cache: "c.warc"}, {Cache: "c.warc", Offline: true}} {
		o.IgnoreRobots = true
		expect(t, s.run(t, o, "/"), "/ home", "/one one from home", "/two two from home", "/three three from home")
	}
}
