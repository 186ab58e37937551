package input

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/klauspost/compress/zstd"

	"hawk/internal/page"
)

// run reads all that o names, and returns a line for each document, error and warning.
// A document is words: the first is shown, and each word ">link" is followed, with the first as its context.
// A word "!link" is fetched, and "+link" is fetched and visited.
func run(t *testing.T, o Options) (lines []string) {
	t.Helper()
	o.Warn = func(msg string) { lines = append(lines, "warning: "+msg) }
	session, err := NewSession(t.Context(), o)
	if err != nil {
		return []string{"open: " + err.Error()}
	}
	split := func(doc *page.Document) []string { return strings.Fields(doc.Text()) }
	// A page that starts with markup matches nothing.
	matched := func(words []string) bool { return len(words) > 0 && words[0][0] != '<' }
	stream := NewStream[[]string, string](session, split, matched)
	for item, ok := stream.Next(); ok; item, ok = stream.Next() {
		if item.Err != nil {
			lines = append(lines, "error: "+item.Err.Error())
			continue
		}
		words := append(item.Prepared, "(empty)")
		line := item.Doc.Source() + " " + words[0]
		if item.Context != "" {
			line += " from " + item.Context
		}
		if note := item.Doc.Origin().Header.Get("X-Note"); note != "" {
			line += " noting " + note
		}
		lines = append(lines, line)
		for _, word := range words {
			request := Request{URL: word[1:], From: item.Doc}
			switch word[0] {
			case '>':
				stream.Follow(request.URL, words[0])
			case '!', '+':
				doc, err := session.Fetch(request)
				if err != nil {
					lines = append(lines, "error: "+err.Error())
				} else if word[0] == '+' {
					stream.Visit(doc, words[0])
				} else {
					lines = append(lines, "fetched "+doc.Source()+" "+doc.Text())
				}
			}
		}
	}
	stream.Close()
	if err := session.Close(); err != nil {
		lines = append(lines, "close: "+err.Error())
	}
	return lines
}

func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func names(list ...string) Options { return Options{Names: list} }

// inFolder moves the test to a new folder that holds files. A content of "-> target" makes a symbolic link.
func inFolder(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		err := os.MkdirAll(filepath.Dir(name), 0o777)
		if target, isLink := strings.CutPrefix(content, "-> "); err == nil && isLink {
			err = os.Symlink(target, name)
		} else if err == nil {
			err = os.WriteFile(name, []byte(content), 0o666)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}

func gzipped(content string) string {
	var b bytes.Buffer
	w, _ := gzip.NewWriterLevel(&b, gzip.BestSpeed)
	io.WriteString(w, content)
	w.Close()
	return b.String()
}

func zstded(content string) string {
	w, _ := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1))
	return string(w.EncodeAll([]byte(content), nil))
}

// record returns a WARC record. fields are whole lines.
func record(kind, url, block string, fields ...string) string {
	return fmt.Sprintf("WARC/1.0\r\nWARC-Type: %s\r\nWARC-Target-URI: %s\r\n%sContent-Length: %d\r\n\r\n%s\r\n\r\n",
		kind, url, strings.Join(append(fields, ""), "\r\n"), len(block), block)
}

const htmlHead = "HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n"

func pageRecord(url, body string) string { return record("response", url, htmlHead+"\r\n"+body) }

func writeFile(t *testing.T, name, content string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
}

func textOf(doc *page.Document) string { return doc.Text() }
