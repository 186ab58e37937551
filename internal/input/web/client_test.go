package web

import (
	"crypto/x509"
	"errors"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/request"
)

func TestFailuresNameTheURLAndTheCause(t *testing.T) {
	s := serve(t, map[string]http.HandlerFunc{
		"/gone":   reply(404, "sorry"),
		"/broken": reply(500, ""),
		"/busy":   reply(503, ""),
		"/lost":   reply(302, ""),
		"/loop":   redirect("/loop"),
		"/chain":  func(w http.ResponseWriter, r *http.Request) { redirect("?"+r.URL.RawQuery+"x")(w, r) },
		"/short":  reply(200, "half", "Content-Length", "9"),
		"/drop":   hangUp,
		"/ssh":    sendAndStall("SSH-" + strings.Repeat("x", 999) + "\r\n"),
		"/switch": sendAndStall("HTTP/1.1 101 Switching\r\nConnection: Upgrade\r\nUpgrade: x\r\n\r\n"),
		"/stuck":  sendAndStall("HTTP/1.1 404 Not Found\r\n\r\n"),
		"/big":    reply(200, "", "Content-Length", "9999999999"),
		"/endless": func(w http.ResponseWriter, _ *http.Request) {
			for range 100 {
				w.Write(make([]byte, 64<<10))
			}
		},
	})
	longest := "/chain?" + strings.Repeat("x", maxRedirects)
	for path, want := range map[string]string{
		"/gone":           "HTTP status 404 Not Found",
		"/broken":         "HTTP status 500 Internal Server Error",
		"/busy":           "HTTP status 503 Service Unavailable (tried 2 times)",
		"/lost":           "HTTP status 302 Found",
		"/loop":           errRedirectLoop.Error(),
		"/chain":          "redirected to " + s.URL + longest + ": " + errRedirectLoop.Error(),
		"/to?/gone":       "redirected to " + s.URL + "/gone: HTTP status 404 Not Found",
		"/to?file:///a/b": `redirected to "file:///a/b": only http and https URLs can be fetched`,
		"/short":          "HTTP status 200, but the body ends early, after 4 of 9 bytes (tried 2 times)",
		"/drop":           "the server closed the connection without an answer (tried 2 times)",
		"/ssh":            `the answer is not valid HTTP (it starts with "SSH-` + strings.Repeat("x", 56) + `")`,
		"/switch":         "HTTP status 101 Switching Protocols",
		"/stuck":          "HTTP status 404 Not Found",
		"/big":            "the document is larger than --max-size (1 MiB)",
		"/endless":        "the document is larger than --max-size (1 MiB)",
	} {
		newTestClient(t, Options{Retries: 1}).start(s.URL+path, s.URL+path+": "+want)
	}
	secure := strings.Replace(s.URL, "http", "https", 1) + "/"
	newTestClient(t, Options{Retries: 1}).start(secure, secure+": the server does not speak https; try http://")
	newTestClient(t, Options{}).start("http://user:secret@bad host/", "http://bad host/: not a valid URL")
	s.Close()
	newTestClient(t, Options{Retries: 2}).start(s.URL, s.URL+"/: connection refused (tried 3 times)")
}

func TestTimeoutCoversTheBody(t *testing.T) {
	s := serve(t, map[string]http.HandlerFunc{
		"/mute": func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() },
		"/slow": func(w http.ResponseWriter, r *http.Request) {
			w.(http.Flusher).Flush()
			<-r.Context().Done()
		},
	})
	c := newTestClient(t, Options{Timeout: 30 * time.Millisecond, Retries: 3})
	for _, path := range []string{"/mute", "/slow"} {
		c.start(s.URL+path, s.URL+path+": no whole answer within --timeout (30ms)")
	}
}

