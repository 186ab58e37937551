package cache

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/klauspost/compress/zstd"

	"hawk/internal/input/warc"
)

const miss = "(miss)"

func pageKey(n int) Key { return Key{Method: "GET", URL: fmt.Sprint("http://a.test/", n)} }

func head(status int, fields ...warc.Field) Head {
	response := warc.Response{Status: status, Header: http.Header{"Content-Type": {"text/html"}}}
	return Head{Response: response, Date: time.Date(2020, 1, 2, 3, 4, 5, 0, time.UTC), Fields: fields}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t testing.TB, name string, o Options) *Store {
	t.Helper()
	s, err := Open(name, o)
	must(t, err)
	t.Cleanup(func() { s.Close() })
	return s
}

func put(s *Store, k Key, h Head, body []byte) error {
	return s.Put(k, h, io.NewSectionReader(bytes.NewReader(body), 0, int64(len(body))))
}

func readFile(t *testing.T, name string) []byte {
	t.Helper()
	content, err := os.ReadFile(name)
	must(t, err)
	return content
}

// body returns the body that the cache has for a request, or miss.
func body(t testing.TB, s *Store, k Key) string {
	t.Helper()
	answer, err := s.Get(k)
	if err != nil {
		t.Error(err)
	}
	if answer == nil {
		return miss
	}
	defer answer.Body.Close()
	content, err := io.ReadAll(answer.Body)
	if err != nil || int64(len(content)) != answer.Size {
		t.Errorf("%v: read %d of %d bytes: %v", k, len(content), answer.Size, err)
	}
	return string(content)
}

func expectBody(t *testing.T, s *Store, k Key, want string) {
	t.Helper()
	if got := body(t, s, k); got != want {
		t.Errorf("%v: got %.40q, want %.40q", k, got, want)
	}
}

func inBothForms(t *testing.T, test func(t *testing.T, name string)) {
	for _, name := range []string{"c.warc", "c.warc.gz"} {
		t.Run(name, func(t *testing.T) { test(t, filepath.Join(t.TempDir(), name)) })
	}
}

// fill makes a cache of a few pages. It returns their bodies, and the file's size before the first and after each.
func fill(t *testing.T, name string) (bodies []string, ends []int) {
	random := rand.New(rand.NewPCG(1, 2))
	s := open(t, name, Options{})
	ends = append(ends, int(s.size))
	for n, size := range []int{0, 300, 9000, 40, 700} {
		text := make([]byte, size)
		for i := range text {
			text[i] = 'a' + byte(random.IntN(26))
		}
		must(t, put(s, pageKey(n), head(200), text))
		bodies = append(bodies, string(text))
		ends = append(ends, int(s.size))
	}
	must(t, s.Close())
	return bodies, ends
}

// countRecords reads the file as any other tool would, and fails unless it is whole.
func countRecords(t *testing.T, name string) (n int) {
	t.Helper()
	var content io.Reader = bytes.NewReader(readFile(t, name))
	if strings.HasSuffix(name, ".gz") {
		var err error
		content, err = gzip.NewReader(content)
		must(t, err)
	}
	for r := warc.NewReader(content); ; n++ {
		_, err := r.Next()
		if err == io.EOF {
			return n
		}
		must(t, err)
	}
}

func section(s string) *io.SectionReader {
	return io.NewSectionReader(strings.NewReader(s), 0, int64(len(s)))
}

func gzipped(content string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	io.WriteString(w, content)
	w.Close()
	return b.String()
}

func foreignRecord(kind string, page int, block string) string {
	const format = "WARC/1.0\r\nWARC-Type: %s\r\nWARC-Target-URI: <%s>\r\nContent-Length: %d\r\n\r\n%s\r\n\r\n"
	return fmt.Sprintf(format, kind, pageKey(page).URL, len(block), block)
}

