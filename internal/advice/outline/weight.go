package outline

import (
	"slices"

	"hawk/internal/page/article"
)

const (
	// leastShare is added to the extractor's judgement, which has learnt from pages that people read, and may think
	// nothing of a list that they would scrape.
	leastShare = 0.25
	// discount is what remains of the weight of an element, or the score of a list, that is plainly not the content.
	discount = 0.2
	// maxJudged is the most elements that the extractor is asked about. It would double the time for a larger page.
	maxJudged = 25000
)

// weigh tells n and its descendants how likely their part of the page is to be what a reader came for.
func (t *tree) weigh(n *node, isApart bool) {
	n.apart = isApart || !t.xml && t.setsApart(n)
	n.weight = 1
	if !t.xml && len(t.nodes) <= maxJudged {
		n.weight = leastShare + article.Share(n.Element)
	}
	if n.apart {
		n.weight *= discount / 2
	}
	for _, child := range n.children {
		t.weigh(child, n.apart)
	}
}

// isAside reports whether n is outside the main content, by its markup and by the extractor's judgement too.
func (n *node) isAside() bool { return n.apart && n.weight < discount/2 }

// setsApart reports whether the markup of n says that it is no part of the content. A name may be that of a layout,
// such as "with-sidebar", and so counts only where n does not hold the title.
func (t *tree) setsApart(n *node) bool {
	isContent := func(d *node) bool { return d.tag == "h1" || d.tag == "main" }
	isNamed := n.hasWord("modal cookie consent") ||
		n.hasWord("nav navigation sidebar footer related carousel swiper slick") && n.length*2 < t.root.length
	return n.hidden || oneOf(n.tag, "nav aside footer dialog") ||
		oneOf(n.attr("role"), "navigation menu contentinfo complementary dialog alertdialog") ||
		isNamed && n.tag != "body" && !slices.ContainsFunc(t.nodes[n.index:n.end], isContent)
}
