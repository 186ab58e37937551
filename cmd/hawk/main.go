// Hawk runs a HAWK program over web pages:
//
//	hawk prog.hawk page.html
//	curl -s URL | hawk '[@ h1 @]'
//
// This package is flags, the terminal and the exit status. All else is in [hawk/interp].
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"runtime"
	"slices"

	"golang.org/x/term"

	"hawk/internal/cli"
	"hawk/internal/cli/heap"
	"hawk/internal/cli/version"
	"hawk/internal/lang/diag"
	"hawk/internal/memory"
	"hawk/interp"
)

func main() {
	log.SetOutput(io.Discard) // net/http logs the faults of servers, which mean nothing to the user.
	screen := newScreen()
	err := run(os.Args[1:], screen)
	screen.endProgress()
	os.Exit(finish(err, screen))
}

func run(args []string, screen *screen) error {
	signals := watchSignals()
	go memory.Watch(signals.stop, func(shortage error) { os.Exit(finish(shortage, screen)) })
	cmd, err := parseArgs(args)
	switch {
	case err != nil:
		return usageError(err)
	case cmd.Help:
		_, err := io.WriteString(os.Stdout, cli.Help())
		return err
	case cmd.Usage:
		_, err := io.WriteString(os.Stdout, cli.Usage())
		return err
	case cmd.Reference:
		text, err := cli.Reference(cmd.Config.Inputs)
		if err != nil {
			return usageError(err)
		}
		_, err = io.WriteString(os.Stdout, text)
		return err
	case cmd.Version:
		_, err := fmt.Printf("hawk %s (%s, %s/%s)\n", version.String(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
		return err
	case cmd.SignIn != "":
		screen.attach(&cmd.Config)
		return signals.run(func(ctx context.Context) error { return interp.SignIn(ctx, cmd.SignIn, cmd.Config) })
	case cmd.Outline:
		return runOutline(cmd.Config, screen, signals)
	}
	program, err := interp.Compile(cmd.programName, cmd.programText, cmd.varNames()...)
	if err != nil {
		return err
	}
	if cmd.Check || cmd.Config.Explain || screen.terminal { // a script that works stays quiet
		screen.advise(program.Warnings())
	}
	if cmd.Check {
		return nil
	}
	config := cmd.Config
	if err := refuseTerminalInput(config, program.DefaultInputs()); err != nil {
		return usageError(err)
	}
	screen.attach(&config)
	tuneHeap(&config)
	return signals.run(func(ctx context.Context) error { return program.Run(ctx, config) })
}

// tuneHeap keeps the collector's pacer told of the run's progress.
func tuneHeap(config *interp.Config) {
	pacer := heap.Tune()
	show := config.Progress
	config.Progress = func(read, failed, queued int) {
		pacer.SetPages(read)
		if show != nil {
			show(read, failed, queued)
		}
	}
}

// runOutline is hawk --outline, which has inputs but no program.
func runOutline(config interp.Config, screen *screen, signals *signalWatcher) error {
	if err := refuseTerminalInput(config, []string{"-"}); err != nil {
		return usageError(err)
	}
	screen.attach(&config)
	return signals.run(func(ctx context.Context) error { return interp.Outline(ctx, config) })
}

// refuseTerminalInput keeps hawk from waiting for a page that nobody means to type.
func refuseTerminalInput(config interp.Config, defaults []string) error {
	inputs := config.Inputs
	if len(inputs) == 0 && config.FilesFrom == "" {
		inputs = defaults
	}
	readsStdin := defaults != nil && (slices.Contains(inputs, "-") || config.FilesFrom == "-")
	if readsStdin && term.IsTerminal(int(os.Stdin.Fd())) {
		return diag.Errorf("no input: standard input is a terminal").
			Hintf("name a file, a folder or a URL, or pipe a page in")
	}
	return nil
}

func usageError(err error) error { return &interp.Error{Status: 2, Err: err} }

// finish reports how the run ended, and returns the exit status.
func finish(err error, screen *screen) int {
	if err == nil || isClosedPipe(err) {
		return 0
	}
	if s, ok := err.(signalled); ok {
		s.passOn()
		return s.status()
	}
	failure := &interp.Error{Status: 1, Err: err}
	errors.As(err, &failure)
	if failure.Err != nil {
		screen.report(failure.Err)
	}
	return failure.Status
}
