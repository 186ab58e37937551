package crawl

import (
	"net/http"

	"hawk/internal/input/source"
	"hawk/internal/page"
)

// A Visit is a page that the program has fetched, and queued for the patterns.
//
// A recording holds it a second time, in its place among the inputs and under the visit's name. So in a replay it is
// the recording that gives the page, and the visit only supplies the context.
type Visit struct {
	name string         // stands in for a link
	doc  *page.Document // nil once a recording has given the page
}

// NewVisit returns the link that visits doc under a name.
func NewVisit(name string, doc *page.Document) Link {
	return Link{Target: doc.Source(), From: &Referrer{}, Visit: &Visit{name, doc}}
}

// Replayed says that the document which the program is on is this page, from a recording.
func (v *Visit) Replayed() { v.doc = nil }

// feedVisit is called while the program waits for its next document, and so may use v.doc.
func (c *Crawl) feedVisit(v *Visit, refusal error) error {
	if v.doc == nil {
		return nil
	}
	if refusal != nil {
		return refusal
	}
	c.pages.Add(1)
	from := v.doc.Origin()
	if from.Web && from.Method == http.MethodGet {
		c.client.NoteVisit(from.URL)
	}
	if from.Web && c.options.VisitsStart && c.client.UserWrote(from.URL) {
		c.client.AddSite(from.URL)
	}
	if from.Web && !c.options.Render {
		c.client.RecordInput(from, v.doc.Text(), v.name)
	}
	c.sink.Submit(source.Ready(source.Source{Shared: v.doc, Origin: from, Place: source.Place{Link: v.name}}))
	return nil
}