func TestLatestReusableAnswerWins(t *testing.T) {
	inBothForms(t, func(t *testing.T, name string) {
		url := pageKey(1).URL
		post := Key{Method: "POST", URL: url, BodyDigest: "sha256:1"}
		note := warc.Field{Name: "Hawk-Note", Value: "n"}
		s := open(t, name, Options{Canonical: strings.ToLower})
		must(t, put(s, pageKey(1), head(200), []byte("old")))
		must(t, put(s, pageKey(1), head(404, note), []byte("new")))
		must(t, put(s, post, head(200), []byte("posted")))
		for _, status := range []int{206, 304, 429, 503} {
			must(t, put(s, pageKey(1), head(status), []byte("passing")))
		}
		must(t, put(s, pageKey(1), head(200, warc.Field{Name: "WARC-Truncated", Value: "time"}), []byte("cut")))
		sized := head(200)
		sized.Header.Set("Content-Length", "99")
		must(t, put(s, Key{Method: "HEAD", URL: url, Partial: true}, sized, nil))
		for range 2 {
			expectBody(t, s, Key{Method: "GET", URL: strings.ToUpper(url)}, "new")
			expectBody(t, s, post, "posted")
			expectBody(t, s, Key{Method: "GET", URL: url, Partial: true}, "cut")
			expectBody(t, s, Key{Method: "HEAD", URL: url, Partial: true}, "")
			expectBody(t, s, Key{Method: "POST", URL: url, BodyDigest: "sha256:2"}, miss)
			expectBody(t, s, Key{Method: "POST", URL: url}, miss)
			answer, err := s.Get(pageKey(1))
			must(t, err)
			if diff := cmp.Diff(head(404, warc.Field{Name: methodField, Value: "GET"}, note), answer.Head); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
			must(t, s.Close())
			s = open(t, name, Options{Canonical: strings.ToLower})
		}
		if n := countRecords(t, name); n != 10 {
			t.Errorf("the file has %d records", n)
		}
		if bytes.Contains(readFile(t, name), []byte("secret")) {
			t.Error("a request's body was stored")
		}
	})
}

func TestReplayServesInOrder(t *testing.T) {
	var file bytes.Buffer
	w := warc.NewWriter(&file, true)
	fetched := warc.Field{Name: FetchField, Value: "yes"}
	must(t, w.WriteResponse(time.Now(), pageKey(1).URL, head(200).Response, section("a start page")))
	must(t, w.WriteResponse(time.Now(), pageKey(1).URL, head(200).Response, section("first"), fetched))
	must(t, w.WriteResponse(time.Now(), pageKey(1).URL, head(500).Response, section("second"), fetched))
	name := filepath.Join(t.TempDir(), "r.warc.gz")
	must(t, os.WriteFile(name, file.Bytes(), 0o666))
	s := open(t, name, Options{ReadOnly: true, Replay: true})
	for _, want := range []string{"first", "second", "second"} {
		expectBody(t, s, pageKey(1), want)
	}
}

func TestCutAnywhere(t *testing.T) {
	inBothForms(t, func(t *testing.T, name string) {
		bodies, ends := fill(t, name)
		whole := readFile(t, name)
		random := rand.New(rand.NewPCG(3, 4))
		for trial := range 200 {
			// Most cuts are near the edge of a record.
			cut := append(ends, 0)[random.IntN(len(ends)+1)] + random.IntN(100) - 50
			if trial%4 == 0 || cut < 0 || cut > len(whole) {
				cut = random.IntN(len(whole))
			}
			must(t, os.WriteFile(name, whole[:cut], 0o666))
			s := open(t, name, Options{})
			for n, want := range bodies {
				if ends[n+1] > cut {
					expectBody(t, s, pageKey(n), miss)
					must(t, put(s, pageKey(n), head(200), []byte(want)))
				}
				expectBody(t, s, pageKey(n), want)
			}
			must(t, s.Close())
			if n := countRecords(t, name); n != len(ends) {
				t.Fatalf("cut at %d: the file has %d records", cut, n)
			}
		}
	})
}

func TestDamageCostsOneRecord(t *testing.T) {
	inBothForms(t, func(t *testing.T, name string) {
		bodies, ends := fill(t, name)
		whole := readFile(t, name)
		random := rand.New(rand.NewPCG(5, 6))
		for trial := range 200 {
			victim := random.IntN(len(bodies) - 1)
			at := ends[victim] + random.IntN(ends[victim+1]-ends[victim]-5)
			damaged := bytes.Clone(whole)
			if trial%2 == 0 {
				damaged[at] ^= 1 << random.IntN(8)
			} else {
				damaged = append(damaged[:at], whole[at+5:]...)
			}
			must(t, os.WriteFile(name, damaged, 0o666))
			for _, added := range []string{miss, "added"} {
				s := open(t, name, Options{})
				for n, want := range bodies {
					if got := body(t, s, pageKey(n)); got != want && (n != victim || got != miss) {
						t.Fatalf("trial %d, damage at %d in page %d: page %d is %.20q", trial, at, victim, n, got)
					}
				}
				expectBody(t, s, pageKey(9), added)
				must(t, put(s, pageKey(9), head(200), []byte("added")))
				must(t, s.Close())
			}
			if !bytes.HasPrefix(readFile(t, name), damaged) {
				t.Fatalf("trial %d: bytes were removed", trial)
			}
		}
	})
}

