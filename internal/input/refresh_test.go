package input

import (
	"net/http"
	"net/http/httptest"
	"slices"
	"testing"

	"hawk/internal/page"
)

func TestMetaRefresh(t *testing.T) {
	meta := func(content string) string { return `<meta http-equiv=refresh content="` + content + `">` }
	for markup, want := range map[string]string{
		meta("0; url=/a"):                               "/a",
		meta(" 0.5 , URL = '/a b' c"):                   "/a b",
		meta("0;/a?b&amp;c"):                            "/a?b&c",
		meta("0 urls"):                                  "urls",
		`<META Content=0;url=a HTTP-EQUIV = 'Refresh'>`: "a",
		meta("soon") + meta("0;b"):                      "b",
		meta("5;a") + meta("0;b"):                       "",
		meta("0"):                                       "",
		meta("0x;a"):                                    "",
		"<noscript>" + meta("0;a") + "</noscript>":      "",
		"<template>" + meta("0;a") + "</template>":      "",
		"<!--" + meta("0;a") + "-->":                    "",
	} {
		if got := metaRefresh(markup); got != want || !mayHaveRefresh([]byte(markup)) {
			t.Errorf("%s: got %q, want %q", markup, got, want)
		}
	}
}

func TestRefreshIsARedirect(t *testing.T) {
	inFolder(t, nil)
	to := func(link string) string { return "<meta http-equiv=refresh content=0;url=" + link + ">" }
	other := serve(t, nil)
	s := serve(t, map[string]string{
		"/":        to("/home"),
		"/home":    "home >old >matches >self >away >ping >last",
		"/old":     to("new"),
		"/new":     "new",
		"/matches": "matches " + to("new"),
		"/self":    to("self"),
		"/away":    to(other.URL),
		"/ping":    to("pong"),
		"/pong":    to("ping"),
		"/last":    "last >new",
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
	stream := NewStream[page.Origin, string](session, (*page.Document).Origin, func(page.Origin) bool { return false })
	defer stream.Close()
	item, _ := stream.Next()
	expect(t, []string{item.Prepared.RedirectedFrom, item.Prepared.URL}, s.URL+"/old", s.URL+"/new")
}
