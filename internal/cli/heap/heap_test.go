package heap

import "testing"

func TestPaceLeavesRoom(t *testing.T) {
	const mib = 1 << 20
	for u, want := range map[usage]int{
		{}:                                350,
		{live: 14 * mib}:                  100,
		{live: 40 * mib}:                  50,
		{live: 3200 * mib}:                99,
		{live: 8 * mib, perPage: mib}:     400,
		{live: 8 * mib, perPage: 9 * mib}: 800,
	} {
		if got := u.percent(); got != want {
			t.Errorf("%+v: GOGC is %d, want %d", u, got, want)
		}
	}
}