func TestCertificatesAreChecked(t *testing.T) {
	s := httptest.NewUnstartedServer(reply(200, "page"))
	s.Config.ErrorLog = log.New(io.Discard, "", 0)
	s.EnableHTTP2 = true
	s.StartTLS()
	defer s.Close()
	c := newTestClient(t, Options{Retries: 3})
	got := outcome(c.do(request.Start, request.Request{URL: s.URL}))
	if !strings.Contains(got, "certificate") || len(c.slept) > 0 {
		t.Errorf("got %q after %d retries", got, len(c.slept))
	}
	roots := x509.NewCertPool()
	roots.AddCert(s.Certificate())
	newTestClient(t, Options{Roots: roots}).start(s.URL, "page")
	newTestClient(t, Options{Insecure: true}).start(s.URL, "page")
}

func TestRetries(t *testing.T) {
	s := serve(t, map[string]http.HandlerFunc{
		"/": inTurn(hangUp, reply(502, ""), reply(429, "", "Retry-After", "9"), reply(504, ""), reply(200, "up")),
	})
	c := newTestClient(t, Options{Retries: 4})
	c.start(s.URL, "up")
	want := []time.Duration{firstBackoff, 2 * firstBackoff, 9 * time.Second, 8 * firstBackoff}
	if diff := cmp.Diff(want, c.slept); diff != "" {
		t.Errorf("waits (-want +got):\n%s", diff)
	}
}

func TestSecretsStayWithTheirSite(t *testing.T) {
	home, other := serve(t, nil), serve(t, nil)
	c := newTestClient(t, Options{Headers: []string{"X-Key: k"}, AllowHosts: []string{"127.0.0.1"}, IgnoreRobots: true})
	withUser := strings.Replace(home.URL, "//", "//u:p%40@", 1)
	c.start(withUser+"/to?/a", "page k u p@")
	c.start(withUser+"/to?"+other.URL+"/a", "page")
	c.start(withUser+"/to?"+other.URL+"/to?"+home.URL+"/b", "page k u p@")
	c.follow(home.URL+"/c", "page k u p@")
	c.follow(other.URL+"/c", "page")
	c.follow(home.URL+"/to?"+strings.Replace(other.URL, "//", "//planted:pw@", 1)+"/d", "page")
	p, err := c.do(request.Start, request.Request{URL: withUser + "/e#f"})
	if err != nil || p.URL != home.URL+"/e" {
		t.Errorf("got %+v, %v", p, err)
	}
}

func TestCookiesGoBackAsTheyCame(t *testing.T) {
	for set, want := range map[string]string{
		`a={"b":"c\d"}; Path=/`: `page a={"b":"c\d"}`, `a="b"`: `page a="b"`, "user[id] = é": "page user[id]=é",
		"a=b=c;":         "page a=b=c",
		"a=b; Max-Age=0": "page", "a=b; Path=/elsewhere": "page", "a=b; Domain=a.test": "page", "nameless": "page",
	} {
		s := serve(t, map[string]http.HandlerFunc{"/set": reply(302, "", "Set-Cookie", set, "Location", "/")})
		newTestClient(t, Options{}).start(s.URL+"/set", want)
	}
}

func TestRetryCarriesTheCookiesOfTheRefusal(t *testing.T) {
	gate := func(cookie string) http.HandlerFunc {
		echo := func(w http.ResponseWriter, r *http.Request) { io.WriteString(w, r.Header.Get("Cookie")) }
		return inTurn(reply(503, ""), reply(429, "", "Set-Cookie", cookie), echo)
	}
	s := serve(t, map[string]http.HandlerFunc{"/start": gate("pass=1"), "/link": gate("pass=2")})
	c := newTestClient(t, Options{Retries: 2, IgnoreRobots: true})
	c.start(s.URL+"/start", "pass=1")
	c.follow(s.URL+"/link", "pass=2")
}

