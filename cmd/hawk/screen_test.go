package main

import (
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/lang/diag"
)

func TestProgressStaysBelowTheOutput(t *testing.T) {
	var terminal strings.Builder
	s := &screen{stderr: &terminal, read: 1}
	out := aboveProgress{s, &terminal}

	s.drawProgress(time.Second)
	io.WriteString(out, "half a ")
	s.drawProgress(2 * time.Second)
	io.WriteString(out, "line\n")
	s.read, s.failed, s.queued = 12, 1, 3
	s.drawProgress(time.Minute)
	s.endProgress()
	if s.drawProgress(time.Hour) {
		t.Error("progress goes on after the end")
	}

	shownAndErased := func(line string) string { return "\r" + line + "\r" + strings.Repeat(" ", len(line)) + "\r" }
	want := shownAndErased("hawk: 1 page, 1s") + "half a line\n" +
		shownAndErased("hawk: 12 pages, 1 failed, 3 waiting, 1m0s")
	if diff := cmp.Diff(want, terminal.String()); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestOnlyColourReachesTheTerminal(t *testing.T) {
	for color, escapes := range map[bool]int{false: 0, true: 4} {
		var terminal strings.Builder
		s := &screen{stderr: &terminal, color: color}
		s.report(diag.Errorf("no key \x1b[2J").At(&diag.Source{Name: "p", Text: "\x1b[2J"}, 0))
		s.report(errors.New("\x1b[2J.html: not found"))
		if got := terminal.String(); strings.Count(got, "\x1b") != escapes || strings.Contains(got, "\x1b[2J") {
			t.Errorf("color %v: got %q", color, got)
		}
	}
}
