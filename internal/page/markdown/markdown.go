// Package markdown writes what a reader sees of an element as GitHub Flavored Markdown.
//
// One walk of the tree does it. Words, and the edges of the marks around them, gather in a line (inline.go). When the
// paragraph, heading or cell ends, all their neighbours are known, so the line can be escaped (escape.go) and written
// inside the quotes and items that are open (block.go). Nothing is opened until a word needs it. So nothing is empty,
// white space stays outside marks, and a link around several blocks becomes a link within each.
package markdown

import (
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page"
	"hawk/internal/text/gfm"
)

// Of gives the Markdown of e, with no newline at its end.
func Of(e page.Element) string {
	if !e.Exists() {
		return ""
	}
	w := writer{containers: []container{{started: true}}}
	if value, ok := e.Value(); ok {
		w.addText(value)
	} else if e.Node().DataAtom == atom.Code && e.Parent().Tag() == "pre" {
		w.addCode(e.PreformattedLines(), codeLanguage(e))
	} else {
		w.addStyled(e)
	}
	w.endLine()
	return string(w.out)
}

type writer struct {
	out        []byte
	containers []container // from the outermost, which is the whole text

	line    line
	kind    lineKind
	marks   []mark // those that apply to the next word, from the outermost
	gap     gap    // what is due before the next word
	spacing page.Spacing

	lastImage    string // the address of the image just added, if no word has followed it
	afterFormula bool
	inStyledText bool // an element around has a style that keeps its lines, and was found not to be code
}

type lineKind uint8

const (
	paragraph lineKind = iota
	heading            // which blocks do not end
	cell               // likewise
)

func (w *writer) addContent(e page.Element) {
	for child := range e.Content() {
		w.add(child)
	}
}

func (w *writer) add(e page.Element) {
	if n := e.Node(); n.Type == html.TextNode {
		w.addText(n.Data)
	} else if isShown(e) || n.DataAtom == atom.Script && e.IsFormula() {
		w.addStyled(e)
	}
}

// isShown reports whether an element is drawn in the page. A title is shown in a tab or a tooltip.
func isShown(e page.Element) bool {
	n := e.Node()
	isTooltip := n.Namespace == "svg" && (n.Data == "title" || n.Data == "desc")
	return !e.IsHidden() && !isTooltip && n.DataAtom != atom.Head && n.DataAtom != atom.Datalist && !e.IsAuxiliary()
}

// addStyled adds e with the spacing that its style gives it.
func (w *writer) addStyled(e page.Element) {
	if attr(e, "style") == "" {
		w.addElement(e)
		return
	}
	outer, wasInStyledText := w.spacing, w.inStyledText
	w.spacing = e.Spacing(outer)
	if w.spacing == page.AllKept && !w.inStyledText && isStyledAsCode(e) {
		w.addCode(e.PreformattedLines(), codeLanguage(e))
	} else {
		w.inStyledText = w.inStyledText || w.spacing == page.AllKept
		w.addElement(e)
	}
	w.spacing = outer
	w.inStyledText = wasInStyledText
}

func (w *writer) addElement(e page.Element) {
	if e.IsFormula() {
		w.addFormula(e)
		return
	}
	switch tag := e.Node().DataAtom; tag {
	case atom.B, atom.Strong:
		w.addMarked(e, mark{tag: atom.Strong})
	case atom.I, atom.Em:
		w.addMarked(e, mark{tag: atom.Em})
	case atom.Del, atom.S, atom.Strike:
		w.addMarked(e, mark{tag: atom.Del})
	case atom.Code, atom.Kbd, atom.Samp, atom.Tt:
		w.addMarked(e, mark{tag: atom.Code})
	case atom.Sub, atom.Sup:
		w.addRaised(e)
	case atom.A:
		w.addLink(e)
	case atom.Img:
		w.addImage(e)
	case atom.Input:
		w.addCheckbox(e)
	case atom.Br:
		w.addBreak()
		w.addContent(e) // In XML, an unclosed <br> holds what follows it.
	case atom.Hr:
		w.addRule()
		w.addContent(e)
	case atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6:
		w.addHeading(e, int(tag.String()[1]-'0'))
	case atom.Pre, atom.Listing, atom.Xmp, atom.Plaintext:
		w.addCode(e.PreformattedLines(), codeLanguage(e))
	case atom.Blockquote:
		w.addQuote(e)
	case atom.Ul, atom.Ol, atom.Menu, atom.Dir:
		w.addList(e)
	case atom.Table:
		w.addTable(e)
	case atom.Td, atom.Th:
		w.addText(" ")
		w.addContent(e)
		w.addText(" ")
	default:
		if e.IsInline() {
			w.addContent(e)
		} else {
			w.addBlock(e)
		}
	}
}

// addBlock adds a block that Markdown has no sign for.
func (w *writer) addBlock(e page.Element) {
	w.endLine()
	w.addContent(e)
	w.endLine()
}

func (w *writer) addRule() {
	w.endLine()
	if w.kind == paragraph && w.innermost().list == nil { // After a bullet, a rule would swallow the bullet.
		w.writeBlock("---")
	}
}

func (w *writer) addHeading(e page.Element, level int) {
	if w.kind != paragraph {
		w.addBlock(e)
		return
	}
	text := w.oneLine(e, heading)
	lastWord := text[strings.LastIndexByte(text, ' ')+1:]
	if rest, ok := strings.CutSuffix(text, "#"); ok && gfm.IndexURL(lastWord) < 0 {
		text = rest + `\#` // It would be taken for the end of the heading.
	}
	if text != "" {
		w.writeBlock(strings.Repeat("#", level) + " " + text)
	}
}

func (w *writer) addQuote(e page.Element) {
	if w.mayNest() {
		w.within(container{}, func() { w.addContent(e) })
	} else {
		w.addBlock(e)
	}
}
