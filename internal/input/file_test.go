package input

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestFilesAndStdin(t *testing.T) {
	inFolder(t, map[string]string{
		"a": "1", "b": gzipped("2"), "c": zstded("3"), "empty": "", "cut": gzipped("4444")[:15], "a b": "5",
	})
	absolute, _ := filepath.Abs("a b")
	o := names("a", "b", "missing\x1b", "c", "-", "empty", "cut", "a", "www.a.test/x", "ftp://u:secret@a.test/",
		"file://"+strings.ReplaceAll(absolute, " ", "%20"))
	o.Stdin = strings.NewReader(zstded("in follow:a"))
	expect(t, run(t, o),
		"a 1", "b 2", `error: missing\x1b: no such file or directory`, "c 3", "- in",
		"warning: follow does nothing on standard input; give the page as a URL or a file",
		"empty (empty)",
		"error: cut: the gzip data is cut off", "a 1",
		"error: www.a.test/x: no such file or directory; for a web page, start with https://",
		"error: ftp://a.test/: only http and https URLs can be fetched", absolute+" 5")
	expect(t, run(t, piped("alone")), "- alone")
}

func TestMaxSize(t *testing.T) {
	fits, over := strings.Repeat("x ", 512), strings.Repeat("x ", 512)+"y"
	inFolder(t, map[string]string{
		"fits": fits, "fits.gz": gzipped(fits), "over": over, "over.gz": gzipped(over), "over.zst": zstded(over),
	})
	o := names("over", "fits", "over.gz", "fits.gz", "over.zst", "-")
	o.MaxSize = 1024
	o.Stdin = strings.NewReader(over)
	const cause = ": the document is larger than --max-size (1 KiB)"
	expect(t, run(t, o), "error: over"+cause, "fits x", "error: over.gz"+cause, "fits.gz x", "error: over.zst"+cause,
		"error: standard input"+cause)
}

func TestFolder(t *testing.T) {
	inFolder(t, map[string]string{
		"d/a.html": "2", "d/a/z.HTM": "3", "d/a-b/x.xml.GZ": gzipped("1"), "d/b.html/c/d.xhtml.zst": zstded("4"),
		"d/notes.txt": "no", "d/x.tar.gz": "no", "d/loop": "-> .", "d/loop.html": "-> a", "d/m.html": "-> a.html",
		"d/n.html": "-> nowhere", "bare/sub/notes.txt": "no",
	})
	expect(t, run(t, names("d/", "bare")),
		"d/a-b/x.xml.GZ 1", "d/a.html 2", "d/a/z.HTM 3", "d/b.html/c/d.xhtml.zst 4", "d/m.html 2",
		"error: d/n.html: no such file or directory", "error: bare: "+
			"the folder holds no .html, .htm, .xhtml, .xht, .xml, .mhtml or .mht file; "+
			"other files must be named one by one")
}

func TestFilesFrom(t *testing.T) {
	inFolder(t, map[string]string{
		"a": "1", "b ": "2", "d/c.html": "3",
		"list": "\ufeffa\r\n\r\n  \nb \nd", "wide": "\xff\xfea\x00\r\x00\n\x00", "nul": "a\x00b\x00",
		"long": strings.Repeat("x", 1<<17),
	})
	expect(t, run(t, Options{Names: []string{"d"}, FilesFrom: "list"}), "d/c.html 3", "a 1", "b  2", "d/c.html 3")
	expect(t, run(t, Options{FilesFrom: "wide"}), "a 1")
	expect(t, run(t, Options{FilesFrom: "-", Stdin: strings.NewReader("")}))
	expect(t, run(t, Options{FilesFrom: "https://u:secret@a.test/"}),
		"error: --files-from https://a.test/: no such file or directory")
	for list, cause := range map[string]string{
		"gone": "no such file or directory",
		"nul":  "the list holds a NUL byte; it takes one path or URL on each line",
		"long": "a line is too long to be a path or a URL",
	} {
		expect(t, run(t, Options{FilesFrom: list}), fmt.Sprintf("error: --files-from %s: %s", list, cause))
	}
}

