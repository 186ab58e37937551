package regex

import (
	"math"
	"math/bits"
	"slices"
	"strings"
	"unicode/utf8"
)

// A filter skips to the places where a landmark may be, far faster than the DFA can read.
// It may stop where there is none, but it never passes one.
type filter struct {
	// masks[b] has a byte for each position of a needle, and in it a bit for each of up to eight needles.
	// The bit is set if b cannot stand there.
	masks [256]uint64
	lead  lead

	// If all needles share a rare byte, strings.IndexByte finds it faster still.
	hasRare    bool
	rare       byte
	rareOffset int
}

const maskBits = 8

// newFilter returns nil if the DFA alone is likely to be faster.
func newFilter(root *node) *filter {
	l := findLandmark(root)
	if l.needles = mergeNeedles(l.needles); l.chance()*candidateCost > 1 {
		return nil
	}
	return filterFor(l)
}

// filterFor builds the filter for a landmark of at most maskBits needles.
func filterFor(l landmark) *filter {
	f := &filter{lead: l.lead}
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
	var chance float64
	f.rare, f.rareOffset, chance = rarestByte(l.needles)
	f.hasRare = chance*rareByteCost < maskScanCost
	return f
}

// mergeNeedles brings the needles down to maskBits, each time merging the two that add the fewest false stops.
func mergeNeedles(needles []needle) []needle {
	var kept []needle
	var chances []float64
	for _, n := range needles {
		kept, chances = append(kept, n), append(chances, n.chance())
		if len(kept) <= maskBits {
			continue
		}
		into, from, least := 0, 0, math.Inf(1)
		for i := range kept {
			for j := range i {
				both := kept[i].merged(&kept[j])
				if added := both.chance() - chances[i] - chances[j]; added < least {
					into, from, least = j, i, added
				}
			}
		}
		kept[into] = kept[into].merged(&kept[from])
		chances[into] = kept[into].chance()
		kept, chances = slices.Delete(kept, from, from+1), slices.Delete(chances, from, from+1)
	}
	return kept
}

// next returns the first place from pos on where a needle may begin. That is true of any place too near the end
// to compare. The gauge, which belongs to the search, tells whether the rare byte is rare in this text.
func (f *filter) next(text string, pos int, rare *gauge) int {
	for len(text)-pos >= needleLength {
		found := false
		switch {
		case !f.hasRare:
			pos, found = f.scanMasks(text, pos)
		case pos < rare.restUntil:
			pos, found = f.scanMasks(text[:min(rare.restUntil+needleLength-1, len(text))], pos)
		default:
			pos, found = f.scanRare(text, pos, rare)
		}
		if found {
			break
		}
	}
	return pos
}

// scanRare looks for a needle by its rare byte, for as long as that pays. It returns how far it got.
func (f *filter) scanRare(text string, pos int, g *gauge) (int, bool) {
	last := len(text) - needleLength
	shifted := text[f.rareOffset:][:last+1]
	for pos >= g.restUntil {
		skipped := strings.IndexByte(shifted[pos:], f.rare)
		if skipped < 0 {
			return last + 1, false
		}
		pos += skipped
		g.record(pos, skipped-int(rareByteCost/maskScanCost)/2)
		w := text[pos:][:needleLength]
		if uint8(f.masks[w[0]]|f.masks[w[1]]>>8|f.masks[w[2]]>>16|f.masks[w[3]]>>24|f.masks[w[4]]>>32) != 0xff {
			return pos, true
		}
		pos++
	}
	return pos, false
}

// scanMasks looks for all needles at once, by the shift-or method. It returns how far it got.
//
// Byte i of state has a clear bit for each needle whose first i+1 positions fit the text just read. A needle has five,
// so the upper four bytes tell of the last four places, and one test serves four bytes of text.
func (f *filter) scanMasks(text string, pos int) (int, bool) {
	masks, state := &f.masks, uint64(math.MaxUint64)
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
		if state = state<<8 | masks[text[pos]]; uint8(state>>32) != 0xff {
			return pos - (needleLength - 1), true
		}
	}
	return pos - (needleLength - 1), false
}

// earliestStart returns a place, not before from, that no match with its landmark at or after pos starts before.
func (f *filter) earliestStart(text string, from, pos int) int {
	limit := from
	if f.lead.length < longLead {
		limit = max(from, pos-f.lead.length)
	}
	for pos > limit && f.lead.bytes.has(text[pos-1]) {
		pos--
	}
	for pos > from && pos < len(text) && !utf8.RuneStart(text[pos]) {
		pos--
	}
	return pos
}

// A gauge notices when a shortcut loses time on the text at hand, and has it rest for a stretch.
type gauge struct {
	loss      int // of late, in bytes that could have been read without the shortcut
	restUntil int
}

const (
	maxLoss    = 512
	restLength = 16 << 10
)

// record notes that the shortcut, on reaching pos, gained so much.
func (g *gauge) record(pos, gain int) {
	if g.loss = max(g.loss-gain, 0); g.loss > maxLoss {
		g.loss, g.restUntil = 0, pos+restLength
	}
}
