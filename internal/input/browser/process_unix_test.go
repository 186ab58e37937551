//go:build unix

package browser_test

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"hawk/internal/input/browser/browsertest"
)

func TestFailedStart(t *testing.T) {
	for log, want := range map[string]string{
		"Running as root without --no-sandbox is not supported.": "run hawk as another user or, if you trust the pages",
		"No usable sandbox!":        "apt install chromium-sandbox",
		"libnss3.so cannot be read": "ended at once: libnss3.so cannot be read",
	} {
		path := filepath.Join(t.TempDir(), "browser")
		if err := os.WriteFile(path, []byte("#!/bin/sh\necho '"+log+"' >&2\n"), 0o777); err != nil {
			t.Fatal(err)
		}
		t.Setenv("HAWK_BROWSER", path)
		if _, err := newSite().load(t.Context(), ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}
	t.Setenv("HAWK_BROWSER", "/missing")
	newSite().want(t, "", "error: HAWK_BROWSER is /missing, which does not exist; "+
		"set it to the path of Chromium, Chrome or Edge")
}

func TestFrozenBrowser(t *testing.T) {
	browsertest.Need(t)
	t.Parallel()
	s := newSite()
	defer s.browser.Close()
	s.onAsk = sync.OnceFunc(func() {
		syscall.Kill(-s.browser.PID(), syscall.SIGSTOP)
		s.browser.Watch(time.Second)
	})
	s.want(t, "a"+script(`await get('/hook')`),
		"a | the browser stopped answering, so the page was loaded again in a new one")
}

// TestKilledOwner runs itself a second time, and kills that process while a page of its browser loops for ever.
func TestKilledOwner(t *testing.T) {
	browsertest.Need(t)
	if os.Getenv("HAWK_TEST_OWNER") != "" {
		s := newSite()
		s.onAsk = func() { fmt.Println(s.browser.PID(), s.browser.Profile()) }
		_, err := s.load(t.Context(), script(`const r = new XMLHttpRequest
			r.open('GET', '/hook', false); r.send(); for (;;);`))
		t.Fatal("the page ended: ", err)
	}
	t.Parallel()
	owner := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestKilledOwner$")
	owner.Env = append(os.Environ(), "HAWK_TEST_OWNER=1")
	out, err := owner.StdoutPipe()
	if err == nil {
		err = owner.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	var group int
	var profile string
	if _, err := fmt.Fscanln(out, &group, &profile); err != nil {
		rest, _ := io.ReadAll(out)
		t.Fatalf("%v: %s", err, rest)
	}
	owner.Process.Kill()
	owner.Wait()

	// The profile is removed only once the browser has ended.
	for deadline := time.Now().Add(2 * time.Minute); ; time.Sleep(50 * time.Millisecond) {
		if _, err := os.Stat(profile); err != nil {
			return
		}
		if time.Now().After(deadline) {
			syscall.Kill(-group, syscall.SIGKILL)
			t.Fatal("the browser outlived its owner")
		}
	}
}
