package local

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/klauspost/compress/zstd"

	"hawk/internal/input/source"
	"hawk/internal/input/store"
	"hawk/internal/page"
)

// An input is a path, or else the content of standard input.
type input struct {
	name, content string
	Options
}

func file(name string) input     { return input{name: name} }
func piped(content string) input { return input{content: content} }

// A directSink does each job at once, and passes on what came of it.
type directSink func(src source.Source, err error, optional bool)

func (s directSink) Held() int { return 0 }

func (s directSink) Submit(j source.Job) {
	if j.Notice != "" {
		s(source.Source{}, errors.New(j.Notice), true)
		return
	}
	src, err := j.Read(func(int64) error { return nil })
	s(src, err, j.Optional)
}

func read(t *testing.T, in input, sink directSink) {
	in.Replays = &store.Replays{}
	if in.MaxSize == 0 {
		in.MaxSize = 128 << 20
	}
	if reader := NewReader(t.Context(), in.Options, sink); in.name != "" {
		reader.FeedPath(in.name)
	} else {
		reader.FeedStream(source.Stdin, strings.NewReader(in.content))
	}
}

// run returns a line for each error and warning, and for each document its name, its first word and any X-Note header.
func run(t *testing.T, in input) (lines []string) {
	read(t, in, func(src source.Source, err error, optional bool) {
		var doc *page.Document
		if err == nil {
			doc, err = src.Load(page.Options{})
		}
		switch {
		case err != nil && optional:
			lines = append(lines, "warning: "+err.Error())
		case err != nil:
			lines = append(lines, "error: "+err.Error())
		default:
			line := doc.Source() + " " + append(strings.Fields(doc.Text()), "(empty)")[0]
			if note := src.Origin.Header.Get("X-Note"); note != "" {
				line += " noting " + note
			}
			lines = append(lines, line)
		}
	})
	return lines
}

// inFolder moves the test to a new folder that holds files.
func inFolder(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, []byte(content), 0o666))
		if err != nil {
			t.Fatal(err)
		}
	}
}

func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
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
