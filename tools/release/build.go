package main

import (
	"debug/buildinfo"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

const noticesName = "THIRD_PARTY_NOTICES"

// build returns the static binary and the notices for what is linked into it. The date
// is that of the commit, so that building a commit again gives the same bytes.
func build(goos, goarch, scratch string) (files []file, date time.Time, err error) {
	name := "hawk"
	if goos == "windows" {
		name += ".exe"
	}
	path := filepath.Join(scratch, name)
	// The flag and the baseline processors override whatever the builder's own environment says.
	cmd := exec.Command("go", "build", "-buildvcs=auto", "-trimpath", "-ldflags=-s -w", "-o", path, "./cmd/hawk")
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+goos, "GOARCH="+goarch, "GOAMD64=v1", "GOARM64=v8.0")
	if _, err := output(cmd); err != nil {
		return nil, date, err
	}
	binary, err := os.ReadFile(path)
	if err != nil {
		return nil, date, err
	}
	info, err := buildinfo.ReadFile(path)
	if err != nil {
		return nil, date, err
	}
	text, err := notices(info)
	return []file{{name, binary, 0o755}, {noticesName, text, 0o644}}, commitDate(info), err
}

func commitDate(info *buildinfo.BuildInfo) time.Time {
	for _, s := range info.Settings {
		if date, err := time.Parse(time.RFC3339, s.Value); s.Key == "vcs.time" && err == nil {
			return date
		}
	}
	return time.Now().UTC().Truncate(time.Second)
}

// notices gathers the licences of Go and the libraries, which ask to go with any binary.
func notices(info *buildinfo.BuildInfo) ([]byte, error) {
	text := []byte("The model of article was trained on WCXB, the Web Content eXtraction Benchmark\n" +
		"(Murrough Foley, 2026, CC BY 4.0).\n\nhawk is built with the software below, each under its own terms.\n")
	add := func(title string, goArgs ...string) error {
		dir, err := output(exec.Command("go", goArgs...))
		if err != nil {
			return err
		}
		terms, err := licences(dir)
		text = fmt.Appendf(text, "\n==== %s ====\n%s", title, terms)
		return err
	}
	if err := add(info.GoVersion, "env", "GOROOT"); err != nil {
		return nil, err
	}
	for _, dep := range info.Deps {
		if err := add(dep.Path+" "+dep.Version, "list", "-m", "-f", "{{.Dir}}", dep.Path); err != nil {
			return nil, err
		}
	}
	return text, nil
}

func licences(dir string) ([]byte, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var text []byte
	for _, entry := range entries {
		switch stem, _, _ := strings.Cut(strings.ToUpper(entry.Name()), "."); stem {
		case "LICENSE", "LICENCE", "COPYING", "NOTICE":
			terms, err := os.ReadFile(filepath.Join(dir, entry.Name()))
			if err != nil {
				return nil, err
			}
			text = append(append(text, '\n'), terms...)
		}
	}
	if text == nil {
		return nil, fmt.Errorf("%s has no licence file to ship with the binary", dir)
	}
	return text, nil
}

// output runs cmd, showing its messages, and returns what it printed.
func output(cmd *exec.Cmd) (string, error) {
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w", strings.Join(cmd.Args, " "), err)
	}
	return strings.TrimSpace(string(out)), nil
}
