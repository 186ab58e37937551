package article

import (
	"slices"

	"golang.org/x/net/html/atom"
)

// features appends the features of a block to row. Any change to them needs a new model.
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
		first, end, size := &s.traits[box.blocks.start], &s.traits[box.blocks.end], box.blocks.size()
		row = append(row,
			box.text, ratio(box.prose, root.prose), box.linked/box.text, box.text/size,
			box.images/size, box.controls/size, box.priced/size,
			place.name, place.alike, first.words,
			(end.wordsBefore-first.wordsBefore)/size, (end.titleBefore-first.titleBefore)/size,
			(end.copiesBefore-first.copiesBefore)/size, place.other,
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
