package markdown

import (
	"bytes"
	"strconv"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page"
)

// maxNesting is the most lists and quotes that stand inside one another. Each indents every line within it, so deeper
// ones are written as plain blocks.
const maxNesting = 16

// A container is a quote, an item of a list, or the whole text.
type container struct {
	list   *html.Node // nil unless it is an item
	number int
	task   string

	started bool   // its sign has been written
	prefix  string // of each of its later lines, with the prefixes of the containers around it
	last    block  // the latest that was written directly in it
}

// A block is what the next needs to know of the one before it.
type block struct {
	isParagraph bool
	list        *html.Node // of an item
	number      int
	delimiter   string // after the number
}

func (w *writer) innermost() *container { return &w.containers[len(w.containers)-1] }

func (w *writer) mayNest() bool { return w.kind == paragraph && len(w.containers) <= maxNesting }

// within calls add to fill c.
func (w *writer) within(c container, add func()) {
	w.endLine()
	w.containers = append(w.containers, c)
	add()
	w.endLine()
	w.containers = w.containers[:len(w.containers)-1]
}

// startBlock parts a block from the one before it, and writes the signs of the containers that start with it.
func (w *writer) startBlock() {
	first := len(w.containers)
	for !w.containers[first-1].started {
		first--
	}
	outer := &w.containers[first-1]
	if len(w.out) > 0 {
		if first == len(w.containers) || !outer.isCloseTo(&w.containers[first]) {
			w.newLine(strings.TrimRight(outer.prefix, " "))
		}
		w.newLine(outer.prefix)
	}
	for i := first; i < len(w.containers); i++ {
		w.out = append(w.out, w.containers[i].start(&w.containers[i-1])...)
	}
	w.innermost().last = block{}
}

// isCloseTo reports whether the next container in c is an item that needs no empty line above it. Only a bullet or
// the number 1 can interrupt a paragraph.
func (c *container) isCloseTo(next *container) bool {
	if next.list == nil {
		return false
	}
	mayInterrupt := next.list.DataAtom != atom.Ol || next.number == 1
	return next.list == c.last.list || c.list != nil && c.last.isParagraph && mayInterrupt
}

// start gives the sign of c.
func (c *container) start(outer *container) string {
	c.started = true
	before := outer.last
	outer.last = block{list: c.list, number: c.number}
	if c.list == nil {
		c.prefix = outer.prefix + "> "
		return "> "
	}
	sign := "- "
	if c.list.DataAtom == atom.Ol {
		// Readers count on from a list's first number, and only another delimiter makes them start afresh.
		outer.last.delimiter = ". "
		runsOn := c.number == before.number+1
		if before.delimiter == ". " && !runsOn || before.delimiter == ") " && runsOn {
			outer.last.delimiter = ") "
		}
		sign = strconv.Itoa(c.number) + outer.last.delimiter
	}
	c.prefix = outer.prefix + strings.Repeat(" ", len(sign))
	return sign
}

func (w *writer) newLine(prefix string) { w.out = append(append(w.out, '\n'), prefix...) }

// writeBlock writes one that is already Markdown, if it has any lines.
func (w *writer) writeBlock(lines ...string) {
	for i, text := range lines {
		if i == 0 {
			w.startBlock()
		} else {
			w.newLine(w.innermost().prefix)
		}
		w.out = append(w.out, text...)
		if text == "" {
			w.out = bytes.TrimRight(w.out, " ")
		}
	}
}

// endLine writes the paragraph, or within a heading or a cell asks for a line break.
func (w *writer) endLine() {
	w.gap = lineBreak
	if w.kind != paragraph || w.line.isEmpty() {
		return
	}
	c := w.innermost()
	isFirst := !c.started
	w.startBlock()
	if isFirst {
		w.out = append(w.out, c.task...)
	}
	c.last.isParagraph = true
	w.out = w.line.flush(w.out, paragraph, "  \n"+c.prefix)
}

// oneLine gives the content of e as that of a heading or a cell.
func (w *writer) oneLine(e page.Element, kind lineKind) string {
	w.endLine()
	w.kind = kind
	w.addContent(e)
	w.kind = paragraph
	return string(w.line.flush(nil, kind, "<br>"))
}
