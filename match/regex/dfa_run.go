package regex

import "unicode/utf8"

// findEnd runs a forward DFA from pos. It returns the end of the first match, or noPosition, and where it stopped
// reading. It also stops, with no match, at any place after idleAfter where no thread is under way, so that the
// caller can skip ahead.
func (d *dfa) findEnd(text string, pos, idleAfter int) (end, stop int) {
	s := d.start(sideAt(text, pos-1))
	end = noPosition
	for {
		if pos < idleAfter {
			s, pos, end = d.runForward(text[:min(idleAfter, len(text))], s, pos, end, d.rowID(rowStart))
		}
		if pos >= idleAfter {
			s, pos, end = d.runForward(text, s, pos, end, d.rowID(rowsFixed))
		}
		r, width := runeAt(text, pos)
		if s = d.step(s, r); s.showsMatch() {
			end = pos
		}
		pos += width
		if s == d.rowID(rowDead) || s < d.rowID(rowsFixed) && pos > idleAfter {
			return end, pos
		}
		if r == eof {
			if d.step(s, eof).showsMatch() {
				end = pos
			}
			return end, pos
		}
	}
}

// runForward is the inner loop. It stops before a step to any state below floor, which includes the steps that are
// not yet built and those on a byte that is not ASCII.
func (d *dfa) runForward(text string, s stateID, pos, end int, floor stateID) (stateID, int, int) {
	table, classes := d.table, &d.classes.ofByte
	for ; uint(pos) < uint(len(text)); pos++ {
		next := table[s+stateID(classes[text[pos]])]
		if next < floor {
			break
		}
		if s = next; s.showsMatch() {
			end = pos
		}
	}
	return s, pos, end
}

// findStart runs a backward DFA from the end of a match, and returns its leftmost start that is not before from.
func (d *dfa) findStart(text string, from, end int) (start int) {
	s, pos := d.start(sideAt(text, end)), end
	if end > len(text) {
		s, pos = d.step(s, eof), len(text)
	}
	for s != d.rowID(rowDead) {
		table, classes, floor := d.table, &d.classes.ofByte, d.rowID(rowStart)
		for ; pos > from; pos-- {
			next := table[s+stateID(classes[text[pos-1]])]
			if next < floor {
				break
			}
			if s = next; s.showsMatch() {
				start = pos
			}
		}
		r, width := rune(eof), 1 // nothing lies before the text, and to assertions that is the same as eof
		if pos > 0 {
			r, width = utf8.DecodeLastRuneInString(text[:pos])
		}
		if s = d.step(s, r); s.showsMatch() {
			start = pos
		}
		if pos -= width; pos < from {
			break
		}
	}
	return start
}
