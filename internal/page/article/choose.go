package article

import (
	"slices"

	"golang.org/x/net/html/atom"

	"hawk/internal/page"
)

// These are lengths of text, without its white space.
const (
	smallPage  = 1500 // The model has seen few pages with less.
	minHidden  = 300  // Less may only be a plea to turn scripts on.
	maxItem    = 1000 // A longer cell or item lays the page out.
	minArticle = 150  // Less may be a summary, above an article whose class only mentions comments.
	maxHeading = 60
)

// A verdict holds each block's chance of being main content.
type verdict struct {
	*survey
	chances []float32
}

// judge applies the model, and then the rules that a user can rely on whatever the model says. In cross-validation
// trustMarkup adds 0.002 to the F1 and dropHidden 0.001. The others mend faults that the F1 hardly sees.
func (m *Model) judge(doc *page.Document) verdict {
	if doc.Root().Tag() != "html" {
		return verdict{survey: &survey{layout: &layout{}}}
	}
	s := segment(doc.Root()).survey(m.Vocabulary)
	v := verdict{s, m.chances(s)}
	root := &s.boxes[0]
	if root.text-root.linked < labelLength && root.isLinks() {
		clear(v.chances)
		return v
	}
	if root.text < smallPage {
		v.trustMarkup()
	}
	v.dropComments()
	v.evenOutItems()
	v.dropHidden()
	return v
}

func (t *tally) isLinks() bool { return t.linked > 0.8*t.text }

// isAround reports whether text with these marks is beside the content, if the markup is honest.
func (m mark) isAround() bool {
	return m&(inNav|inAside|inFooter|inControl) != 0 || m&inHeader != 0 && m&(inMain|inArticle) == 0
}

// trustMarkup decides the blocks whose tags or place leave little doubt.
func (v verdict) trustMarkup() {
	const clutterName = -20 // Names such as "footer" and "sidebar" score less.
	hasMain := slices.ContainsFunc(v.boxes, func(b box) bool {
		return b.marks&(inMain|inArticle) != 0 && !b.marks.isAround() && !b.isLinks() && b.text > 0
	})
	hasBegun := false
	for i := range v.blocks {
		b := &v.blocks[i]
		marks := v.boxes[b.box].marks
		isInside := marks&(inMain|inArticle) != 0 || !hasMain && v.boxes[v.body].blocks.has(i)
		switch {
		case marks.isAround(), hasMain && !isInside, b.isLinks() && !(hasBegun && isInside):
			v.chances[i] = 0
		case !isInside || marks&inForm != 0 || v.places[b.box].low < min(clutterName, v.places[v.body].low):
			v.chances[i] *= min(b.text/labelLength, 1)
		default:
			v.chances[i] = 1
			hasBegun = hasBegun || i != v.headline
		}
	}
}

// dropComments drops the comments on an article, which may well outweigh it. In a forum they are the content.
func (v verdict) dropComments() {
	if v.asArticle < v.asForum {
		return
	}
	mass := v.massOf(v.chances)
	for i := range v.blocks {
		comments := &v.boxes[v.places[v.blocks[i].box].comments]
		if mass[comments.blocks.start] >= minArticle {
			v.chances[i] = 0
		}
	}
}

// evenOutItems gives all of a table or list one chance, since a missing cell or step would mislead.
func (v verdict) evenOutItems() {
	laysOut := make([]bool, len(v.boxes))
	for i, b := range slices.Backward(v.boxes) {
		isItem := b.tag() == atom.Td || b.tag() == atom.Li
		laysOut[i] = laysOut[i] || isItem && (b.text > maxItem || b.blocks.size() > 3)
		laysOut[b.parent] = laysOut[b.parent] || laysOut[i]
	}
	mass := v.massOf(v.chances)
	for i := 0; i < len(v.boxes); i++ {
		b := &v.boxes[i]
		isData := b.tag() == atom.Table && v.places[i].withHeadline != i && b.blocks.size() < float32(len(v.blocks))
		if (isData || b.tag() == atom.Ul || b.tag() == atom.Ol) && !laysOut[i] {
			for j := b.blocks.start; j < b.blocks.end; j++ {
				v.chances[j] = mass.in(b.blocks) / b.text
			}
			i = b.end - 1
		}
	}
}

// dropHidden drops what is hidden or in a <noscript>, unless that is most of the content, which scripts would show.
func (v verdict) dropHidden() {
	shown := slices.Clone(v.chances)
	for i := range v.blocks {
		if v.boxes[v.blocks[i].box].marks&(inHidden|inNoscript) != 0 {
			shown[i] = 0
		}
	}
	all := v.boxes[0].blocks
	if visible := v.massOf(shown).in(all); v.massOf(v.chances).in(all)-visible < max(visible, minHidden) {
		copy(v.chances, shown)
	}
}

// choose gives 1 for each block to keep, and 0 for the rest.
func (v verdict) choose() []float32 {
	threshold := v.threshold()
	kept := make([]float32, len(v.blocks))
	var extent span
	for i, chance := range slices.Backward(v.chances) {
		if chance > threshold && i != v.headline && (extent.end > 0 || !v.isBareHeading(i)) {
			kept[i], extent = 1, span{i, max(extent.end, i+1)}
		}
	}
	v.fillHoles(kept, extent, threshold)
	return kept
}

// fillHoles also keeps the less likely blocks that a reader would miss: the heading of what is kept, and the
// paragraphs, code and cells amid a text that is nearly all kept.
func (v verdict) fillHoles(kept []float32, extent span, threshold float32) {
	var length float32
	for i := extent.start; i < extent.end; i++ {
		length += v.blocks[i].text
	}
	isUnbroken := v.massOf(kept).in(extent) > 0.7*length
	for i := extent.end - 2; i > extent.start; i-- {
		b := &v.blocks[i]
		box := &v.boxes[b.box]
		isMissed := isUnbroken && rankOf(box.tag()) >= rankOf(atom.Li) && !b.isLinks() && v.chances[i] > threshold/4
		if box.marks&inHeading != 0 {
			isMissed = kept[i+1] > 0 && v.chances[i] > threshold/10
		}
		if isMissed && i != v.headline {
			kept[i] = 1
		}
	}
}

// isBareHeading reports whether a block is a short heading with no image below it.
func (v verdict) isBareHeading(i int) bool {
	b, images := &v.blocks[i], int(v.boxes[0].images)
	if i+1 < len(v.blocks) {
		images = v.blocks[i+1].imagesSoFar
	}
	return v.boxes[b.box].marks&inHeading != 0 && b.text < maxHeading && images == b.imagesSoFar
}

// threshold gives the chance above which a block raises the expected F1 of the answer. That is half the best F1, to
// which a few rounds come close.
func (v verdict) threshold() float32 {
	var threshold float32
	for range 5 {
		var all, right, length float32
		for i, chance := range v.chances {
			text := v.blocks[i].text
			all += chance * text
			if chance > threshold {
				right += chance * text
				length += text
			}
		}
		threshold = ratio(right, all+length)
	}
	return threshold
}
