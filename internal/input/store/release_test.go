package store_test

import (
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"hawk/interp"
)

// What release 1.1.0 stored must give what that run printed. The archives are never to be made again.
func TestStoresOfRelease110(t *testing.T) {
	const site = "http://127.0.0.1:37705" // as it was then; no request is made
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("testdata")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(folder)
	t.Setenv("PASSWORD", "talons")
	t.Setenv("API_TOKEN", "0123456789abcdef")
	text, _ := os.ReadFile("release-1.1.0.hawk")
	want, _ := os.ReadFile("release-1.1.0.out")
	program, err := interp.Compile("release-1.1.0.hawk", string(text), "site")
	if err != nil || len(want) == 0 {
		t.Fatalf("%v, with %d bytes of output", err, len(want))
	}
	for _, row := range []struct{ input, cache string }{
		{input: "release-1.1.0-recording.warc.gz"},
		{input: site, cache: "release-1.1.0-cache.warc.gz"},
		{input: site, cache: "release-1.1.0-recording.warc.gz"},
	} {
		var got strings.Builder
		err := program.Run(t.Context(), interp.Config{
			Inputs: []string{row.input},
			Vars:   map[string]string{"site": site},
			Stdout: &got,
			Stderr: &got,
			Web:    &interp.Web{Cache: row.cache, Offline: true},
			Allow:  interp.Permissions{Fetch: true, Download: true, ReadFiles: true, Environment: true},
		})
		if diff := cmp.Diff(string(want), got.String()); err != nil || diff != "" {
			t.Errorf("%+v: %v (-want +got):\n%s", row, err, diff)
		}
	}
}
