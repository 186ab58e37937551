package regex

import "unicode/utf8"

// findEnd runs a forward DFA from pos. It returns the end of the first match, or noPosition, and where it stopped
// reading. It also stops, with no match, at any place after skipAfter where no thread is under way, so that the
// caller can skip ahead.
func (d *dfa) findEnd(text string, pos, skipAfter int) (end, stop int) {
	s := d.start(kindAt(text, pos-1))
	end = noPosition
	for {
		if pos < skipAfter {
			s, pos, end = d.runForward(text[:min(skipAfter, len(text))], s, pos, end, d.rowID(rowStart))
		}
		if pos >= skipAfter { // From here on, a start state ends the inner loop too.
			s, pos, end = d.runForward(text, s, pos, end, d.rowID(rowsFixed))
		}
		// Take the step that the inner loop could not.
		r, width := runeAt(text, pos)
		s = d.step(s, r)
		if s.isMatch() {
			end = pos
		}
		pos += width
		if s == d.rowID(rowDead) || s < d.rowID(rowsFixed) && pos > skipAfter {
			return end, pos
		}
		if r == eof {
			if d.step(s, eof).isMatch() {
				end = pos
			}
			return end, pos
		}
	}
}

// runForward is the inner loop. It stops before a step to any state below floor, which includes the steps that are
// not yet built and those on a byte that is not ASCII.
func (d *dfa) runForward(text string, s stateID, pos, end int, floor stateID) (stateID, int, int) {
	table := d.table
	classes := &d.classes.ofByte
	for ; uint(pos) < uint(len(text)); pos++ {
		next := table[s+stateID(classes[text[pos]])]
		if next < floor {
			break
		}
		s = next
		if s.isMatch() {
			end = pos
		}
	}
	return s, pos, end
}

// findStart runs a backward DFA from the end of a match, and returns its leftmost start that is not before from.
func (d *dfa) findStart(text string, from, end int) (start int) {
	s := d.start(kindAt(text, end))
	pos := end
	if end > len(text) {
		s = d.step(s, eof)
		pos = len(text)
	}
	for s != d.rowID(rowDead) {
		// This is runForward in reverse.
		table := d.table
		classes := &d.classes.ofByte
		floor := d.rowID(rowStart)
		for ; pos > from; pos-- {
			next := table[s+stateID(classes[text[pos-1]])]
			if next < floor {
				break
			}
			s = next
			if s.isMatch() {
				start = pos
			}
		}
		// Nothing lies before the text, and to assertions that is the same as eof.
		r, width := rune(eof), 1
		if pos > 0 {
			r, width = utf8.DecodeLastRuneInString(text[:pos])
		}
		s = d.step(s, r)
		if s.isMatch() {
			start = pos
		}
		pos -= width
		if pos < from {
			break
		}
	}
	return start
}
