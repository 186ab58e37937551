package main

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// harness is the only page that Chromium opens. It hands the page under test to DOMParser, which runs no script and
// loads nothing, and its Content-Security-Policy forbids every request besides.
//
//go:embed harness.html
var harness []byte

type request struct {
	Text    string  `json:"text"`
	XML     bool    `json:"xml"`
	Queries []query `json:"queries"`
}

type reply struct {
	Markup  string   `json:"markup"`
	Results []result `json:"results"`
}

func askChromium(r request) (reply, error) {
	encoded, err := json.Marshal(r) // escapes <, so the text cannot end the script that holds it
	if err != nil {
		return reply{}, err
	}
	dom, err := dumpDOM(bytes.Replace(harness, []byte("REQUEST"), encoded, 1))
	if err != nil {
		return reply{}, err
	}
	_, dom, _ = bytes.Cut(dom, []byte("<output>"))
	dom, _, _ = bytes.Cut(dom, []byte("</output>"))
	var answer reply
	decoder := json.NewDecoder(base64.NewDecoder(base64.StdEncoding, bytes.NewReader(dom)))
	if err := decoder.Decode(&answer); err != nil {
		return reply{}, fmt.Errorf("no reply from chromium: %w", err)
	}
	if len(answer.Results) != len(r.Queries) {
		return reply{}, fmt.Errorf("chromium answered %d of %d queries", len(answer.Results), len(r.Queries))
	}
	return answer, nil
}

// dumpDOM opens a page in a new profile, and returns its markup once its scripts have run.
func dumpDOM(markup []byte) ([]byte, error) {
	dir, err := os.MkdirTemp("", "hawk-browser")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "harness.html")
	if err := os.WriteFile(path, markup, 0o600); err != nil {
		return nil, err
	}
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND",
		"--user-data-dir=" + filepath.Join(dir, "profile"), "--dump-dom",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium will not start as root with its sandbox
	}
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, "chromium", append(args, (&url.URL{Scheme: "file", Path: path}).String())...)
	cmd.WaitDelay = 5 * time.Second
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	dom, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("running chromium: %w\n%s", err, &stderr)
	}
	return dom, nil
}
