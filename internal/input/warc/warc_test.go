package warc

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

func record(block string) string {
	return fmt.Sprintf("WARC/1.0\r\nWARC-Type: response\r\nContent-Length: %d\r\n\r\n%s\r\n\r\n", len(block), block)
}

// blocks returns the block of each whole record, and then any error with its offset.
func blocks(archive io.Reader) (got []string) {
	for r := NewReader(archive); ; {
		_, err := r.Next()
		if err == io.EOF {
			return got
		}
		block, _ := io.ReadAll(r)
		if err := r.Finish(); err != nil {
			return append(got, fmt.Sprintf("%d: %v", r.offset, err))
		}
		got = append(got, string(block))
	}
}

func TestReader(t *testing.T) {
	a, b := record("a"), record("bb")
	fault := func(cause string) []string { return []string{"a", fmt.Sprintf("%d: the archive is %s", len(a), cause)} }
	for _, c := range []struct {
		name, archive string
		want          []string
	}{
		{"whole", a + record("") + b, []string{"a", "", "bb"}},
		{"bare line feeds", strings.ReplaceAll(a+b, "\r", ""), []string{"a", "bb"}},
		{"more line ends", a + "\r\n\n" + b + "\n", []string{"a", "bb"}},
		{"fewer line ends", a[:len(a)-2] + b[:len(b)-4], []string{"a", "bb"}},
		{"folded field in lower case", "WARC/1.1\r\ncontent-length:\r\n 1\r\n\r\nx\r\n\r\n", []string{"x"}},
		{"cut in the version", a + b[:3], fault("cut off")},
		{"cut in the head", a + b[:20], fault("cut off")},
		{"cut in the block", a + b[:len(b)-5], fault("cut off")},
		{"rubbish", a + "\x1b[2Jrubbish", fault(`damaged: "\x1b[2Jrub" starts no record`)},
		{"negative length", a + strings.Replace(b, ": 2", ": -2", 1),
			fault("damaged: a record has no valid Content-Length")},
		{"short length", a + strings.Replace(b, ": 2", ": 1", 1) + b,
			fault("damaged: a record does not end where its Content-Length says")},
		{"endless head", a + "WARC/1.1\r\n" + strings.Repeat("x", 2*maxHead),
			fault("damaged: a header is over 1 MiB long")},
		{"endless folding", a + "WARC/1.1\r\nA: b\r\n" + strings.Repeat(" x\n", 100_000),
			fault("damaged: a header is over 1 MiB long")},
	} {
		if diff := cmp.Diff(c.want, blocks(strings.NewReader(c.archive))); diff != "" {
			t.Errorf("%s (-want +got):\n%s", c.name, diff)
		}
	}
}

func readBlock(block io.Reader) string {
	buffered := bufio.NewReader(block)
	response, err := ReadResponse(buffered)
	if err != nil {
		return err.Error()
	}
	stored, _ := io.ReadAll(buffered)
	body, err := response.Body(stored)
	return fmt.Sprintf("%d %q %v", response.Status, body, err)
}

