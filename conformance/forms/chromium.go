package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"sync"
	"sync/atomic"
	"time"

	"github.com/rogpeppe/go-internal/txtar"
)

// harness starts the one page that Chromium opens. A frame for each form follows it.
//
//go:embed harness.html
var harness string

// askChromium has one browser submit every page, from a loopback server, and returns a line for each request.
func askChromium(pages []txtar.File) ([]string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	defer cancel()
	requests := make([]chan string, len(pages))
	var submitted sync.WaitGroup
	mux := http.NewServeMux()
	frames := ""
	for i, page := range pages {
		requests[i] = make(chan string, 1)
		submitted.Add(1)
		mux.Handle("/"+page.Name+"/", servePage(page.Data, func(line string) {
			requests[i] <- line
			submitted.Done()
		}))
		frames += fmt.Sprintf(`<iframe src="%s" onload="send(this)"></iframe>`, pagePath(page.Name))
	}
	mux.HandleFunc("/{$}", func(w http.ResponseWriter, _ *http.Request) { io.WriteString(w, harness+frames) })
	mux.HandleFunc("/wait", func(http.ResponseWriter, *http.Request) { submitted.Wait() })
	server := httptest.NewServer(mux)
	defer server.CloseClientConnections()

	err := open(ctx, server.URL)
	lines := make([]string, len(pages))
	for i, page := range pages {
		select {
		case lines[i] = <-requests[i]:
		default:
			return nil, errors.Join(fmt.Errorf("chromium sent nothing for %s", page.Name), err)
		}
	}
	return lines, nil
}

// servePage answers the first request with markup, and reports the second.
func servePage(markup []byte, report func(line string)) http.HandlerFunc {
	var count atomic.Int32
	return func(w http.ResponseWriter, r *http.Request) {
		switch count.Add(1) {
		case 1:
			w.Header().Set("Content-Type", pageType(markup))
			w.Write(markup)
		case 2:
			body, _ := io.ReadAll(r.Body)
			report(describe(r.Method, r.RequestURI, r.Header.Get("Content-Type"), body))
			w.WriteHeader(http.StatusNoContent)
		}
	}
}

// open loads a page in a new profile, from which only the loopback address can be reached.
func open(ctx context.Context, url string) error {
	profile, err := os.MkdirTemp("", "hawk-forms")
	if err != nil {
		return err
	}
	defer os.RemoveAll(profile)
	args := []string{
		"--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
		"--lang=en-US", "--user-data-dir=" + profile, "--dump-dom",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium will not start as root with its sandbox.
	}
	return exec.CommandContext(ctx, "chromium", append(args, url)...).Run()
}
