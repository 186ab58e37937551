package parse

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"strconv"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page/parse/category"
)

// The parser may make copyAllowance copies of unclosed formatting elements, and one more for each
// bytesPerCopy bytes of the page. After that, formatting that gets closed stays closed. A copy
// counts once more for every attributesPerCopy of its attributes.
const (
	copyAllowance     = 200_000
	bytesPerCopy      = 8
	attributesPerCopy = 4
)

// A splitter parts a page in two. What lies within the depth limit is passed on, as written, for
// x/net/html to parse. Each run of markup beyond it is built here, by a simpler model of the same
// rules, and a comment holds the run's place until it is grafted in.
type splitter struct {
	stack
	formatting formattingList
	overflow   overflow
	limit      int // the depth beyond which elements are built here
	quirks     bool
	copies     int  // how many more formatting elements may be reopened
	inForm     bool // a <form> tag is ignored until </form>
	inBody     bool // x/net/html is known to be putting comments in the body

	shallow bytes.Buffer // for x/net/html
	runs    []*html.Node // the children of each are a run
	inRun   bool         // nothing was passed on since the last run began
	marker  string       // starts each placeholder comment; random, so no page can hold it
}

// parseSplit parses any page. The model can miscount the depth of badly nested markup, so it tries
// again with room to spare, and at last leaves x/net/html nothing but the body.
func parseSplit(text string, quirks bool) *html.Node {
	for _, limit := range []int{maxDepth, maxDepth / 2} {
		if doc, ok := parseWithin(text, quirks, limit); ok {
			return doc
		}
	}
	doc, _ := parseWithin(text, quirks, bodyDepth)
	return doc
}

// bodyDepth is the depth of <body>, counting the root as 1.
const bodyDepth = 2

// parseWithin leaves x/net/html the elements down to a depth of limit, and reports whether that parser coped.
func parseWithin(text string, quirks bool, limit int) (doc *html.Node, ok bool) {
	s := splitter{
		stack:      newStack(),
		formatting: formattingList{nil},
		limit:      limit,
		quirks:     quirks,
		copies:     copyAllowance + len(text)/bytesPerCopy,
		inBody:     limit > bodyDepth,
		marker:     fmt.Sprintf("%x:", rand.Uint64()),
	}
	s.overflow = overflow{marker: s.marker, roots: map[atom.Atom]*rootAttributes{}}
	s.split(text)
	doc, err := parseStandard(&s.shallow)
	if err != nil {
		return &html.Node{Type: html.DocumentNode}, false
	}
	return doc, s.graft(doc)
}

func (s *splitter) split(text string) {
	z := html.NewTokenizer(strings.NewReader(text))
	for {
		z.AllowCDATA(s.top().namespace != "")
		kind := z.Next()
		written := text[:len(z.Raw())]
		text = text[len(written):]
		token := z.Token()
		switch kind {
		case html.ErrorToken:
			s.passIfShallow(written)
			return
		case html.StartTagToken, html.SelfClosingTagToken:
			isHTML := s.startTag(token, s.overflow.truncate(token, written))
			if len(token.Attr) > maxAttributes {
				// This tokenizer would clear its large set of names for every later tag. A new one takes over, and
				// reads the tag's name again, since that may start raw text.
				z = html.NewTokenizer(io.MultiReader(strings.NewReader("<"+token.Data+">"), strings.NewReader(text)))
				z.Next()
			}
			if !isHTML || token.DataAtom == atom.Noscript {
				z.NextIsNotRawText()
			}
		case html.EndTagToken:
			s.endTag(token, written)
		case html.TextToken:
			s.text(token.Data, written)
		case html.CommentToken:
			if s.top().node == nil {
				s.pass(written)
			} else {
				s.attach(&html.Node{Type: html.CommentNode, Data: token.Data}, true)
			}
		case html.DoctypeToken:
			s.passIfShallow(written)
		}
	}
}

// pass hands markup on to x/net/html.
func (s *splitter) pass(markup string) {
	s.shallow.WriteString(markup)
	s.inRun = false
}

func (s *splitter) passIfShallow(markup string) {
	if s.top().node == nil {
		s.pass(markup)
	}
}

func (s *splitter) text(data, written string) {
	top := s.top()
	if top.node == nil {
		isTableSpace := s.betweenCells() && strings.Trim(data, space) == ""
		if top.namespace == "" && !category.HoldsOnlyText(top.tag) && !isTableSpace {
			s.reopen()
		}
		s.pass(written)
		return
	}
	if top.node.FirstChild == nil && (top.tag == atom.Pre || top.tag == atom.Listing || top.tag == atom.Textarea) {
		data = strings.TrimPrefix(data, "\n")
	}
	data = strings.ReplaceAll(data, "\x00", "")
	if data != "" {
		top.node.AppendChild(&html.Node{Type: html.TextNode, Data: data})
	}
}

