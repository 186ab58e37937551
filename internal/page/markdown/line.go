package markdown

import (
	"bytes"
	"slices"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/html/atom"

	"hawk/internal/text/gfm"
)

// A line is a paragraph, a heading or a cell that has yet to be written: plain text, and the places where markup goes.
type line struct {
	text  []byte
	edges []edge
	open  []int // the edges that start the marks that have not ended, from the outermost
}

// An edge is one end of a mark, a line break, or finished markup such as an image.
type edge struct {
	mark
	markup  string
	at      int // in the text
	partner int // of a mark: its other edge
	opens   bool
	dropped bool
}

func (l *line) isEmpty() bool { return len(l.text) == 0 && len(l.edges) == 0 }

func (l *line) add(e edge) {
	e.at = len(l.text)
	l.edges = append(l.edges, e)
}

func (l *line) openMark(m mark) {
	// The delimiters of two like marks in a row would run together, so the first goes on.
	if last := len(l.edges) - 1; last >= 0 && l.edges[last].mark == m && l.edges[last].at == len(l.text) {
		l.open = append(l.open, l.edges[last].partner)
		l.edges = l.edges[:last]
		return
	}
	l.open = append(l.open, len(l.edges))
	l.add(edge{mark: m, opens: true})
}

// closeMarks closes all but the first keep of the open marks.
func (l *line) closeMarks(keep int) {
	for len(l.open) > keep {
		start := l.open[len(l.open)-1]
		l.open = l.open[:len(l.open)-1]
		l.edges[start].partner = len(l.edges)
		l.add(edge{mark: l.edges[start].mark, partner: start})
	}
}

// flush appends the line as Markdown, and empties it.
func (l *line) flush(out []byte, kind lineKind, lineBreak string) []byte {
	l.closeMarks(0)
	l.dropUnreadableMarks()
	text := string(l.text)
	from, startsLine, inLink := 0, kind != heading, false
	for i, e := range l.edges {
		if e.tag == atom.Code && !e.opens {
			out = appendCode(out, text[from:e.at], kind)
		} else if run := text[from:e.at]; run != "" {
			out = appendText(out, run, textPlace{kind, startsLine, inLink, l.touchesMarkup(i)})
		}
		if e.tag == atom.A && e.opens && bytes.HasSuffix(out, []byte("!")) {
			out = append(out[:len(out)-1], `\!`...) // It would make an image of the link.
		}
		out = e.appendTo(out, lineBreak)
		from = e.at
		startsLine = e.tag == atom.Br && kind == paragraph
		inLink = inLink != (e.tag == atom.A)
	}
	out = appendText(out, text[from:], textPlace{kind: kind, startsLine: startsLine})
	l.text = l.text[:0]
	l.edges = l.edges[:0]
	return out
}

func (e *edge) appendTo(out []byte, lineBreak string) []byte {
	switch e.tag {
	case atom.Strong:
		return append(out, "**"...)
	case atom.Em:
		return append(out, '*')
	case atom.Del:
		return append(out, "~~"...)
	case atom.Br:
		return append(out, lineBreak...)
	case atom.Sub, atom.Sup:
		if e.opens {
			return append(out, "<"+e.tag.String()+">"...)
		}
		return append(out, "</"+e.tag.String()+">"...)
	case atom.A:
		if e.opens {
			return append(out, '[')
		}
		return append(append(append(out, "]("...), destination(e.href)...), ')')
	}
	return append(out, e.markup...)
}

// touchesMarkup reports whether a bare URL that ends at edge i would take in what follows. Readers leave out the
// delimiters and the punctuation at its end.
func (l *line) touchesMarkup(i int) bool {
	at := l.edges[i].at
	for ; i < len(l.edges) && l.edges[i].at == at; i++ {
		if e := &l.edges[i]; e.opens || !e.isEmphasis() {
			return e.tag != atom.Br && e.tag != atom.Sub && e.tag != atom.Sup
		}
	}
	run := l.text[at:]
	if i < len(l.edges) {
		run = l.text[at:l.edges[i].at]
	}
	run = bytes.TrimLeft(run, ".,:!?")
	return !bytes.HasPrefix(run, []byte(" ")) && (len(run) > 0 || i < len(l.edges))
}

