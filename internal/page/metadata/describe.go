package metadata

import (
	"cmp"
	"slices"
	"strings"

	"hawk/internal/data/date"
	"hawk/internal/page"
	"hawk/internal/value"
)

// A Description is what a page says of itself. A field is "" where it says nothing.
type Description struct {
	Title       string
	Author      string // several are joined by commas
	Date        string // of publication, in ISO 8601
	Description string
	Image       string // an absolute URL, if the page's own is known
	Canonical   string // likewise
	Site        string
	Lang        string
}

// Describe gives the description of doc. Each field comes from the first source that has it: as a rule the page's main
// item, then OpenGraph, then Twitter's and other <meta> elements, then the markup.
func Describe(doc *page.Document) Description { return page.Derive(doc, descriptionKey{}, describe) }

type descriptionKey struct{}

func describe(doc *page.Document) Description {
	tags := readTags(doc)
	graph := Read(doc)
	pageTitle := cmp.Or(tags.first("og:title", "twitter:title", "dc.title", "dcterms.title", "citation_title"),
		tags.title, tags.first("title"), tags.heading)
	main := graph.mainItem(pageTitle + "\n" + tags.title + "\n" + tags.heading)
	lang := language(doc, tags, text(main, "inLanguage"))
	return Description{
		Title:  title(main, pageTitle),
		Author: author(graph.names(main, "author"), graph.names(main, "creator"), tags),
		Date: firstDate(lang, slices.Concat(
			[]string{text(main, "datePublished")},
			tags.all("article:published_time", "og:published_time", "og:article:published_time"),
			[]string{text(main, "datePosted"), text(main, "uploadDate"), text(main, "dateCreated")},
			tags.all("datepublished", "citation_publication_date", "citation_date", "dc.date.issued", "dcterms.issued",
				"dc.date", "dcterms.date", "dcterms.created", "date", "pubdate", "publishdate", "publish-date",
				"publish_date", "parsely-pub-date", "sailthru.date"),
			tags.times,
		)),
		Description: cmp.Or(text(main, "description"), tags.first("og:description", "twitter:description",
			"description", "dc.description", "dcterms.description")),
		Image: doc.Resolve(cmp.Or(graph.image(main),
			tags.firstLink("og:image", "og:image:secure_url", "og:image:url", "twitter:image", "twitter:image:src"),
			tags.links["image_src"])),
		Canonical: doc.Resolve(cmp.Or(tags.links["canonical"], tags.firstLink("og:url"), literal(main, "url"))),
		Site: firstName(slices.Concat(
			tags.all("og:site_name"), []string{graph.siteName()}, graph.names(main, "publisher"),
			tags.all("application-name"),
		)),
		Lang: lang,
	}
}

// title prefers the name of the main item, unless that item is the page, whose name tends to end in that of the site.
func title(main value.Value, pageTitle string) string {
	if hasType(main, isPageType) {
		return cmp.Or(text(main, "headline"), pageTitle, text(main, "name"))
	}
	// Wikipedia's headline describes the kind of article, and its name is the title.
	name := text(main, "name")
	if name != "" && strings.HasPrefix(pageTitle, name) && !strings.Contains(pageTitle, text(main, "headline")) {
		return name
	}
	return cmp.Or(nameOf(main), pageTitle)
}

// author joins the names in the first source that has any.
func author(authors, creators []string, tags *tags) string {
	sources := [][]string{authors, creators}
	for _, name := range [...]string{
		"author", "article:author", "og:article:author", "citation_author", "dc.creator", "dcterms.creator",
		"parsely-author", "sailthru.author", "byl",
	} {
		sources = append(sources, tags.all(name))
	}
	for _, source := range append(sources, []string{tags.byline}) {
		var names []string
		seen := map[string]bool{"": true}
		for _, name := range source {
			name = strings.TrimPrefix(strings.TrimPrefix(name, "By "), "by ")
			if !seen[name] && !isAddress(name) { // OpenGraph gives the address of a profile.
				seen[name] = true
				names = append(names, name)
			}
		}
		if len(names) > 0 {
			return strings.Join(names, ", ")
		}
	}
	return ""
}

// firstName gives the first of texts that is not an address, or failing that the first that is.
func firstName(texts []string) string {
	if i := slices.IndexFunc(texts, func(text string) bool { return text != "" && !isAddress(text) }); i >= 0 {
		return texts[i]
	}
	return cmp.Or(texts...)
}

func isAddress(text string) bool {
	return strings.Contains(text, "://") || strings.HasPrefix(text, "/") || strings.HasPrefix(text, "www.")
}

// firstDate gives the first of texts that can be read as a date without a guess.
func firstDate(lang string, texts []string) string {
	context := date.Context{Language: func() string { return lang }}
	for _, text := range texts {
		// Publishing systems write the year 1 for a date that was never set.
		if d, err := date.Find(text, context); err == nil && d.Precision != date.None && d.Time.Year() > 1 {
			return d.String()
		}
	}
	return ""
}

func language(doc *page.Document, tags *tags, ofItem string) string {
	root := doc.Root()
	lang := cmp.Or(attr(root, "lang"), attr(root, "xml:lang"), ofItem,
		tags.first("og:locale", "content-language", "dc.language", "language"),
		doc.Origin().Header.Get("Content-Language"))
	lang, _, _ = strings.Cut(lang, ",")
	return strings.ReplaceAll(strings.TrimSpace(strings.ToValidUTF8(lang, "")), "_", "-")
}
