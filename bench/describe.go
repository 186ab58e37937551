package main

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
)

// describe prints the hardware and the versions, to stand under the table.
func (b *bench) describe() error {
	version, err := exec.Command(b.hawk, "--version").Output()
	if err != nil {
		return fmt.Errorf("hawk --version: %w", err)
	}
	peers, err := exec.Command("dpkg-query", "-W", "-f", "${Package} ${source:Upstream-Version}, ", "python3-doc",
		"python3-lxml", "python3-parsel", "python3-scrapy", "pup", "grep", "ripgrep", "mawk", "lua5.4").Output()
	if err != nil {
		return fmt.Errorf("dpkg-query: %w", err)
	}
	var kibibytes float64
	fmt.Sscan(field("/proc/meminfo", "MemTotal", ":"), &kibibytes)
	fmt.Printf("%s, %d cores, %.1f GiB; %s; %s;\n%s%s, %s.\n",
		field("/proc/cpuinfo", "model name", ":"), runtime.NumCPU(), kibibytes/(1<<20),
		field("/etc/os-release", "PRETTY_NAME", "="), strings.TrimSpace(string(version)), peers, bun, playwright)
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