func (e *edge) isStarred() bool  { return e.tag == atom.Strong || e.tag == atom.Em }
func (e *edge) isEmphasis() bool { return e.isStarred() || e.tag == atom.Del }

// dropUnreadableMarks takes away the emphasis whose delimiters Markdown would show as text, and then joins the code
// that this brings together.
func (l *line) dropUnreadableMarks() {
	tripleEnd := 0 // of the latest emphasis that starts together with another
	for i := range l.edges {
		e := &l.edges[i]
		if !e.opens {
			continue
		}
		l.moveIntoLink(i)
		before := l.touching(i, -1)
		isTriple := e.isStarred() && before != nil && before.isStarred() && before.opens
		// After "***", the start of more emphasis could be read as an end.
		mayEnd := e.isStarred() && i < tripleEnd && (before != nil || lastRune(l.text[:e.at]) != ' ')
		if mayEnd || e.isEmphasis() && !l.isReadable(i, e.partner) || e.tag == atom.A && e.href == "" {
			e.dropped = true
			l.edges[e.partner].dropped = true
		} else if isTriple {
			tripleEnd = before.partner
		}
	}
	for i := range l.edges {
		if e := &l.edges[i]; e.opens && e.tag == atom.Code {
			if before := l.touching(i, -1); before != nil && before.tag == atom.Code {
				before.dropped = true
				e.dropped = true
			}
		}
	}
	l.edges = slices.DeleteFunc(l.edges, func(e edge) bool { return e.dropped })
}

// moveIntoLink puts the emphasis that starts at edge i inside the link that is all its content, where no neighbour
// can spoil it.
func (l *line) moveIntoLink(i int) {
	outer, inner := &l.edges[i], &l.edges[i+1]
	outerEnd, innerEnd := &l.edges[outer.partner], &l.edges[outer.partner-1]
	isAll := inner.partner == outer.partner-1 && inner.at == outer.at && innerEnd.at == outerEnd.at
	if outer.isStarred() && inner.tag == atom.A && isAll {
		outer.mark, inner.mark = inner.mark, outer.mark
		outerEnd.mark, innerEnd.mark = innerEnd.mark, outerEnd.mark
	}
}

// isReadable reports whether the emphasis between two edges would be read as such. It is not with a letter outside
// and punctuation inside, as in "**Note:**this", nor if it runs into the delimiter before it.
func (l *line) isReadable(start, end int) bool {
	from, to := l.edges[start].at, l.edges[end].at
	before, after := l.touching(start, -1), l.touching(end, 1)
	if before != nil && before.isEmphasis() && !before.opens {
		return false
	}
	text := l.text[from:to]
	if before == nil && isLetterOutside(lastRune(l.text[:from])) {
		// A bare URL may be written in brackets.
		if l.touching(start, 1) != nil || !isLetterInside(firstRune(text)) || gfm.IndexURL(string(text)) == 0 {
			return false
		}
	}
	if after == nil && isLetterOutside(firstRune(l.text[to:])) || after != nil && after.isEmphasis() && after.opens {
		lastWord := string(text[bytes.LastIndexByte(text, ' ')+1:])
		return l.touching(end, -1) == nil && isLetterInside(lastRune(text)) && !mayHoldURL(lastWord)
	}
	return true
}

// touching gives the edge that is next to edge i, before or after it, with no text between them. It may be nil.
func (l *line) touching(i, step int) *edge {
	for j := i + step; j >= 0 && j < len(l.edges) && l.edges[j].at == l.edges[i].at; j += step {
		if !l.edges[j].dropped {
			return &l.edges[j]
		}
	}
	return nil
}

// Versions of Markdown disagree on whether a symbol, such as €, is punctuation. These two assume the worse.
func isLetterInside(r rune) bool { return r != ' ' && !unicode.IsPunct(r) && !unicode.IsSymbol(r) }
func isLetterOutside(r rune) bool {
	return isLetterInside(r) || r >= utf8.RuneSelf && r != utf8.RuneError && unicode.IsSymbol(r)
}

func firstRune(text []byte) rune {
	r, _ := utf8.DecodeRune(text)
	return r
}

func lastRune(text []byte) rune {
	r, _ := utf8.DecodeLastRune(text)
	return r
}
