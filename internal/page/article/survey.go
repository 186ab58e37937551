package article

import (
	"slices"
	"strings"

	"golang.org/x/net/html/atom"
)

// A survey holds what the features of a page's blocks are made from.
type survey struct {
	*layout
	places   []place // of each box
	traits   []trait // of each block, and one more for the sums
	styles   []style
	headline int // a block, or -1
	body     int // the box with the most prose close below it

	asArticle, asForum, asList float32 // how like each kind the page is
}

// A place is what a box owes to its names, its ancestors and its siblings.
type place struct {
	up           int  // the nearest ancestor with more blocks
	region       int  // the nearest box, itself included, with a fair part of the page's text
	withHeadline int  // the nearest box that holds the headline too
	comments     int  // the outermost box that is named for comments, or 0
	look         Term // a hash of its tag and first names

	depth, alike     float32 // alike counts the children of its parent that have its look
	mostAlike        float32 // of it and its ancestors
	name, other      float32 // the scores of its names, by asName and asOtherName
	near, otherNear  float32 // their averages over its ancestors, in which the nearer count for more
	low, high, total float32 // of name, from the root down
	lead             float32 // the lowest score of the first block of it or an ancestor
}

// A trait is what a block owes to the vocabulary and to the other blocks.
type trait struct {
	words, names, otherWords, otherNames float32 // scores
	title, described                     float32 // the shares of its words that the title and the description have
	copies, earlier                      float32 // how many blocks have the same words
	style                                int
	heading                              int // the last one so far, or -1

	// These are sums over the earlier blocks.
	textBefore, proseBefore, wordsBefore, titleBefore, copiesBefore float32
}

// A style is a set of blocks whose nearest boxes look alike.
type style struct {
	tally
	blocks, words float32
}

func (l *layout) survey(v Vocabulary) *survey {
	s := &survey{layout: l, places: make([]place, len(l.boxes)), traits: make([]trait, len(l.blocks)+1)}
	s.readBlocks(v)
	s.findHeadline()
	s.placeBoxes(v)
	s.groupStyles()
	s.findBody()
	known := v.distinct(slices.Concat(l.types, l.names))
	s.asArticle, s.asForum, s.asList = v.score(known, asArticle), v.score(known, asForum), v.score(known, asList)
	return s
}

func (s *survey) readBlocks(v Vocabulary) {
	title, description := setOf(strings.Join(s.titles, " ")), setOf(s.description)
	firsts := make(map[Term]int, len(s.blocks))
	originals := make([]int, len(s.blocks))
	var before tally
	heading := -1
	for i := range s.blocks {
		b := &s.blocks[i]
		words, names := b.words.of(s.words), b.names.of(s.names)
		digest := digestOf(words)
		first, ok := firsts[digest]
		if !ok {
			first, firsts[digest] = i, i
		}
		if s.boxes[b.box].marks&inHeading != 0 {
			heading = i
		}
		s.traits[i] = trait{
			words: v.score(words, asWord), names: v.score(names, asName),
			otherWords: v.score(words, asOtherWord), otherNames: v.score(names, asOtherName),
			title: title.share(words), described: description.share(words), earlier: s.traits[first].copies,
			textBefore: before.text, proseBefore: before.prose, heading: heading,
		}
		s.traits[first].copies++
		originals[i] = first
		before.add(&b.tally)
	}
	for i, first := range originals {
		t, next := &s.traits[i], &s.traits[i+1]
		t.copies = s.traits[first].copies
		next.wordsBefore = t.wordsBefore + t.words
		next.titleBefore = t.titleBefore + t.title
		next.copiesBefore = t.copiesBefore + min(t.copies-1, 1)
	}
}

