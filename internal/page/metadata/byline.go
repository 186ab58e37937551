package metadata

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/data/date"
	"hawk/internal/page"
	"hawk/internal/text/ascii"
)

// Distances are in bytes of the text that a reader sees.
const (
	maxAbove   = 120 // from a byline down to the headline
	maxBelow   = 600 // from the headline down to a byline
	maxByline  = 130 // the length of one
	maxCard    = 700 // the length of a teaser
	minTitle   = 30  // the length of a link that is taken for a title
	maxLabel   = 40  // the length of a label that stands apart from its date
	maxClimb   = 30  // ancestors that are looked at
	maxDatings = 500 // dates that are gathered
	maxTries   = 20  // dates that are looked into
)

// A bylineReader finds the datings of a page, and how far each is from the headline.
type bylineReader struct {
	*tags
	context date.Context

	datings                    []dating
	offset                     int
	headlineStart, headlineEnd int
	ended                      bool   // a heading has started the comments or the like
	previous                   string // the latest text
	spans                      map[page.Element]span
}

// A span is what is known of the content of an element that holds a dating.
type span struct {
	size        int
	hasHeadline bool
	hasHeading  bool
	hasLink     bool // to another page, and not around a dating
	hasTeaser   bool // a link whose text could be the title of another page
}

// findByline gives the dating of the page itself, or the zero dating. That is the nearest to the headline, or else one
// that is marked as a date of publication.
func findByline(doc *page.Document, tags *tags, context date.Context) dating {
	r := bylineReader{tags: tags, context: context, headlineStart: -1, spans: map[page.Element]span{}}
	r.read(doc.Root(), false)
	var near, far []dating
	for _, d := range r.datings {
		switch {
		case d.isChange() || d.isOtherFact():
		case r.headlineStart >= 0 && r.distance(d) <= maxBelow:
			near = append(near, d)
		case d.offset > r.headlineStart && d.isPublication() || r.isAloneInArticle(d):
			far = append(far, d)
		}
	}
	slices.SortStableFunc(near, func(a, b dating) int { return cmp.Compare(r.distance(a), r.distance(b)) })
	candidates := slices.Concat(near, far)
	for i, d := range candidates[:min(len(candidates), maxTries)] {
		if !r.isInTeaser(d) && !r.isInList(d, i < len(near)) {
			return d
		}
	}
	return dating{}
}

func (r *bylineReader) distance(d dating) int {
	if d.offset < r.headlineStart {
		return (r.headlineStart - d.offset) * maxBelow / maxAbove
	}
	return max(d.offset-r.headlineEnd, 0)
}

// read gathers the datings in e.
func (r *bylineReader) read(e page.Element, inHeading bool) span {
	n := e.Node()
	start, datings := r.offset, len(r.datings)
	s := span{hasHeadline: r.aroundHeadline[e]}
	switch {
	case n == nil || r.ended || n.DataAtom == atom.Head || n.DataAtom == atom.Select || n.DataAtom == atom.Svg,
		e.IsHidden() && !s.hasHeadline: // A page that is streamed stays hidden until a script puts it in place.
		return s
	case e == r.headline:
		r.headlineStart = r.offset
		r.offset += len(r.headlineText)
		r.headlineEnd = r.offset
		r.previous = ""
		return s
	}
	inHeading = inHeading || isHeading(n)
	isDated := r.add(e, machineDate(e))
	for child := range e.Content() {
		if child.Node().Type == html.ElementNode {
			inner := r.read(child, inHeading)
			s.hasTeaser = s.hasTeaser || inner.hasTeaser
			s.hasHeading = s.hasHeading || inner.hasHeading
			s.hasLink = s.hasLink || inner.hasLink
		} else if text := strings.TrimSpace(child.Node().Data); text != "" && !r.ended {
			r.readText(e, text)
		}
	}
	if isDated {
		r.datings = r.datings[:datings+1] // Its text says the same.
		r.datings[datings].text = strings.ToLower(r.previous) + " " + r.datings[datings].text
	}
	s.size = r.offset - start
	if !s.hasHeadline {
		r.weigh(e, &s, inHeading, len(r.datings) > datings)
		if len(r.datings) > datings && r.isBeside(e) {
			r.datings = r.datings[:datings]
		}
	}
	if len(r.datings) > datings {
		r.spans[e] = s
	}
	return s
}

