package regex

// A backtracker finds the groups of a short match several times faster than the Pike VM, since it follows one thread
// and copies no slots. It tries each choice at most once at each position, so its time is linear too.
type backtracker struct {
	prog       *program
	text       string
	start, end int
	slots      []int
	tried      []uint64 // a bit for each instruction at each position
}

// maxBacktrack bounds the bits in tried, and with them the depth of the recursion.
const maxBacktrack = 1 << 17

func canBacktrack(prog *program, length int) bool { return length < maxBacktrack/len(prog.insts) }

// groups does what [pikeVM.groups] does, for a match whose length canBacktrack allows.
func (b *backtracker) groups(text string, start, end int) []int {
	b.text = text
	b.start, b.end = start, end
	words := (end-start+1)*len(b.prog.insts)/64 + 1
	b.tried = append(b.tried[:0], make([]uint64, words)...)
	b.slots = b.slots[:0]
	for range b.prog.slots {
		b.slots = append(b.slots, noPosition)
	}
	found := b.try(b.prog.start, start)
	b.text = "" // b outlives the call, and must not keep a page alive
	if !found {
		return nil
	}
	return b.slots
}

// try reports whether the program, from pc, can match the text from pos to the end of the match.
func (b *backtracker) try(pc int32, pos int) bool {
	for {
		in := b.prog.insts[pc]
		switch in.op {
		case opMatch:
			return pos == b.end
		case opChar:
			r, width := runeAt(b.text, pos)
			pos += width
			if pos > b.end || !b.prog.sets[in.arg].has(r) {
				return false
			}
		case opSplit:
			bit := uint((pos-b.start)*len(b.prog.insts) + int(pc))
			if b.tried[bit/64]&(1<<(bit%64)) != 0 {
				return false
			}
			b.tried[bit/64] |= 1 << (bit % 64)
			if b.try(in.next, pos) {
				return true
			}
			pc = in.arg
			continue
		case opAssert:
			if holdsAt(b.text, pos)&assertion(in.arg) == 0 {
				return false
			}
		case opSave:
			old := b.slots[in.arg]
			b.slots[in.arg] = pos
			if b.try(in.next, pos) {
				return true
			}
			b.slots[in.arg] = old
			return false
		}
		pc = in.next
	}
}
