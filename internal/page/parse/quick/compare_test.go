package quick

import (
	"bytes"
	"compress/gzip"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page/decode"
	"hawk/internal/page/parse/category"
)

var folders = flag.String("pages", "", "`folders` of .html and .html.gz files to compare on, as in a PATH")

func reference(text string) (*html.Node, error) {
	return html.ParseWithOptions(strings.NewReader(text), html.ParseOptionEnableScripting(false))
}

// compare fails the test if the builder differs from x/net/html, unless that parser refuses or may misread the text.
// It reports whether the trees are the same.
func compare(t *testing.T, text string, arena *Arena) (same bool) {
	t.Helper()
	defer arena.Reset()
	got, _ := Parse(text, arena)
	want, err := reference(text)
	if err != nil {
		return false
	}
	diff := difference(want, got)
	if diff != "" && !mayBeMisread(text, got) {
		t.Fatalf("%.2000q:\n%s", text, diff)
	}
	return diff == ""
}

// mayBeMisread reports whether a page, whose tree is doc, holds something that x/net/html is known to get wrong.
func mayBeMisread(text string, doc *html.Node) bool {
	holds := func(markup string) bool { return strings.Contains(strings.ToLower(text), markup) }
	if strings.Contains(text, "HTML") && holds("<!doctype") || // It takes that name for quirks mode.
		holds("<caption") && holds("<th") || // It drops the cell.
		holds("<template") && (holds("<svg") || holds("<math")) { // It drops the rest of the page.
		return true
	}
	for n := range doc.Descendants() {
		switch tag := n.DataAtom; {
		case n.Namespace != "" && (nameOf(tag).is.Has(setsMode|category.ImpliedEnd) || tag == atom.Frameset):
			return true // It takes the element for HTML.
		case tag == atom.Frameset, tag == atom.Col && n.Parent.DataAtom == atom.Template:
			if slices.ContainsFunc(rawTextTags, holds) {
				return true // It reads raw text after a tag that is ignored.
			}
		case tag == atom.Template && slices.ContainsFunc(slices.Collect(n.ChildNodes()), isTablePart):
			return true // It does not join the texts that it moves out of rows.
		}
	}
	return false
}

var rawTextTags = []string{"<iframe", "<no", "<plaintext", "<script", "<style", "<textarea", "<title", "<xmp"}

func isTablePart(n *html.Node) bool { return holdsOnlyParts(n.DataAtom) }

// difference describes the first place where two trees differ in any field or link, or gives "".
func difference(want, got *html.Node) string {
	if want.Type != got.Type || want.DataAtom != got.DataAtom || want.Data != got.Data ||
		want.Namespace != got.Namespace || !slices.Equal(want.Attr, got.Attr) {
		return fmt.Sprintf("want %s, got %s", describe(want), describe(got))
	}
	var previous *html.Node
	w, g := want.FirstChild, got.FirstChild
	for w != nil && g != nil {
		if g.Parent != got || g.PrevSibling != previous {
			return "wrong links in " + describe(g)
		}
		if diff := difference(w, g); diff != "" {
			return want.Data + " > " + diff
		}
		previous = g
		w, g = w.NextSibling, g.NextSibling
	}
	if w != nil || g != nil || got.LastChild != previous {
		return fmt.Sprintf("%s > want %s, got %s", want.Data, describe(w), describe(g))
	}
	return ""
}

func describe(n *html.Node) string {
	if n == nil {
		return "nothing"
	}
	return fmt.Sprintf("%v %s %.200q %q", n.Type, n.Namespace, n.Data, n.Attr)
}

// treeConstructionTests gives the inputs of the tests that come with x/net/html, from the module cache.
func treeConstructionTests(t testing.TB) []string {
	dir, err := exec.Command("go", "list", "-f", "{{.Dir}}", "golang.org/x/net/html").Output()
	if err != nil {
		t.Fatal("finding x/net/html:", err)
	}
	var inputs []string
	for _, file := range readFiles(t, filepath.Join(strings.TrimSpace(string(dir)), "testdata"), ".dat") {
		for _, test := range strings.Split("\n"+string(file.content), "\n#data\n")[1:] {
			input, _, _ := strings.Cut(test, "#errors\n")
			inputs = append(inputs, strings.TrimSuffix(input, "\n"))
		}
	}
	return inputs
}

type file struct {
	path    string
	content []byte
}

// readFiles reads the files below dir that have the extension, perhaps followed by ".gz".
func readFiles(t testing.TB, dir, extension string) []file {
	var files []file
	err := filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		name, compressed := strings.CutSuffix(path, ".gz")
		if err != nil || entry.IsDir() || filepath.Ext(name) != extension {
			return err
		}
		content, err := os.ReadFile(path)
		if err == nil && compressed {
			content, err = gunzip(content)
		}
		files = append(files, file{path, content})
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func gunzip(compressed []byte) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(compressed))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}

func decoded(t testing.TB, f file) string {
	page, err := decode.Page(f.content, "", "")
	if err != nil {
		t.Fatal(f.path, err)
	}
	return page.Text
}

func TestTreeConstruction(t *testing.T) {
	inputs := treeConstructionTests(t)
	var arena Arena
	differing := 0
	for _, input := range inputs {
		if !compare(t, input, &arena) {
			t.Logf("%.200q", input)
			differing++
		}
	}
	if len(inputs) < 1000 || differing > 20 {
		t.Errorf("%d of %d differ", differing, len(inputs))
	}
}

// TestRealPages compares on the pages that -pages names. With -v it lists those that x/net/html misreads.
func TestRealPages(t *testing.T) {
	if *folders == "" {
		t.Skip("no -pages were given")
	}
	var arena Arena
	for _, dir := range filepath.SplitList(*folders) {
		for _, f := range readFiles(t, dir, ".html") {
			if !compare(t, decoded(t, f), &arena) {
				t.Log(f.path)
			}
		}
	}
}

// BenchmarkRealPages parses the pages that -pages names.
func BenchmarkRealPages(b *testing.B) {
	var arena Arena
	for _, dir := range filepath.SplitList(*folders) {
		var pages []string
		size := 0
		for _, f := range readFiles(b, dir, ".html") {
			text := decoded(b, f)
			pages = append(pages, text)
			size += len(text)
		}
		run := func(name string, parse func(text string)) {
			b.Run(filepath.Base(dir)+"/"+name, func(b *testing.B) {
				b.SetBytes(int64(size))
				b.ReportAllocs()
				for b.Loop() {
					for _, text := range pages {
						parse(text)
					}
				}
			})
		}
		run("reused", func(text string) {
			Parse(text, &arena)
			arena.Reset()
		})
		run("fresh", func(text string) { Parse(text, new(Arena)) })
		run("reference", func(text string) { reference(text) })
	}
}
