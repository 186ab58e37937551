package memory

import (
	"io/fs"
	"math"
	"path"
	"strconv"
	"strings"
)

// A headroom is how many more bytes a limit allows.
type headroom struct {
	room  int64
	limit string // its name, for a message
}

func (h *headroom) lowerTo(room int64, limit string) {
	if room < h.room {
		*h = headroom{room, limit}
	}
}

// addressStep is the address space that must be free for Go to grow its heap by one arena, and start a thread.
const addressStep = 80 << 20

// tightest returns the headroom under the nearest limit that the files in root tell of.
// Reusable is the address space that the process has, but keeps nothing in.
func tightest(root fs.FS, reusable int64) headroom {
	h := headroom{room: math.MaxInt64}
	limits := read(root, "proc/self/limits")
	for _, l := range []struct{ limit, used, name string }{
		{"Max address space", "VmSize:", "the limit on its address space (ulimit -v)"},
		{"Max data size", "VmData:", "the limit on its data (ulimit -d)"},
	} {
		if limit, ok := limits.number(l.limit); ok {
			used, _ := read(root, "proc/self/status").number(l.used)
			h.lowerTo(max(limit-used<<10-addressStep, 0)+reusable, l.name)
		}
	}
	machine := read(root, "proc/meminfo")
	swap, _ := machine.number("SwapFree:")
	if available, ok := machine.number("MemAvailable:"); ok {
		h.lowerTo((available+swap)<<10, "the machine's free memory")
	}
	for line := range strings.Lines(string(read(root, "proc/self/cgroup"))) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		switch controller, group, _ := strings.Cut(line, ":"); controller {
		case "":
			h.lowerToCgroup(root, cgroup2, group, swap<<10)
		case "memory":
			h.lowerToCgroup(root, cgroup1, group, swap<<10)
		}
	}
	return h
}

// A cgroupLayout names the files of one version of cgroups.
type cgroupLayout struct {
	mount        string
	limit, usage string
	statPrefix   string
	// swapLimit and swapUsage count memory too in version 1, and swap alone in version 2.
	swapLimit, swapUsage string
}

var (
	cgroup1 = cgroupLayout{
		"sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_",
		"memory.memsw.limit_in_bytes", "memory.memsw.usage_in_bytes",
	}
	cgroup2 = cgroupLayout{
		"sys/fs/cgroup", "memory.max", "memory.current", "",
		"memory.swap.max", "memory.swap.current",
	}
)

// lowerToCgroup takes in the limits of group and of those above it. In a container only the top one may be there.
func (h *headroom) lowerToCgroup(root fs.FS, layout cgroupLayout, group string, freeSwap int64) {
	for folder := path.Join(layout.mount, group); strings.HasPrefix(folder, layout.mount); folder = path.Dir(folder) {
		left := func(limitFile, usageFile string) (int64, bool) {
			limit, ok := read(root, path.Join(folder, limitFile)).number("")
			if !ok || limit > math.MaxInt64/2 { // Version 1 writes no limit as a huge number.
				return 0, false
			}
			used, _ := read(root, path.Join(folder, usageFile)).number("")
			return limit - used, true
		}
		room, limited := left(layout.limit, layout.usage)
		if !limited {
			continue
		}
		swap := freeSwap
		if allowed, ok := left(layout.swapLimit, layout.swapUsage); ok && layout == cgroup1 {
			swap = min(swap, allowed-room)
		} else if ok {
			swap = min(swap, allowed)
		}
		// The usage includes the files that were read, which the kernel drops when it needs the room.
		stat := read(root, path.Join(folder, "memory.stat"))
		active, _ := stat.number(layout.statPrefix + "active_file ")
		inactive, _ := stat.number(layout.statPrefix + "inactive_file ")
		h.lowerTo(room+swap+active+inactive, "the limit of its container or cgroup")
	}
}

// A report is the text of a file of the kernel's, or "" if there is no such file.
type report string

func read(root fs.FS, name string) report {
	text, _ := fs.ReadFile(root, name)
	return report(text)
}

// number returns the number after the label that starts a line. A word there, such as "unlimited", is none.
func (r report) number(label string) (n int64, ok bool) {
	for line := range strings.Lines(string(r)) {
		rest, found := strings.CutPrefix(line, label)
		if words := strings.Fields(rest); found && len(words) > 0 {
			n, err := strconv.ParseInt(words[0], 10, 64)
			return n, err == nil
		}
	}
	return 0, false
}
