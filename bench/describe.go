package main

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
)

// describe prints the method, the hardware and the versions, to stand under the table.
func (b *bench) describe(withPeers bool) error {
	least, _, err := b.meter([]string{"true"})
	if err != nil {
		return err
	}
	version, err := exec.Command(b.hawk, "--version").Output()
	if err != nil {
		return fmt.Errorf("hawk --version: %w", err)
	}
	fmt.Println("- Wall time, CPU time and peak memory are hawk's, and a ratio is hawk's figure over the other's.")
	fmt.Printf("  Each is a median of alternating runs. No peak memory reads below about %s.\n",
		megabytes(least.memory))
	var kibibytes float64
	fmt.Sscan(field("/proc/meminfo", "MemTotal", ":"), &kibibytes)
	fmt.Printf("- %s, %d cores, %.1f GiB; %s.\n",
		field("/proc/cpuinfo", "model name", ":"), runtime.NumCPU(), kibibytes/(1<<20),
		field("/etc/os-release", "PRETTY_NAME", "="))
	fmt.Printf("- %s.\n", strings.TrimSpace(string(version)))
	if !withPeers {
		return nil
	}
	peers, err := exec.Command("dpkg-query", "-W", "-f", "${Package} ${source:Upstream-Version}, ",
		"python3-doc", "python3-lxml", "python3-parsel", "python3-scrapy", "pup", "grep", "mawk", "lua5.4").Output()
	if err != nil {
		return fmt.Errorf("dpkg-query: %w", err)
	}
	fmt.Printf("- %s.\n", strings.TrimSuffix(string(peers), ", "))
	fmt.Println("- Every peer printed the same bytes as hawk, but for own-pages, where the numbers of lines agree.")
	fmt.Println("  grep runs in the C locale. Go's `regexp` and the pup loop run once.")
	return nil
}

// field returns the value of a key in a system file.
func field(path, key, separator string) string {
	text, _ := os.ReadFile(path) // A missing file has no keys.
	for line := range strings.Lines(string(text)) {
		if name, value, _ := strings.Cut(line, separator); strings.TrimSpace(name) == key {
			return strings.Trim(value, " \"\n")
		}
	}
	return "unknown " + key
}
