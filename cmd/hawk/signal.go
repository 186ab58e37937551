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
	"hawk/interp"
)

// grace is how long a run that is stuck in one long step may outlast a signal
// that came from another program, which will not send a second.
const grace = 5 * time.Second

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
		s := <-signals
		signal.Stop(signals)
		status := 128 + int(s.(syscall.Signal)) // as shells report it
		cancel(&interp.Error{Status: status})
		if s != os.Interrupt {
			time.Sleep(grace)
			os.Exit(status)
		}
	}()
	err := work(ctx)
	if errors.Is(err, context.Canceled) {
		return context.Cause(ctx)
	}
	return err
}

func isClosedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232) // Windows has these for EPIPE
	var writeErr *output.WriteError
	return errors.As(err, &writeErr) && (errors.Is(writeErr, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(writeErr, brokenPipe) || errors.Is(writeErr, noData)))
}
