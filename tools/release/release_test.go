package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/google/go-cmp/cmp"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func compare(t *testing.T, want, got []file) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmp.AllowUnexported(file{})); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestCommonFiles(t *testing.T) {
	text, script := []byte("text"), []byte("#!/bin/sh")
	checkout := fstest.MapFS{"examples/run.sh": {Data: script}}
	for _, name := range []string{
		"README.md", "bench/programs/a.hawk", "docs/a.md", "editors/vim/a.vim", "share/_hawk",
		"go.mod", "bench/run", "editors/a_test.go", "docs/.a.swp", "examples/__pycache__/a.pyc",
	} {
		checkout[name] = &fstest.MapFile{Data: text}
	}
	compare(t, []file{
		{"README.md", text, 0o644}, {"bench/programs/a.hawk", text, 0o644},
		{"docs/a.md", text, 0o644}, {"editors/vim/a.vim", text, 0o644},
		{"examples/run.sh", script, 0o755}, {"share/_hawk", text, 0o644},
	}, must(commonFiles(checkout)))
}

func TestArchivesReadBack(t *testing.T) {
	files := []file{{"hawk", []byte("\x7fELF"), 0o755}, {"docs/a.md", []byte("text"), 0o644}}
	want := []file{{"top/hawk", files[0].data, 0o755}, {"top/docs/a.md", files[1].data, 0o644}}
	date := time.Date(2026, 1, 2, 3, 4, 6, 0, time.UTC)

	var got []file
	r := tar.NewReader(must(gzip.NewReader(bytes.NewReader(must(tarball("top", files, date))))))
	for h, err := r.Next(); err != io.EOF; h, err = r.Next() {
		got = append(got, file{must(h, err).Name, must(io.ReadAll(r)), h.FileInfo().Mode()})
	}
	compare(t, want, got)

	got = nil
	data := must(zipped("top", files, date))
	for _, f := range must(zip.NewReader(bytes.NewReader(data), int64(len(data)))).File {
		got = append(got, file{f.Name, must(io.ReadAll(must(f.Open()))), f.Mode()})
	}
	compare(t, want, got)
}

// A file that is renamed would otherwise slip into the documentation, where no shell finds it.
func TestDebInstallsEveryIntegration(t *testing.T) {
	for _, f := range must(commonFiles(os.DirFS("../.."))) {
		integrates := strings.HasPrefix(f.name, "share/") || strings.HasSuffix(f.name, ".vim")
		if path := debPath(f.name); integrates == strings.HasPrefix(path, "/usr/share/doc/") {
			t.Errorf("%s is installed as %s", f.name, path)
		}
	}
}

func TestInstalledDocsLinkToInstalledFiles(t *testing.T) {
	files := must(commonFiles(os.DirFS("../..")))
	code := regexp.MustCompile("(?s)```.*?```|`[^`\n]*`")
	link := regexp.MustCompile(`\]\(([^)#:]+)[)#]`)
	checked := 0
	for _, f := range files {
		if path.Ext(f.name) != ".md" {
			continue
		}
		for _, match := range link.FindAllSubmatch(code.ReplaceAll(f.data, nil), -1) {
			target := path.Join(path.Dir(debPath(f.name)), string(match[1]))
			checked++
			atOrBelowTarget := func(g file) bool { return strings.HasPrefix(debPath(g.name)+"/", target+"/") }
			if !slices.ContainsFunc(files, atOrBelowTarget) {
				t.Errorf("%s links to %s, which the .deb lacks", f.name, match[1])
			}
		}
	}
	if checked == 0 {
		t.Error("no link was found")
	}
}

func TestChecksums(t *testing.T) {
	dir := t.TempDir()
	archive, sums := filepath.Join(dir, "a.zip"), filepath.Join(dir, "sums")
	if err := os.WriteFile(archive, []byte("abc"), 0o644); err != nil {
		t.Fatal(err)
	}
	if err := writeChecksums(sums, []string{archive}); err != nil {
		t.Fatal(err)
	}
	want := "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad  a.zip\n"
	if diff := cmp.Diff(want, string(must(os.ReadFile(sums)))); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