// weigh adds what e itself says to s, which describes its content.
func (r *bylineReader) weigh(e page.Element, s *span, inHeading, isDated bool) {
	switch n := e.Node(); {
	case isHeading(n):
		s.hasHeading = true
		if r.headlineStart >= 0 && s.size <= maxLabel && namesAppendix(r.previous) {
			r.ended = true
		}
	case n.DataAtom == atom.A && s.size > 0 && r.leadsToStory(e):
		s.hasLink = !isDated
		s.hasTeaser = inHeading || s.hasHeading || s.size > minTitle && !isDated || s.size > 2*minTitle
	case n.DataAtom == atom.Li || n.DataAtom == atom.Tr || isItem(e):
		s.hasTeaser = s.hasTeaser || s.hasLink && isDated
	}
}

func (r *bylineReader) readText(parent page.Element, text string) {
	if len(text) <= 4*maxByline {
		text = tidy(text)
	}
	if len(text) <= maxByline && strings.ContainsFunc(text, unicode.IsDigit) && !isSentence(text) {
		r.add(parent, text)
	}
	r.offset += len(text)
	r.previous = ""
	if len(text) <= maxLabel {
		r.previous = text
	}
}

// add keeps the date in text, if there is one.
func (r *bylineReader) add(e page.Element, text string) bool {
	if len(r.datings) >= maxDatings {
		return false
	}
	d := readDate(text, r.context)
	if d.Precision == date.None {
		return false
	}
	r.datings = append(r.datings, dating{d, e, r.offset, strings.ToLower(r.previous), strings.ToLower(text)})
	return true
}

// isBeside reports whether e holds what stands beside a page's own content.
func (r *bylineReader) isBeside(e page.Element) bool {
	switch e.Node().DataAtom {
	case atom.Nav, atom.Figcaption, atom.Blockquote, atom.Pre, atom.Code:
		return true
	case atom.Aside, atom.Footer:
		if !isWithin(e, atom.Article) {
			return true
		}
	case atom.Header: // The site's own, above the headline, may show today's date.
		if r.headlineStart < 0 && !isWithin(e, atom.Article, atom.Main) {
			return true
		}
	}
	return namesAppendix(attr(e, "class") + " " + attr(e, "id") + " " + attr(e, "itemprop") + " " + attr(e, "itemtype"))
}

// namesAppendix reports whether a heading or a class names something that has dates of its own.
func namesAppendix(name string) bool {
	for word := range strings.FieldsFuncSeq(ascii.Lower(name), isNotLetter) {
		switch strings.TrimSuffix(word, "s") {
		case "comment", "commentlist", "review", "related", "recent", "latest", "popular", "teaser", "event",
			"reference", "joindate", "joined", "today":
			return true
		}
	}
	return false
}

func isNotLetter(r rune) bool { return !unicode.IsLetter(r) }

func isHeading(n *html.Node) bool {
	return slices.Contains([]atom.Atom{atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6}, n.DataAtom)
}

// leadsToStory reports whether a link leads to another page, and not to one about an author or a topic.
func (r *bylineReader) leadsToStory(link page.Element) bool {
	href := attr(link, "href")
	return href != "" && !strings.Contains(href, "#") && (r.path == "" || pathOf(href) != r.path) &&
		!hasAny(ascii.Lower(href+attr(link, "rel")), "author profile user member people team categor tag topic/")
}

// isInTeaser reports whether d is closer to the title of another page than to the headline.
func (r *bylineReader) isInTeaser(d dating) bool {
	for e := d.element; e.Exists(); e = e.Parent() {
		if s := r.spans[e]; s.hasHeadline || s.size > maxCard || s.hasTeaser {
			return s.hasTeaser && !s.hasHeadline && s.size <= maxCard
		}
	}
	return false
}

// isInList reports whether d is one of several that are marked up alike, as those of teasers, reviews and comments are.
// But the first post under the headline of a thread dates the page.
func (r *bylineReader) isInList(d dating, isNear bool) bool {
	mayBeFirstPost := isNear && d.date.Precision > date.Day
	return slices.ContainsFunc(r.datings, func(other dating) bool {
		isReply := mayBeFirstPost && other.offset > d.offset && other.date.Time.After(d.date.Time)
		return other.date != d.date && !isReply && areAlike(d.element, other.element) && !other.isChange()
	})
}

// areAlike compares two elements and their nearest ancestors.
func areAlike(a, b page.Element) bool {
	for i := range 3 {
		class, _, _ := strings.Cut(attr(a, "class"), " ")
		otherClass, _, _ := strings.Cut(attr(b, "class"), " ")
		if a.Tag() != b.Tag() || class != otherClass {
			return false
		}
		if i > 0 && class != "" {
			return true
		}
		a, b = a.Parent(), b.Parent()
	}
	return true
}

// isAloneInArticle reports whether d is the page's only date, and a <time> in an <article>.
func (r *bylineReader) isAloneInArticle(d dating) bool {
	return len(r.datings) == 1 && d.element.Tag() == "time" && isWithin(d.element, atom.Article)
}
