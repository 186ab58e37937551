package outline

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"hawk/internal/advice/explain"
	"hawk/internal/lang/diag"
)

const sampleWidth = 100

// describe returns the comments that stand above the winning program.
func (s *search) describe(winner *candidate, lists []*list) string {
	var b strings.Builder
	paragraph := func(lines ...string) {
		if b.Len() > 0 && len(lines) > 0 {
			b.WriteString("#\n")
		}
		for _, line := range lines {
			b.WriteString(strings.TrimRight("# "+strings.Map(printable, line), " ") + "\n")
		}
	}
	source := s.doc.Source()
	if source == "-" {
		source = "standard input"
	}
	if len(s.wants) == 0 {
		paragraph("Outline of " + source)
		for _, l := range lists {
			paragraph(l.candidate().summary()...)
		}
		if len(lists) == 0 {
			paragraph("The page has no list or table.")
		}
	} else {
		paragraph("From examples on " + source)
		paragraph(winner.summary()...)
	}
	for _, note := range s.notes(winner) {
		paragraph(note...)
	}
	if winner.remark != "" {
		paragraph(winner.remark)
	}
	return b.String()
}

// printable maps the characters of a comment, so that no page text can end it or reach the terminal as a command.
func printable(r rune) rune {
	if unicode.IsSpace(r) {
		return ' '
	}
	if !unicode.IsPrint(r) {
		return -1
	}
	return r
}

// summary returns the selector and the count of a candidate's list, the names of its fields, and its first items.
func (c *candidate) summary() []string {
	l := c.list
	if l == nil {
		return nil
	}
	size := diag.Count(len(l.items), "item")
	details := []string{"fields: " + strings.Join(collect(c.fields, func(f *field) string { return f.name }), ", ")}
	if len(c.fields) == 0 && l.table != nil {
		size = diag.Count(len(l.table.elements), "table") + ", " + diag.Count(len(l.table.rows), "row")
		details[0] = "columns: " + strings.Join(l.table.header, " | ")
	}
	if most(l.items, (*node).isAside) {
		size += ", outside the main content"
	}
	for _, item := range firstN(l.items, 2) {
		parts := l.parts(item)
		if l.table != nil {
			parts = item.children
		}
		texts := slices.Concat(collect(parts, (*node).Lines)...)
		if len(texts) == 0 {
			texts = []string{item.OuterHTML()}
		}
		details = append(details, strings.Join(texts, " | "))
	}
	details = collect(details, func(detail string) string { return "    " + shorten(detail, sampleWidth) })
	return slices.Insert(details, 0, fmt.Sprintf("[@ %s @]  %s", c.pattern, size))
}

// notes returns paragraphs on what else the page offers, and on what the winner lacks.
func (s *search) notes(winner *candidate) [][]string {
	var notes [][]string
	note := func(lines ...string) { notes = append(notes, lines) }
	scripts := explain.ScriptsOf(s.doc)
	if len(scripts.LinkedData) > 0 && len(s.wants) == 0 {
		types := shorten(strings.Join(scripts.LinkedData, ", "), sampleWidth)
		note("The page describes itself in JSON-LD ("+types+"). To read it:",
			"    [@ :root @] { for (i, item in schema()) emit(item) }")
	}
	if scripts.BuildPage && len(s.wants) == 0 && !s.xml {
		note(scripts.Advice()...)
	}
	if login := explain.LoginAdvice(s.doc); login != nil {
		note(append(login, "Run that once with --auth FILE, and then give --outline the same --auth FILE.")...)
	}
	note(explain.LiveAdvice(s.doc, nil)...)
	if next := s.nextLink(); next != "" && winner.list != nil {
		note("To go on to the following pages, add:", "    [@ "+next+` @] { follow(this["href"]) }`)
	}
	if base := s.missingBase(); base != "" {
		note("The page's links are relative. Run this with --base " + base)
	}
	if len(winner.lacks) > 0 {
		note("These fields were not found, and are null: " + namesOf(winner.lacks))
	}
	return notes
}

// nextLink returns a selector for the link to the next page of a list, or "".
func (s *search) nextLink() string {
	for _, selector := range []string{
		"a[rel~=next]", "link[rel~=next]", "a.next", ".next > a", "a[class*=next]", "a[aria-label^=next i]",
		`a:matches((?i)^\W*(next|older)( page| posts)?\W*$)`,
	} {
		found := s.find(selector)
		if all(found, func(n *node) bool { return linksToPage(n) && n.attr("href") == found[0].attr("href") }) {
			return selector
		}
	}
	return ""
}
