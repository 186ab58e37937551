package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"runtime/debug"
	"runtime/pprof"
	"slices"
	"time"

	"hawk/interp"
)

// profile runs the jobs' programs in this process, and writes their CPU profile to path.
// Each repeats for the time that is its weight, so the mix holds as hawk gets faster.
func (b *bench) profile(jobs []job, path string) error {
	debug.SetGCPercent(400) // This is near the pacing of the hawk command.
	var profile bytes.Buffer
	if err := pprof.StartCPUProfile(&profile); err != nil {
		return err
	}
	for _, j := range jobs {
		if j.hawk.flags != nil {
			continue
		}
		fmt.Fprintln(os.Stderr, "bench:", j.name)
		for start := time.Now(); ; {
			if err := b.interpret(j.hawk); err != nil {
				return fmt.Errorf("%s: %w", j.name, err)
			}
			if time.Since(start) >= j.weight {
				break
			}
		}
	}
	pprof.StopCPUProfile()
	fmt.Fprintln(os.Stderr, "bench: writing", path)
	return os.WriteFile(path, profile.Bytes(), 0o666)
}

func (b *bench) interpret(s script) error {
	source, err := os.ReadFile(b.program(s.file))
	if err != nil {
		return err
	}
	program, err := interp.Compile(s.file, string(source), slices.Collect(maps.Keys(s.vars))...)
	if err != nil {
		return err
	}
	return program.Run(context.Background(), interp.Config{
		Inputs: s.inputs, Vars: s.vars, Format: s.format, Stdout: io.Discard, Stderr: os.Stderr,
	})
}
