package metadata

import (
	_ "embed"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"hawk/internal/data/date"
	"hawk/internal/page"
	"hawk/internal/text/ascii"
)

// These hold stems of the words that label a date, in the languages that package date knows.
var (
	//go:embed published.txt
	publishedWords string

	//go:embed changed.txt
	changedWords string
)

// A dating is a date that a page shows on its own, and not within a sentence.
type dating struct {
	date    date.Date
	element page.Element
	offset  int    // in the page's text
	before  string // the text before it if that is short, in lower case
	text    string // in lower case
}

// machineDate gives the date that e holds for programs, or "". Before <time>, blogs and forums put it in a tooltip.
func machineDate(e page.Element) string {
	for _, a := range e.Node().Attr {
		switch {
		case a.Key == "datetime" && e.Tag() != "ins" && e.Tag() != "del",
			a.Key == "content" && attr(e, "itemprop") == "datePublished",
			a.Key == "title" && (e.Tag() == "abbr" || hasAny(ascii.Lower(attr(e, "class")), "date time")):
			return a.Val
		}
	}
	return ""
}

// isSentence reports whether text is prose, in which a date is likely to be that of something else.
func isSentence(text string) bool {
	lower := 0
	for word := range strings.FieldsSeq(text) {
		if first, _ := utf8.DecodeRuneInString(word); unicode.IsLower(first) {
			lower++
		}
	}
	text = strings.ToLower(text)
	if hasAny(text, publishedWords) || hasAny(text, changedWords) {
		return lower > 8
	}
	return lower > 4 || lower > 1 && strings.HasSuffix(text, ".") && !strings.HasSuffix(text, "m.") ||
		strings.HasSuffix(text, "。")
}

func (d dating) isPublication() bool {
	_, isMarked := d.element.Attr("pubdate")
	return isMarked || hasAny(d.before+d.text, publishedWords) ||
		hasAny(d.names(), "publish posted post-date post_date postdate entry-date entry-time byline dateline")
}

// isChange reports whether d is labelled as the date of a change.
func (d dating) isChange() bool {
	after := d.text[strings.LastIndexFunc(d.text, unicode.IsDigit)+1:]
	for _, label := range [...]string{d.lead(), after, d.before} {
		if hasAny(label, changedWords) || strings.Contains(label, "à jour") || hasAny(label, publishedWords) {
			return !hasAny(label, publishedWords)
		}
	}
	names := d.names()
	return hasAny(names, "updated modif") && !hasAny(names, "publish")
}

// isOtherFact reports whether d has a label that does not speak of publication, as in "Deadline: 3 March 2026".
func (d dating) isOtherFact() bool {
	const plainLabels = "by author date datum data fecha dato päivämäärä tarih tanggal ngày дата 日期 时间 時間 日付 날짜"
	label := d.lead()
	if tag := d.element.Tag(); strings.HasSuffix(d.before, ":") || tag == "dd" || tag == "td" {
		label = d.before + ":" + label
	}
	if hasAny(label, publishedWords) {
		return false
	}
	name, _, hasColon := strings.Cut(label, ":")
	isPlain := slices.Contains(strings.Fields(plainLabels), strings.TrimSpace(name))
	return hasColon && name != "" && !isPlain ||
		hasAny(label, "from since deadline expire until founded released effective")
}

// lead gives the text up to the first digit. A later label may be that of a second date.
func (d dating) lead() string { return d.text[:max(strings.IndexFunc(d.text, unicode.IsDigit), 0)] }

// names gives those by which the markup calls d.
func (d dating) names() string {
	return ascii.Lower(attr(d.element, "itemprop") + attr(d.element, "class") + attr(d.element.Parent(), "class"))
}

// hasAny reports whether text contains one of the words in a list.
func hasAny(text, list string) bool {
	for word := range strings.FieldsSeq(list) {
		if strings.Contains(text, word) {
			return true
		}
	}
	return false
}
