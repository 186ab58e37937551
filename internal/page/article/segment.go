package article

import (
	"cmp"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page"
)

// A layout is a page as blocks of text in nested boxes, both in document order.
type layout struct {
	blocks []block
	boxes  []box // the first is the root
	words  []Term
	names  []Term

	titles      []string
	description string
	types       []Term // what the page calls itself in OpenGraph and JSON-LD
}

// A span is a range of indexes.
type span struct{ start, end int }

func (s span) of(terms []Term) []Term { return terms[s.start:s.end] }

func (s span) has(i int) bool { return s.start <= i && i < s.end }

func (s span) size() float32 { return float32(s.end - s.start) }

// distance is negative for an index before the span, zero within it, and positive after it.
func (s span) distance(i int) float32 { return float32(min(i-s.start, 0) + max(i-s.end+1, 0)) }

// A block is a run of text with no edge of a box in it. It is kept or dropped whole.
type block struct {
	first       *html.Node // its first text node or formula
	imagesSoFar int        // in the page
	box         int
	words       span
	names       span // of the inline elements around its longest text
	spelling
	tally
}

// A box is an element that sets its text apart, or that holds such an element.
type box struct {
	page.Element
	parent int
	end    int // the first box that is not inside it
	blocks span
	names  span
	marks  mark // its own and its ancestors'
	tally
}

func (b *box) tag() atom.Atom { return b.Node().DataAtom }

// A tally measures the content of a block or a box.
type tally struct {
	text, linked, prose   float32 // lengths
	links, images, priced float32 // counts
	controls              float32
}

func (t *tally) add(u *tally) {
	t.text += u.text
	t.linked += u.linked
	t.prose += u.prose
	t.links += u.links
	t.images += u.images
	t.priced += u.priced
	t.controls += u.controls
}

// A segmenter makes the layout of a page.
type segmenter struct {
	layout
	box     int            // the innermost open box
	inlines []page.Element // the open elements inside it
	images  int
	block   block          // the one being read
	longest int            // the length of its longest text
	around  []page.Element // the inline elements around that text
}

func segment(root page.Element) *layout {
	var s segmenter
	s.open(root, 0)
	s.content(root, 0)
	s.close()
	return &s.layout
}

func (s *segmenter) content(parent page.Element, marks mark) {
	for e := range parent.Content() {
		switch n := e.Node(); {
		case n.Type == html.TextNode:
			s.text(n, n.Data, marks)
		case e.IsFormula():
			s.text(n, e.Text(), marks)
		case isImage(n):
			s.block.images++
			s.images++
		case isIgnored(n):
			s.describe(n)
		default:
			s.element(e, marks)
		}
	}
}

func (s *segmenter) element(e page.Element, outer mark) {
	n := e.Node()
	own := marksOf(n)
	if e.IsHidden() && n.DataAtom != atom.Body { // A body is hidden only until its scripts have run.
		own |= inHidden
	}
	isApart := !e.IsInline() && n.DataAtom != atom.Br && outer&inCode == 0
	if isApart || own&(inHidden|inNoscript) != 0 || n.DataAtom == atom.Button {
		for _, inline := range s.inlines {
			s.open(inline, outer)
		}
		s.inlines = s.inlines[:0]
		s.open(e, outer|own)
	} else {
		s.inlines = append(s.inlines, e)
	}
	switch {
	case own&inLink != 0:
		s.block.links++
	case own&inControl != 0:
		s.block.controls++
	}
	s.content(e, outer|own)
	if len(s.inlines) > 0 {
		s.inlines = s.inlines[:len(s.inlines)-1]
	} else {
		s.close()
	}
}

func (s *segmenter) open(e page.Element, marks mark) {
	s.endBlock()
	start := len(s.names)
	s.names = appendNames(s.names, e.Node())
	s.boxes = append(s.boxes, box{
		Element: e, parent: s.box, marks: marks, names: span{start, len(s.names)}, blocks: span{start: len(s.blocks)},
	})
	s.box = len(s.boxes) - 1
}

func (s *segmenter) close() {
	s.endBlock()
	b := &s.boxes[s.box]
	b.end, b.blocks.end = len(s.boxes), len(s.blocks)
	if s.box > 0 {
		s.boxes[b.parent].add(&b.tally)
	}
	s.box = b.parent
}

func (s *segmenter) text(n *html.Node, text string, marks mark) {
	b := &s.block
	before := b.length
	s.words = b.read(s.words, text)
	length := b.length - before
	if length > 0 && b.first == nil {
		b.first, b.imagesSoFar = n, s.images
	}
	if length > s.longest {
		const maxAround = 3
		s.longest = length
		s.around = append(s.around[:0], s.inlines[max(len(s.inlines)-maxAround, 0):]...)
	}
	if marks&inLink != 0 {
		b.linked += float32(length)
	}
}

// labelLength is how much text a block may have outside its links before any of it counts as prose.
const labelLength = 40

func (s *segmenter) endBlock() {
	b := &s.block
	if b.first != nil {
		b.box = s.box
		b.text = float32(b.length)
		b.prose = max(b.text-b.linked-labelLength, 0)
		b.priced = float32(min(b.prices, b.digits, 1))
		b.words.end = len(s.words)
		b.names.start = len(s.names)
		for _, e := range s.around {
			s.names = appendNames(s.names, e.Node())
		}
		b.names.end = len(s.names)
		s.blocks = append(s.blocks, *b)
	}
	if len(s.boxes) > 0 {
		s.boxes[s.box].add(&b.tally)
	}
	s.block, s.longest = block{words: span{start: len(s.words)}}, 0
}

// describe notes what an ignored element says of the page.
func (s *segmenter) describe(n *html.Node) {
	switch name := cmp.Or(attr(n, "property"), attr(n, "name"), attr(n, "type")); {
	case n.DataAtom == atom.Title && n.FirstChild != nil:
		s.titles = append(s.titles, n.FirstChild.Data)
	case name == "og:title":
		s.titles = append(s.titles, attr(n, "content"))
	case name == "description" || name == "og:description":
		s.description = attr(n, "content")
	case name == "og:type" || name == "generator":
		s.types = appendName(s.types, attr(n, "content"), noTerm.with(':'))
	case name == "application/ld+json" && n.FirstChild != nil:
		for _, rest := range strings.Split(n.FirstChild.Data, `"@type"`)[1:] {
			_, rest, _ = strings.Cut(rest, `"`)
			kind, _, _ := strings.Cut(rest, `"`)
			s.types = appendName(s.types, kind, noTerm.with('@'))
		}
	}
}

func attr(n *html.Node, name string) string {
	for _, a := range n.Attr {
		if a.Key == name {
			return a.Val
		}
	}
	return ""
}
