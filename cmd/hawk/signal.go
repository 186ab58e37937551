package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"

	"hawk/internal/output"
)

// grace is how long a run that is stuck in one long step may outlast a signal
// that came from another program, which will not send a second.
const grace = 5 * time.Second

// echo is how long a second signal counts as the first. The timeout command sends each one twice.
const echo = 250 * time.Millisecond

// A signalled is a run that a signal has stopped.
type signalled struct{ signal syscall.Signal }

func (s signalled) Error() string { return s.signal.String() }

// status is the one that shells report.
func (s signalled) status() int { return 128 + int(s.signal) }

// untilSignal runs work with a context that Ctrl-C cancels, so that the output
// and any recording are left whole. A second Ctrl-C ends hawk at once.
func untilSignal(work func(context.Context) error) error {
	signal.Ignore(syscall.SIGPIPE) // a closed pipe is then a write error, which also ends the run in good order
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if s != syscall.SIGHUP || !signal.Ignored(s) { // nohup must keep working
			signal.Notify(signals, s)
		}
	}
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	go func() {
		s := signalled{(<-signals).(syscall.Signal)}
		cancel(s)
		time.Sleep(echo)
		signal.Stop(signals)
		if s.signal != syscall.SIGINT {
			time.Sleep(grace)
			os.Exit(s.status())
		}
	}()
	err := work(ctx)
	if errors.Is(err, context.Canceled) {
		return context.Cause(ctx)
	}
	return err
}

// passOn ends hawk by Ctrl-C itself, where the system allows. A shell takes an
// exit status, even 130, to mean that Ctrl-C was dealt with, and goes on with its loop or script.
func (s signalled) passOn() {
	if s.signal != syscall.SIGINT {
		return
	}
	signal.Reset(os.Interrupt)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(os.Interrupt) == nil {
		time.Sleep(100 * time.Millisecond) // another thread may take the signal; it may also be ignored
	}
}

func isClosedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232) // Windows has these for EPIPE
	var writeErr *output.WriteError
	return errors.As(err, &writeErr) && (errors.Is(writeErr, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(writeErr, brokenPipe) || errors.Is(writeErr, noData)))
}
