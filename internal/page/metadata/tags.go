package metadata

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/net/html/atom"

	"hawk/internal/data/escape"
	"hawk/internal/page"
	"hawk/internal/text/ascii"
)

// tags holds what the plain markup of a page says about it.
type tags struct {
	meta      map[string][]string // the contents of <meta> elements, by their name in lower case
	links     map[string]string   // the first href of a <link>, by its rel
	published []string            // the contents of those whose name speaks of publication
	title     string
	heading   string // the first <h1>
	byline    string // the first link to the author
	path      string // of the address that the page gives for itself

	titles          string       // all that the page calls itself, in lower case
	headline        page.Element // the heading that is its title, or else the first <h1>
	headlineText    string
	isHeadlineTitle bool
	aroundHeadline  map[page.Element]bool // it and its ancestors
}

// maxTitle bounds each text in which the name of every item and heading is looked for.
const maxTitle = 500

func readTags(doc *page.Document) *tags {
	t := &tags{meta: map[string][]string{}, links: map[string]string{}}
	var title, byline page.Element
	var headings []page.Element
	articles := 0
	for e := range doc.Elements() {
		if e.Node().Namespace == "svg" {
			continue // A drawing has titles of its own.
		}
		switch e.Node().DataAtom {
		case atom.Meta:
			t.addMeta(e)
		case atom.Link:
			for _, rel := range relations(e) {
				t.links[rel] = cmp.Or(t.links[rel], attr(e, "href"))
			}
		case atom.A:
			if !byline.Exists() && slices.Contains(relations(e), "author") {
				byline = e
			}
		case atom.Title:
			title = cmp.Or(title, e)
		case atom.H1, atom.H2, atom.H3:
			headings = append(headings, e)
		case atom.Article:
			articles++
		}
	}
	t.title = title.Text()
	t.path = pathOf(cmp.Or(t.links["canonical"], t.firstLink("og:url")))
	if articles <= 1 { // Among several, it would be that of any one.
		t.byline = byline.Text()
	}
	t.addTitles(t.first("og:title"), t.first("twitter:title"), t.title)
	t.findHeadline(headings)
	t.addTitles(t.heading)
	t.aroundHeadline = map[page.Element]bool{}
	for e := t.headline; e.Exists(); e = e.Parent() {
		t.aroundHeadline[e] = true
	}
	return t
}

func (t *tags) addTitles(titles ...string) {
	for _, title := range titles {
		if title != "" {
			t.titles += strings.ToLower(title[:min(len(title), maxTitle)]) + "\n"
		}
	}
}

// names reports whether name is part of a title of the page.
func (t *tags) names(name string) bool {
	return name != "" && strings.Contains(t.titles, strings.ToLower(name))
}

// isSiteName reports whether name is what the <title> adds after the headline.
func (t *tags) isSiteName(name string) bool {
	return t.isHeadlineTitle && strings.HasSuffix(t.title, " "+name) && !strings.Contains(t.headlineText, name)
}

// findHeadline looks for the longest heading that is part of the title, since a shorter one is often the site's name.
// An <h1> need only have some of the title's words.
func (t *tags) findHeadline(headings []page.Element) {
	const maxHeadings = 50
	best := 0
	for _, e := range headings[:min(len(headings), maxHeadings)] {
		text := e.Text()
		isTop := e.Node().DataAtom == atom.H1
		score := 0
		switch {
		case text == "" || len(text) > maxTitle:
			continue
		case isTop && (t.names(text) || sharesWords(text, t.titles)):
			score = 2*len(text) + 1
		case isTop:
			score = 1
		case t.names(text) && len(text) > minTitle/2:
			score = 2 * len(text)
		}
		if isTop {
			t.heading = cmp.Or(t.heading, text)
		}
		if score > best {
			best = score
			t.headline = e
			t.headlineText = text
			t.isHeadlineTitle = t.names(text)
		}
	}
}

func relations(e page.Element) []string { return strings.Fields(ascii.Lower(attr(e, "rel"))) }

func (t *tags) addMeta(e page.Element) {
	content := attr(e, "content")
	if content == "" || content == "undefined" || content == "null" || strings.HasPrefix(content, "{{") {
		return // A template was not filled in.
	}
	names := attr(e, "property") + " " + attr(e, "name") + " " + attr(e, "http-equiv")
	if attr(e, "itemprop") == "datePublished" && e.Parent().Tag() == "head" {
		names += " datepublished"
	}
	for name := range strings.FieldsSeq(ascii.Lower(names)) {
		t.meta[name] = append(t.meta[name], content)
		if hasAny(name, "publish pubdate pub-date pub_date creat sailthru.date") && hasAny(name, "date time _at") {
			t.published = append(t.published, content)
		}
	}
}

// all gives the text of the <meta> elements with those names, in the order of the names.
func (t *tags) all(names ...string) []string {
	var texts []string
	for _, name := range names {
		for _, content := range t.meta[name] {
			texts = append(texts, plainText(content))
		}
	}
	return texts
}

// first gives the first text that all does, or "".
func (t *tags) first(names ...string) string { return plainText(t.firstLink(names...)) }

// firstLink is like first for an address, which is left as it is written.
func (t *tags) firstLink(names ...string) string {
	for _, name := range names {
		if contents := t.meta[name]; len(contents) > 0 {
			return contents[0]
		}
	}
	return ""
}

// plainText tidies white space, and decodes the character references that a template left in JSON or escaped twice.
func plainText(text string) string { return tidy(escape.DecodeEntities(text)) }
