package input

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"hawk/internal/input/unpack"
	"hawk/internal/request"
)

// These tests are of the cache and the recordings, as a run uses them.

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
	const offline = "error: /b: the cache holds no answer to this request, and --offline forbids making it"
	fresh := request.Request{URL: "/count", Fresh: true}
	again := request.Request{URL: "/count", Repeat: 1}
	// Each row is a run of its own, on the cache that the rows above have left.
	for _, row := range []struct {
		why            string
		request        request.Request
		offline        bool
		want           string
		wantFromServer bool
	}{
		{why: "a first request", request: get("/a"), want: "GET /a ", wantFromServer: true},
		{why: "the same again", request: get("/a"), want: "GET /a "},
		{why: "another spelling", request: get("/%61"), want: "GET /a "},
		{why: "another method", request: request.Request{URL: "/a", Method: "HEAD"}, want: "", wantFromServer: true},
		{why: "a body", request: post("/a", "1"), want: "POST /a 1", wantFromServer: true},
		{why: "another body", request: post("/a", "2"), want: "POST /a 2", wantFromServer: true},
		{why: "the first body again", request: post("/a", "1"), want: "POST /a 1"},
		{why: "a count", request: get("/count"), want: "1", wantFromServer: true},
		{why: "fresh bypasses the cache", request: fresh, want: "2", wantFromServer: true},
		{why: "and replaces its answer", request: get("/count"), want: "2"},
		{why: "a repeat has its own", request: again, want: "3", wantFromServer: true},
		{why: "offline, fresh does not count", request: fresh, offline: true, want: "2"},
		{why: "offline, a miss fails", request: get("/b"), offline: true, want: offline},
	} {
		got := s.fetchAll(t, Options{Cache: "c.warc.gz", Offline: row.offline}, row.request)
		if fromServer := len(s.takeAsked()) > 0; got[0] != row.want || fromServer != row.wantFromServer {
			t.Errorf("%s: got %q, from the server: %t", row.why, got, fromServer)
		}
	}
}

func TestNothingDerivedFromAPasswordIsStored(t *testing.T) {
	inFolder(t, nil)
	s := serveShop(t, nil)
	const form = "p=s3cr%26t+w%C3%B6rd"
	requests := []request.Request{logIn(post("/in", form)), logIn(get("/in?" + form)), logIn(post("/echo", form))}
	for range 2 {
		os.Remove("r.warc")
		got := s.fetchAll(t, Options{Cache: "c.warc.gz", Record: "r.warc"}, requests...)
		expect(t, got, "welcome", "welcome", "POST /echo "+form)
		expect(t, s.takeAsked(), "POST /in", "GET /welcome", "GET /in", "GET /welcome", "POST /echo")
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
	expect(t, s.takeAsked())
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
	requests := []request.Request{get("/count"), post("/a", "1"), get("/count")}
	want := s.fetchAll(t, Options{Record: "r.warc.gz"}, requests...)
	s.Close()
	expect(t, s.fetchAll(t, names("r.warc.gz"), append(requests, get("/b"))...),
		append(want, "error: /b: the recording holds no answer to this request, and a replay uses no network")...)
}

func TestEachRecordingAnswersForItsOwnPages(t *testing.T) {
	inFolder(t, nil)
	s := serveShop(t, map[string]string{"/": "home fetch:count visit:count"})
	var want []string
	for _, name := range []string{"1.warc", "2.warc"} {
		want = append(want, run(t, Options{Names: []string{s.URL}, Record: name, ActionsRequest: true})...)
	}
	expect(t, run(t, names("1.warc", "2.warc")), want...)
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
		_, err = session.Fetch(nil, request.Request{URL: s.URL + "/f.gz", File: file}, false)()
		file.Close()
		session.Close()
		if got, _ := os.ReadFile("part"); err != nil || string(got) != content {
			t.Errorf("%+v: got %d bytes, and %v", o, len(got), err)
		}
	}
	expect(t, s.takeAsked(), "GET /f.gz")
}

func TestCallsWithASecretAreToldApartByTheirOtherValues(t *testing.T) {
	inFolder(t, nil)
	s := serveWith(t, func(w http.ResponseWriter, r *http.Request) {
		page := r.FormValue("page")
		if page == "" {
			var call struct{ Page string }
			json.NewDecoder(r.Body).Decode(&call)
			page = call.Page
		}
		io.WriteString(w, page)
	})
	calls := func(page, secret string) []request.Request {
		form := post("/", "secret="+secret+"&page="+page)
		form.Header = http.Header{"Content-Type": {"application/x-www-form-urlencoded"}}
		requests := []request.Request{
			get("/?secret=" + secret + "&page=" + page),
			post("/", `{"secret": "`+secret+`", "page": "`+page+`"}`),
			form,
		}
		for i := range requests {
			requests[i].Passwords = []string{secret}
		}
		return requests
	}
	o := Options{Cache: "c.warc"}
	s.fetchAll(t, o, append(calls("1", "talons"), calls("2", "talons")...)...)

	// Another secret finds the same answers, so the keys owe nothing to it.
	o.Offline = true
	expect(t, s.fetchAll(t, o, calls("2", "feathers")...), "2", "2", "2")
}

