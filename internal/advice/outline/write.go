package outline

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"

	"hawk/internal/advice/explain"
	"hawk/internal/lang/diag"
	"hawk/match/css"
)

// A writer builds the program. Page text gets in only through comment and quote.
type writer struct {
	*tree
	strings.Builder
}

const sampleWidth = 100

// comment writes one line of comment, whatever its arguments hold.
func (w *writer) comment(format string, args ...any) {
	line := strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) {
			return ' '
		} else if !unicode.IsPrint(r) {
			return -1
		}
		return r
	}, fmt.Sprintf(format, args...))
	w.WriteString(strings.TrimRight("# "+line, " ") + "\n")
}

// quote returns a HAWK string literal.
func quote(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			b.WriteString(`\` + string(r))
		case unicode.IsPrint(r):
			b.WriteRune(r)
		default:
			for _, unit := range utf16.AppendRune(nil, r) {
				fmt.Fprintf(&b, `\u%04x`, unit)
			}
		}
	}
	return `"` + b.String() + `"`
}

func shorten(text string, chars int) string {
	for i := range text {
		chars--
		if chars < 0 {
			return strings.TrimRight(text[:i], " ") + "…"
		}
	}
	return text
}

// sourceName returns the name of the page for a comment.
func (w *writer) sourceName() string {
	if w.doc.Source() == "-" {
		return "standard input"
	}
	return w.doc.Source()
}

// paragraph writes an empty comment, then the lines as comments. Without lines it writes nothing.
func (w *writer) paragraph(lines ...string) {
	for i, line := range lines {
		if i == 0 {
			w.comment("")
		}
		w.comment("%s", line)
	}
}

func (w *writer) describe(lists []*list) {
	w.comment("Outline of %s", w.sourceName())
	for _, l := range lists {
		w.comment("")
		if l.table != nil {
			w.describeTable(l)
		} else {
			w.describeList(l)
		}
	}
	if len(lists) == 0 {
		w.paragraph("The page has no list or table.")
	}
}

func (w *writer) describeTable(l *list) {
	w.comment("[@ %s @]  %s, %s%s",
		l.selector, diag.Count(len(l.items), "table"), diag.Count(len(l.table.rows), "row"), weightNote(l))
	w.comment("    columns: %s", shorten(strings.Join(l.table.header, " | "), sampleWidth))
	for _, row := range firstN(l.table.rows, 2) {
		w.comment("    %s", shorten(strings.Join(row, " | "), sampleWidth))
	}
}

func (w *writer) describeList(l *list) {
	w.comment("[@ %s @]  %s%s", l.selector, diag.Count(len(l.items), "item"), weightNote(l))
	var names []string
	for _, f := range l.fields {
		names = append(names, f.name)
	}
	w.comment("    fields: %s", shorten(strings.Join(names, ", "), sampleWidth))
	for _, item := range firstN(l.items, 2) {
		var lines []string
		for _, part := range nonNil(l.parts(item)) {
			lines = append(lines, part.Lines()...)
		}
		if len(lines) == 0 {
			lines = []string{item.OuterHTML()}
		}
		w.comment("    %s", shorten(strings.Join(lines, " | "), sampleWidth))
	}
}

func weightNote(l *list) string {
	if fraction(l.items, func(n *node) bool { return n.weight <= asideWeight }) > 0.5 {
		return ", outside the main content"
	}
	return ""
}

// notes mentions what else the page offers.
func (w *writer) notes() {
	if w.xml {
		return
	}
	scripts := explain.ScriptsOf(w.doc)
	if len(scripts.LinkedData) > 0 {
		types := shorten(strings.Join(scripts.LinkedData, ", "), sampleWidth)
		w.paragraph("The page describes itself in JSON-LD ("+types+"). To read it:",
			"    [@ :root @] { for (i, item in schema()) emit(item) }")
	}
	if scripts.BuildPage {
		w.paragraph(scripts.Advice()...)
	}
	w.paragraph(explain.Requests(w.doc)...)
}

func (w *writer) noteNextPage() {
	if next := w.nextPage(); next != "" {
		w.paragraph("To go on to the following pages, add:", "    [@ "+next+` @] { follow(this["href"]) }`)
	}
}

// nextPage returns a selector for the link to the next page of a list, or "".
func (w *writer) nextPage() string {
	for _, selector := range []string{
		"a[rel~=next]", "link[rel~=next]", "a.next", ".next > a", "a[class*=next]", "a[aria-label^=next i]",
	} {
		if compiled, err := css.Compile(selector); err == nil {
			if found := w.doc.Select(compiled); len(found) > 0 && linksToPage(&node{Element: found[0]}) {
				return selector
			}
		}
	}
	return ""
}

func (w *writer) tableProgram(l *list) {
	if rows := w.byRows(l); rows != nil {
		w.listProgram(rows)
		return
	}
	fmt.Fprintf(w, "\n[@ %s @] {\n    for (i, row in records()) emit(row)\n}\n", l.selector)
}

func (w *writer) listProgram(l *list) { w.program(l.selector, nil, l.fields) }

// program writes an action that emits the fields after some lines. A line that starts a loop or a condition
// encloses the rest.
func (w *writer) program(selector string, lines []string, fields []*field) {
	fmt.Fprintf(w, "\n[@ %s @] {\n", selector)
	depth := 1
	write := func(line string) { w.WriteString(strings.Repeat("    ", depth) + line + "\n") }
	for _, line := range lines {
		if strings.HasPrefix(line, "for (") || strings.HasPrefix(line, "if (") {
			write(line + " {")
			depth++
		} else {
			write(line)
		}
	}
	write("emit({")
	for _, f := range fields {
		write("    " + quote(f.name) + ": " + f.expression() + ",")
	}
	write("})")
	for depth > 0 {
		depth--
		write("}")
	}
}

const articleProgram = `[@ :root @] {
    about = metadata()
    emit({
        "title": about["title"],
        "author": about["author"],
        "date": about["date"],
        "text": markdown(article()),
    })
}
`

// textProgram emits the page's article, or failing that all of its lines.
func (w *writer) textProgram() {
	w.WriteString("\n")
	if w.articleLength(nil) > 0 {
		w.comment("No list stands out, so this emits the page's article.")
		w.WriteString(articleProgram)
		return
	}
	scope := "body"
	if w.xml {
		scope = ":root"
	} else if main, _ := w.find("main"); len(main) == 1 && main[0].length > 0 {
		scope = "main"
	}
	w.comment("No list stands out, so this emits the page's text.")
	fmt.Fprintf(w, "[@ %s @] {\n    for (i, line in lines()) emit({\"text\": line})\n}\n", scope)
}
