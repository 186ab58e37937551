package regex

import (
	"slices"
	"unicode/utf8"
)

// A requiredLiteral is text that every match holds, such as the @ of an e-mail address. It need not be at the start of
// the match. Since a regex has alternatives, it is a list of needles, of which each match holds at least one.
type requiredLiteral struct {
	needles []needle
	prefix  prefix
}

// A prefix describes what may lie between the start of a match and its required literal.
type prefix struct {
	bytes  byteSet // those that it may hold
	length int     // at most; unboundedPrefix if there is no useful bound
}

const unboundedPrefix = 1 << 20

// then describes p followed by next.
func (p prefix) then(next prefix) prefix {
	return prefix{p.bytes.union(next.bytes), min(p.length+next.length, unboundedPrefix)}
}

// or describes a choice between p and other.
func (p prefix) or(other prefix) prefix {
	return prefix{p.bytes.union(other.bytes), max(p.length, other.length)}
}

// prefixOf describes the texts that n matches.
func prefixOf(n *node) (p prefix) {
	switch n.kind {
	case nodeSet:
		if len(n.set) > 0 && n.set[len(n.set)-1].hi >= utf8.RuneSelf {
			return prefix{asciiBytes(n.set).union(nonASCIIBytes()), utf8.UTFMax}
		}
		return prefix{asciiBytes(n.set), 1}
	case nodeAlternate:
		for _, sub := range n.subs {
			p = p.or(prefixOf(sub))
		}
	case nodeRepeat:
		p = prefixOf(n.subs[0])
		p.length = min(p.length*n.max, unboundedPrefix)
		if n.max == unbounded {
			p.length = unboundedPrefix
		}
	default:
		for _, sub := range n.subs {
			p = p.then(prefixOf(sub))
		}
	}
	return p
}

// Rough costs, in the time that the DFA takes over one byte.
const (
	maskScanCost  = 0.2 // of each byte, in a scan that compares all needles
	rareByteCost  = 8   // of each stop, in a scan for one byte
	candidateCost = 16  // of starting the DFA where a needle was found
)

// probability estimates how likely any needle is to be found at a given place.
func (l *requiredLiteral) probability() (sum float64) {
	for i := range l.needles {
		sum += l.needles[i].probability()
	}
	return sum
}

// cost estimates the time that a search by this literal spends on each byte.
func (l *requiredLiteral) cost() float64 {
	scan := maskScanCost
	if _, _, probability := rarestByte(l.needles); probability*rareByteCost < scan {
		scan = probability * rareByteCost
	}
	// A run of bytes that each have probability p is 1/(1-p) long on average.
	prefixLength := min(float64(l.prefix.length), 1/(1.001-l.prefix.bytes.probability()))
	// Bytes are not independent: a literal that someone searches for is never as rare as the estimate says.
	return scan + (l.probability()+0.002)*(candidateCost+2*prefixLength)
}

// rarestByte returns the least common byte that all needles have at the same offset. With none, probability is 1.
func rarestByte(needles []needle) (b byte, offset int, probability float64) {
	probability = 1
	for i := range needleLength {
		var set byteSet
		for j := range needles {
			set = set.union(needles[j].sets[i])
		}
		if only, ok := set.only(); ok && set.probability() < probability {
			b = only
			offset = i
			probability = set.probability()
		}
	}
	return b, offset, probability
}

// findRequiredLiteral returns the literal that is the cheapest to search by.
func findRequiredLiteral(root *node) requiredLiteral {
	x := literalExtractor{budget: 10_000}
	return x.bestLiteral(flatten(nil, root), true)
}

// bestLiteral returns the cheapest of the literals that start at each node of a sequence. With perBranch, it also lets
// each branch of an alternation choose its own, as `\d+ kg|\d+ lb` needs.
func (x *literalExtractor) bestLiteral(sequence []*node, perBranch bool) requiredLiteral {
	best := requiredLiteral{needles: []needle{emptyNeedle()}}
	bestCost := best.cost()
	var before prefix
	try := func(l requiredLiteral) {
		l.prefix = before.then(l.prefix)
		if cost := l.cost(); cost < bestCost {
			best, bestCost = l, cost
		}
	}
	for i, n := range sequence {
		if x.budget <= 0 {
			break
		}
		if !n.nullable { // An optional node makes a worse start than the node after it.
			try(requiredLiteral{needles: x.extend([]needle{emptyNeedle()}, sequence[i:]...)})
		}
		if n.kind == nodeAlternate && perBranch && len(n.subs) <= maxNeedles {
			try(x.branchLiterals(n.subs, sequence[i+1:]))
		}
		before = before.then(prefixOf(n))
	}
	return best
}

// branchLiterals unites the best literals of several branches, each of which rest follows.
func (x *literalExtractor) branchLiterals(branches, rest []*node) (all requiredLiteral) {
	rest = rest[:min(len(rest), needleLength)]
	for _, branch := range branches {
		l := x.bestLiteral(slices.Concat(flatten(nil, branch), rest), false)
		all = requiredLiteral{append(all.needles, l.needles...), all.prefix.or(l.prefix)}
	}
	return all
}

// flatten appends nodes that in sequence match the same texts as n. It opens up groups, and takes one copy out of each
// repeat that must match, so that a literal may start inside them.
func flatten(sequence []*node, n *node) []*node {
	switch {
	case n.kind == nodeConcat || n.kind == nodeCapture:
		for _, sub := range n.subs {
			sequence = flatten(sequence, sub)
		}
		return sequence
	case n.kind == nodeRepeat && n.min > 0: // For example, x{2,5} becomes x{0,3}, x and x{1}.
		sub := n.subs[0]
		extra := max(n.max-n.min, unbounded)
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