// findHeadline picks the heading that best repeats the page's title. An <h1> need not repeat it.
func (s *survey) findHeadline() {
	s.headline = -1
	var best, titleWords float32
	if len(s.titles) > 0 {
		titleWords = float32(len(new(spelling).read(nil, s.titles[0])))
	}
	for i := range s.blocks {
		b, t := &s.blocks[i], &s.traits[i]
		box := &s.boxes[b.box]
		isH1 := box.tag() == atom.H1 || s.boxes[box.parent].tag() == atom.H1
		var score float32
		if box.marks&inHeading != 0 && t.title > 0.8 && (isH1 || b.words.size() > titleWords/3) {
			score = min(b.text, 2*labelLength)
		}
		if isH1 {
			score = 2*score + labelLength/2
		}
		if score > 0 && box.marks&(inMain|inArticle) != 0 {
			score += labelLength
		}
		if score > best && box.marks&(inHidden|inNav|inFooter) == 0 {
			best, s.headline = score, i
		}
	}
}

func (s *survey) placeBoxes(v Vocabulary) {
	type family struct {
		parent int32
		look   Term
	}
	sizes := make(map[family]float32, len(s.boxes)/2)
	for i := range s.boxes {
		b, p := &s.boxes[i], &s.places[i]
		names := b.names.of(s.names)
		p.name = v.score(names, asName)
		p.other = v.score(names, asOtherName)
		p.look = digestOf(names[:min(len(names), 3)]) // Later names tend to tell one item from the next.
		if b.text > 0 {
			sizes[family{int32(b.parent), p.look}]++
		}
	}
	for i := 1; i < len(s.boxes); i++ {
		b, p := &s.boxes[i], &s.places[i]
		if b.text == 0 {
			continue
		}
		outer := &s.places[b.parent]
		p.up, p.region, p.withHeadline = b.parent, outer.region, outer.withHeadline
		p.depth, p.alike = outer.depth+1, sizes[family{int32(b.parent), p.look}]
		if b.blocks == s.boxes[b.parent].blocks {
			p.up, p.depth, p.alike = outer.up, outer.depth, outer.alike
		}
		if b.text > s.boxes[0].text/10 {
			p.region = i
		}
		if b.blocks.has(s.headline) {
			p.withHeadline = i
		}
		p.mostAlike = max(outer.mostAlike, p.alike)
		p.low, p.high, p.total = min(outer.low, p.name), max(outer.high, p.name), outer.total+p.name
		p.near = (3*outer.near + p.name) / 4
		p.otherNear = (3*outer.otherNear + p.other) / 4
		p.lead = outer.lead
		if p.withHeadline != i && b.text < s.boxes[0].text/2 {
			p.lead = min(p.lead, s.traits[b.blocks.start].words)
		}
		p.comments = outer.comments
		if p.comments == 0 && b.blocks.start > max(s.headline, 0) && isForComments(b.names.of(s.names)) {
			p.comments = i
		}
	}
}

func isForComments(names []Term) bool {
	var buffer [2]Term
	wanted := appendName(buffer[:0], "comment comments", noTerm)
	return slices.Contains(names, wanted[0]) || slices.Contains(names, wanted[1])
}

func (s *survey) groupStyles() {
	indexes := map[Term]int{}
	for i := range s.blocks {
		b, key := &s.blocks[i], noTerm
		for box, level := b.box, 0; level < 3; box, level = s.boxes[box].parent, level+1 {
			key = key.with(rune(s.places[box].look))
		}
		index, ok := indexes[key]
		if !ok {
			index, indexes[key] = len(s.styles), len(s.styles)
			s.styles = append(s.styles, style{})
		}
		s.traits[i].style = index
		s.styles[index].add(&b.tally)
		s.styles[index].blocks++
		s.styles[index].words += s.traits[i].words
	}
}

func (s *survey) findBody() {
	scores := make([]float32, len(s.boxes))
	for i := range s.blocks {
		b := &s.blocks[i]
		parent := s.parentOf(b)
		scores[parent] += b.prose
		scores[s.places[parent].up] += b.prose / 2
	}
	s.body = slices.Index(scores, slices.Max(scores))
}

// parentOf gives the nearest box that holds more than b.
func (s *survey) parentOf(b *block) int {
	if s.boxes[b.box].blocks.size() > 1 {
		return b.box
	}
	return s.places[b.box].up
}
