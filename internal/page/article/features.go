package article

import (
	"slices"
	"strings"

	"golang.org/x/net/html/atom"
)

// A survey holds what the features of a page's blocks are made from. Any change to them needs a new model.
type survey struct {
	*layout
	places   []place // of each box
	traits   []trait // of each block
	styles   []style
	headline int // a block, or -1
	body     int // the box with the most prose close below it

	asArticle, asForum, asList float32 // how like each kind the page is
}

// A place is what a box owes to its ancestors and siblings.
type place struct {
	up               int // the nearest ancestor with more blocks
	top              int // the outermost box with the same blocks
	region           int // the nearest box, itself included, with a fair part of the page's text
	withHeadline     int // the nearest box that holds the headline too
	look             Term
	depth, alike     float32 // alike counts the children of its parent that have its look
	mostAlike        float32 // of it and its ancestors
	name             float32 // the score of its names
	low, high, total float32 // of those scores, from the root down
	other, otherNear float32
	lead             float32 // the lowest score of the first words of it and its ancestors
	comments         int     // the outermost box that is named for comments, or 0
	near             float32 // their average, in which the nearer count for more
}

// A trait is what a block owes to the vocabulary and to the other blocks.
type trait struct {
	words, names                           float32 // scores
	otherWords, otherNames                 float32
	wordsBefore, titleBefore, copiesBefore float32
	title                                  float32 // the share of its words that the title has
	described                              float32
	copies, earlier                        float32 // how many blocks have the same words
	textBefore                             float32
	proseBefore                            float32
	style                                  int
	heading                                int // the last one so far, or -1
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
		words, digest := s.words[b.words.start:b.words.end], noTerm
		for _, word := range words {
			digest = digest.with(rune(word))
		}
		first, ok := firsts[digest]
		if !ok {
			first, firsts[digest] = i, i
		}
		if s.boxes[b.box].marks&inHeading != 0 {
			heading = i
		}
		s.traits[i] = trait{
			words: v.score(words, asWord), names: v.score(s.names[b.names.start:b.names.end], asName),
			otherWords: v.score(words, asOtherWord), otherNames: v.score(s.names[b.names.start:b.names.end], asOtherName),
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
		names := s.names[b.names.start:b.names.end]
		p.name = v.score(names, asName)
		p.other = v.score(names, asOtherName)
		p.look = noTerm
		for _, name := range names[:min(len(names), 3)] { // Later names tend to tell one item from the next.
			p.look = p.look.with(rune(name))
		}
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
		p.up, p.top, p.region, p.withHeadline = b.parent, i, outer.region, outer.withHeadline
		p.depth, p.alike = outer.depth+1, sizes[family{int32(b.parent), p.look}]
		if b.blocks == s.boxes[b.parent].blocks {
			p.up, p.top, p.depth, p.alike = outer.up, outer.top, outer.depth, outer.alike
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
		if p.comments == 0 && b.blocks.start > max(s.headline, 0) && isForComments(s.names[b.names.start:b.names.end]) {
			p.comments = i
		}
	}
}

func isForComments(names []Term) bool {
	var buffer [2]Term
	wanted := appendName(buffer[:0], "comment comments", noTerm)
	return slices.Contains(names, wanted[0]) || slices.Contains(names, wanted[1])
}

func (s span) has(i int) bool { return s.start <= i && i < s.end }

func (s span) size() float32 { return float32(s.end - s.start) }

// distance is negative for an index before the span, zero within it, and positive after it.
func (s span) distance(i int) float32 { return float32(min(i-s.start, 0) + max(i-s.end+1, 0)) }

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

// features appends the features of a block to row.
func (s *survey) features(row []float32, i int) []float32 {
	b, t := &s.blocks[i], &s.traits[i]
	own, p, root, style := &s.boxes[b.box], &s.places[b.box], &s.boxes[0], &s.styles[t.style]
	row = append(row,
		s.asArticle, s.asForum, s.asList,
		b.text, b.linked/b.text, b.links, float32(b.ending()),
		float32(b.capitals)/b.text, float32(b.symbols)/b.text,
		float32(b.stops), rankOf(own.tag()), own.blocks.size(),
		t.words, t.names, t.title, t.described, t.copies, t.earlier,
		t.textBefore/root.text, ratio(t.proseBefore, root.prose), root.prose-t.proseBefore,
		p.depth, p.alike, p.mostAlike, p.name, p.low, p.high, p.total, p.near,
		style.blocks, style.text/root.text, ratio(style.prose, root.prose), style.text/style.blocks,
		style.linked/style.text, style.words/style.blocks,
		s.boxes[s.body].blocks.distance(i),
		float32(min(p.comments, 1)), t.otherWords, t.otherNames, p.other, p.otherNear, p.lead,
		float32(i-t.heading), rankOf(s.boxes[s.blocks[max(t.heading, 0)].box].tag()),
		s.traits[max(t.heading, 0)].title, s.traits[max(t.heading, 0)].otherWords,
	)
	for m := mark(1); m < inLink; m <<= 1 {
		row = append(row, float32(min(own.marks&m, 1)))
	}
	if s.headline < 0 {
		row = append(row, 0, 0, 0, 0)
	} else {
		row = append(row, float32(i-s.headline), t.proseBefore-s.traits[s.headline].proseBefore,
			s.boxes[p.withHeadline].text/root.text, p.depth-s.places[p.withHeadline].depth)
	}
	for _, j := range [...]int{max(i-1, 0), min(i+1, len(s.blocks)-1), max(t.heading, 0)} {
		row = append(row, s.blocks[j].text, s.blocks[j].linked/s.blocks[j].text, s.traits[j].words)
	}
	for _, j := range s.ancestors(b) {
		box, place := &s.boxes[j], &s.places[j]
		first, end := &s.traits[box.blocks.start], &s.traits[box.blocks.end]
		row = append(row,
			box.text, ratio(box.prose, root.prose), box.linked/box.text, box.text/box.blocks.size(),
			box.images/box.blocks.size(), box.controls/box.blocks.size(), box.priced/box.blocks.size(),
			place.name, place.alike, first.words,
			(end.wordsBefore-first.wordsBefore)/box.blocks.size(), (end.titleBefore-first.titleBefore)/box.blocks.size(),
			(end.copiesBefore-first.copiesBefore)/box.blocks.size(), place.other,
		)
	}
	return row
}

// ancestors gives the three nearest boxes that each hold more than the last, and the region of b.
func (s *survey) ancestors(b *block) [4]int {
	parent := s.parentOf(b)
	grandparent := s.places[parent].up
	return [...]int{parent, grandparent, s.places[grandparent].up, s.places[parent].region}
}

// rankOf orders tags so that like ones are neighbours, which one split of a tree can then pick out.
func rankOf(tag atom.Atom) float32 {
	return float32(slices.Index([]atom.Atom{
		atom.Button, atom.Figcaption, atom.Div, atom.Li, atom.Dt, atom.Dd, atom.Th, atom.Td, atom.Pre, atom.P,
		atom.H6, atom.H5, atom.H4, atom.H3, atom.H2, atom.H1,
	}, tag))
}
