//go:build unix

package input

import (
	"os"
	"syscall"
	"testing"
)

func TestNamedPipes(t *testing.T) {
	inFolder(t, map[string]string{"d/a.html": "a >pipe.html"})
	if err := syscall.Mkfifo("d/pipe.html", 0o666); err != nil {
		t.Fatal(err)
	}
	expect(t, run(t, names("d")), "d/a.html a",
		"warning: skipped 1 link: 1 to files that are not pages (first d/pipe.html)")

	go os.WriteFile("d/pipe.html", []byte(gzipped("piped >a.html")), 0)
	expect(t, run(t, names("d/pipe.html")), "d/pipe.html piped",
		"warning: follow does nothing on d/pipe.html; give the page as a URL or a file")
}
