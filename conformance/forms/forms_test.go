package main

import (
	"os"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"hawk/internal/page"
	"hawk/internal/page/form"
)

func TestFormsAreSentAsChromiumSendsThem(t *testing.T) {
	record, err := os.ReadFile("chromium.txt")
	if err != nil {
		t.Fatal(err)
	}
	want := strings.Split(strings.TrimSpace(string(record)), "\n")
	pages := txtar.Parse(archive).Files
	if len(want) != len(pages) {
		t.Fatalf("chromium.txt has %d requests for %d forms; record it again", len(want), len(pages))
	}
	const site = "http://site.test"
	for i, p := range pages {
		origin := page.Origin{URL: site + pagePath(p.Name), ContentType: pageType(p.Data)}
		doc, err := page.Load(p.Data, origin, page.Options{})
		if err != nil {
			t.Fatal(err)
		}
		s, err := form.Submit(chosen(doc.Root()), nil)
		got := describe(s.Method, strings.TrimPrefix(s.URL, site), s.ContentType, s.Body)
		if got != want[i] || err != nil {
			t.Errorf("%s: error %v\n got %s\nwant %s", p.Name, err, got, want[i])
		}
	}
}

// chosen returns the element with the id "press", or else the first form, at or beneath e.
func chosen(e page.Element) page.Element {
	var found page.Element
	if isMarked(e) || e.Tag() == "form" {
		found = e
	}
	for _, child := range e.Children() {
		if inner := chosen(child); isMarked(inner) || !found.Exists() {
			found = inner
		}
	}
	return found
}

func isMarked(e page.Element) bool {
	id, _ := e.Attr("id")
	return id == "press"
}