func TestDamagedRecordGivesWayToAnEarlierOne(t *testing.T) {
	inBothForms(t, func(t *testing.T, name string) {
		var warnings []string
		s := open(t, name, Options{Warn: func(msg string) { warnings = append(warnings, msg) }})
		must(t, put(s, pageKey(1), head(200), []byte("old")))
		offset := s.size
		must(t, put(s, pageKey(1), head(200), []byte("newer")))
		_, err := s.file.WriteAt([]byte("??"), s.size-7)
		must(t, err)
		expectBody(t, s, pageKey(1), "old")
		want := fmt.Sprintf("the record of http://a.test/1 at offset %d is damaged, and is not used", offset)
		if diff := cmp.Diff([]string{want}, warnings); diff != "" {
			t.Errorf("(-want +got):\n%s", diff)
		}
	})
}

// A downloaded archive does not compress, so its members stand in the cache as they are.
func TestRecordsInsideACutBodyAreNotServed(t *testing.T) {
	name := filepath.Join(t.TempDir(), "c.warc.gz")
	noise := make([]byte, 200_000)
	rand.NewChaCha8([32]byte{}).Read(noise)
	inner := gzipped(foreignRecord("response", 2, "HTTP/1.1 200 OK\r\n\r\ninner"))
	copy(noise[100_000:], inner)
	s := open(t, name, Options{})
	must(t, put(s, pageKey(1), head(200), noise))
	must(t, s.file.Truncate(s.size-100))
	must(t, s.Close())
	if !bytes.Contains(readFile(t, name), []byte(inner)) {
		t.Fatal("the inner member was compressed again")
	}
	expectBody(t, open(t, name, Options{}), pageKey(2), miss)
}

func TestOtherFilesAreLeftAlone(t *testing.T) {
	records := foreignRecord("response", 1, "HTTP/1.1 200 OK\r\n\r\none") + foreignRecord("request", 1, "GET /")
	encoder, err := zstd.NewWriter(nil)
	must(t, err)
	name := filepath.Join(t.TempDir(), "c.warc.gz")
	for content, want := range map[string]error{
		"[@ h1 @]":              errNotArchive,
		"\n":                    errNotArchive,
		gzipped("<h1>"):         errNotArchive,
		gzipped("<h1>cod")[:14]: errNotArchive,
		gzipped(records):        errOneStream,
		string(encoder.EncodeAll([]byte(records), nil)): errOneStream,
	} {
		must(t, os.WriteFile(name, []byte(content), 0o666))
		if _, err := Open(name, Options{}); err != want {
			t.Errorf("%q: got %v, want %v", content, err, want)
		}
		if want == errOneStream {
			expectBody(t, open(t, name, Options{ReadOnly: true}), pageKey(1), "one")
		}
		if string(readFile(t, name)) != content {
			t.Errorf("%q was changed", content)
		}
	}
	if _, err := Open(t.TempDir(), Options{}); err != errNotRegular {
		t.Errorf("a folder: got %v", err)
	}
}

func TestArchiveOfAnotherProgram(t *testing.T) {
	inBothForms(t, func(t *testing.T, name string) {
		var file string
		for _, record := range []string{
			foreignRecord("request", 0, "GET /0 HTTP/1.1\r\n\r\n"),
			foreignRecord("response", 0, "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nab\r\n0\r\n\r\n"),
			foreignRecord("response", 1, "HTTP/1.1 200 OK\r\n\r\nposted"),
			foreignRecord("request", 1, "POST /1 HTTP/1.1\r\n\r\nq=1"),
			foreignRecord("response", 2, "HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\nshort"),
			foreignRecord("revisit", 3, "HTTP/1.1 200 OK\r\n\r\n"),
		} {
			if strings.HasSuffix(name, ".gz") {
				record = gzipped(record)
			}
			file += record
		}
		must(t, os.WriteFile(name, []byte(file), 0o666))
		s := open(t, name, Options{})
		for n, want := range []string{"ab", miss, miss, miss} {
			expectBody(t, s, pageKey(n), want)
		}
		must(t, put(s, pageKey(1), head(200), []byte("got")))
		must(t, s.Close())
		expectBody(t, open(t, name, Options{}), pageKey(1), "got")
	})
}

