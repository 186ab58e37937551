package metadata

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"golang.org/x/net/html/atom"

	"hawk/internal/data/escape"
	"hawk/internal/page"
	"hawk/internal/text/ascii"
)

// tags holds what the plain markup of a page says about it.
type tags struct {
	meta    map[string][]string // the contents of <meta> elements, by their name in lower case
	links   map[string]string   // the first href of a <link>, by its rel
	title   string
	heading string   // the first <h1>
	byline  string   // the first link to the author
	times   []string // the <time> that dates the page, if one clearly does
}

func readTags(doc *page.Document) *tags {
	t := &tags{meta: map[string][]string{}, links: map[string]string{}}
	var title, heading, byline page.Element
	var articles, times []page.Element
	for e := range elements(doc) {
		if e.Node().Namespace == "svg" {
			continue // A drawing has titles of its own.
		}
		switch e.Node().DataAtom {
		case atom.Meta:
			t.addMeta(e)
		case atom.Link:
			for rel := range relations(e) {
				t.links[rel] = cmp.Or(t.links[rel], attr(e, "href"))
			}
		case atom.A:
			if !byline.Exists() && slices.Contains(slices.Collect(relations(e)), "author") {
				byline = e
			}
		case atom.Title:
			title = cmp.Or(title, e)
		case atom.H1:
			heading = cmp.Or(heading, e)
		case atom.Article:
			articles = append(articles, e)
		case atom.Time:
			times = append(times, e)
		}
	}
	t.title = title.Text()
	t.heading = heading.Text()
	if len(articles) <= 1 { // Among several, these would be those of any one.
		t.byline = byline.Text()
		t.times = publicationTime(times)
	}
	return t
}

func relations(e page.Element) iter.Seq[string] {
	return strings.FieldsSeq(ascii.Lower(attr(e, "rel")))
}

func (t *tags) addMeta(e page.Element) {
	content := attr(e, "content")
	if content == "" {
		return
	}
	names := attr(e, "property") + " " + attr(e, "name") + " " + attr(e, "http-equiv")
	if attr(e, "itemprop") == "datePublished" && e.Parent().Tag() == "head" {
		names += " datepublished"
	}
	for name := range strings.FieldsSeq(ascii.Lower(names)) {
		t.meta[name] = append(t.meta[name], content)
	}
}

// publicationTime gives the value of the first <time> that is marked as that of publication, or else of the only one
// if it is in an <article>. Any other may be that of a comment or an event.
func publicationTime(times []page.Element) []string {
	for _, e := range times {
		_, isMarked := e.Attr("pubdate")
		isMarked = isMarked || attr(e, "itemprop") == "datePublished" || strings.Contains(attr(e, "class"), "published")
		if isMarked || len(times) == 1 && isInArticle(e) {
			return []string{cmp.Or(attr(e, "datetime"), e.Text())}
		}
	}
	return nil
}

func isInArticle(e page.Element) bool {
	for e.Exists() && e.Node().DataAtom != atom.Article {
		e = e.Parent()
	}
	return e.Exists()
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
