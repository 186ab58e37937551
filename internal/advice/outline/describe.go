package outline

import (
	"fmt"
	"strings"
	"unicode"

	"hawk/internal/advice/explain"
	"hawk/internal/lang/diag"
)

const sampleWidth = 100

// describe returns the comments that stand above the winning program.
func (s *search) describe(winner *candidate, lists []*list) string {
	source := s.doc.Source()
	if source == "-" {
		source = "standard input"
	}
	var c comments
	switch {
	case len(s.Remembered) > 0:
		c.add("From remembered records on " + source)
	case len(s.wants) > 0:
		c.add("From examples on " + source)
	default:
		c.add("Outline of " + source)
		for _, l := range lists {
			c.add(l.candidate().summary()...)
		}
		if len(lists) == 0 {
			c.add("The page has no list or table.")
		}
		s.addNotes(&c)
	}
	if len(s.wants) > 0 && winner.list != nil {
		c.add(winner.summary()...)
	}
	if winner.list != nil {
		c.add(s.nextPage()...)
	}
	if base := s.missingBase(); base != "" {
		c.add("The page's links are relative. Run this with --base " + base)
	}
	if len(winner.lacks) > 0 {
		message := "these fields were not found, and are null: " + namesOf(winner.lacks)
		c.add("T" + message[1:])
		s.Warn(message)
	}
	if winner.remark != "" {
		c.add(winner.remark)
	}
	return c.String()
}

// comments are paragraphs of comment lines.
type comments struct{ strings.Builder }

// add writes a paragraph, whatever its lines hold.
func (c *comments) add(lines ...string) {
	if c.Len() > 0 && len(lines) > 0 {
		c.WriteString("#\n")
	}
	for _, line := range lines {
		line = strings.Map(func(r rune) rune {
			if unicode.IsSpace(r) {
				return ' '
			} else if !unicode.IsPrint(r) {
				return -1
			}
			return r
		}, line)
		c.WriteString(strings.TrimRight("# "+line, " ") + "\n")
	}
}

// summary returns the selector and the count of a candidate's list, the names of its fields, and its first items.
func (c *candidate) summary() []string {
	l := c.list
	detail := func(label string, parts []string, separator string) string {
		return "    " + label + shorten(strings.Join(parts, separator), sampleWidth)
	}
	var aside string
	if most(l.items, (*node).isAside) {
		aside = ", outside the main content"
	}
	if len(c.fields) == 0 && l.table != nil {
		tables, rows := diag.Count(len(l.table.elements), "table"), diag.Count(len(l.table.rows), "row")
		lines := []string{
			fmt.Sprintf("[@ %s @]  %s, %s%s", c.pattern, tables, rows, aside),
			detail("columns: ", l.table.header, " | "),
		}
		for _, row := range firstN(l.table.rows, 2) {
			lines = append(lines, detail("", row, " | "))
		}
		return lines
	}
	var names []string
	for _, f := range c.fields {
		names = append(names, f.name)
	}
	lines := []string{
		fmt.Sprintf("[@ %s @]  %s%s", c.pattern, diag.Count(len(l.items), "item"), aside),
		detail("fields: ", names, ", "),
	}
	for _, item := range firstN(l.items, 2) {
		var texts []string
		for _, part := range l.parts(item) {
			texts = append(texts, part.Lines()...)
		}
		if len(texts) == 0 {
			texts = []string{item.OuterHTML()}
		}
		lines = append(lines, detail("", texts, " | "))
	}
	return lines
}

// addNotes mentions what else the page offers.
func (s *search) addNotes(c *comments) {
	if s.xml {
		return
	}
	scripts := explain.ScriptsOf(s.doc)
	if len(scripts.LinkedData) > 0 {
		types := shorten(strings.Join(scripts.LinkedData, ", "), sampleWidth)
		c.add("The page describes itself in JSON-LD ("+types+"). To read it:",
			"    [@ :root @] { for (i, item in schema()) emit(item) }")
	}
	if scripts.BuildPage {
		c.add(scripts.Advice()...)
	}
	c.add(explain.Requests(s.doc)...)
}

// nextPage returns the lines that say how to reach the next page of a list, if it has one.
func (s *search) nextPage() []string {
	for _, selector := range []string{
		"a[rel~=next]", "link[rel~=next]", "a.next", ".next > a", "a[class*=next]", "a[aria-label^=next i]",
	} {
		if found := s.find(selector); len(found) > 0 && linksToPage(found[0]) {
			return []string{"To go on to the following pages, add:", "    [@ " + selector + ` @] { follow(this["href"]) }`}
		}
	}
	return nil
}