func TestCredentialsOutdateACachedRefusal(t *testing.T) {
	inFolder(t, nil)
	s := serveWith(t, func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("X-Key") != "right" {
			w.WriteHeader(http.StatusUnauthorized)
		}
		io.WriteString(w, "welcome")
	})
	const refusal = "error: /: HTTP status 401 Unauthorized"
	o := Options{Cache: "c.warc", Headers: []string{"X-Key: wrong"}}
	expect(t, s.fetchAll(t, o, get("/")), refusal)
	o.Headers = []string{"X-Key: right"}
	o.Offline = true
	expect(t, s.fetchAll(t, o, get("/")), refusal)
	o.Offline = false
	expect(t, s.fetchAll(t, o, get("/")), "welcome")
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
		"error: c.warc: --record would overwrite this input",
		"close: --record c.warc: that file is also an input, so the recording is in c.warc.part")
	expect(t, s.run(t, names("c.warc")), "http://a.test/ old")

	expect(t, s.run(t, Options{Record: "c.warc", FilesFrom: "urls"}), replacing, "/a new")
	expect(t, s.run(t, names("c.warc")), "/a new")
}

func TestFileThatARunIsWritingIsLeftAlone(t *testing.T) {
	inFolder(t, nil)
	first := openSession(t, Options{Cache: "c.warc", Record: "r.warc"})
	defer first.Close()
	expect(t, run(t, Options{Record: "c.warc"}), "open: --record c.warc: another hawk is using that file")
	expect(t, run(t, Options{Record: "r.warc"}), "open: --record r.warc: another hawk is using that file")
	expect(t, run(t, Options{Cache: "r.warc"}), "open: --cache r.warc: another hawk is using this cache")
}

// The recording holds robots.txt, a redirect, a compressed body, and a 503 that was tried again.
func TestRecordingOfFirstRelease(t *testing.T) {
	const site = "http://127.0.0.1:37099"
	recording, err := os.ReadFile("testdata/release-1.0.0.warc.gz")
	if err != nil {
		t.Fatal(err)
	}
	inFolder(t, map[string]string{"r.warc.gz": string(recording)})
	want := []string{
		site + "/ home",
		site + "/target target from home noting n",
		site + "/packed packed from home",
		site + "/busy busy from home",
		site + "/leaf leaf from target",
	}
	expect(t, run(t, names("r.warc.gz")), want...)
	expect(t, run(t, Options{Names: []string{site + "/"}, Cache: "r.warc.gz", Offline: true}), want...)
}

// serveSessions starts a site whose home page hands out a session, without which /one and /two redirect to bounce.
// Calling expire ends all sessions so far.
func serveSessions(t *testing.T, bounce string) (s *site, expire func()) {
	var epoch atomic.Int32
	return serveWith(t, func(w http.ResponseWriter, r *http.Request) {
		switch session := fmt.Sprint("s=", epoch.Load()); {
		case r.URL.Path == "/":
			w.Header().Set("Set-Cookie", session)
			io.WriteString(w, "home follow:one follow:two follow:three")
		case r.URL.Path == "/login" || r.Header.Get("Cookie") == session:
			io.WriteString(w, r.URL.Path[1:])
		case bounce == "":
			w.WriteHeader(http.StatusForbidden)
		default:
			http.Redirect(w, r, bounce, http.StatusFound)
		}
	}), func() { epoch.Add(1) }
}

func TestResumedCrawlRenewsAnExpiredCookie(t *testing.T) {
	want := []string{"/ home", "/one one from home", "/two two from home", "/three three from home"}
	for _, bounce := range []string{"/", "/login", ""} {
		for _, connections := range []int{1, 8} {
			inFolder(t, nil)
			s, expire := serveSessions(t, bounce)
			o := Options{Cache: "c.warc", IgnoreRobots: true, Connections: connections, MaxPages: 2}
			s.run(t, o, "/")
			expire()
			o.MaxPages = 0
			expect(t, s.run(t, o, "/"), want...)
			s.takeAsked()
			expect(t, s.run(t, o, "/"), want...)
			expect(t, s.takeAsked())
		}
	}
}

