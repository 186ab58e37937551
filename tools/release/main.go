// Release builds what is shipped into dist/: an archive for each system, a .deb for
// each Linux, and their checksums. Run it from the root of the checkout:
//
//	go run ./tools/release                 # every target
//	go run ./tools/release linux/amd64     # only those named
//
// A package is a list of [file] values, which the archives and the .deb lay out in their own ways.
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"hawk/internal/cli/version"
)

const dist = "dist"

var allTargets = []string{
	"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64",
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("release: ")
	maintainer := flag.String("maintainer", "", "the .deb's maintainer, as `'Name <address>'`; by default, git's user")
	flag.Parse()
	targets := flag.Args()
	if len(targets) == 0 {
		targets = allTargets
	}
	if err := release(targets, *maintainer); err != nil {
		log.Fatal(err)
	}
}

func release(targets []string, maintainer string) error {
	for _, target := range targets {
		if !slices.Contains(allTargets, target) {
			return fmt.Errorf("unknown target %q; the targets are %s", target, strings.Join(allTargets, " "))
		}
	}
	if _, err := os.Stat("cmd/hawk"); err != nil {
		return errors.New("run this from the root of the checkout")
	}
	if maintainer == "" {
		var err error
		maintainer, err = gitUser()
		if err != nil {
			return err
		}
	}
	common, err := commonFiles(os.DirFS("."))
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dist, 0o755); err != nil {
		return err
	}
	var made []string
	for _, target := range targets {
		paths, err := packageTarget(target, common, maintainer)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		fmt.Println(strings.Join(paths, "\n"))
		made = append(made, paths...)
	}
	return writeChecksums(filepath.Join(dist, "SHA256SUMS"), made)
}

// packageTarget returns the paths of the packages that it has written.
func packageTarget(target string, common []file, maintainer string) ([]string, error) {
	scratch, err := os.MkdirTemp("", "hawk-release")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)

	goos, goarch, _ := strings.Cut(target, "/")
	built, date, err := build(goos, goarch, scratch)
	if err != nil {
		return nil, err
	}
	files := slices.Concat(built, common)

	folder := fmt.Sprintf("hawk_%s_%s_%s", version.Number, goos, goarch)
	pack, extension := tarball, ".tar.gz"
	if goos == "windows" {
		pack, extension = zipped, ".zip"
	}
	data, err := pack(folder, files, date)
	if err != nil {
		return nil, err
	}
	archive := filepath.Join(dist, folder+extension)
	if err := os.WriteFile(archive, data, 0o644); err != nil || goos != "linux" {
		return []string{archive}, err
	}
	deb := filepath.Join(dist, fmt.Sprintf("hawk_%s_%s.deb", version.Number, goarch))
	return []string{archive, deb}, writeDeb(deb, debInfo{goarch, maintainer, date}, files, scratch)
}

// writeChecksums writes the format that sha256sum --check reads.
func writeChecksums(path string, of []string) error {
	var sums []byte
	for _, name := range of {
		data, err := os.ReadFile(name)
		if err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(data), filepath.Base(name))
	}
	return os.WriteFile(path, sums, 0o644)
}
