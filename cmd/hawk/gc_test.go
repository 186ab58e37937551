package main

import "testing"

func TestLimitLeavesRoom(t *testing.T) {
	const mib = 1 << 20
	for _, test := range []struct {
		name  string
		usage usage
		room  uint64
	}{
		{"no pages", usage{live: mib, overhead: 4 * mib}, minRoom},
		{"small pages", usage{live: mib, overhead: 4 * mib, allocated: 10 * mib, pages: 40}, roomInPages * mib / 4},
		{"big pages", usage{live: 10 * mib, overhead: 4 * mib, allocated: 100 * mib, pages: 10}, maxLimit - 14*mib},
		{"a big heap", usage{live: 500 * mib, overhead: 20 * mib}, 500 * mib},
		{"a deep recursion", usage{live: mib, stacks: 100 * mib, overhead: 130 * mib}, 101 * mib},
		{"a stack that has emptied", usage{live: mib, overhead: 130 * mib}, minRoom},
	} {
		if room := test.usage.limit() - test.usage.live - test.usage.overhead; room != test.room {
			t.Errorf("%s: room for %d bytes, want %d", test.name, room, test.room)
		}
	}
}
