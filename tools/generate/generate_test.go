package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestShareIsCurrent(t *testing.T) {
	files, err := render(describe())
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"hawk.1", "hawk.bash", "_hawk", "hawk.fish"} {
		committed, err := os.ReadFile(filepath.Join("../../share", name))
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(string(files[name]), string(committed)); diff != "" {
			t.Errorf("share/%s is out of date: run go generate ./tools/generate (-want +got):\n%s", name, diff)
		}
	}
}

func TestUsageStaysText(t *testing.T) {
	files, err := render(command{Options: []option{{Long: "odd", Usage: `.a 'b' [c]: \d -e`}}})
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"hawk.1":    `\&.a \(aqb\(aq [c]: \ed \-e`,
		"_hawk":     `--odd'[.a '\''b'\'' \[c\]\: \\d -e]'`,
		"hawk.fish": `-l odd -d '.a \'b\' [c]: \\d -e'`,
	} {
		if !strings.Contains(string(files[name]), want) {
			t.Errorf("%s lacks %s:\n%s", name, want, files[name])
		}
	}
}
