// Package article finds the main content of a page.
//
// The page is cut into blocks of text, which lie in nested boxes (segment.go). Each block gets features: its length,
// links, words and place, and the names and contents of the boxes around it (terms.go, survey.go, features.go).
// Boosted trees turn them into the chance that the block is main content (model.go). A second stage sees those chances,
// summed over the block's neighbours and boxes (context.go). The likeliest blocks are chosen (choose.go), and are
// copied with the elements around them (copy.go).
//
// The copy is an element of the page's own document, so links in it resolve as they do in the page.
package article

import (
	"golang.org/x/net/html"

	"hawk/internal/page"
)

type (
	contentKey struct{}
	verdictKey struct{}
	sharesKey  struct{}
)

// Of gives a copy of the main content of doc, or the absent element if it has none.
func Of(doc *page.Document) page.Element {
	return page.Derive(doc, contentKey{}, page.Derive(doc, verdictKey{}, trained.judge).copy)
}

// Extract is [Of] with another model.
func (m *Model) Extract(doc *page.Document) page.Element { return m.judge(doc).copy(doc) }

// Share gives how much of the text of e is likely to be main content, from 0 to 1. An inline element has the share of
// the block around it.
func Share(e page.Element) float64 {
	if !e.Exists() {
		return 0
	}
	shares := page.Derive(e.Document(), sharesKey{}, sharesOf)
	for n := e.Node(); n != nil; n = n.Parent {
		if share, ok := shares[n]; ok {
			return float64(share)
		}
	}
	return 0
}

func sharesOf(doc *page.Document) map[*html.Node]float32 {
	v := page.Derive(doc, verdictKey{}, trained.judge)
	mass := v.massOf(v.chances)
	shares := make(map[*html.Node]float32, len(v.boxes))
	for _, b := range v.boxes {
		shares[b.Node()] = ratio(mass.in(b.blocks), b.text)
	}
	return shares
}
