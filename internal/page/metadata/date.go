package metadata

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"hawk/internal/data/date"
	"hawk/internal/page"
	"hawk/internal/value"
)

// pageDate gives the date of publication that a page declares, or else shows, or else has in its address.
func pageDate(doc *page.Document, tags *tags, main, webPage value.Value, lang string) string {
	context := date.Context{Language: func() string { return lang }}
	declared := firstDate(context, slices.Concat(
		[]string{text(main, "datePublished")},
		tags.all("article:published_time", "og:published_time", "og:article:published_time"),
		[]string{text(main, "datePosted"), text(main, "dateCreated"), text(webPage, "datePublished")},
		[]string{text(main, "uploadDate")},
		tags.all("datepublished", "citation_publication_date", "citation_date", "dc.date.issued", "dcterms.issued",
			"dc.date", "dcterms.date", "dcterms.created", "date"),
		tags.published,
	)...)
	changed := firstDate(context, text(main, "dateModified"), text(webPage, "dateModified"),
		tags.first("article:modified_time"))
	// Some software dates each page anew whenever the site is built, and then declares no later change.
	mayBeStamp := changed != "" && day(changed) <= day(declared)
	if declared != "" && !mayBeStamp {
		return declared
	}
	var shown dating
	if !hasType(main, isUndatedType) && !strings.Contains(tags.first("og:type"), "product") {
		shown = findByline(doc, tags, context)
	}
	const anyZone = 48 * time.Hour
	switch {
	case declared != "" && (shown.date.Precision == date.None ||
		shown.date.Time.Add(anyZone).Format(time.DateOnly) > day(declared)):
		return declared
	case day(shown.date.String()) == day(changed) && !hasAny(shown.before+shown.text, publishedWords):
		shown = dating{} // It is the date of the last change.
	}
	return cmp.Or(shown.date.String(), dateInPath(tags.path), dateInPath(pathOf(doc.URL())), declared)
}

func day(iso string) string { return iso[:min(len(iso), len(time.DateOnly))] }

// isUndatedType reports whether the dates shown around such an item are those of reviews, deliveries or performances.
func isUndatedType(name string) bool {
	return strings.HasPrefix(name, "Product") || strings.HasSuffix(name, "Event")
}

func firstDate(context date.Context, texts ...string) string {
	for _, text := range texts {
		if d := readDate(text, context); d.Precision != date.None {
			return d.String()
		}
	}
	return ""
}

// readDate gives the date in text, if it can be read without a guess.
func readDate(text string, context date.Context) date.Date {
	if text == "" {
		return date.Date{}
	}
	// Publishing systems write the year 1, or the start of 1970, for a date that was never set.
	if d, err := date.Find(text, context); err == nil && d.Time.Year() > 1 && d.Time.Unix() != 0 {
		return d
	}
	return date.Date{}
}

// dateInPath gives the date in a path such as 2026/03/03/tides or news/2026-03-03-tides, or "". With nothing after
// the date, it is the path of an archive.
func dateInPath(path string) string {
	const layout = "2006-01-02"
	for rest, more := path, true; more && len(rest) > len(layout)+1; _, rest, more = strings.Cut(rest, "/") {
		day := strings.ReplaceAll(rest[:len(layout)], "/", "-")
		after := rest[len(layout):]
		if _, err := time.Parse(layout, day); err == nil && strings.ContainsAny(after[:1], "/-_") &&
			!strings.HasPrefix(after, "/page/") {
			return day
		}
	}
	return ""
}
