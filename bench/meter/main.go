//go:build linux

// Meter runs a command, and writes its wall time and CPU time in nanoseconds
// and its peak memory in bytes to a file:
//
//	meter FILE COMMAND [ARG]...
//
// On Linux a child's peak memory starts at its parent's. So commands are
// started from this small process, and not from the driver, which holds their outputs.
package main

import (
	"fmt"
	"os"
	"os/exec"
	"syscall"
	"time"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "meter:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) < 2 {
		return fmt.Errorf("usage: meter FILE COMMAND [ARG]... (got %q)", args)
	}
	cmd := exec.Command(args[1], args[2:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return err
	}
	wall := time.Since(start)
	usage := cmd.ProcessState.SysUsage().(*syscall.Rusage)
	figures := fmt.Appendln(nil, wall.Nanoseconds(), usage.Utime.Nano()+usage.Stime.Nano(), int64(usage.Maxrss)<<10)
	return os.WriteFile(args[0], figures, 0o666)
}
