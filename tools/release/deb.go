package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"hawk/internal/cli"
	"hawk/internal/cli/version"
)

// nfpm is run as a command, which keeps its many dependencies out of go.mod.
const nfpm = "github.com/goreleaser/nfpm/v2/cmd/nfpm@v2.48.0"

const longDescription = `HAWK is a small, statically typed language for turning web pages into data.
It reads files, folders, URLs and WARC archives, and writes JSON, CSV or text.`

type debInfo struct {
	arch, maintainer string
	date             time.Time
}

// An nfpmConfig is nfpm's YAML, which may be written as JSON.
type nfpmConfig struct {
	Name        string     `json:"name"`
	Version     string     `json:"version"`
	Arch        string     `json:"arch"`
	Section     string     `json:"section"`
	Priority    string     `json:"priority"`
	Maintainer  string     `json:"maintainer"`
	Description string     `json:"description"`
	Recommends  []string   `json:"recommends"`
	Suggests    []string   `json:"suggests"`
	Contents    []nfpmFile `json:"contents"`
}

type nfpmFile struct {
	Src  string `json:"src"`
	Dst  string `json:"dst"`
	Info struct {
		Mode fs.FileMode `json:"mode"`
	} `json:"file_info"`
}

// debPath returns where Debian's programs look for a file.
func debPath(name string) string {
	switch name {
	case "hawk":
		return "/usr/bin/hawk"
	case "share/hawk.1":
		return "/usr/share/man/man1/hawk.1.gz"
	case "changelog":
		return "/usr/share/doc/hawk/changelog.gz"
	case "lintian-overrides":
		return "/usr/share/lintian/overrides/hawk"
	case "share/hawk.bash":
		return "/usr/share/bash-completion/completions/hawk"
	case "share/_hawk":
		return "/usr/share/zsh/vendor-completions/_hawk"
	case "share/hawk.fish":
		return "/usr/share/fish/vendor_completions.d/hawk.fish"
	}
	if rest, ok := strings.CutPrefix(name, "editors/vim/"); ok {
		return "/usr/share/vim/vimfiles/" + rest
	}
	return "/usr/share/doc/hawk/" + name
}

// copyright grants nothing, since choosing a licence is up to hawk's owner.
const copyright = `hawk is an independent implementation of HAWK, a language that was designed in
2015 by Graham Gobieski, George Yu, Ethan Benjamin, Justin Chang and Jon Adelson.

Copyright 2026 the authors of hawk. Its owner has not chosen a licence yet, and
this file grants none.

The program holds Go's standard library and other libraries. Their copyright
notices and licences are in /usr/share/doc/hawk/THIRD_PARTY_NOTICES.
`

// policyFiles returns the files that Debian policy asks of every package.
func policyFiles(info debInfo) []file {
	changelog := fmt.Sprintf("hawk (%s) unstable; urgency=medium\n\n  * Release %[1]s.\n\n -- %s  %s\n",
		version.Number, info.maintainer, info.date.UTC().Format(time.RFC1123Z))
	return []file{
		{"copyright", []byte(copyright), 0o644},
		{"changelog", []byte(changelog), 0o644},
		{"lintian-overrides", []byte("# Go links statically.\nhawk: statically-linked-binary\n"), 0o644},
	}
}

func writeDeb(path string, info debInfo, files []file, scratch string) error {
	config := nfpmConfig{
		Name: "hawk", Version: version.Number, Arch: info.arch, Section: "web", Priority: "optional",
		Maintainer:  info.maintainer,
		Description: cli.Summary + "\n" + longDescription,
		Recommends:  []string{"ca-certificates"}, // for https
		Suggests:    []string{"chromium"},        // for --render
	}
	for i, f := range slices.Concat(files, policyFiles(info)) {
		entry := nfpmFile{Src: filepath.Join(scratch, strconv.Itoa(i)), Dst: debPath(f.name)}
		entry.Info.Mode = f.mode
		if strings.HasSuffix(entry.Dst, ".gz") && !strings.HasSuffix(f.name, ".gz") {
			var err error
			f.data, err = gzipped(f.data)
			if err != nil {
				return err
			}
		}
		if err := os.WriteFile(entry.Src, f.data, f.mode); err != nil {
			return err
		}
		config.Contents = append(config.Contents, entry)
	}
	text, err := json.Marshal(config)
	if err != nil {
		return err
	}
	configPath := filepath.Join(scratch, "nfpm.json")
	if err := os.WriteFile(configPath, text, 0o644); err != nil {
		return err
	}
	cmd := exec.Command("go", "run", nfpm, "package", "--config", configPath, "--target", path)
	cmd.Env = append(os.Environ(), fmt.Sprint("SOURCE_DATE_EPOCH=", info.date.Unix()))
	_, err = output(cmd)
	return err
}

func gitUser() (string, error) {
	name, nameErr := output(exec.Command("git", "config", "user.name"))
	email, emailErr := output(exec.Command("git", "config", "user.email"))
	if nameErr != nil || emailErr != nil {
		return "", errors.New("the .deb needs a maintainer: " +
			"set git's user.name and user.email, or pass -maintainer 'Name <address>'")
	}
	return name + " <" + email + ">", nil
}
