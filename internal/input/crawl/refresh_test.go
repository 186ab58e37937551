package crawl

import "testing"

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
