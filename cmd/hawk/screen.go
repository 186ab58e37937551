package main

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"hawk/internal/lang/diag"
	"hawk/interp"
)

const (
	progressAfter = time.Second // a shorter run shows no progress
	progressEvery = 200 * time.Millisecond
)

// A screen is the standard streams. On a terminal it colours errors and keeps a
// progress line below all other output.
type screen struct {
	stderr   io.Writer
	terminal bool // standard error is one
	color    bool
	advised  []diag.Pos // the places in the program that were warned of before the run

	mu                   sync.Mutex
	read, failed, queued int
	shown                int  // the width of the progress line that is showing
	midLine              bool // output has left a line unfinished, which progress would overwrite
	ended                bool
}

func newScreen() *screen {
	terminal := term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb"
	color := terminal && os.Getenv("NO_COLOR") == "" && showsColor(os.Stderr)
	return &screen{stderr: os.Stderr, terminal: terminal, color: color}
}

// attach connects a run to the screen.
func (s *screen) attach(config *interp.Config) {
	config.Stdin = os.Stdin
	config.Stdout = os.Stdout
	config.Stderr = os.Stderr
	config.Warn = s.report
	config.Terminal = term.IsTerminal(int(os.Stdout.Fd()))
	if !s.terminal {
		return
	}
	config.Stderr = aboveProgress{s, s.stderr}
	if config.Terminal {
		config.Stdout = aboveProgress{s, os.Stdout}
	} else if info, err := os.Stdout.Stat(); err != nil || info.Mode()&os.ModeNamedPipe != 0 {
		return // The next command in the pipe, such as less, may be using the terminal.
	}
	config.Progress = func(read, failed, queued int) {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.read, s.failed, s.queued = read, failed, queued
	}
	go func(start time.Time) {
		time.Sleep(progressAfter)
		for s.drawProgress(time.Since(start)) {
			time.Sleep(progressEvery)
		}
	}(time.Now())
}

// drawProgress reports whether the run is still going.
func (s *screen) drawProgress(elapsed time.Duration) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.ended || s.midLine || s.read+s.failed == 0 {
		return !s.ended
	}
	line := "hawk: " + diag.Count(s.read, "page")
	if s.failed > 0 {
		line += fmt.Sprintf(", %d failed", s.failed)
	}
	if s.queued > 0 {
		line += fmt.Sprintf(", %d waiting", s.queued)
	}
	line += ", " + elapsed.Round(time.Second).String()
	s.shown = max(s.shown, len(line))
	fmt.Fprintf(s.stderr, "\r%-*s", s.shown, line)
	return true
}

func (s *screen) eraseProgress() {
	if s.shown > 0 {
		fmt.Fprintf(s.stderr, "\r%*s\r", s.shown, "")
		s.shown = 0
	}
}

func (s *screen) endProgress() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.eraseProgress()
	s.ended = true
}

// aboveProgress writes to a stream that shares the terminal with the progress line.
type aboveProgress struct {
	screen *screen
	stream io.Writer
}

func (w aboveProgress) Write(p []byte) (int, error) {
	w.screen.mu.Lock()
	defer w.screen.mu.Unlock()
	if len(p) > 0 {
		w.screen.eraseProgress()
		w.screen.midLine = p[len(p)-1] != '\n'
	}
	return w.stream.Write(p)
}

// advise shows the warnings on a program that has yet to run.
func (s *screen) advise(warnings []error) {
	for _, warning := range warnings {
		s.report(warning)
		s.advised = append(s.advised, diag.Of(warning).Pos)
	}
}

// repeatsAdvice reports whether err only warns that what was foreseen has happened.
func (s *screen) repeatsAdvice(err *diag.Error) bool {
	return err.Source != nil && strings.HasPrefix(err.Msg, "warning: ") && slices.Contains(s.advised, err.Pos)
}

// report shows an error or a warning. One that has no place in the program is put down to hawk.
func (s *screen) report(err error) {
	var text string
	switch err := err.(type) {
	case *diag.List:
		text = err.Render(s.color)
	case *diag.Error:
		if s.repeatsAdvice(err) {
			return
		}
		text = err.Render(s.color)
		if err.Source == nil {
			text = "hawk: " + text
		}
	case interface{ Unwrap() []error }:
		for _, each := range err.Unwrap() {
			s.report(each)
		}
		return
	default:
		text = "hawk: " + diag.Printable(err.Error())
	}
	fmt.Fprintln(aboveProgress{s, s.stderr}, text)
}
