package input

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"hawk/internal/input/unpack"
)

// A shop is a site with a login. /in sets the cookie of a member if the request holds the password, and /who shows
// the cookies. Any other path is served from pages, or else echoes the request.
type shop struct {
	*httptest.Server
	mu    sync.Mutex
	asked []string
}

const password = "s3cr&t wörd"

func serveShop(t *testing.T, pages map[string]string) *shop {
	s := &shop{}
	s.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		s.asked = append(s.asked, r.URL.Path)
		number := len(s.asked)
		s.mu.Unlock()
		body, _ := io.ReadAll(r.Body)
		cookie := r.Header.Get("Cookie")
		switch path := r.URL.Path; {
		case pages[path] != "":
			io.WriteString(w, pages[path])
		case path == "/in":
			w.Header().Set("Set-Cookie", "id=member-token")
			http.Redirect(w, r, "/welcome?ticket=one-time&"+r.URL.RawQuery, http.StatusSeeOther)
		case path == "/welcome":
			io.WriteString(w, "welcome")
		case path == "/guest":
			w.Header().Set("Set-Cookie", "id=guest")
		case path == "/orders" && cookie != "id=member-token":
			http.Redirect(w, r, "/in", http.StatusFound)
		case strings.HasPrefix(path, "/who"):
			io.WriteString(w, "["+cookie+"]")
		case path == "/count":
			fmt.Fprint(w, number)
		default:
			fmt.Fprintf(w, "%s %s %s", r.Method, path, body)
		}
	}))
	t.Cleanup(s.Close)
	return s
}

// takeAsked returns the paths asked for since the last call.
func (s *shop) takeAsked() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	asked := strings.Join(s.asked, " ")
	s.asked = nil
	return asked
}

func (s *shop) bare(lines []string) []string {
	for i := range lines {
		lines[i] = strings.ReplaceAll(lines[i], s.URL, "")
	}
	return lines
}

// fetchAll makes the requests in a session of their own, as BEGIN would, and returns each text, error and warning.
func (s *shop) fetchAll(t *testing.T, o Options, requests ...Request) (lines []string) {
	t.Helper()
	o.Written = []string{s.URL}
	o.Warn = func(msg string) { lines = append(lines, "warning: "+msg) }
	session := openSession(t, o)
	for _, r := range requests {
		r.URL = s.URL + r.URL
		if doc, err := session.Fetch(r); err != nil {
			lines = append(lines, "error: "+err.Error())
		} else {
			lines = append(lines, doc.Text())
		}
	}
	if err := session.Close(); err != nil {
		t.Error(err)
	}
	return s.bare(lines)
}

