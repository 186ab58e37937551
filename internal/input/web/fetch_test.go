package web

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"net/http"
	"net/netip"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"hawk/internal/request"
)

func mirror(w http.ResponseWriter, r *http.Request) {
	body, _ := io.ReadAll(r.Body)
	parts := []string{r.Method, r.Header.Get("Content-Type"), r.Header.Get("X-Key"), string(body)}
	io.WriteString(w, strings.Join(strings.Fields(strings.Join(parts, " ")), " "))
}

func post(url string) request.Request {
	header := http.Header{"content-type": {"a/b"}, "x-key": {"k"}}
	return request.Request{URL: url, Method: "post", Header: header, Body: []byte("data")}
}

func TestRedirectsOfAPost(t *testing.T) {
	other := serve(t, map[string]http.HandlerFunc{"/": mirror})
	s := serve(t, map[string]http.HandlerFunc{
		"/":     mirror,
		"/302":  reply(302, "moved", "Location", "/"),
		"/303":  reply(303, "", "Location", "/"),
		"/307":  reply(307, "", "Location", "/"),
		"/away": reply(308, "", "Location", other.URL),
	})
	c := newTestClient(t, Options{Written: []string{s.URL, other.URL}})
	c.fetch(post(s.URL+"/302"), "GET k")
	c.fetch(post(s.URL+"/303"), "GET k")
	c.fetch(post(s.URL+"/307"), "POST a/b k data")
	c.fetch(post(s.URL+"/away"), "POST a/b data")
	c.fetch(request.Request{URL: s.URL + "/302", Accept: []int{302}}, "moved")
}

func TestPostIsRetriedOnlyIfItCannotHaveActed(t *testing.T) {
	s := serve(t, map[string]http.HandlerFunc{
		"/429":  inTurn(reply(429, ""), mirror),
		"/503":  inTurn(reply(503, ""), mirror),
		"/drop": inTurn(hangUp, mirror),
	})
	c := newTestClient(t, Options{Retries: 1, Written: []string{s.URL}})
	c.fetch(post(s.URL+"/429"), "POST a/b k data")
	c.fetch(post(s.URL+"/503"), s.URL+"/503: HTTP status 503 Service Unavailable")
	c.fetch(post(s.URL+"/drop"), s.URL+"/drop: the server closed the connection without an answer")
	s.Close()
	c.fetch(post(s.URL), s.URL+"/: connection refused (tried 2 times)")
}

func TestBadRequestsAreRefusedByName(t *testing.T) {
	s := serve(t, nil)
	c := newTestClient(t, Options{Written: []string{s.URL}})
	for want, r := range map[string]request.Request{
		"the header X-A holds a line break or another control character": {Header: http.Header{"X-A": {"a\r\nB: c"}}},
		`"A\nB" cannot be the name of a header`:                          {Header: http.Header{"A\nB": {"c"}}},
		`"GET /x" is not a method that hawk can send`:                    {Method: "GET /x"},
	} {
		r.URL = s.URL
		c.fetch(r, s.URL+"/: "+want)
	}
	s.wantAsked(t)
}

func TestFetchReachesAPrivateAddressOnlyIfWritten(t *testing.T) {
	public, written, private := serve(t, nil), serve(t, nil), serve(t, nil)
	c := newTestClient(t, Options{Written: []string{"a.item", "0", written.Listener.Addr().String()}})
	c.network.public = public.listensAt
	refusal := private.URL + "/: that is a private address which you did not write; to reach it, give --allow-host " +
		private.Listener.Addr().String()
	c.fetch(request.Request{URL: public.URL + "/to?" + written.URL}, "page")
	c.fetch(request.Request{URL: private.URL}, refusal)
	detour := written.URL + "/to?" + private.URL
	c.fetch(request.Request{URL: detour}, detour+": redirected to "+refusal)
	if _, err := c.Resource(t.Context(), Resource{URL: private.URL}, &Page{URL: public.URL}); err == nil {
		t.Error("a resource came from a private address")
	}
	private.wantAsked(t)
	c.follow(written.URL+"/", "other host")
}

func TestPasswordStaysWithItsPage(t *testing.T) {
	other := serve(t, nil)
	s := serve(t, map[string]http.HandlerFunc{"/": mirror, "/away": reply(307, "", "Location", other.URL)})
	c := newTestClient(t, Options{})
	c.network.public = func(netip.AddrPort) bool { return true }
	form := func(url string) request.Request {
		return request.Request{
			URL: url, Method: "POST", Body: []byte("p=xyz"), Referrer: s.URL, Form: true, Passwords: []string{"xyz"},
		}
	}
	refusal := ": a form with a password goes only to its page's host, or to one that you wrote; " +
		"if you trust this one, give --allow-host " + other.Listener.Addr().String()
	c.fetch(form(s.URL), "POST p=xyz")
	c.fetch(form(other.URL+"/?p=xyz"), other.URL+"/"+refusal)
	c.fetch(form(s.URL+"/away"), s.URL+"/away"+refusal)
	other.wantAsked(t)
}

func TestResourceIsOneHopWithoutDelay(t *testing.T) {
	s := serve(t, map[string]http.HandlerFunc{"/set": reply(302, "moved", "Set-Cookie", "a=b", "Location", "/x")})
	c := newTestClient(t, Options{Delay: time.Hour, Written: []string{s.URL}})
	for _, step := range []struct{ path, want string }{{"/set", "moved"}, {"/", "page from=browser"}} {
		asked := Resource{URL: s.URL + step.path, Header: http.Header{"Cookie": {"from=browser"}}}
		if got := outcome(c.Resource(t.Context(), asked, &Page{})); got != step.want {
			t.Errorf("%s: got %q, want %q", step.path, got, step.want)
		}
	}
	if len(c.slept) > 0 {
		t.Errorf("waited %v", c.slept)
	}
}

func TestDownload(t *testing.T) {
	var zipped bytes.Buffer
	w := gzip.NewWriter(&zipped)
	io.WriteString(w, "plain")
	w.Close()
	encoded := reply(200, zipped.String(), "Content-Encoding", "gzip")
	s := serve(t, map[string]http.HandlerFunc{
		"/retried": inTurn(reply(200, "a long start", "Content-Length", "99"), reply(200, "whole")),
		"/encoded": encoded,
		"/a.gz":    encoded,
		"/cut":     reply(200, "half", "Content-Length", "9"),
		"/silent":  sendAndStall("HTTP/1.1 200 OK\r\n\r\nstart"),
	})
	for path, want := range map[string]string{
		"/retried": "whole",
		"/encoded": "plain",
		"/a.gz":    zipped.String(),
		"/cut":     s.URL + "/cut: HTTP status 200, but the body ends early, after 4 of 9 bytes (tried 2 times)",
		"/silent":  s.URL + "/silent: the server sent nothing for as long as --timeout (30ms)",
	} {
		o := Options{Retries: 1, Written: []string{s.URL}}
		if path == "/silent" {
			o.Timeout = 30 * time.Millisecond
		}
		file, err := os.Create(filepath.Join(t.TempDir(), "part"))
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close()
		_, err = newTestClient(t, o).do(request.Fetch, request.Request{URL: s.URL + path, File: file})
		content, _ := os.ReadFile(file.Name())
		got := string(content)
		if err != nil {
			got = fmt.Sprint(err)
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", path, got, want)
		}
	}
}
