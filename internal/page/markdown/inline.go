package markdown

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/html/atom"

	"hawk/internal/page"
)

// A mark is emphasis, code, a raised or lowered text, or a link.
type mark struct {
	tag  atom.Atom
	href string
}

type gap uint8

const (
	noGap gap = iota
	space
	lineBreak
)

func (w *writer) addMarked(e page.Element, m mark) { w.withMark(m, func() { w.addContent(e) }) }

// withMark calls add with m in force, unless a mark of its kind is already. Code takes no marks within it, so a link
// inside code goes around it.
func (w *writer) withMark(m mark, add func()) {
	if w.hasMark(m.tag) || w.hasMark(atom.Code) && m.tag != atom.A {
		add()
		return
	}
	at := len(w.marks)
	if w.hasMark(atom.Code) {
		at--
	}
	w.line.closeMarks(at)
	w.marks = slices.Insert(w.marks, at, m)
	add()
	w.line.closeMarks(at)
	w.marks = slices.Delete(w.marks, at, at+1)
}

func (w *writer) hasMark(tag atom.Atom) bool {
	return slices.ContainsFunc(w.marks, func(m mark) bool { return m.tag == tag })
}

// addRaised keeps the tags of a power or an index, without which ten squared would read as 102. The brackets of a
// link set a footnote's number off well enough.
func (w *writer) addRaised(e page.Element) {
	if w.hasMark(atom.A) || slices.ContainsFunc(e.Children(), func(e page.Element) bool { return e.Tag() == "a" }) {
		w.addContent(e)
	} else {
		w.addMarked(e, mark{tag: e.Node().DataAtom})
	}
}

func (w *writer) addLink(e page.Element) {
	link := attr(e, "href")
	if strings.HasPrefix(link, "#") && e.OwnText() == "¶" {
		return // Manuals show this link to a heading only under the pointer.
	}
	if href := address(e, link); href != "" {
		w.addMarked(e, mark{tag: atom.A, href: href})
	} else {
		w.addContent(e)
	}
}

func (w *writer) addImage(e page.Element) {
	src := imageAddress(e)
	// A lazy image is often followed by its twin in a <noscript>.
	if src == "" || src == w.lastImage && e.Parent().Tag() == "noscript" || w.hasMark(atom.Code) {
		return
	}
	alt := withoutControls(strings.Join(strings.Fields(attr(e, "alt")), " "))
	w.addMarkup("![" + string(appendEscaped(nil, alt, w.kind)) + "](" + destination(src) + ")")
	w.lastImage = src
}

// addFormula adds its TeX between dollars, or else its text. TeX that could be read as markup goes in backticks too,
// which GitHub also takes for a formula.
func (w *writer) addFormula(e page.Element) {
	if unicode.IsDigit(lastRune(w.line.text)) {
		w.gap = max(w.gap, space)
	}
	tex := withoutControls(e.TeX())
	switch {
	case tex == "" || w.hasMark(atom.Code):
		w.addText(e.Text())
	case isInertTeX(tex):
		w.addMarkup("$" + tex + "$")
	default:
		w.addMarkup("$" + string(appendCode(nil, tex, w.kind)) + "$")
	}
	w.afterFormula = true
}

func (w *writer) addMarkup(markup string) {
	w.startWord()
	w.line.add(edge{markup: markup})
}

func (w *writer) addText(text string) {
	for text != "" {
		if size := wordsLength(text); size > 0 {
			if w.afterFormula && unicode.IsDigit(rune(text[0])) {
				w.gap = max(w.gap, space)
			}
			w.startWord()
			w.line.text = append(w.line.text, text[:size]...)
			text = text[size:]
			continue
		}
		r, size := utf8.DecodeRuneInString(text)
		if r == '\n' && w.spacing != page.Collapsed {
			w.addBreak()
		} else if unicode.IsSpace(r) {
			w.gap = max(w.gap, space)
		}
		text = text[size:]
	}
}

// wordsLength gives that of the words that start text, with single spaces between them and no control characters.
func wordsLength(text string) int {
	end := 0
	for i, r := range text {
		switch {
		case r > ' ' && r < unicode.MaxASCII:
			end = i + 1
		case r == ' ' && i == end && i > 0:
		case unicode.IsSpace(r) || unicode.IsControl(r):
			return end
		default:
			_, size := utf8.DecodeRuneInString(text[i:])
			end = i + size
		}
	}
	return end
}

// addBreak adds a <br>. Two in a row end the paragraph.
func (w *writer) addBreak() {
	if w.gap == lineBreak {
		w.endLine()
	}
	w.gap = lineBreak
}

// startWord opens the marks that the next word needs, after the gap that is due.
func (w *writer) startWord() {
	switch {
	case w.gap == noGap || w.line.isEmpty():
	case w.gap == space || w.kind == heading:
		w.line.text = append(w.line.text, ' ')
	default:
		w.line.closeMarks(0)
		w.line.add(edge{mark: mark{tag: atom.Br}})
	}
	for i := len(w.line.open); i < len(w.marks); i++ {
		w.line.openMark(w.marks[i])
		if len(w.marks[i].href) > maxRepeatedSize {
			w.marks[i].href = "" // Around many blocks, it would fill the output.
		}
	}
	w.gap = noGap
	w.lastImage = ""
	w.afterFormula = false
}

// withoutControls drops the characters that a reader does not see, and that a terminal would take as commands.
func withoutControls(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, text)
}