func TestResponse(t *testing.T) {
	const chunked = "HTTP/1.1 200 OK\r\nTransfer-Encoding: Chunked\r\n\r\n"
	for _, c := range []struct{ block, want string }{
		{"HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nhi", `200 "hi" <nil>`},
		{"\r\nhttp/1.0 200 ok\r\n\r\nhi", `200 "hi" <nil>`},
		{"HTTP/2 404\nno colon\n\nhi", `404 "hi" <nil>`},
		{"HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 200 OK\r\n\r\nhi", `200 "hi" <nil>`},
		{"HTTP/1.1 200 OK\r\nContent-Length: 1\r\n\r\nlonger", `200 "longer" <nil>`},
		{"HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nhi", `200 "hi" the body ends early, after 2 of 9 bytes`},
		{chunked + "2;x=y\r\nab\r\nA\r\n0123456789\r\n0\r\nT: 1\r\n\r\n", `200 "ab0123456789" <nil>`},
		{chunked + "<p>joined\n", `200 "<p>joined\n" <nil>`},
		{chunked + "2\r\nab\r\n5\r\ncd", `200 "abcd" the body ends early`},
		{chunked + "2\r\nab\r\n", `200 "ab" the body ends early`},
		{chunked + "1\r\na\r\n2\r\nabxy\r\n", `200 "" the body's chunks are damaged: "xy\r" is no size`},
		{chunked + "1\r\nabxy\r\n0\r\n\r\n", `200 "" the body's chunks are damaged: "bxy\r" is no size`},
		{chunked + "1f4\r\n<p>cut", `200 "<p>cut" the body ends early`},
		{chunked + "0\r\n\r\n", `200 "" <nil>`},
		{chunked + "0\r\n<p>joined", `200 "0\r\n<p>joined" <nil>`},
		{chunked + "2\r\n<p>joined", `200 "2\r\n<p>joined" <nil>`},
		{chunked + "404\n<p>joined", `200 "404\n<p>joined" <nil>`},
		{chunked + "face", `200 "face" <nil>`},
		{"HTTP/1.1 200 OK\nContent-Encoding: gzip\nContent-Length: 22\n\nhi", `200 "hi" <nil>`},
		{"<html>", `the record holds no HTTP response: it starts with "<html>"`},
	} {
		if got := readBlock(strings.NewReader(c.block)); got != c.want {
			t.Errorf("%q:\n got %s\nwant %s", c.block, got, c.want)
		}
	}
}

func TestWriter(t *testing.T) {
	var file bytes.Buffer
	w := NewWriter(&file, true)
	date := time.Date(2020, 1, 2, 3, 4, 5, 0, time.UTC)
	if err := w.WriteInfo(date, Field{"software", "test"}); err != nil {
		t.Fatal(err)
	}
	infoSize := file.Len()
	response := Response{200, http.Header{"Content-Type": {"text/html"}}}
	more := []Field{{"Note", "x\r\nInjected: y"}, {"Empty", ""}}
	if err := w.WriteResponse(date, "http://a.test/", response, io.NewSectionReader(strings.NewReader("abc"), 0, 3), more...); err != nil {
		t.Fatal(err)
	}

	member, err := gzip.NewReader(bytes.NewReader(file.Bytes()[infoSize:]))
	if err != nil {
		t.Fatal("the response is no gzip member of its own:", err)
	}
	r := NewReader(member)
	fields, err := r.Next()
	if err != nil {
		t.Fatal(err)
	}
	const block = "HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n\r\nabc"
	digest := NewDigest()
	io.WriteString(digest, block)
	fields.Del("WARC-Record-ID")
	want := http.Header{
		"Warc-Type":           {"response"},
		"Warc-Warcinfo-Id":    {w.infoID},
		"Warc-Target-Uri":     {"http://a.test/"},
		"Warc-Date":           {"2020-01-02T03:04:05Z"},
		"Warc-Payload-Digest": {"sha1:VGMT4NSHA2AWVOR6EVYXQUGCNSONBWE5"},
		"Warc-Block-Digest":   {digest.String()},
		"Content-Type":        {"application/http;msgtype=response"},
		"Content-Length":      {fmt.Sprint(len(block))},
		"Note":                {"x  Injected: y"},
	}
	if diff := cmp.Diff(want, fields); diff != "" {
		t.Errorf("fields (-want +got):\n%s", diff)
	}
	if got, _ := io.ReadAll(r); string(got) != block {
		t.Errorf("block is %q", got)
	}
}

func FuzzReader(f *testing.F) {
	f.Add(record("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nab\r\n0\r\n\r\n") +
		record("HTTP/1.1 100\n\nHTTP/1.0 200\n A\n\nx"))
	f.Fuzz(func(t *testing.T, archive string) {
		r := NewReader(strings.NewReader(archive))
		for last := int64(-1); ; last = r.offset {
			if _, err := r.Next(); err != nil {
				return
			}
			if r.offset <= last || !IsArchive([]byte(archive[r.offset:])) {
				t.Fatalf("no record starts at offset %d", r.offset)
			}
			readBlock(r)
		}
	})
}
