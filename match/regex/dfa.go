package regex

import (
	"encoding/binary"
	"slices"
)

// A dfa runs a program at one table look-up a character. Each of its states stands for a list of the Pike VM's
// threads, and is built when the text first leads to it. When the states outgrow their budget they are all dropped,
// so at worst a character costs one step of the NFA.
//
// Matches are reported one character late, as in RE2. An assertion such as $ cannot be tested until the next character
// is known. So a state holds its threads as they are just after taking a character, and the step on the next character
// tests the assertions and finds out whether a match ended before it.
type dfa struct {
	prog      *program
	direction direction
	classes   *charClasses
	budget    int // bytes
	used      int

	stride uint32    // the length of a row in table; it is even, so that the low bit of a stateID is free
	table  []stateID // table[s+class] is the state after s
	keys   []string  // by row: the encoded state
	ids    map[string]stateID

	// Scratch space for building a state.
	seen                 pcSet
	threads, nextThreads []int32
	key                  []byte
}

// A stateID is the offset of a state's row in the table, plus 1 for a match state, whose row is shifted to suit. The
// special states have the lowest IDs. So the inner loop recognises both kinds from the ID alone.
type stateID uint32

func (s stateID) isMatch() bool { return s&1 != 0 }

// The rows at the head of the table.
const (
	rowUnbuilt = iota // its ID, 0, marks a transition not yet worked out
	rowDead           // no match can follow
	rowStart          // the first of the start states, one for each charKind; no thread is under way
	rowsFixed  = rowStart + int(numKinds)
)

func (d *dfa) rowID(row int) stateID { return stateID(uint32(row) * d.stride) }

// A state is the decoded form of what a stateID stands for.
type state struct {
	// threads is in order of preference. When the longest match wins, threads that started at the same position are
	// equally good. They form a batch, which ends with endOfBatch and is sorted, so that equal states have equal keys.
	threads    []int32
	before     charKind // of the character just taken
	unanchored bool     // nothing has matched yet, so a new thread starts at each position
	matched    bool     // a match ended before the character just taken
}

const endOfBatch = -1

// stateOverhead is roughly what a state costs in keys and ids.
const stateOverhead = 64

func newDFA(prog *program, dir direction, classes *charClasses, budget int) *dfa {
	d := &dfa{
		prog: prog, direction: dir, classes: classes, budget: budget,
		stride: uint32(len(classes.members)+2) &^ 1,
		ids:    map[string]stateID{},
		seen:   newPCSet(prog),
	}
	d.reset()
	return d
}

// reset drops all states but the fixed ones.
func (d *dfa) reset() {
	clear(d.ids)
	clear(d.keys)
	d.table = d.table[:0]
	d.keys = d.keys[:0]
	d.addRow("") // This is rowUnbuilt.
	d.addRow(string(state{}.encode(nil)))
	for before := range numKinds {
		s := state{before: before, unanchored: true}
		if d.direction == backward { // It is anchored at the end of a known match.
			s = state{before: before, threads: []int32{d.prog.start, endOfBatch}}
		}
		d.addRow(string(s.encode(nil)))
	}
	d.used = 0
}

func (d *dfa) addRow(key string) stateID {
	id := stateID(len(d.table))
	if key != "" && key[0]&keyMatched != 0 {
		id++
	}
	d.table = append(d.table, make([]stateID, d.stride)...)
	d.keys = append(d.keys, key)
	d.ids[key] = id
	d.used += 4*int(d.stride) + len(key) + stateOverhead
	return id
}

// start returns the state to begin in, given the character that lies behind.
func (d *dfa) start(before charKind) stateID {
	if !d.prog.asserts {
		before = kindBreak
	}
	return d.rowID(rowStart + int(before))
}

// step returns the state that follows s on r, and builds it if need be. That may reset the DFA, after which the IDs of
// all other states, except the fixed ones, are invalid.
func (d *dfa) step(s stateID, r rune) stateID {
	cell := s + stateID(d.classes.of(r))
	if next := d.table[cell]; next != 0 {
		return next
	}
	from := decodeState(d.keys[uint32(s)/d.stride], d.nextThreads[:0])
	d.key = d.successor(from, r).encode(d.key[:0])
	next, known := d.ids[string(d.key)]
	if !known && d.used > d.budget {
		d.reset()
		return d.addRow(string(d.key))
	}
	if !known {
		next = d.addRow(string(d.key))
	}
	d.table[cell] = next
	return next
}

// successor does to a state what the Pike VM does to its threads.
func (d *dfa) successor(s state, r rune) state {
	matched := d.expand(s, between(s.before, kindOf(r)))
	next := state{threads: s.threads[:0], unanchored: s.unanchored && !matched && r != eof, matched: matched}
	d.seen.clear()
	batch := 0
	for _, pc := range d.threads {
		if pc != endOfBatch {
			in := d.prog.insts[pc]
			if d.prog.sets[in.arg].has(r) && d.seen.add(in.next) {
				next.threads = append(next.threads, in.next)
			}
		} else if len(next.threads) > batch {
			slices.Sort(next.threads[batch:])
			next.threads = append(next.threads, endOfBatch)
			batch = len(next.threads)
		}
	}
	if d.prog.asserts && (next.unanchored || len(next.threads) > 0) {
		next.before = kindOf(r)
	}
	d.nextThreads = next.threads
	return next
}

// expand sets d.threads to the opChars that the threads of s lead to, and reports whether they also lead to a
// match. It leaves out those that cannot better that match.
func (d *dfa) expand(s state, holds assertion) (matched bool) {
	d.seen.clear()
	d.threads = d.threads[:0]
	if s.unanchored {
		s.threads = append(s.threads, d.prog.start)
		if d.prog.longest {
			s.threads = append(s.threads, endOfBatch)
		}
	}
	for _, pc := range s.threads {
		if pc == endOfBatch {
			d.threads = append(d.threads, endOfBatch)
		} else if d.follow(pc, holds) {
			matched = true
		}
		if matched && (pc == endOfBatch || !d.prog.longest) {
			break
		}
	}
	return matched
}

// follow adds the opChars that pc leads to, and reports whether it leads to the opMatch.
func (d *dfa) follow(pc int32, holds assertion) (matched bool) {
	for d.seen.add(pc) {
		in := d.prog.insts[pc]
		switch in.op {
		case opMatch:
			return true
		case opChar:
			d.threads = append(d.threads, pc)
			return matched
		case opSplit:
			matched = d.follow(in.next, holds) || matched
			if matched && !d.prog.longest {
				return true
			}
			pc = in.arg
			continue
		case opAssert:
			if holds&assertion(in.arg) == 0 {
				return matched
			}
		}
		pc = in.next
	}
	return matched
}

// The first byte of a key holds these flags, and the charKind in the bits above them.
const (
	keyUnanchored = 1 << iota
	keyMatched
	keyKind
)

func (s state) encode(key []byte) []byte {
	flags := byte(s.before) * keyKind
	if s.unanchored {
		flags |= keyUnanchored
	}
	if s.matched {
		flags |= keyMatched
	}
	key = append(key, flags)
	for _, pc := range s.threads {
		key = binary.LittleEndian.AppendUint32(key, uint32(pc))
	}
	return key
}

func decodeState(key string, threads []int32) state {
	for rest := key[1:]; rest != ""; rest = rest[4:] {
		threads = append(threads, int32(binary.LittleEndian.Uint32([]byte(rest[:4]))))
	}
	flags := key[0]
	return state{
		threads: threads, before: charKind(flags / keyKind),
		unanchored: flags&keyUnanchored != 0, matched: flags&keyMatched != 0,
	}
}
