package markdown

import (
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page"
)

// maxNesting is the most lists and quotes that stand inside one another. Each indents every line within it, so deeper
// ones are written as plain blocks.
const maxNesting = 16

// A copier builds the tidy copy of an element. Paragraphs and marks are opened only when something is put in them. So
// none is empty, white space stays outside them, and a link around several blocks becomes a link within each.
type copier struct {
	block   *html.Node // where the next block goes
	nesting int        // of lists and quotes around block

	line   *html.Node   // the open paragraph, heading or cell, or nil
	fixed  bool         // line is a heading or a cell, which blocks cannot end
	marks  []mark       // those that apply to the next word, from the outermost
	opened []*html.Node // the nodes of the first of those marks
	text   []byte       // words that are not yet in a node
	gap    gap          // what is due before the next word

	lastImage string // the address of the image just added, if no word has followed it
	size      int    // roughly, the bytes of Markdown so far
}

// A mark is an inline element of the copy: emphasis, code or a link.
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

func tidyCopy(e page.Element) *html.Node {
	root := newElement(atom.Div)
	c := copier{block: root}
	if value, ok := e.Value(); ok {
		c.addText(value)
	} else if e.Node().DataAtom == atom.Code && e.Parent().Tag() == "pre" {
		c.addCode(e)
	} else {
		c.addElement(e)
	}
	c.endLine()
	return root
}

func (c *copier) addContent(e page.Element) {
	for child := range e.Content() {
		c.add(child)
	}
}

func (c *copier) add(e page.Element) {
	if n := e.Node(); n.Type == html.TextNode {
		c.addText(n.Data)
	} else if isShown(e) {
		c.addElement(e)
	}
}

// isShown reports whether an element is drawn in the page. A title is shown in a tab or a tooltip.
func isShown(e page.Element) bool {
	n := e.Node()
	isTooltip := n.Namespace == "svg" && (n.Data == "title" || n.Data == "desc")
	return !e.IsHidden() && !isTooltip && n.DataAtom != atom.Head && n.DataAtom != atom.Datalist
}

func (c *copier) addElement(e page.Element) {
	switch e.Node().DataAtom {
	case atom.B, atom.Strong:
		c.addMarked(e, mark{tag: atom.Strong})
	case atom.I, atom.Em:
		c.addMarked(e, mark{tag: atom.Em})
	case atom.Del, atom.S, atom.Strike:
		c.addMarked(e, mark{tag: atom.Del})
	case atom.Code, atom.Kbd, atom.Samp, atom.Tt:
		c.addMarked(e, mark{tag: atom.Code})
	case atom.Sub, atom.Sup:
		c.addRaised(e)
	case atom.A:
		c.addLink(e)
	case atom.Img:
		c.addImage(e)
	case atom.Input:
		c.addCheckbox(e)
	case atom.Br:
		c.addBreak()
		c.addContent(e) // In XML, an unclosed <br> holds what follows it.
	case atom.Hr:
		c.addRule()
		c.addContent(e)
	case atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6:
		c.addHeading(e)
	case atom.Pre, atom.Listing, atom.Xmp, atom.Plaintext:
		c.addCode(e)
	case atom.Blockquote:
		c.addQuote(e)
	case atom.Ul, atom.Ol, atom.Menu, atom.Dir:
		c.addList(e)
	case atom.Table:
		c.addTable(e)
	case atom.Td, atom.Th:
		c.addText(" ")
		c.addContent(e)
		c.addText(" ")
	default:
		if e.IsInline() {
			c.addContent(e)
		} else {
			c.addBlock(e)
		}
	}
}

// addBlock adds a block that Markdown has no sign for.
func (c *copier) addBlock(e page.Element) {
	c.endLine()
	c.addContent(e)
	c.endLine()
}

func (c *copier) addRule() {
	c.endLine()
	if !c.fixed && c.block.DataAtom != atom.Li { // After a bullet, a rule would swallow the bullet.
		appendElement(c.block, atom.Hr)
	}
}

func (c *copier) addHeading(e page.Element) {
	if c.fixed {
		c.addBlock(e)
		return
	}
	c.endLine()
	heading := newElement(e.Node().DataAtom)
	c.fill(heading, e)
	if heading.FirstChild != nil {
		c.block.AppendChild(heading)
	}
}

// fill puts the content of e in line, which is a heading or a cell.
func (c *copier) fill(line *html.Node, e page.Element) {
	c.line = line
	c.fixed = true
	c.addContent(e)
	c.fixed = false
	c.endLine()
}

func (c *copier) addCode(e page.Element) {
	lines := e.Lines()
	c.endLine()
	if c.fixed {
		for _, line := range lines {
			c.withMark(mark{tag: atom.Code}, func() { c.addText(line) })
			c.endLine()
		}
	} else if len(lines) > 0 {
		pre := appendElement(c.block, atom.Pre)
		setAttr(pre, "class", "language-"+codeLanguage(e))
		pre.AppendChild(&html.Node{Type: html.TextNode, Data: withoutControls(strings.Join(lines, "\n"))})
	}
}

func (c *copier) addQuote(e page.Element) {
	if c.fixed || c.nesting == maxNesting {
		c.addBlock(e)
		return
	}
	c.within(appendElement(c.block, atom.Blockquote), func() { c.addContent(e) })
}

// within calls add to fill a quote or a list item.
func (c *copier) within(container *html.Node, add func()) {
	c.endLine()
	outer := c.block
	c.block = container
	c.nesting++
	add()
	c.endLine()
	c.nesting--
	c.block = outer
}
