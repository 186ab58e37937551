package markdown

import (
	"slices"
	"strings"

	"golang.org/x/net/html/atom"

	"hawk/internal/page"
	"hawk/internal/text/gfm"
)

func (w *writer) addCode(lines []string, language string) {
	w.endLine()
	if w.kind != paragraph {
		for _, text := range lines {
			w.withMark(mark{tag: atom.Code}, func() { w.addText(text) })
			w.endLine()
		}
		return
	}
	if len(lines) == 0 {
		return
	}
	longest := 2
	for i := range lines {
		lines[i] = withoutControls(lines[i])
		longest = max(longest, longestBackticks(lines[i]))
	}
	fence := strings.Repeat("`", longest+1)
	w.writeBlock(slices.Concat([]string{fence + language}, lines, []string{fence})...)
}

func longestBackticks(text string) int {
	longest := 0
	for _, rest, found := strings.Cut(text, "`"); found; _, rest, found = strings.Cut(text, "`") {
		text = strings.TrimLeft(rest, "`")
		longest = max(longest, 1+len(rest)-len(text))
	}
	return longest
}

// isStyledAsCode reports whether e, whose style keeps its white space, is best shown as code. Editors give such a
// style to plain prose too, whose links and emphasis would be lost.
func isStyledAsCode(e page.Element) bool {
	for inner := range e.Descendants() {
		if tag := inner.Node().DataAtom; tag == atom.A || tag == atom.Img || tag == atom.Pre || tag == atom.Table {
			return false
		}
	}
	font := e.Style("font-family") + e.Style("font")
	isMonospaced := strings.Contains(font, "mono") || strings.Contains(font, "courier") || e.Tag() == "code"
	lines := e.PreformattedLines()
	if len(lines) < 2 {
		return isMonospaced && !e.IsInline()
	}
	isAligned := func(text string) bool {
		return strings.HasPrefix(text, "  ") || strings.Contains(text, "   ") || strings.Contains(text, "\t")
	}
	return isMonospaced || e.Style("white-space") == "pre" || slices.ContainsFunc(lines, isAligned)
}

// numberedCode gives the cells of code in a table that sets line numbers beside them. For any other it gives nil.
func numberedCode(table page.Element) []page.Element {
	var cells []page.Element
	for _, group := range table.Children() {
		for _, row := range group.Children() {
			pair := row.Children()
			if len(pair) != 2 || !pair[0].IsAuxiliary() {
				return nil
			}
			cells = append(cells, pair[1])
		}
	}
	return cells
}

func (w *writer) addNumberedCode(table page.Element, cells []page.Element) {
	var lines []string
	language := codeLanguage(table)
	for _, code := range cells {
		if pre := firstWithTag(code, atom.Pre); pre.Exists() {
			code = pre
		}
		if language == "" {
			language = codeLanguage(code)
		}
		more := code.PreformattedLines()
		if len(more) == 0 {
			more = []string{""}
		}
		lines = append(lines, more...)
	}
	w.addCode(lines, language)
}

func firstWithTag(e page.Element, tag atom.Atom) page.Element {
	for inner := range e.Descendants() {
		if inner.Node().DataAtom == tag {
			return inner
		}
	}
	return page.Element{}
}

// codeLanguage gives the language that a block of code is labelled with, or "". Highlighters put the label on the
// block, on the <code> inside it, or on one of two wrappers.
func codeLanguage(block page.Element) string {
	parent := block.Parent()
	for _, e := range [...]page.Element{firstWithTag(block, atom.Code), block, parent, parent.Parent()} {
		if name := languageLabel(e); isLanguage(name) {
			return name
		}
	}
	return ""
}

func languageLabel(e page.Element) string {
	if e.Tag() == "body" || e.Tag() == "html" {
		return "" // There, lang-en is the language of the prose.
	}
	for _, name := range [...]string{"data-lang", "data-language"} {
		if label := attr(e, name); label != "" {
			return label
		}
	}
	previous := ""
	for class := range strings.FieldsSeq(attr(e, "class")) {
		if previous == "brush:" || previous == "sourceCode" {
			return strings.TrimSuffix(class, ";")
		}
		for _, prefix := range [...]string{"language-", "lang-", "brush:", "highlight-source-", "highlight-"} {
			label, ok := strings.CutPrefix(strings.TrimSuffix(class, ";"), prefix)
			if ok && isLanguage(label) && (prefix != "highlight-" || e.Tag() == "div") {
				return label
			}
		}
		previous = class
	}
	if e.Tag() == "pre" {
		return attr(e, "lang")
	}
	return ""
}

// isLanguage reports whether a label could name a programming language, and not a human one or a part of the page.
func isLanguage(label string) bool {
	switch first, _, _ := strings.Cut(label, "-"); first {
	case "", "default", "none", "undefined", "line", "lines", "wrap", "wrapper", "container", "block", "box", "code",
		"en", "de", "es", "fr", "it", "ja", "ko", "nl", "pt", "ru", "zh":
		return false
	}
	isInName := func(r rune) bool { return gfm.IsWordChar(r) || strings.ContainsRune("+#-_.", r) }
	return strings.TrimLeftFunc(label, isInName) == ""
}
