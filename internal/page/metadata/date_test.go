package metadata

import (
	"strings"
	"testing"
)

func TestDate(t *testing.T) {
	const headline = "<title>Ospreys are back at the loch</title><h1>Ospreys are back at the loch</h1>"
	prose := strings.Repeat("<p>Two birds reached the loch, and began to build a nest.</p>", 20)
	declared := func(published, changed string) string {
		return block(`{"@type": "Article", "datePublished": "` + published + `", "dateModified": "` + changed + `"}`)
	}
	tests := map[string][]string{
		"2026-03-03": {
			headline + "<p>By Ann Reed · March 3, 2026</p>" + prose,
			"<span>3. März 2026</span>" + headline,
			headline + "<p>Quay Journal, 3 March 2026 (updated 5 March 2026)",
			headline + "<p>发布时间:2026年3月3日",
			headline + "<p>Updated 5 March 2026<p>Date: <b>3 March 2026</b>",
			headline + "<p><span>Mis à jour le 5 mars 2026</span> <span>Publié le 3 mars 2026</span>",
			headline + "<abbr class=published title=2026-03-03>Tuesday</abbr>",
			headline + prose + "<p>Posted on 3 March 2026 in Birds<h2>Comments</h2><p>Posted on 4 March 2026",
			"<h1>Quay News</h1>" + prose + strings.ReplaceAll(headline, "h1>", "h2>") + "3 March 2026",
			"<div hidden>" + headline + "3 March 2026",
			"<link rel=canonical href=/2026/03/03/ospreys>",
			"<meta name=site-publish-date content=2026-03-03>",
			declared("2026-03-03", "2026-04-01") + headline + "1 January 2026",
			declared("2026-03-03", "2026-03-03") + headline + "2 March 2026",
			declared("2026-06-01", "2026-05-30") + headline + "3 March 2026",
		},
		"2026-03-03T09:00:00": {
			headline + "<div><time>3 March 2026, 9:00</time> Seen any?</div><div><time>4 March 2026, 8:00</time> Two.",
		},
		"": {
			headline + prose + "<p>3 March 2026",
			headline + "<p>The birds were first seen on 3 March 2026 by a walker.",
			headline + "<p>Last updated: <b>3 March 2026</b>",
			headline + "<p>Closes: 3 March 2026<dl><dt>Born<dd>4 March 2020</dl>",
			headline + "<p>From 3 March 2026<footer>4 March 2026",
			headline + "<p>Updated 5 March 2026, published 3 March 2026",
			headline + prose + "<p itemscope itemtype=https://schema.org/Article><a itemprop=headline href=/f>Ferry</a>" +
				"<meta itemprop=datePublished content=2026-03-03>",
			headline + "<figure><figcaption>The nest, 3 March 2026",
			"<header>Tuesday, 3 March 2026</header>" + headline,
			headline + "<article><time>3 March 2026</time><h2><a href=/ferry>Ferry sold</a></h2></article>",
			headline + "<ul><li><a href=/ferry>Ferry</a> 3 March 2026</ul>",
			headline + "<p><b>3 March 2026</b> Regatta<p><b>9 March 2026</b> Fair",
			headline + "<h2>Customer reviews</h2><p>Ann, 3 March 2026",
			headline + "<div class=comment-meta><time class=published>3 March 2026</time>",
			block(`{"@type": "Product", "name": "Ospreys"}`) + headline + "<p>3 March 2026",
			"<link rel=canonical href=/2026/03/03/page/2>",
			"<meta property=article:modified_time content=2026-03-03>" + headline + "3 March 2026",
		},
	}
	for want, markups := range tests {
		for _, markup := range markups {
			if got := Describe(load(t, markup)).Date; got != want {
				t.Errorf("%s\nhas the date %q, want %q", strings.ReplaceAll(markup, prose, "..."), got, want)
			}
		}
	}
}
