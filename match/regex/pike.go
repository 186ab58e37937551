package regex

// A pikeVM runs all threads of the NFA in step, so a search costs O(text × program). It defines what a regex means;
// the other engines only get the same answer sooner.
//
// Positions run to len(text)+1, the place after eof.
type pikeVM struct {
	prog      *program
	now, next threadList
	seen      pcSet // instructions reached at the position being filled
	slots     []int // of the thread being added

	// A search may read far past its match only to learn that nothing longer follows, as `a|a*b` does in a run of
	// a's, and doing so for each match would be quadratic. So failed holds the threads that were alive where
	// the next search starts, and are known to have come to nothing. That search runs them ahead of its own threads.
	// One of its own that reaches the same instruction at the same position is dropped, since it would fail too.
	// So each instruction is tried in vain at most once at each position.
	failed []int32
}

// A threadList holds the threads at one position, by falling preference. Each is at an opChar or the opMatch.
type threadList struct {
	pcs   []int32
	slots []int // the same number for each thread
}

func (l *threadList) truncate(threads, slots int) {
	l.pcs = l.pcs[:threads]
	l.slots = l.slots[:threads*slots]
}

// noPosition is the value of a slot that was never set, and the start of a failed thread.
const noPosition = -1

func newPikeVM(prog *program) *pikeVM {
	return &pikeVM{prog: prog, seen: newPCSet(prog), slots: make([]int, prog.slots)}
}

// add appends to list each thread that pc leads to without taking a character.
func (vm *pikeVM) add(list *threadList, pc int32, slots []int, pos int, holds assertion) {
	for vm.seen.add(pc) {
		in := vm.prog.insts[pc]
		switch in.op {
		case opChar, opMatch:
			list.pcs = append(list.pcs, pc)
			list.slots = append(list.slots, slots...)
			return
		case opSplit:
			vm.add(list, in.next, slots, pos, holds)
			pc = in.arg
			continue
		case opAssert:
			if holds&assertion(in.arg) == 0 {
				return
			}
		case opSave:
			if int(in.arg) < len(slots) {
				old := slots[in.arg]
				slots[in.arg] = pos
				vm.add(list, in.next, slots, pos, holds)
				slots[in.arg] = old
				return
			}
		}
		pc = in.next
	}
}

// step moves the threads, which have so many slots each, over the character at pos. It returns the next position.
func (vm *pikeVM) step(text string, pos, slots int) int {
	r, width := runeAt(text, pos)
	pos += width
	holds := holdsAt(text, pos)
	vm.seen.clear()
	vm.next.truncate(0, 0)
	for i, pc := range vm.now.pcs {
		if in := vm.prog.insts[pc]; in.op == opChar && vm.prog.sets[in.arg].has(r) {
			vm.add(&vm.next, in.next, vm.now.slots[i*slots:][:slots], pos, holds)
		}
	}
	vm.now, vm.next = vm.next, vm.now
	return pos
}

// begin empties the VM for a new run.
func (vm *pikeVM) begin() {
	vm.seen.clear()
	vm.now.truncate(0, 0)
}

// find returns the first match that starts at from or later. Threads have one slot, their start.
// Before the first find in a text call reset; after that, from must be where the last match leaves off.
func (vm *pikeVM) find(text string, from int) (start, end int, ok bool) {
	vm.begin()
	for _, pc := range vm.failed {
		vm.seen.add(pc)
		vm.now.pcs = append(vm.now.pcs, pc)
		vm.now.slots = append(vm.now.slots, noPosition)
	}
	resume := noPosition // where the next search will start
	pos := from
	for {
		if !ok && pos <= len(text) {
			vm.slots[0] = pos
			vm.add(&vm.now, vm.prog.start, vm.slots[:1], pos, holdsAt(text, pos))
		}
		if i := vm.matchingThread(); i >= 0 {
			start, end = vm.now.slots[i], pos
			ok = true
			vm.dropWorseThan(i)
			resume = resumeAfter(text, start, end)
		}
		if pos == resume {
			vm.recordFailed()
		}
		// The failed threads come first, so the last thread tells whether any other is left.
		live := len(vm.now.pcs) > 0 && vm.now.slots[len(vm.now.pcs)-1] != noPosition
		if pos > len(text) || ok && !live && pos >= resume {
			break
		}
		pos = vm.step(text, pos, 1)
	}
	return start, end, ok
}

// reset drops what earlier searches learned.
func (vm *pikeVM) reset() { vm.failed = vm.failed[:0] }

// matchingThread returns the index of the thread that has matched, or -1.
func (vm *pikeVM) matchingThread() int {
	for i, pc := range vm.now.pcs {
		if pc == matchPC {
			return i
		}
	}
	return -1
}

// dropWorseThan drops the threads that cannot give a better match than thread i has.
func (vm *pikeVM) dropWorseThan(i int) {
	keep := i + 1
	for vm.prog.longest && keep < len(vm.now.pcs) && vm.now.slots[keep] == vm.now.slots[i] {
		keep++
	}
	vm.now.truncate(keep, 1)
}

// recordFailed records the present threads as failed. Should one lead to a better match, find records them anew.
func (vm *pikeVM) recordFailed() {
	vm.failed = vm.failed[:0]
	for _, pc := range vm.now.pcs {
		if pc != matchPC {
			vm.failed = append(vm.failed, pc)
		}
	}
}

// groups returns the slots of the most preferred way to match from start to end, or nil if there is none.
// They are valid until the VM's next run.
func (vm *pikeVM) groups(text string, start, end int) []int {
	n := len(vm.slots)
	for i := range vm.slots {
		vm.slots[i] = noPosition
	}
	vm.begin()
	vm.add(&vm.now, vm.prog.start, vm.slots, start, holdsAt(text, start))
	for pos := start; pos < end; {
		pos = vm.step(text, pos, n)
	}
	i := vm.matchingThread()
	if i < 0 {
		return nil
	}
	return vm.now.slots[i*n:][:n]
}

// resumeAfter returns where the search goes on after a match: at its end, or one character later if it is empty.
func resumeAfter(text string, start, end int) int {
	if start < end {
		return end
	}
	_, width := runeAt(text, end)
	return end + width
}
