package auth

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// fileWith returns the path of a new file that anyone can read.
func fileWith(t *testing.T, text []byte) string {
	path := filepath.Join(t.TempDir(), "login.json")
	if err := os.WriteFile(path, text, 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// The file in testdata was written by playwright-core 1.66.1.
func TestPlaywrightsFileIsReadAndWrittenBackWhole(t *testing.T) {
	original, err := os.ReadFile("testdata/playwright-1.66.json")
	if err != nil {
		t.Fatal(err)
	}
	path := fileWith(t, original)
	f, err := Read(path)
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(f.LocalStorage)
	for _, c := range f.Cookies {
		got += fmt.Sprintf("; %s=%s %s host:%t session:%t", c.Name, c.Value, c.Domain, c.HostOnly, c.Expires.IsZero())
	}
	const want = "map[https://shop.example:map[token:a1]]; lang=gd shop.example host:false session:false; " +
		"sid=7f shop.example host:true session:true"
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}

	if err := f.Write(); err != nil {
		t.Fatal(err)
	}
	written, _ := os.ReadFile(path)
	var before, after any
	json.Unmarshal(original, &before)
	json.Unmarshal(written, &after)
	if diff := cmp.Diff(before, after); diff != "" {
		t.Errorf("(-read +written):\n%s", diff)
	}
	if info, _ := os.Stat(path); info.Mode().Perm() != 0o600 && runtime.GOOS != "windows" {
		t.Errorf("the file's mode is %v", info.Mode())
	}
}

func TestDamagedFiles(t *testing.T) {
	for text, want := range map[string]string{
		"{\n\"cookies\": [{":                "broken on line 2",
		`{"name": "a package"}`:             "no object with",
		`null`:                              "no object with",
		`[]`:                                "no object with",
		`{"cookies": [{"value": 7}]}`:       "value has the wrong type",
		`{"cookies": [{"name": "sid"}]}`:    "cookie 1 has no domain",
		`{"origins": [{"origin": "shop"}]}`: "origin 1 is no http or https address",
	} {
		if _, err := Read(fileWith(t, []byte(text))); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v, want %s", text, err, want)
		}
	}
}
