package regex

import (
	"slices"
	"unicode/utf8"
)

// charClasses divides the characters into classes that a program cannot tell apart,
// so that a DFA state needs one transition for each class and not for each character.
type charClasses struct {
	ofByte  [256]uint8 // the class of each ASCII byte, which fits since those are numbered first; else multiByte
	starts  []rune     // the first character of each run, in order; no set of the program starts or ends inside a run
	ofRun   []int32    // the class of each run
	members []rune     // one character of each class
}

// multiByte is the class of no character. It tells the DFA's inner loop to stop and decode.
const multiByte = 0

func newCharClasses(prog *program) *charClasses {
	sets := append(slices.Clone(prog.sets), oneRune(eof))
	if prog.asserts {
		sets = append(sets, wordSet(), oneRune('\n'))
	}
	c := &charClasses{starts: []rune{0}, members: []rune{multiByte: 0}}
	slices.SortFunc(sets, func(a, b runeSet) int { return slices.CompareFunc(a, b, compareRanges) })
	sets = slices.CompactFunc(sets, slices.Equal)
	for _, set := range sets {
		for _, r := range set {
			c.starts = append(c.starts, r.lo, min(r.hi+1, eof))
		}
	}
	slices.Sort(c.starts)
	c.starts = slices.Compact(c.starts)

	numbers := map[int]int32{}
	for run, label := range c.labelRuns(sets) {
		if numbers[label] == 0 {
			numbers[label] = int32(len(c.members))
			c.members = append(c.members, c.starts[run])
		}
		c.ofRun = append(c.ofRun, numbers[label])
	}
	for b := range rune(utf8.RuneSelf) {
		c.ofByte[b] = uint8(c.of(b))
	}
	return c
}

// labelRuns gives two runs the same label only if each set holds both or neither. It starts with one label for all, and
// each set in turn moves the runs that it holds to new labels.
func (c *charClasses) labelRuns(sets []runeSet) []int {
	const maxWork = 1 << 20
	labels := make([]int, len(c.starts))
	renamed := map[int]int{}
	fresh := 0 // the latest label given out
	work := 0
	for _, set := range sets {
		clear(renamed)
		for _, r := range set {
			for run := c.runOf(r.lo); run < len(labels) && c.starts[run] <= r.hi; run++ {
				if renamed[labels[run]] == 0 {
					fresh++
					renamed[labels[run]] = fresh
				}
				labels[run] = renamed[labels[run]]
				work++
			}
		}
		if work > maxWork { // Give each run its own class. That is correct too, and only makes the DFA larger.
			for run := range labels {
				labels[run] = run
			}
			break
		}
	}
	return labels
}

func (c *charClasses) runOf(r rune) int {
	run, found := slices.BinarySearch(c.starts, r)
	if !found {
		run--
	}
	return run
}

func (c *charClasses) of(r rune) int32 {
	if r < utf8.RuneSelf && c.ofByte[r] != multiByte {
		return int32(c.ofByte[r])
	}
	return c.ofRun[c.runOf(r)]
}
