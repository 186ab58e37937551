package web

import (
	"net/http"
	"testing"
)

func TestAssetsAreFetchedOnceWhileFresh(t *testing.T) {
	s := serve(t, map[string]http.HandlerFunc{
		"/fresh":    reply(200, "", "Cache-Control", "public, max-age=600"),
		"/old":      reply(200, "", "Last-Modified", "Mon, 02 Jan 2006 15:04:05 GMT"),
		"/stale":    reply(200, "", "Cache-Control", "max-age=0", "Last-Modified", "Mon, 02 Jan 2006 15:04:05 GMT"),
		"/personal": reply(200, "", "Cache-Control", "max-age=600", "Vary", "Cookie"),
	})
	c := newTestClient(t, Options{})
	for _, path := range []string{"/fresh", "/old", "/stale", "/personal", "/plain"} {
		for range 2 {
			asked := Resource{URL: s.URL + path, Asset: true}
			if _, err := c.Resource(t.Context(), asked, &Page{URL: s.URL}); err != nil {
				t.Fatal(err)
			}
		}
	}
	public := &Page{URL: "https://shop.example/", Public: true}
	if _, err := c.Resource(t.Context(), Resource{URL: s.URL + "/fresh", Asset: true}, public); err == nil {
		t.Error("a public page was given a private script")
	}
	s.wantAsked(t, "/fresh", "/old", "/stale", "/stale", "/personal", "/personal", "/plain", "/plain")
}

func TestRoute(t *testing.T) {
	for url, want := range map[string]string{
		"/a": "", "/a#": "", "/a#top": "", "/a#/": "", "/a#!/": "", "/a#/cart?n=1": "#/cart?n=1", "#!cart": "#!cart",
	} {
		if got := Route(url); got != want {
			t.Errorf("Route(%q) = %q, want %q", url, got, want)
		}
	}
}