func TestFollow(t *testing.T) {
	other, landed := serve(t, nil), serve(t, nil)
	s := serve(t, map[string]http.HandlerFunc{
		"/robots.txt": reply(200, "User-agent: hawk\nDisallow: /no"),
		"/a.pdf":      reply(200, "%PDF-1.7"+strings.Repeat("x", 2<<20), "Content-Type", "application/octet-stream"),
		"/a.svg":      reply(200, "<svg/>", "Content-Type", "image/svg+xml"),
		"/a.json":     reply(200, "{}", "Content-Type", "application/json"),
	})
	c := newTestClient(t, Options{})
	c.start(s.URL+"/no/typed", "page")
	c.start(s.URL+"/to?"+landed.URL, "page")
	c.follow(s.URL+"/no/typed", "visited")
	c.follow(landed.URL+"/", "visited")
	c.follow(landed.URL+"/a", "page")
	c.follow(s.URL+"/to?/a", "page")
	c.follow(s.URL+"/a", "visited")
	c.follow(s.URL+"/to?a", "visited")
	c.follow(s.URL+"/no", "forbidden")
	c.follow(s.URL+"/to?/no", "forbidden")
	c.follow(other.URL+"/", "other host")
	c.follow(s.URL+"/to?"+other.URL, "other host")
	c.follow(s.URL+"/a.pdf", "no page")
	c.follow(s.URL+"/a.svg", "no page")
	c.follow(s.URL+"/a.json", "{}")
	other.wantAsked(t)
	s.wantAsked(t, "/no/typed", "/to", "/robots.txt", "/to", "/a", "/to", "/to", "/to", "/a.pdf", "/a.svg", "/a.json")
}

func TestRobotsStatuses(t *testing.T) {
	closed := reply(200, "User-agent: *\nDisallow: /")
	for name, c := range map[string]struct {
		robots http.HandlerFunc
		want   string
	}{
		"there":       {closed, "forbidden"},
		"missing":     {reply(404, "User-agent: *\nDisallow: /"), "page"},
		"refused":     {reply(403, ""), "page"},
		"failing":     {reply(500, ""), "no robots"},
		"unreachable": {hangUp, "no robots"},
		"moved":       {redirect("/to?/to?/to?/to?/rules"), "forbidden"},
		"looping":     {redirect("/robots.txt"), "page"},
		"huge":        {reply(200, "User-agent: *\nDisallow: /\n"+strings.Repeat("#\n", 1<<20)), "forbidden"},
	} {
		t.Run(name, func(t *testing.T) {
			s := serve(t, map[string]http.HandlerFunc{"/robots.txt": c.robots, "/rules": closed})
			for ignore, want := range map[bool]string{false: c.want, true: "page"} {
				client := newTestClient(t, Options{IgnoreRobots: ignore})
				client.start(s.URL, "page")
				client.follow(s.URL+"/a", want)
			}
		})
	}
}

func TestDelayComesBeforeEachFollowedRequest(t *testing.T) {
	s := serve(t, nil)
	c := newTestClient(t, Options{Delay: time.Hour})
	c.start(s.URL+"/a", "page")
	c.start(s.URL+"/b", "page")
	c.follow(s.URL+"/to?/c", "page")
	for i := range c.slept {
		c.slept[i] = c.slept[i].Round(time.Hour)
	}
	if diff := cmp.Diff([]time.Duration{time.Hour, time.Hour, time.Hour}, c.slept); diff != "" {
		t.Errorf("waits for robots.txt, the link and its redirect (-want +got):\n%s", diff)
	}
}

// Both sites are on loopback. The client is told that one of the two ports is public.
func TestPublicSiteCannotLeadToPrivate(t *testing.T) {
	public, private := serve(t, nil), serve(t, nil)
	c := newTestClient(t, Options{IgnoreRobots: true})
	c.network.public = public.listensAt
	c.start(private.URL+"/typed", "page") // which leaves a connection open
	c.start(private.URL+"/to?"+public.URL+"/to?/fine", "page")
	refused := func(start string) string {
		return start + ": redirected to " + private.URL + "/: " + errPrivate.Error()
	}
	direct, twice := public.URL+"/to?"+private.URL, public.URL+"/to?/to?"+private.URL
	c.start(direct, refused(direct))
	c.follow(twice, "visited")
	c.follow(twice+"/x", strings.Replace(refused(twice+"/x"), "/: ", "/x: ", 1))
	link := request.Request{URL: private.URL + "/linked", FromPublic: true}
	if _, err := c.do(request.Link, link); !errors.Is(err, errPrivate) {
		t.Errorf("a link from a public page gave %v", err)
	}
	private.wantAsked(t, "/typed", "/to")
}
