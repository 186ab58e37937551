package article

import (
	"math"
	"slices"

	"hawk/internal/page"
)

// A Model gives each block its chance of being main content. The one in trained.go is written by tools/article.
type Model struct {
	Vocabulary Vocabulary
	Stages     []Forest // Each but the first sees the results of the one before.
}

// A Forest is a sum of gradient-boosted trees, which gives the logarithm of the odds.
type Forest struct {
	Features int // the length of the rows that it was trained on
	Roots    []uint16
	Nodes    []Node
}

// A Node sends a row to the next node if the feature is at most Value, and else to Right. A leaf has no Right.
type Node struct {
	Feature, Right uint16
	Value          float32
}

func (f *Forest) chance(row []float32) float32 {
	var sum float32
	for _, root := range f.Roots {
		i := int(root)
		n := f.Nodes[i]
		for n.Right != 0 {
			i++
			if row[n.Feature] > n.Value {
				i = int(n.Right)
			}
			n = f.Nodes[i]
		}
		sum += n.Value
	}
	return float32(1 / (1 + math.Exp(-float64(sum))))
}

// featuresAfter gives the function that makes rows for the stage after the one that gave chances, or for the first.
func (s *survey) featuresAfter(chances []float32) func(row []float32, block int) []float32 {
	if chances == nil {
		return s.features
	}
	return s.context(chances).features
}

func (m *Model) chances(s *survey) []float32 {
	var chances, row []float32
	for _, forest := range m.Stages {
		features := s.featuresAfter(chances)
		chances = make([]float32, len(s.blocks))
		for i := range chances {
			row = features(row[:0], i)
			chances[i] = forest.chance(row)
		}
	}
	return chances
}

// Rows gives the features of each block of doc, end to end, for training a further stage of m.
func (m *Model) Rows(doc *page.Document) []float32 {
	s := segment(doc.Root()).survey(m.Vocabulary)
	features := s.featuresAfter(m.chances(s))
	var rows []float32
	for i := range s.blocks {
		rows = features(rows, i)
	}
	return rows
}

// A Sample holds the terms of a page, for training a vocabulary.
type Sample struct {
	Lengths []int    // of each block
	Words   [][]Term // of each block
	Names   []Named
	Page    []Term
}

// Named gives the names of an element that holds the blocks from Start up to End.
type Named struct {
	Terms      []Term
	Start, End int
}

// SampleOf gives the terms of doc.
func SampleOf(doc *page.Document) Sample {
	l := segment(doc.Root())
	s := Sample{Page: slices.Compact(slices.Sorted(slices.Values(slices.Concat(l.types, l.names))))}
	for i, b := range l.blocks {
		s.Lengths = append(s.Lengths, b.length)
		s.Words = append(s.Words, b.words.of(l.words))
		s.Names = append(s.Names, Named{b.names.of(l.names), i, i + 1})
	}
	for _, b := range l.boxes {
		s.Names = append(s.Names, Named{b.names.of(l.names), b.blocks.start, b.blocks.end})
	}
	return s
}
