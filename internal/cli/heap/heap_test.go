package heap

import "testing"

func TestPaceLeavesRoom(t *testing.T) {
	const mib = 1 << 20
	for live, want := range map[uint64]int{0: 400, 16 * mib: 100, 40 * mib: 50, 64 * mib: 50, 3200 * mib: 99} {
		if got := percentFor(live); got != want {
			t.Errorf("%d MiB live: GOGC is %d, want %d", live/mib, got, want)
		}
	}
}
