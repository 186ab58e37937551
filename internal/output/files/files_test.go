package files

import (
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// newGuard returns a guard that works in the folder "work" of a new folder, whose path it also returns.
func newGuard(t *testing.T, written ...string) (*Guard, string) {
	root := t.TempDir()
	for _, folder := range []string{"work/.git", "work/sub", "other"} {
		if err := os.MkdirAll(filepath.Join(root, folder), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	t.Chdir(filepath.Join(root, "work"))
	links := map[string]string{
		"out": "../other", "in": "sub", "git": ".git", "dangling": "../other/new", "loop": "loop",
	}
	for name, target := range links {
		if err := os.Symlink(target, name); err != nil {
			t.Skip(err)
		}
	}
	g := &Guard{Protected: func(string, fs.FileInfo) string { return "" }}
	for _, text := range written {
		g.Written = append(g.Written, strings.ReplaceAll(text, "ROOT", root))
	}
	return g, root
}

func TestWhereFilesMayGo(t *testing.T) {
	for _, c := range []struct{ written, path, refusal string }{
		{"", "a.md", ""},
		{"", "./new/deep/a.md", ""},
		{"", "ROOT/work/a.md", ""},
		{"", "in/a.md", ""},
		{"", "../a.md", "outside"},
		{"", "ROOT/other/a.md", "outside"},
		{"", "out/a.md", "outside"},
		{"", "dangling", "outside"},
		{"", "loop", "links"},
		{"", ".profile", "dot"},
		{"", "git/config", "dot"},
		{"", "sub", "folder"},
		{"", "new/", "folder"},
		{"", "", "empty"},
		{"~/a.md", "~/a.md", "home folder"},
		{"", "~a.md", ""},
		{"", "a\nb", "line break"},
		{".", ".profile", "dot"},
		{"/", "ROOT/other/a.md", "outside"},
		{"sub/", "sub/../a.md", "dot"},
		{".profile", ".profile", ""},
		{".git", ".git/a.md", ""},
		{"out", "out/a.md", ""},
		{"../other", "../other/new/a.md", ""},
		{"../other", "../other/.a.md", "dot"},
		{"../other", "../other/../a.md", "outside"},
		{"ROOT/other/page-", "ROOT/other/page-1.md", ""},
		{"ROOT/other/page-", "ROOT/other/a.md", "outside"},
		{"ROOT/other", "ROOT/otherwise.md", "outside"},
		{"ROOT/new", "ROOT/newer/a.md", "outside"},
	} {
		t.Run(c.written+" "+c.path, func(t *testing.T) {
			g, root := newGuard(t, c.written)
			path := strings.ReplaceAll(c.path, "ROOT", root)
			err := g.Write(path, "tide")
			if c.refusal != "" {
				if err == nil || !strings.Contains(strings.ReplaceAll(err.Error(), root, ""), c.refusal) {
					t.Fatalf("got %v, want a refusal with %q", err, c.refusal)
				}
				return
			}
			content, readErr := g.Read(path, 4)
			if err != nil || string(content) != "tide" {
				t.Fatalf("got %q, %v, %v", content, err, readErr)
			}
		})
	}
}

// start returns a part that holds content.
func start(t *testing.T, folder Folder, content string) Part {
	t.Helper()
	part, err := folder.Create()
	if err == nil {
		_, err = part.File.WriteString(content)
	}
	if err != nil {
		t.Fatal(err)
	}
	return part
}

func TestSave(t *testing.T) {
	g, _ := newGuard(t)
	folder, err := g.Folder("pics")
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, content := range []string{"one", "two", "one", "two"} {
		part := start(t, folder, content)
		saved, err := part.Keep("a.png")
		part.Discard()
		if err != nil {
			t.Fatal(err)
		}
		got = append(got, filepath.ToSlash(saved.Path))
	}
	want := []string{"pics/a.png", "pics/a-3fc4ccfe.png", "pics/a.png", "pics/a-3fc4ccfe.png"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	start(t, folder, "half").Discard()
	if entries, _ := os.ReadDir("pics"); len(entries) != 2 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestSafeName(t *testing.T) {
	for text, want := range map[string]string{
		"Tides: a\n guide?":              "Tides_ a guide_",
		"../../etc/passwd":               "_.._etc_passwd",
		" .hidden. ":                     "hidden",
		"-rf":                            "rf",
		"":                               "_",
		"..":                             "_",
		"nul.txt":                        "_nul.txt",
		"COM1":                           "_COM1",
		"comb":                           "comb",
		"photo\u202egpj.exe":             "photogpj.exe",
		strings.Repeat("港", 99) + ".pdf": strings.Repeat("港", 65) + ".pdf",
	} {
		if got := SafeName(text); got != want {
			t.Errorf("SafeName(%q) = %q, want %q", text, got, want)
		}
	}
}

// The table is described in conformance/downloads/record.py, which fills in Chromium's names.
func TestDownloadName(t *testing.T) {
	table, err := os.ReadFile("testdata/names.tsv")
	if err != nil {
		t.Fatal(err)
	}
	rawBytes := strings.NewReplacer(`\x5c`, `\`, `\x80`, "\x80", `\xa9`, "\xa9", `\xc3`, "\xc3", `\xe9`, "\xe9")
	for line := range strings.Lines(string(table)) {
		row := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		header := http.Header{"Content-Type": {row[1]}, "Content-Disposition": {rawBytes.Replace(row[2])}}
		if got := SafeName(DownloadName(header, "http://s.example"+row[0])); got != row[len(row)-1] {
			t.Errorf("got %q for %q", got, row)
		}
	}
}

func TestReadOnlyFileIsKept(t *testing.T) {
	g, _ := newGuard(t)
	if err := os.WriteFile("kept.md", []byte("old"), 0o444); err != nil {
		t.Fatal(err)
	}
	err := g.Write("kept.md", "new")
	if content, _ := os.ReadFile("kept.md"); err == nil || string(content) != "old" {
		t.Errorf("got %q, %v", content, err)
	}
}
