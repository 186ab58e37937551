package regex

import (
	"math"
	"math/bits"
	"strings"
	"unicode/utf8"
)

// A prefilter skips to the places where a required literal may be, far faster than the DFA can read. It may stop where
// there is none, but it never passes one.
type prefilter struct {
	// masks[b] tells which needles byte b rules out. Bit 8*i+n is set if b cannot be at position i of needle n.
	masks  [256]uint64
	prefix prefix

	// If all needles share a rare byte, strings.IndexByte finds it faster still.
	hasRare    bool
	rare       byte
	rareOffset int
}

// maskBits is the number of needles that the masks have room for.
const maskBits = 8

// newPrefilter returns nil if the DFA alone is likely to be faster.
func newPrefilter(root *node) *prefilter {
	l := findRequiredLiteral(root)
	l.needles = mergeNeedles(l.needles)
	if l.probability()*candidateCost > 1 {
		return nil
	}
	return prefilterFor(l)
}

// prefilterFor builds the prefilter for a literal of at most maskBits needles.
func prefilterFor(l requiredLiteral) *prefilter {
	f := &prefilter{prefix: l.prefix}
	for b := range f.masks {
		f.masks[b] = 1<<(maskBits*needleLength) - 1
	}
	for bit, n := range l.needles {
		for i, set := range n.sets {
			for b := range set.all() {
				f.masks[b] &^= 1 << (maskBits*i + bit)
			}
		}
	}
	var probability float64
	f.rare, f.rareOffset, probability = rarestByte(l.needles)
	f.hasRare = probability*rareByteCost < maskScanCost
	return f
}

// mergeNeedles brings the needles down to maskBits, by merging each further one into one of those in turn.
func mergeNeedles(needles []needle) []needle {
	kept := needles[:min(len(needles), maskBits)]
	for i := maskBits; i < len(needles); i++ {
		kept[i%maskBits].merge(&needles[i])
	}
	return kept
}

// next returns the first position from pos on where a needle may begin. A position too near the end of the text to
// compare counts as one. rare, which belongs to the search, pauses the scan for the rare byte where that byte turns out
// to be common.
func (f *prefilter) next(text string, pos int, rare *backoff) int {
	for len(text)-pos >= needleLength {
		found := false
		switch {
		case !f.hasRare:
			pos, found = f.scanMasks(text, pos)
		case pos < rare.pausedUntil:
			pos, found = f.scanMasks(text[:min(rare.pausedUntil+needleLength-1, len(text))], pos)
		default:
			pos, found = f.scanRare(text, pos, rare)
		}
		if found {
			break
		}
	}
	return pos
}

// scanRare looks for a needle by its rare byte, until b pauses it. It returns how far it got, and whether a needle may
// begin there.
func (f *prefilter) scanRare(text string, pos int, b *backoff) (int, bool) {
	last := len(text) - needleLength
	shifted := text[f.rareOffset:][:last+1]
	for pos >= b.pausedUntil {
		skipped := strings.IndexByte(shifted[pos:], f.rare)
		if skipped < 0 {
			return last + 1, false
		}
		pos += skipped
		b.record(pos, skipped-int(rareByteCost/maskScanCost)/2)
		w := text[pos:][:needleLength]
		ruledOut := f.masks[w[0]] | f.masks[w[1]]>>8 | f.masks[w[2]]>>16 | f.masks[w[3]]>>24 | f.masks[w[4]]>>32
		if uint8(ruledOut) != 0xff {
			return pos, true
		}
		pos++
	}
	return pos, false
}

// scanMasks looks for all needles at once, by the shift-or algorithm. Its results are as for scanRare.
//
// Byte i of state has a clear bit for each needle whose first i+1 positions match the text just read. Needles are five
// bytes long, so a clear bit in byte 4 is a hit. Bytes 5 to 7 keep the hits of the three positions before, so the main
// loop can take four bytes of text in one shift, and test for a hit once in eight.
func (f *prefilter) scanMasks(text string, pos int) (int, bool) {
	masks := &f.masks
	state := uint64(math.MaxUint64)
	for ; pos <= len(text)-8; pos += 8 {
		w := text[pos : pos+8]
		first := state<<32 | (masks[w[0]]<<24 | masks[w[1]]<<16 | masks[w[2]]<<8 | masks[w[3]])
		state = first<<32 | (masks[w[4]]<<24 | masks[w[5]]<<16 | masks[w[6]]<<8 | masks[w[7]])
		if (first&state)>>32 != math.MaxUint32 {
			places := first&^math.MaxUint32 | state>>32
			return pos + bits.LeadingZeros64(^places)/8 - (needleLength - 1), true
		}
	}
	for ; pos < len(text); pos++ {
		state = state<<8 | masks[text[pos]]
		if uint8(state>>32) != 0xff {
			return pos - (needleLength - 1), true
		}
	}
	return pos - (needleLength - 1), false
}

// earliestStart returns the first position, from from on, at which a match can start if its literal is at pos or later.
// It walks back from pos over the bytes that the prefix may hold.
func (f *prefilter) earliestStart(text string, from, pos int) int {
	limit := from
	if f.prefix.length < unboundedPrefix {
		limit = max(from, pos-f.prefix.length)
	}
	for pos > limit && f.prefix.bytes.has(text[pos-1]) {
		pos--
	}
	for pos > from && pos < len(text) && !utf8.RuneStart(text[pos]) {
		pos--
	}
	return pos
}

// A backoff notices when a shortcut loses time on the text at hand, and pauses it for a stretch of that text.
type backoff struct {
	loss        int // the time lost lately, as the number of bytes that the slower way would have read in it
	pausedUntil int // a position in the text
}

const (
	maxLoss     = 512
	pauseLength = 16 << 10
)

// record notes that one use of the shortcut, which reached pos, saved gain bytes of reading. A loss is negative.
func (b *backoff) record(pos, gain int) {
	b.loss = max(b.loss-gain, 0)
	if b.loss > maxLoss {
		b.loss = 0
		b.pausedUntil = pos + pauseLength
	}
}
