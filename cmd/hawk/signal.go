package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"runtime"
	"sync/atomic"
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

// A signalWatcher lets Ctrl-C end a run in good order, so that the output and any recording are left whole.
// A second Ctrl-C, or one that comes before the run, ends hawk at once.
type signalWatcher struct {
	ctx     context.Context
	stop    context.CancelCauseFunc
	ready   chan struct{}
	running atomic.Bool
}

// watchSignals does not wait for the threads that watching needs. They start while the program is compiled.
func watchSignals() *signalWatcher {
	ctx, cancel := context.WithCancelCause(context.Background())
	w := &signalWatcher{ctx: ctx, stop: cancel, ready: make(chan struct{})}
	go func() {
		signals := make(chan os.Signal, 1)
		signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
		if !signal.Ignored(syscall.SIGHUP) { // nohup must keep working.
			signal.Notify(signals, syscall.SIGHUP)
		}
		close(w.ready)
		s := signalled{(<-signals).(syscall.Signal)}
		cancel(s)
		if !w.running.Load() {
			s.passOn()
			os.Exit(s.status())
		}
		time.Sleep(echo)
		signal.Stop(signals)
		if s.signal != syscall.SIGINT {
			time.Sleep(grace)
			os.Exit(s.status())
		}
	}()
	return w
}

// run runs work with a context that a signal cancels.
func (w *signalWatcher) run(work func(context.Context) error) error {
	signal.Ignore(syscall.SIGPIPE) // A closed pipe is then a write error, which also ends the run in good order.
	<-w.ready
	w.running.Store(true)
	err := work(w.ctx)
	if errors.Is(err, context.Canceled) {
		return context.Cause(w.ctx)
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
