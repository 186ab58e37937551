package metadata

import (
	"cmp"
	"slices"
	"strings"

	"hawk/internal/data/escape"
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
	pageTitle := firstWords(slices.Concat(
		tags.all("og:title", "twitter:title", "dc.title", "dcterms.title", "citation_title"),
		[]string{tags.title, tags.first("title"), tags.heading},
	)...)
	webPage := graph.subject(tags, isPageType)
	main := graph.subject(tags, isArticleType, isSubjectType, isPageType)
	lang := language(doc, tags, text(main, "inLanguage"))
	siteNames := slices.Concat(tags.all("og:site_name"), []string{graph.siteName()}, graph.names(main, "publisher"),
		tags.all("application-name"))
	resolve := func(link string) string { return doc.Resolve(escape.DecodeEntities(link)) }
	return Description{
		Title:  title(main, pageTitle),
		Author: author(graph.names(main, "author"), graph.names(main, "creator"), tags),
		Date:   pageDate(doc, tags, main, webPage, lang),
		Description: cmp.Or(text(main, "description"), tags.first("og:description", "twitter:description",
			"description", "dc.description", "dcterms.description")),
		Image: resolve(cmp.Or(graph.image(main),
			tags.firstLink("og:image", "og:image:secure_url", "og:image:url", "twitter:image", "twitter:image:src"),
			tags.links["image_src"])),
		Canonical: resolve(cmp.Or(tags.links["canonical"], tags.firstLink("og:url"), literal(main, "url"))),
		Site:      cmp.Or(firstWords(siteNames...), cmp.Or(siteNames...)), // An address is better than no name.
		Lang:      lang,
	}
}

// title prefers the name of the main item, unless that item is the page, whose name tends to end in that of the site.
func title(main value.Value, pageTitle string) string {
	if hasType(main, isPageType) {
		return firstWords(text(main, "headline"), pageTitle, text(main, "name"))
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

// firstWords gives the first of texts that is not an address, or "".
func firstWords(texts ...string) string {
	if i := slices.IndexFunc(texts, func(text string) bool { return text != "" && !isAddress(text) }); i >= 0 {
		return texts[i]
	}
	return ""
}

func isAddress(text string) bool {
	host, _, hasPath := strings.Cut(text, "/")
	isHost := host == "" || strings.HasSuffix(host, ":") || strings.Contains(host, ".") && host == strings.ToLower(host)
	return !strings.Contains(text, " ") && (hasPath && isHost || strings.HasPrefix(text, "www."))
}

func language(doc *page.Document, tags *tags, ofItem string) string {
	root := doc.Root()
	lang := cmp.Or(attr(root, "lang"), attr(root, "xml:lang"), ofItem,
		tags.first("og:locale", "content-language", "dc.language", "language"),
		doc.Origin().Header.Get("Content-Language"))
	lang, _, _ = strings.Cut(lang, ",")
	return strings.ReplaceAll(strings.TrimSpace(strings.ToValidUTF8(lang, "")), "_", "-")
}
