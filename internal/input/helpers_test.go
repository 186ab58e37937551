package input

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/klauspost/compress/zstd"

	"hawk/internal/page"
	"hawk/internal/request"
)

// run reads all that o names, as a program would, and returns a line for each document, error and warning.
//
// A test's documents are words. The first is the document's title, and others may tell the program what to do:
//
//	follow:LINK  follow the link, with the title as its context
//	fetch:LINK   fetch it, and add a line for the answer
//	visit:LINK   fetch it and visit it, with the title as its context
//
// A document's line is "SOURCE TITLE", then "from CONTEXT" if it has one, and "noting X" for a header X-Note.
func run(t *testing.T, o Options) (lines []string) {
	t.Helper()
	o.Warn = func(msg string) { lines = append(lines, "warning: "+msg) }
	session, err := NewSession(t.Context(), o)
	if err != nil {
		return []string{"open: " + err.Error()}
	}
	split := func(doc *page.Document) []string { return strings.Fields(doc.Text()) }
	matches := func(doc *page.Document) bool { return doc.Size() > 0 && doc.Text()[0] != '<' } // Markup has no title.
	stream := NewStream[[]string, string](session, split, matches)
	for item, ok := stream.Next(); ok; item, ok = stream.Next() {
		if item.Err != nil {
			lines = append(lines, "error: "+item.Err.Error())
			continue
		}
		title := append(item.Prepared, "(empty)")[0]
		line := item.Doc.Source() + " " + title
		if item.Context != "" {
			line += " from " + item.Context
		}
		if note := item.Doc.Origin().Header.Get("X-Note"); note != "" {
			line += " noting " + note
		}
		lines = append(lines, line)
		for _, word := range item.Prepared {
			if link, ok := strings.CutPrefix(word, ">"); ok { // The oldest recording in testdata spells it so.
				word = "follow:" + link
			}
			switch verb, link, _ := strings.Cut(word, ":"); verb {
			case "follow":
				stream.Follow(link, title)
			case "fetch", "visit":
				doc, err := session.Fetch(item.Doc, get(link), false)()
				if err != nil {
					lines = append(lines, "error: "+err.Error())
				} else if verb == "visit" {
					stream.Visit(doc, title)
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

// pageRecord returns the WARC record of an HTML page.
func pageRecord(url, body string) string {
	block := "HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n\r\n" + body
	const format = "WARC/1.0\r\nWARC-Type: response\r\nWARC-Target-URI: %s\r\nContent-Length: %d\r\n\r\n%s\r\n\r\n"
	return fmt.Sprintf(format, url, len(block), block)
}

func writeFile(t *testing.T, name, content string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
}

func textOf(doc *page.Document) string { return doc.Text() }

func always(*page.Document) bool { return true }

func piped(content string) Options {
	return Options{Names: []string{"-"}, Stdin: strings.NewReader(content)}
}

func get(link string) request.Request { return request.Request{URL: link} }

func openSession(t *testing.T, o Options) *Session {
	t.Helper()
	session, err := NewSession(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return session
}

// A site is a loopback server that notes what it is asked for. Tests give its URLs as bare paths, and get them so.
type site struct {
	*httptest.Server
	mu    sync.Mutex
	asked []string // each "METHOD /path"
}

func serveWith(t *testing.T, handler http.HandlerFunc) *site {
	s := &site{}
	s.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		s.asked = append(s.asked, r.Method+" "+r.URL.Path)
		s.mu.Unlock()
		handler(w, r)
	}))
	t.Cleanup(s.Close)
	return s
}

// serve starts a site of pages, by path. A page of "-> target" redirects, and one of "stall" never answers.
// The page /noted has the header X-Note, is said to be gzipped, and comes in chunks.
func serve(t *testing.T, pages map[string]string) *site {
	return serveWith(t, func(w http.ResponseWriter, r *http.Request) {
		content, exists := pages[r.URL.Path]
		switch target, moved := strings.CutPrefix(content, "-> "); {
		case !exists:
			http.NotFound(w, r)
		case moved:
			http.Redirect(w, r, target, http.StatusFound)
		case content == "stall":
			<-r.Context().Done()
		case r.URL.Path == "/noted":
			w.Header().Set("X-Note", "n")
			w.Header().Set("Content-Encoding", "gzip")
			w.(http.Flusher).Flush()
			io.WriteString(w, content)
		case strings.Contains(content, "<meta"):
			w.Header().Set("Content-Type", "text/html")
			fallthrough
		default:
			io.WriteString(w, content)
		}
	})
}

// run is like the function, with the paths as further inputs.
func (s *site) run(t *testing.T, o Options, paths ...string) []string {
	t.Helper()
	for _, path := range paths {
		o.Names = append(o.Names, s.URL+path)
	}
	return s.bare(run(t, o))
}

func (s *site) bare(lines []string) []string {
	for i := range lines {
		lines[i] = strings.ReplaceAll(lines[i], s.URL, "")
	}
	return lines
}

// takeAsked returns the requests since the last call.
func (s *site) takeAsked() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	asked := s.asked
	s.asked = nil
	return asked
}