func TestOneWriterAtATime(t *testing.T) {
	name := filepath.Join(t.TempDir(), "c.warc.gz")
	first := open(t, name, Options{})
	must(t, put(first, pageKey(1), head(200), []byte("one")))
	if _, err := Open(name, Options{}); err != ErrLocked {
		t.Errorf("a second writer: got %v", err)
	}
	reader := open(t, name, Options{ReadOnly: true})
	expectBody(t, reader, pageKey(1), "one")
	if put(reader, pageKey(2), head(200), nil) == nil {
		t.Error("a read-only cache took a record")
	}
	must(t, first.Close())
	if _, err := first.Get(pageKey(1)); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("Get after Close: got %v", err)
	}
	open(t, name, Options{})
}

func TestLargeBody(t *testing.T) {
	inBothForms(t, func(t *testing.T, name string) {
		large := make([]byte, maxInMemory+100_000)
		rand.NewChaCha8([32]byte{}).Read(large)
		s := open(t, name, Options{})
		must(t, put(s, pageKey(2), head(200), large))
		expectBody(t, s, pageKey(2), string(large))
		if files, _ := os.ReadDir(filepath.Dir(name)); len(files) != 1 {
			t.Errorf("the folder holds %v", files)
		}
		_, err := s.file.WriteAt([]byte("damage"), s.size-1000)
		must(t, err)
		expectBody(t, s, pageKey(2), miss)
	})
}

func TestManyGoroutines(t *testing.T) {
	inBothForms(t, func(t *testing.T, name string) {
		s := open(t, name, Options{})
		var group sync.WaitGroup
		for range 8 {
			group.Go(func() {
				for n := range 25 {
					want := strings.Repeat("x", n*100)
					if err := put(s, pageKey(n), head(200), []byte(want)); err != nil {
						t.Error(err)
					}
					expectBody(t, s, pageKey(n), want)
				}
			})
		}
		group.Wait()
		if n := countRecords(t, name); n != 1+8*25 {
			t.Errorf("the file has %d records", n)
		}
	})
}

// Whatever a file holds, it is either refused and left alone, or becomes a cache that keeps what it is given.
func FuzzOpen(f *testing.F) {
	record := foreignRecord("response", 1, "HTTP/1.1 200 OK\r\n\r\none")
	f.Add(record + record[:60])
	f.Add(record + "damage" + record[:60])
	f.Add(gzipped(record) + "\x00" + gzipped(record)[:50])
	f.Add(string(label{length: 60}.encode()) + gzipped(record)[bareHeaderSize:])
	f.Fuzz(func(t *testing.T, content string) {
		name := filepath.Join(t.TempDir(), "c")
		must(t, os.WriteFile(name, []byte(content), 0o666))
		s, err := Open(name, Options{})
		if err != nil {
			if string(readFile(t, name)) != content {
				t.Errorf("the file was refused (%v), but has changed", err)
			}
			return
		}
		body(t, s, pageKey(1))
		must(t, put(s, pageKey(2), head(200), []byte("two")))
		must(t, s.Close())
		expectBody(t, open(t, name, Options{}), pageKey(2), "two")
	})
}

func TestZerosAtTheEndAreRemoved(t *testing.T) {
	name := filepath.Join(t.TempDir(), "c.warc.gz")
	bodies, _ := fill(t, name)
	before := countRecords(t, name)
	must(t, os.WriteFile(name, append(readFile(t, name), make([]byte, 4096)...), 0o666))
	s := open(t, name, Options{})
	must(t, put(s, pageKey(len(bodies)), head(200), []byte("added")))
	if got := countRecords(t, name); got != before+1 {
		t.Errorf("got %d records, want %d", got, before+1)
	}
}

func TestCloseCompactsACacheOfReplacedAnswers(t *testing.T) {
	for _, name := range []string{"c.warc", "c.warc.gz"} {
		name = filepath.Join(t.TempDir(), name)
		var sizes []int
		for round := range 9 {
			s := open(t, name, Options{Warn: func(msg string) { t.Error(msg) }})
			if round == 0 {
				must(t, put(s, pageKey(0), head(200), []byte("never replaced")))
			}
			for n := 1; n <= 10; n++ {
				must(t, put(s, pageKey(n), head(200), fmt.Append(nil, "round ", round)))
			}
			must(t, s.Close())
			sizes = append(sizes, len(readFile(t, name)))
		}
		if slices.Max(sizes) > 5*sizes[0]/2 {
			t.Errorf("%s: the sizes are %v", name, sizes)
		}
		s := open(t, name, Options{ReadOnly: true})
		expectBody(t, s, pageKey(0), "never replaced")
		expectBody(t, s, pageKey(10), "round 8")
	}
}
