package memory

import (
	"math"
	"strings"
	"testing"
	"testing/fstest"
)

func TestTightestLimit(t *testing.T) {
	const machine = "MemTotal: 8000000 kB\nMemAvailable: 4000000 kB\nSwapFree: 0 kB\n"
	const swapping = "MemAvailable: 4000000 kB\nSwapFree: 1000 kB\n"
	for _, test := range []struct {
		name  string
		files map[string]string
		room  int64
		limit string
	}{
		{"a system without these files", nil, math.MaxInt64, ""},
		{"the machine, with its swap", map[string]string{
			"proc/meminfo":     swapping,
			"proc/self/limits": "Max address space   unlimited   unlimited   bytes\n",
		}, 4001000 << 10, "machine"},
		{"ulimit -v", map[string]string{
			"proc/meminfo":     machine,
			"proc/self/limits": "Max address space   2147483648   unlimited   bytes\n",
			"proc/self/status": "VmPeak:\t 9 kB\nVmSize:\t 1048576 kB\n",
		}, 1<<30 - addressStep, "ulimit -v"},
		{"a cgroup above this one, whose cached files count as free", map[string]string{
			"proc/meminfo":                      machine,
			"proc/self/cgroup":                  "0::/jobs/one\n",
			"sys/fs/cgroup/jobs/one/memory.max": "max\n",
			"sys/fs/cgroup/jobs/memory.max":     "1000\n",
			"sys/fs/cgroup/jobs/memory.current": "900\n",
			"sys/fs/cgroup/jobs/memory.stat":    "anon 870\ninactive_file 20\nactive_file 10\n",
		}, 130, "cgroup"},
		{"a container under version 1, which may swap a little", map[string]string{
			"proc/meminfo":     swapping,
			"proc/self/cgroup": "5:devices:/\n4:memory:/docker/1f\n0::/\n",

			"sys/fs/cgroup/memory/memory.limit_in_bytes":       "1000\n",
			"sys/fs/cgroup/memory/memory.usage_in_bytes":       "900\n",
			"sys/fs/cgroup/memory/memory.memsw.limit_in_bytes": "1500\n",
			"sys/fs/cgroup/memory/memory.memsw.usage_in_bytes": "900\n",
			"sys/fs/cgroup/memory/memory.stat":                 "inactive_file 1\ntotal_inactive_file 20\n",
		}, 620, "cgroup"},
	} {
		root := fstest.MapFS{}
		for name, text := range test.files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := tightest(root, 0); got.room != test.room || !strings.Contains(got.limit, test.limit) {
			t.Errorf("%s: got %d under %q, want %d under %q", test.name, got.room, got.limit, test.room, test.limit)
		}
	}
}