func TestLocalCrawl(t *testing.T) {
	inFolder(t, map[string]string{
		"s/a.html": "a follow:b.html#x follow:b.html?v=2 follow:./b.html follow:a.html follow:#top " +
			"follow:sub follow:100%25%20é.html " +
			"follow:list?p=2 follow:about?x follow:gone.html follow:mailto:x@a.test follow:pic.png",
		"s/b.html":           "b follow:alias.html follow:sub/ follow:sub/index.html",
		"s/alias.html":       "-> a.html",
		"s/sub/index.html":   "sub <base href=../> follow:c.html",
		"s/c.html":           "c",
		"s/100% é.html":      "odd",
		"s/list?p=2.html":    "saved",
		"s/about.html":       "about",
		"s/pic.png":          "\x89PNG\r\n\x1a\n",
		"s/sub/not-linked.x": "no",
	})
	o := names("s/a.html")
	o.Page.Base = "https://a.test/"
	expect(t, run(t, o),
		"s/a.html a", "s/b.html b from a", "s/sub/index.html sub from a", "s/100% é.html odd from a",
		"s/list?p=2.html saved from a",
		"s/about.html about from a", "error: s/gone.html: no such file or directory (linked from s/a.html)",
		"s/c.html c from sub",
		"warning: skipped 1 link: 1 to files that are not pages (first s/pic.png)")
}

func TestLocalLinksStayInTheFolder(t *testing.T) {
	inFolder(t, map[string]string{
		"out.html": "out", "s2/x.html": "out", "s/door.html": "-> ../out.html", "s/up": "-> ..",
	})
	outside, _ := filepath.Abs("out.html")
	for _, link := range []string{
		"../out.html", "%2e%2e/out.html", "..%2fout.html", "x/..%2F..%2Fout.html", `..\out.html`, "../s2/x.html",
		"../missing.html", "..",
		"door.html", "up/out.html", outside, "file://" + outside, "file://host" + outside, serve(t, nil).URL,
	} {
		t.Run(link, func(t *testing.T) {
			writeFile(t, "s/a.html", "a follow:"+link)
			got := run(t, names("s/a.html"))
			const want = "warning: skipped 1 link: 1 outside the start file's folder"
			if len(got) != 2 || !strings.HasPrefix(got[1], want) {
				t.Errorf("got %q", got)
			}
		})
	}
}

func TestFolderPagesAreNotFollowedAgain(t *testing.T) {
	inFolder(t, map[string]string{
		"s/a.html":   "a follow:d/b.html",
		"s/d/b.html": "b follow:../a.html follow:../c.txt",
		"s/c.txt":    "c",
	})
	expect(t, run(t, names("s")), "s/a.html a", "s/d/b.html b", "s/c.txt c from b")
}

func TestLocalCrawlFromALinkedWorkingFolder(t *testing.T) {
	inFolder(t, map[string]string{
		"real/here/x": "", "real/s/a.html": "a follow:b.html", "real/s/b.html": "b", "short": "-> real/here",
	})
	short, _ := filepath.Abs("short")
	t.Chdir(short)
	expect(t, run(t, names("../s/a.html")), "../s/a.html a", "../s/b.html b from a")
}

func TestNamedPipes(t *testing.T) {
	inFolder(t, map[string]string{"d/a.html": "a follow:pipe.html"})
	if err := exec.Command("mkfifo", "d/pipe.html").Run(); err != nil {
		t.Skip("cannot make a named pipe:", err)
	}
	expect(t, run(t, names("d")), "d/a.html a",
		"warning: skipped 1 link: 1 to files that are not pages (first d/pipe.html)")

	go os.WriteFile("d/pipe.html", []byte(gzipped("piped follow:a.html")), 0)
	expect(t, run(t, names("d/pipe.html")), "d/pipe.html piped",
		"warning: follow does nothing on d/pipe.html; give the page as a URL or a file")
}