func openSession(t *testing.T, o Options) *Session {
	t.Helper()
	session, err := NewSession(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return session
}

func get(path string) Request { return Request{URL: path} }

func post(path, body string) Request { return Request{URL: path, Method: "POST", Body: []byte(body)} }

func logIn(r Request) Request {
	r.Passwords = []string{password}
	return r
}

func unpacked(t *testing.T, name string) string {
	t.Helper()
	stored, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	text, err := io.ReadAll(unpack.NewReader(strings.NewReader(string(stored))))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestCacheTellsRequestsApart(t *testing.T) {
	inFolder(t, nil)
	s := serveShop(t, nil)
	requests := []Request{get("/a"), post("/a", "1"), post("/a", "2"), get("/%61"), {URL: "/a", Method: "HEAD"}}
	want := []string{"GET /a ", "POST /a 1", "POST /a 2", "GET /a ", ""}
	o := Options{Cache: "c.warc.gz"}
	expect(t, s.fetchAll(t, o, requests...), want...)
	expect(t, s.fetchAll(t, o, requests...), want...)
	expect(t, []string{s.takeAsked()}, "/a /a /a /a")

	fresh := Request{URL: "/count", Fresh: true}
	expect(t, s.fetchAll(t, o, get("/count"), get("/count"), fresh, get("/count")), "1", "1", "2", "2")
	o.Offline = true
	expect(t, s.fetchAll(t, o, fresh, get("/b")), "2",
		"error: /b: the cache holds no answer to this request, and --offline forbids making it")
}

func TestNothingDerivedFromAPasswordIsStored(t *testing.T) {
	inFolder(t, nil)
	s := serveShop(t, nil)
	const form = "p=s3cr%26t+w%C3%B6rd"
	requests := []Request{logIn(post("/in", form)), logIn(get("/in?" + form)), logIn(post("/echo", form))}
	for range 2 {
		os.Remove("r.warc")
		got := s.fetchAll(t, Options{Cache: "c.warc.gz", Record: "r.warc"}, requests...)
		expect(t, append(got, s.takeAsked()), "welcome", "welcome", "POST /echo "+form,
			"/in /welcome /in /welcome /echo")
	}
	for _, name := range []string{"c.warc.gz", "r.warc"} {
		for _, secret := range []string{"s3cr", "sha256", "member-token", "one-time"} {
			if strings.Contains(unpacked(t, name), secret) {
				t.Errorf("%s holds %q", name, secret)
			}
		}
	}
	for _, o := range []Options{{Cache: "c.warc.gz", Offline: true}, names("r.warc")} {
		expect(t, s.fetchAll(t, o, requests...), "welcome", "welcome",
			"warning: /echo: this answer is empty, because it repeated the password and so was not stored", "")
	}
	expect(t, []string{s.takeAsked()}, "")
}

func TestCachedCookiesCarryOnButDoNotUndoALogin(t *testing.T) {
	inFolder(t, nil)
	s := serveShop(t, nil)
	o := Options{Cache: "c.warc"}
	s.fetchAll(t, o, get("/guest"))
	expect(t, s.fetchAll(t, o, get("/guest"), get("/who1")), "", "[id=guest]")
	expect(t, s.fetchAll(t, o, logIn(post("/in", "")), get("/guest"), get("/who2")), "welcome", "", "[id=member-token]")
}

func TestLoginOutdatesACachedRedirectToItsForm(t *testing.T) {
	inFolder(t, nil)
	s := serveShop(t, nil)
	o := Options{Cache: "c.warc"}
	expect(t, s.fetchAll(t, o, get("/orders")), "welcome")
	expect(t, s.fetchAll(t, o, logIn(post("/in", "")), get("/orders")), "welcome", "GET /orders ")
}

func TestSecondSessionOnACacheIsRefused(t *testing.T) {
	inFolder(t, nil)
	first := openSession(t, Options{Cache: "c.warc"})
	defer first.Close()
	if _, err := NewSession(t.Context(), Options{Cache: "c.warc"}); err == nil {
		t.Error("a cache was opened twice")
	}
	expect(t, run(t, Options{Cache: "d.warc", Record: "./d.warc"}),
		"open: --cache and --record need a file each; a cache is already an archive of every answer")
}

func TestRecordingAnswersRequestsInTheirOrder(t *testing.T) {
	inFolder(t, nil)
	s := serveShop(t, nil)
	requests := []Request{get("/count"), post("/a", "1"), get("/count")}
	want := s.fetchAll(t, Options{Record: "r.warc.gz"}, requests...)
	s.Close()
	expect(t, s.fetchAll(t, names("r.warc.gz"), append(requests, get("/b"))...),
		append(want, "error: /b: the recording holds no answer to this request, and a replay uses no network")...)
}

func TestEachRecordingAnswersForItsOwnPages(t *testing.T) {
	inFolder(t, nil)
	s := serveShop(t, map[string]string{"/": "home !count +count"})
	var want []string
	for _, name := range []string{"1.warc", "2.warc"} {
		want = append(want, run(t, Options{Names: []string{s.URL}, Record: name, ActionsRequest: true})...)
	}
	expect(t, run(t, names("1.warc", "2.warc")), want...)
}

func TestLoginInAnActionComesBeforeLaterPages(t *testing.T) {
	s := serveShop(t, map[string]string{"/": "home >who1 >page >who2 >who3", "/page": "page !in"})
	for _, connections := range []int{1, 8} {
		o := Options{Names: []string{s.URL}, ActionsRequest: true, IgnoreRobots: true, Connections: connections}
		expect(t, s.bare(run(t, o)), "/ home", "/who1 [] from home", "/page page from home",
			"fetched /welcome?ticket=one-time& welcome",
			"/who2 [id=member-token] from home", "/who3 [id=member-token] from home")
		asked := s.takeAsked()
		if connections == 1 {
			expect(t, []string{asked}, "/ /who1 /page /in /welcome /who2 /who3")
		}
	}
	run(t, Options{Names: []string{s.URL + "/page", s.URL + "/who"}, ActionsRequest: true, Jobs: 4})
	expect(t, []string{s.takeAsked()}, "/page /in /welcome /who")
}

func TestVisitsKeepTheirPlaceInAReplay(t *testing.T) {
	inFolder(t, nil)
	s := serveShop(t, map[string]string{"/": "home >a +v >b +v", "/a": "a", "/b": "b", "/v": "vé >c >v", "/c": "c"})
	want := []string{"/ home", "/a a from home", "/v vé from home", "/b b from home", "/v vé from home", "/c c from vé"}
	o := Options{Names: []string{s.URL}, ActionsRequest: true, IgnoreRobots: true, Record: "r.warc"}
	expect(t, s.bare(run(t, o)), want...)
	s.Close()
	expect(t, s.bare(run(t, names("r.warc"))), want...)
}

func TestVisitsCountTowardsMaxPages(t *testing.T) {
	s := serveShop(t, map[string]string{"/": "again +/"})
	expect(t, s.bare(run(t, Options{Names: []string{s.URL}, MaxPages: 2})), "/ again", "/ again from again",
		"error: stopped following at --max-pages (2), before /; raise it, or give 0 for no limit")
}

func TestVisitInBeginStandsInForAStartURL(t *testing.T) {
	s := serveShop(t, map[string]string{"/a": "a", "/b": "b"})
	o := Options{Written: []string{s.URL}, IgnoreRobots: true}
	stream := open(t, t.Context(), o, textOf)
	doc, err := stream.session.Fetch(get(s.URL + "/a"))
	if err != nil {
		t.Fatal(err)
	}
	stream.Visit(doc, "begin")
	var got []string
	for item, ok := stream.Next(); ok; item, ok = stream.Next() {
		got = append(got, item.Prepared+" "+item.Context)
		stream.Follow("b", "link")
	}
	expect(t, got, "a begin", "b link")
}

func TestFetchFromALocalFile(t *testing.T) {
	inFolder(t, map[string]string{
		"s/a.html": "a !sub/ !../out.html !link.html !gone +sub/", "s/sub/index.html": "sub >../b", "s/b.html": "b",
		"out.html": "out", "s/link.html": "-> ../out.html",
	})
	got := run(t, names("s/a.html"))
	got[2] = strings.Replace(got[2], fileURL("."), "", 1)
	expect(t, got, "s/a.html a", "fetched s/sub/index.html sub >../b",
		"error: /out.html: the link leads outside the start file's folder (linked from s/a.html)",
		"error: s/link.html: the link leads outside the start file's folder (linked from s/a.html)",
		"error: s/gone: no such file or directory (linked from s/a.html)",
		"s/sub/index.html sub from a", "s/b.html b from sub")
}

func TestLinksThatCannotBeFetched(t *testing.T) {
	s := serveShop(t, map[string]string{"/": "home ! !file:///a !http://"})
	expect(t, s.bare(run(t, names(s.URL))), "/ home",
		"error: the link to fetch is empty; is an attribute missing? (linked from /)",
		"error: file:///a: only http and https URLs can be fetched (linked from /)",
		"error: http://: not a valid URL (linked from /)")
	expect(t, run(t, piped("in !a")), "- in",
		"error: a: the link is relative, and there is no address to start from; "+
			"begin it with https://, or give --base (linked from standard input)")
}

func TestDownloadIsCachedAndReplayed(t *testing.T) {
	inFolder(t, nil)
	content := gzipped("a file that stays compressed") + strings.Repeat("x", 1<<20)
	s := serveShop(t, map[string]string{"/f.gz": content})
	for _, o := range []Options{{Cache: "c.warc.gz", Record: "r.warc.gz"}, {Cache: "c.warc.gz"}, names("r.warc.gz")} {
		o.MaxSize = 100
		o.Written = []string{s.URL}
		file, err := os.Create("part")
		if err != nil {
			t.Fatal(err)
		}
		session := openSession(t, o)
		origin, err := session.Download(get(s.URL+"/f.gz"), file)
		file.Close()
		session.Close()
		if got, _ := os.ReadFile("part"); err != nil || string(got) != content || origin.URL != s.URL+"/f.gz" {
			t.Errorf("%+v: got %d bytes from %s, and %v", o, len(got), origin.URL, err)
		}
	}
	expect(t, []string{s.takeAsked()}, "/f.gz")
}

func TestHeadersGoToInputsOrElseToWhatIsWritten(t *testing.T) {
	written := []string{"http://a.test/x", "b.test"}
	for want, o := range map[string]Options{
		"http://c.test":   {Names: []string{"page.html", "http://c.test"}, Written: written},
		"http://a.test/x": {Names: []string{"page.html"}, Written: written},
		"":                {FilesFrom: "list", Written: written},
	} {
		if typed, _ := o.userTexts(); !slices.Equal(typed, strings.Fields(want)) {
			t.Errorf("%+v: the headers go to %q", o, typed)
		}
	}
}
