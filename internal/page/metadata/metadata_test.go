package metadata

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/data/json"
	"hawk/internal/page"
	"hawk/internal/value"
)

func load(t *testing.T, markup string) *page.Document {
	t.Helper()
	doc, err := page.Load([]byte(markup), page.Origin{URL: "https://s.example/a/"}, page.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

func block(text string) string { return "<script type=application/ld+json>" + text + "</script>" }

// checkItems compares items with want, which is their JSON without its quotes.
func checkItems(t *testing.T, name string, items []value.Value, want string) {
	t.Helper()
	got, err := json.Append(nil, value.NewList(value.KindAny.Type(), items).Value())
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, strings.ReplaceAll(string(got), `"`, "")); diff != "" {
		t.Errorf("%s\n(-want +got):\n%s", name, diff)
	}
}

func TestItems(t *testing.T) {
	tests := []struct{ markup, want string }{
		{block(`[{"a": 1}, [{"b": 2}], 3, {}]`) + block(" "), "[{a:1},{b:2}]"},
		{block(`{"@context": "c", "@graph": [{"a": 1}, {"@graph": {"b": 2}}]}`), "[{a:1},{b:2}]"},
		{block(`{"@type": "T", "@graph": [{"a": 1}]}`), "[{@type:T},{a:1}]"},
		{block(`{"a": 1}, {"b": 2,}`), "[{a:1},{b:2}]"},
		{block("//<![CDATA[\n{\"a\": \"x\ny\"};\n//]]>"), `[{a:x\ny}]`},
		{block("<!-- {&quot;a&quot;: 1} -->"), "[{a:1}]"},
		{`<script type="Application/LD+JSON; charset=utf-8">{"a": 1}</script><script>{"b": 2}</script>`, "[{a:1}]"},
		{"<p itemscope itemid=1></p>" + block(`{"a": 1}`) + "<template><p itemscope>",
			"[{@id:https://s.example/a/1},{a:1}]"},
		{
			"<p itemscope itemtype='http://schema.org/A https://v.example/B'><b itemprop='x y x'>1</b><b itemprop=x>2",
			"[{@type:[A,https://v.example/B],x:[1,2],y:1}]",
		},
		{
			"<div itemscope><meta itemprop=v content=1><a itemprop=v href=/2>x</a><img itemprop=v src=/3>" +
				"<object itemprop=v data=/4></object><data itemprop=v value=5>x</data><time itemprop=v>6</time>" +
				"<time itemprop=v datetime=7>x</time><b itemprop=v content=8>x</b><b itemprop=v><i hidden> 9",
			"[{v:[1,https://s.example/2,https://s.example/3,https://s.example/4,5,6,7,8,9]}]",
		},
		{
			"<div itemscope><p itemprop=a itemscope><b itemprop=b>1</b></p><p itemscope><b itemprop=c>2",
			"[{a:{b:1}},{c:2}]",
		},
		{"<b id=x itemprop=a>1</b><p itemscope itemref='x y x none'><b id=y itemprop=a>2", "[{a:[1,2]}]"},
		{"<p itemprop=orphan itemscope><b itemprop=a>1", "[{a:1}]"},
		{
			"<p itemscope itemref=x><p id=x itemprop=a itemscope itemref=y><p id=y itemprop=b itemscope itemref=x>",
			"[{a:{b:{}}}]",
		},
	}
	for _, test := range tests {
		s := Read(load(t, test.markup))
		checkItems(t, test.markup, s.Items, test.want)
		if s.Faults != nil {
			t.Errorf("%s: %s", test.markup, s.Faults)
		}
	}
}

func TestOfType(t *testing.T) {
	s := Read(load(t, block(`{"@context": {"x": {"@type": "Offer"}}, "@type": "schema:Offer", "n": 1,
		"parts": [{"@type": ["Thing", "http://schema.org/Offer"]}, {"@type": "AggregateOffer"}]}`)+
		"<p itemscope><b itemprop=o itemscope itemtype=https://schema.org/Offer>"))
	for _, name := range []string{"Offer", "offer", "schema:Offer", "https://schema.org/Offer"} {
		found := s.OfType(name)
		if len(found) != 3 || !json.Field(found[0], "n").Exists() {
			t.Fatalf("%s gives %v", name, found)
		}
		checkItems(t, name, found[1:], "[{@type:[Thing,http://schema.org/Offer]},{@type:Offer}]")
	}
}

func TestItemsOfATypeAreReadyToUse(t *testing.T) {
	tests := []struct{ items, want string }{
		{`{"@type": "T", "a": ["x &amp; y", "?b&copy=1"]}`, "[{@type:T,a:[x & y,?b&copy=1]}]"},
		{`{"@type": "T", "a": {"@id": "1"}, "b": {"@id": "2"}}, {"@id": "1", "n": "&lt;"}`,
			"[{@type:T,a:{@id:1,n:<},b:{@id:2}}]"},
		{`{"@type": "T", "a": {"@id": "1", "n": "x"}, "b": {"@id": "1", "n": "y"}}, {"@id": "1", "n": "x", "m": 2}`,
			"[{@type:T,a:{@id:1,n:x,m:2},b:{@id:1,n:y}}]"},
		{`{"@type": "T", "@id": "1", "a": {"@id": "2"}}, {"@id": "2", "b": {"@type": "T", "@id": "1"}}`,
			"[{@type:T,@id:1,a:{@id:2,b:{@type:T,@id:1}}}]"},
	}
	for _, test := range tests {
		s := Read(load(t, block(test.items)))
		checkItems(t, test.items, s.OfType("T"), test.want)
		checkItems(t, "as written", s.Items, "["+strings.NewReplacer(`"`, "", ": ", ":", ", ", ",").Replace(test.items)+"]")
	}
}

func TestLongChainOfReferencesIsCutWithAFault(t *testing.T) {
	var markup strings.Builder
	for i := range 2 * maxItemDepth {
		fmt.Fprintf(&markup, "<p id=%d itemscope itemprop='a b' itemref=%d>", i, i+1)
	}
	s := Read(load(t, markup.String()))
	if len(s.Faults) != 1 || len(s.objects) != maxItemDepth {
		t.Errorf("got %d objects, and the faults %q", len(s.objects), s.Faults)
	}
}

func TestDescribe(t *testing.T) {
	tests := []struct {
		name, markup string
		want         Description
	}{
		{"nothing", "<svg><title>Icon</title></svg>", Description{}},
		{
			"JSON-LD comes first, and its references are followed",
			"<meta property=og:title content=Other>" + block(`{"@graph": [
				{"@type": "WebSite", "name": "Quay News"}, {"@type": "Person", "@id": "#a", "name": "A"},
				{"@type": "ImageObject", "@id": "#i", "url": "/i.png"},
				{"@type": "NewsArticle", "headline": "Cod &amp; eel", "author": [{"@id": "#a"}, "B"], "url": "/cod",
				 "datePublished": "2026-03-03T07:10:00+0100", "description": " D ", "image": {"@id": "#i"},
				 "inLanguage": "cy"}]}`),
			Description{
				Title: "Cod & eel", Author: "A, B", Date: "2026-03-03T07:10:00+01:00", Description: "D",
				Image: "https://s.example/i.png", Canonical: "https://s.example/cod", Site: "Quay News", Lang: "cy",
			},
		},
		{
			"OpenGraph",
			`<title>T | S</title><meta property=og:title content=T><meta property=og:site_name content=S>
			<meta property=article:author content=https://s.example/me><meta property=og:image content="i?a&copy=1">
			<meta property=article:published_time content="3 March 2026"><meta property=og:url content=/t>
			<meta name=twitter:description content=D><meta property=og:locale content=en_GB>`,
			Description{
				Title: "T", Date: "2026-03-03", Description: "D", Image: "https://s.example/a/i?a&copy=1",
				Canonical: "https://s.example/t", Site: "S", Lang: "en-GB",
			},
		},
		{
			"plain markup",
			`<html lang=de><link rel=Canonical href=c><article><h1>T</h1><a rel=author href=/a>By A</a>
			<time datetime=2026-03-03>Tuesday</time>`,
			Description{Title: "T", Author: "A", Date: "2026-03-03", Canonical: "https://s.example/a/c", Lang: "de"},
		},
		{
			"microdata",
			"<p itemscope itemtype=https://schema.org/Product><b itemprop=name>Oar</b><img itemprop=image src=/o>",
			Description{Title: "Oar", Image: "https://s.example/o"},
		},
		{
			"no item of a list, nor the publisher, is the page's subject",
			"<title>Shop</title>" + block(`[{"@type": "Organization", "name": "Firm"},
				{"@type": "Product", "name": "Oar"}, {"@type": "Product", "name": "Rope"}]`),
			Description{Title: "Shop"},
		},
		{
			"a teaser is not the page's subject, nor is a video in it",
			`<title>Tides</title><aside itemscope itemtype=https://schema.org/Article><b itemprop=name>Tides</b>
			<meta itemprop=datePublished content=2020-01-05></aside><h1>Tides</h1>
			<p itemscope itemtype=https://schema.org/Product><b itemprop=name>Rope</b></p>` +
				block(`[{"@type": "VideoObject", "name": "clip", "uploadDate": "2019-01-05"},
				{"@type": "NewsArticle", "headline": "Ferry sold", "author": "A"}]`),
			Description{Title: "Tides"},
		},
		{
			"an item may word the title otherwise",
			"<title>Spring tides</title><h1>Spring tides</h1>" + block(`{"@type": "Article", "headline": "On tides"}`),
			Description{Title: "On tides"},
		},
		{
			"a wrapper without a name does not hide the page's item",
			"<p itemscope itemtype=https://schema.org/CreativeWork><b itemprop=author>A</b>" +
				block(`{"@type": "WebPage", "name": "T", "author": "B"}`),
			Description{Title: "T", Author: "B"},
		},
		{
			"a title is words, and an address has no entities",
			`<meta property=og:title content=https://s.example/t><meta property=og:image content="/i?a&amp;amp;b">
			<div itemscope itemtype=https://schema.org/Article><h1><a itemprop=headline href=/t>T</a>`,
			Description{Title: "T", Image: "https://s.example/i?a&b"},
		},
		{
			"a part of the title does not make the site's product, or a clip, the subject",
			"<title>Tides at Leith | Daily</title><h1>Tides at Leith</h1>" +
				block(`[{"@type": "Product", "name": "Daily"}, {"@type": "VideoObject", "name": "Tides"}]`),
			Description{Title: "Tides at Leith | Daily"},
		},
		{
			"a title without spaces may be worded otherwise too",
			"<title>东京今天下雨</title><h1>东京今天下雨</h1>" + block(`{"@type": "Article", "headline": "东京今天下大雨"}`),
			Description{Title: "东京今天下大雨"},
		},
		{
			"what a template left unfilled is no value",
			`<title>s.example/t</title><meta property=og:title content="{{ title }}"><meta name=author content=undefined>
			<h1>T</h1>` + block(`{"@type": "Article", "publisher": "#org"}`),
			Description{Title: "T"},
		},
		{
			"no date is guessed",
			"<meta name=date content=03/04/2026><meta name=dc.date content=0001-01-01><time>3 March 2026</time>",
			Description{},
		},
	}
	for _, test := range tests {
		if diff := cmp.Diff(test.want, Describe(load(t, test.markup))); diff != "" {
			t.Errorf("%s\n(-want +got):\n%s", test.name, diff)
		}
	}
}