func TestReplayGivesTheAnswerAfterARenewal(t *testing.T) {
	inFolder(t, nil)
	s, expire := serveSessions(t, "")
	home := s.fetchAll(t, Options{Cache: "c.warc"}, get("/"))[0]
	expire()
	for _, o := range []Options{{Cache: "c.warc", Record: "r.warc"}, names("r.warc")} {
		expect(t, s.fetchAll(t, o, get("/"), get("/one")), home, "one")
	}
}

func TestCachedRefusalHoldsOnlyForTheCookiesThatItRefused(t *testing.T) {
	inFolder(t, map[string]string{
		"dead.txt": "127.0.0.1 FALSE / FALSE 0 s 9", "live.txt": "127.0.0.1 FALSE / FALSE 0 s 0",
	})
	s, _ := serveSessions(t, "/login")
	for _, row := range []struct {
		cookies, want string
		wantAsked     []string
	}{
		{"", "/login login", []string{"GET /one", "GET /login"}},
		{"", "/login login", nil},
		{"dead.txt", "/login login", []string{"GET /one"}},
		{"dead.txt", "/login login", nil},
		{"live.txt", "/one one", []string{"GET /one"}},
	} {
		expect(t, s.run(t, Options{Cache: "c.warc", Cookies: row.cookies}, "/one")[:1], row.want)
		expect(t, s.takeAsked(), row.wantAsked...)
	}
}

func TestPagesLostToALoginAreCounted(t *testing.T) {
	const warning = "warning: the site turned away %s, as if a login were missing or had expired (first /a)"
	for _, row := range []struct{ home, a, b, want string }{
		{"follow:a follow:b", "-> /login", "-> /login", "2 requests"},
		{"follow:a follow:b", "-> /login?next=a", "-> /login?next=b", "2 requests"},
		{"follow:a follow:b", "-> /users/sign_in", "b", "1 request"},
		{"fetch:a fetch:logout", "-> /login", "", "1 request"},
		{"follow:a follow:login", "-> /b", "b", ""},
	} {
		s := serve(t, map[string]string{
			"/": "home " + row.home, "/a": row.a, "/b": row.b, "/logout": "-> /login",
			"/login": "in", "/login?next=a": "in", "/login?next=b": "in", "/users/sign_in": "in",
		})
		want := "/login in from home"
		if row.want != "" {
			want = fmt.Sprintf(warning, row.want)
		}
		lines := s.run(t, Options{}, "/")
		expect(t, lines[len(lines)-1:], want)
	}
}

func TestMaxAge(t *testing.T) {
	inFolder(t, nil)
	var version, bodies atomic.Int32
	s := serveWith(t, func(w http.ResponseWriter, r *http.Request) {
		tag := fmt.Sprintf(`"%d"`, version.Load())
		date := time.Unix(int64(version.Load()), 0).UTC().Format(http.TimeFormat)
		if r.URL.Path == "/tagged" {
			w.Header().Set("ETag", tag)
		} else {
			w.Header().Set("Last-Modified", date)
		}
		if r.Header.Get("If-None-Match") == tag || r.Header.Get("If-Modified-Since") == date {
			w.Header().Set("X-Note", "renewed")
			w.WriteHeader(http.StatusNotModified)
			return
		}
		bodies.Add(1)
		fmt.Fprint(w, "v", version.Load())
	})
	for _, path := range []string{"/tagged", "/dated"} {
		for _, row := range []struct {
			why                      string
			version                  int32
			o                        Options
			want                     string
			wantRequests, wantBodies int
		}{
			{"the first answer", 1, Options{}, "v1", 1, 1},
			{"a young one serves", 1, Options{MaxAge: time.Hour}, "v1", 0, 0},
			{"an old one is renewed", 1, Options{MaxAge: 1}, "v1 noting renewed", 1, 0},
			{"and stored so", 2, Options{}, "v1 noting renewed", 0, 0},
			{"offline, age does not count", 2, Options{MaxAge: 1, Offline: true}, "v1 noting renewed", 0, 0},
			{"a change replaces it", 2, Options{MaxAge: 1}, "v2", 1, 1},
		} {
			version.Store(row.version)
			row.o.Cache = "c.warc.gz"
			got := s.run(t, row.o, path)
			requests, sent := len(s.takeAsked()), int(bodies.Swap(0))
			if got[0] != path+" "+row.want || requests != row.wantRequests || sent != row.wantBodies {
				t.Errorf("%s: got %q after %d requests and %d bodies", row.why, got, requests, sent)
			}
		}
	}
}
