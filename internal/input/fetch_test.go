package input

import (
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"hawk/internal/input/local"
	"hawk/internal/request"
)

const password = "s3cr&t wörd"

// serveShop starts a site with a login, whose other paths are served from pages, or else echo the request:
//
//	/in      sets a member's cookie, and redirects to /welcome
//	/guest   sets a guest's cookie
//	/orders  redirects all but members to /in
//	/who...  shows the cookies
//	/count   gives 1, 2, 3 and so on
func serveShop(t *testing.T, pages map[string]string) *site {
	var count atomic.Int32
	return serveWith(t, func(w http.ResponseWriter, r *http.Request) {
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
			fmt.Fprint(w, count.Add(1))
		default:
			fmt.Fprintf(w, "%s %s %s", r.Method, path, body)
		}
	})
}

// fetchAll makes the requests in a session of their own, as BEGIN would, and returns each text, error and warning.
func (s *site) fetchAll(t *testing.T, o Options, requests ...request.Request) (lines []string) {
	t.Helper()
	o.Written = []string{s.URL}
	o.Warn = func(msg string) { lines = append(lines, "warning: "+msg) }
	session := openSession(t, o)
	for _, r := range requests {
		r.URL = s.URL + r.URL
		doc, err := session.Fetch(nil, r, false)()
		if err != nil {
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

func post(path, body string) request.Request {
	return request.Request{URL: path, Method: "POST", Body: []byte(body)}
}

func logIn(r request.Request) request.Request {
	r.Passwords = []string{password}
	return r
}

func TestLoginInAnActionComesBeforeLaterPages(t *testing.T) {
	s := serveShop(t, map[string]string{
		"/":     "home follow:who1 follow:page follow:who2 follow:who3",
		"/page": "page fetch:in",
	})
	for _, connections := range []int{1, 8} {
		o := Options{Names: []string{s.URL}, ActionsRequest: true, IgnoreRobots: true, Connections: connections}
		expect(t, s.bare(run(t, o)), "/ home", "/who1 [] from home", "/page page from home",
			"fetched /welcome?ticket=one-time& welcome",
			"/who2 [id=member-token] from home", "/who3 [id=member-token] from home")
		asked := s.takeAsked()
		if connections == 1 {
			expect(t, asked, "GET /", "GET /who1", "GET /page", "GET /in", "GET /welcome", "GET /who2", "GET /who3")
		}
	}
	run(t, Options{Names: []string{s.URL + "/page", s.URL + "/who"}, ActionsRequest: true, Jobs: 4})
	expect(t, s.takeAsked(), "GET /page", "GET /in", "GET /welcome", "GET /who")
}

func TestVisitsKeepTheirPlaceInAReplay(t *testing.T) {
	inFolder(t, nil)
	s := serveShop(t, map[string]string{
		"/":  "home follow:a visit:v follow:b visit:v",
		"/a": "a",
		"/b": "b",
		"/v": "vé follow:c follow:v",
		"/c": "c",
	})
	want := []string{"/ home", "/a a from home", "/v vé from home", "/b b from home", "/v vé from home", "/c c from vé"}
	o := Options{Names: []string{s.URL}, ActionsRequest: true, IgnoreRobots: true, Record: "r.warc"}
	expect(t, s.bare(run(t, o)), want...)
	s.Close()
	expect(t, s.bare(run(t, names("r.warc"))), want...)
}

func TestVisitsCountTowardsMaxPages(t *testing.T) {
	s := serveShop(t, map[string]string{"/": "again visit:/"})
	expect(t, s.bare(run(t, Options{Names: []string{s.URL}, MaxPages: 2})), "/ again", "/ again from again",
		"error: stopped following at --max-pages (2), before /; raise it, or give 0 for no limit")
}

func TestVisitInBeginStandsInForAStartURL(t *testing.T) {
	s := serveShop(t, map[string]string{"/a": "a", "/b": "b"})
	o := Options{Written: []string{s.URL}, IgnoreRobots: true}
	stream := open(t, t.Context(), o, textOf)
	doc, err := stream.session.Fetch(nil, get(s.URL+"/a"), false)()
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
		"s/a.html":         "a fetch:sub/ fetch:../out.html fetch:link.html fetch:gone visit:sub/",
		"s/sub/index.html": "sub follow:../b", "s/b.html": "b",
		"out.html": "out", "s/link.html": "-> ../out.html",
	})
	got := run(t, names("s/a.html"))
	got[2] = strings.Replace(got[2], local.FileURL("."), "", 1)
	expect(t, got, "s/a.html a", "fetched s/sub/index.html sub follow:../b",
		"error: /out.html: the link leads outside the start file's folder (linked from s/a.html)",
		"error: s/link.html: the link leads outside the start file's folder (linked from s/a.html)",
		"error: s/gone: no such file or directory (linked from s/a.html)",
		"s/sub/index.html sub from a", "s/b.html b from sub")
}

func TestLinksThatCannotBeFetched(t *testing.T) {
	s := serveShop(t, map[string]string{"/": "home fetch: fetch:file:///a fetch:http://"})
	expect(t, s.bare(run(t, names(s.URL))), "/ home",
		"error: the link to fetch is empty; is an attribute missing? (linked from /)",
		"error: file:///a: only http and https URLs can be fetched (linked from /)",
		"error: http://: not a valid URL (linked from /)")
	expect(t, run(t, piped("in fetch:a")), "- in",
		"error: a: the link is relative, and there is no address to start from; "+
			"begin it with https://, or give --base (linked from standard input)")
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
