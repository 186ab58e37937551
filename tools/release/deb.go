package main

import (
	_ "embed"
	"errors"
	"fmt"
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

//go:embed nfpm.yaml
var nfpmConfig string

type debInfo struct {
	arch, maintainer string
	date             time.Time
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
//
//go:embed copyright
var copyright []byte

// policyFiles returns the files that Debian policy asks of every package.
func policyFiles(info debInfo) []file {
	changelog := fmt.Sprintf("hawk (%s) unstable; urgency=medium\n\n  * Release %[1]s.\n\n -- %s  %s\n",
		version.Number, info.maintainer, info.date.UTC().Format(time.RFC1123Z))
	return []file{
		{"copyright", copyright, 0o644},
		{"changelog", []byte(changelog), 0o644},
		{"lintian-overrides", []byte("# Go links statically.\nhawk: statically-linked-binary\n"), 0o644},
	}
}

func writeDeb(path string, info debInfo, files []file, scratch string) error {
	config := []byte(nfpmConfig)
	for i, f := range slices.Concat(files, policyFiles(info)) {
		src, dst := filepath.Join(scratch, strconv.Itoa(i)), debPath(f.name)
		if strings.HasSuffix(dst, ".gz") && !strings.HasSuffix(f.name, ".gz") {
			var err error
			f.data, err = gzipped(f.data)
			if err != nil {
				return err
			}
		}
		if err := os.WriteFile(src, f.data, f.mode); err != nil {
			return err
		}
		config = fmt.Appendf(config, "  - {src: %q, dst: %q, file_info: {mode: %d}}\n", src, dst, f.mode)
	}
	configPath := filepath.Join(scratch, "nfpm.yaml")
	if err := os.WriteFile(configPath, config, 0o644); err != nil {
		return err
	}
	cmd := exec.Command("go", "run", nfpm, "package", "--config", configPath, "--target", path)
	cmd.Env = append(os.Environ(), fmt.Sprint("SOURCE_DATE_EPOCH=", info.date.Unix()),
		"VERSION="+version.Number, "ARCH="+info.arch, "MAINTAINER="+info.maintainer, "SUMMARY="+cli.Summary)
	_, err := output(cmd)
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
