package regex

import (
	"slices"
	"unicode/utf8"
)

// A landmark is something that every match holds: one of needles, such as the @ of an e-mail address.
type landmark struct {
	needles []needle
	lead    lead
}

// A lead describes what may lie between the start of a match and its landmark.
type lead struct {
	bytes  byteSet
	length int // at most; longLead if there is no useful bound
}

const longLead = 1 << 20

func (l lead) then(next lead) lead {
	return lead{l.bytes.union(next.bytes), min(l.length+next.length, longLead)}
}

func (l lead) or(other lead) lead {
	return lead{l.bytes.union(other.bytes), max(l.length, other.length)}
}

// leadOf describes the matches of n.
func leadOf(n *node) (l lead) {
	switch n.kind {
	case nodeSet:
		if len(n.set) > 0 && n.set[len(n.set)-1].hi >= utf8.RuneSelf {
			return lead{asciiBytes(n.set).union(nonASCIIBytes()), utf8.UTFMax}
		}
		return lead{asciiBytes(n.set), 1}
	case nodeAlternate:
		for _, sub := range n.subs {
			l = l.or(leadOf(sub))
		}
	case nodeRepeat:
		l = leadOf(n.subs[0])
		if l.length = min(l.length*n.max, longLead); n.max == unbounded {
			l.length = longLead
		}
	default:
		for _, sub := range n.subs {
			l = l.then(leadOf(sub))
		}
	}
	return l
}

// Rough costs, in the time that the DFA takes over one byte.
const (
	maskScanCost  = 0.2 // of each byte, in a scan that compares all needles
	rareByteCost  = 8   // of each stop, in a scan for one byte
	candidateCost = 16  // of starting the DFA where a needle was found
)

// chance estimates how likely any needle is to be found at a given place.
func (l *landmark) chance() (sum float64) {
	for i := range l.needles {
		sum += l.needles[i].chance()
	}
	return sum
}

// cost estimates the time that a search by this landmark spends on each byte.
func (l *landmark) cost() float64 {
	scan := maskScanCost
	if _, _, chance := rarestByte(l.needles); chance*rareByteCost < scan {
		scan = chance * rareByteCost
	}
	leadLength := min(float64(l.lead.length), 1/(1.001-l.lead.bytes.chance()))
	// Bytes are not independent: a literal that someone searches for is never as rare as their chances suggest.
	return scan + (l.chance()+0.002)*(candidateCost+2*leadLength)
}

// rarestByte returns the least common byte that all needles have at the same offset. With none, chance is 1.
func rarestByte(needles []needle) (b byte, offset int, chance float64) {
	chance = 1
	for i := range needleLength {
		var set byteSet
		for j := range needles {
			set = set.union(needles[j].sets[i])
		}
		if only, ok := set.only(); ok && set.chance() < chance {
			b, offset, chance = only, i, set.chance()
		}
	}
	return b, offset, chance
}

// findLandmark returns the landmark that is the cheapest to search by.
func findLandmark(root *node) landmark {
	m := needleMaker{fuel: 10_000}
	return m.bestLandmark(flatten(nil, root), true)
}

// bestLandmark tries a landmark at each place in a sequence. With perBranch, it also tries for each alternation to
// let its branches choose their own, as `\d+ kg|\d+ lb` needs.
func (m *needleMaker) bestLandmark(sequence []*node, perBranch bool) landmark {
	best := landmark{needles: []needle{emptyNeedle()}}
	bestCost := best.cost()
	var before lead
	try := func(l landmark) {
		l.lead = before.then(l.lead)
		if cost := l.cost(); cost < bestCost {
			best, bestCost = l, cost
		}
	}
	for i, n := range sequence {
		if m.fuel <= 0 {
			break
		}
		if !n.nullable { // what may be absent makes a worse start than what follows it
			try(landmark{needles: m.extend([]needle{emptyNeedle()}, sequence[i:]...)})
		}
		if n.kind == nodeAlternate && perBranch && len(n.subs) <= maxNeedles {
			try(m.branchLandmarks(n.subs, sequence[i+1:]))
		}
		before = before.then(leadOf(n))
	}
	return best
}

// branchLandmarks unites the best landmarks of several branches, each of which rest follows.
func (m *needleMaker) branchLandmarks(branches, rest []*node) (all landmark) {
	rest = rest[:min(len(rest), needleLength)]
	for _, branch := range branches {
		l := m.bestLandmark(slices.Concat(flatten(nil, branch), rest), false)
		all = landmark{append(all.needles, l.needles...), all.lead.or(l.lead)}
	}
	return all
}

// flatten appends nodes that in turn match the same texts as n, with as much as possible brought to the top.
func flatten(sequence []*node, n *node) []*node {
	switch {
	case n.kind == nodeConcat || n.kind == nodeCapture:
		for _, sub := range n.subs {
			sequence = flatten(sequence, sub)
		}
		return sequence
	case n.kind == nodeRepeat && n.min > 0: // x{2,5} is x{0,3} x x{1}
		sub, extra := n.subs[0], max(n.max-n.min, unbounded)
		if extra != 0 {
			sequence = append(sequence, repeatNode(sub, 0, extra, false))
		}
		sequence = flatten(sequence, sub)
		if n.min > 1 {
			sequence = append(sequence, repeatNode(sub, n.min-1, n.min-1, false))
		}
		return sequence
	}
	return append(sequence, n)
}