// insert adds the element of a start tag, on whichever side of the limit it falls.
func (s *splitter) insert(tag html.Token, written, namespace string) {
	e := entry{name: tag.Data, namespace: namespace, level: s.depth + 1}
	closed := tag.Type == html.SelfClosingTagToken
	if namespace == "" {
		e.tag = tag.DataAtom
		e.is = category.Of(tag.DataAtom)
		closed = e.is.Has(category.Void)
	} else if category.IsIntegrationPoint(&html.Node{Namespace: namespace, Data: tag.Data, Attr: tag.Attr}) {
		e.is = category.Special | category.Scoping
	} else {
		e.foreign = true
	}

	templateInForeign := e.tag == atom.Template && (s.latest["svg"] > 0 || s.latest["math"] > 0)
	if s.top().node != nil || s.depth >= s.limit || templateInForeign {
		e.node = newElement(tag, written, namespace)
		s.overflow.restore(e.node)
		e.level = s.attach(e.node, closed)
	} else {
		s.pass(written)
		if e.is.Has(category.Formatting) {
			e.listed = s.formatting.add(tag)
		}
	}
	if !closed {
		if e.is.Has(category.Marker) {
			s.formatting = append(s.formatting, nil)
		}
		s.push(e)
	}
}

// insertImplied adds an HTML element whose start tag the page leaves out.
func (s *splitter) insertImplied(tag atom.Atom) {
	name := tag.String()
	s.insert(html.Token{Type: html.StartTagToken, DataAtom: tag, Data: name}, "<"+name+">", "")
}

func newElement(tag html.Token, written, namespace string) *html.Node {
	if namespace != "" {
		// Only the parser knows which SVG and MathML names have capitals or a namespace.
		context := &html.Node{Type: html.ElementNode, Namespace: namespace, Data: namespace}
		context.DataAtom = atom.Lookup([]byte(namespace))
		if nodes, err := html.ParseFragment(strings.NewReader(written), context); err == nil && len(nodes) == 1 {
			return nodes[0]
		}
	}
	return &html.Node{
		Type:      html.ElementNode,
		Namespace: namespace,
		Data:      tag.Data,
		DataAtom:  tag.DataAtom,
		Attr:      tag.Attr,
	}
}

// attach puts n in the current element or, as Chromium does past the depth limit, beside it. A
// leaf may lie one level deeper than other nodes. It gives the depth of n.
func (s *splitter) attach(n *html.Node, leaf bool) (level int) {
	top := s.top()
	switch {
	case top.node == nil:
		if !s.inRun {
			s.startRun()
		}
		s.runs[len(s.runs)-1].AppendChild(n)
	case top.level <= maxDepth || leaf && s.depth <= maxDepth+1:
		top.node.AppendChild(n)
	default:
		top.node.Parent.AppendChild(n)
		return top.level
	}
	return top.level + 1
}

func (s *splitter) startRun() {
	if !s.inBody && s.top().namespace == "" {
		s.pass("<body>")
		s.inBody = true
	}
	s.pass("<!--" + s.marker + strconv.Itoa(len(s.runs)) + "-->")
	s.runs = append(s.runs, new(html.Node))
	s.inRun = true
}

// graft replaces each placeholder in doc by its run, and reports whether all were found.
func (s *splitter) graft(doc *html.Node) bool {
	var holders []*html.Node
	for n := range doc.Descendants() {
		s.overflow.restore(n)
		if n.Type == html.CommentNode && strings.HasPrefix(n.Data, s.marker) {
			holders = append(holders, n)
		}
	}
	for _, holder := range holders {
		if i, err := strconv.Atoi(holder.Data[len(s.marker):]); err == nil {
			run := s.runs[i]
			joinTexts(run)
			for n := run.FirstChild; n != nil; n = run.FirstChild {
				run.RemoveChild(n)
				holder.Parent.InsertBefore(n, holder)
			}
		}
		holder.Parent.RemoveChild(holder)
	}
	return len(holders) == len(s.runs)
}

// joinTexts merges neighbouring text nodes. Doing so as they arrive would take quadratic time.
func joinTexts(parent *html.Node) {
	for n := parent.FirstChild; n != nil; n = n.NextSibling {
		joinTexts(n)
		if n.Type != html.TextNode || n.NextSibling == nil || n.NextSibling.Type != html.TextNode {
			continue
		}
		joined := []byte(n.Data)
		for next := n.NextSibling; next != nil && next.Type == html.TextNode; next = n.NextSibling {
			joined = append(joined, next.Data...)
			parent.RemoveChild(next)
		}
		n.Data = string(joined)
	}
}
