package local

import (
	"archive/zip"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"hawk/internal/input/source"
)

// members compresses each record by itself.
func members(records ...string) []string {
	var compressed []string
	for _, r := range records {
		compressed = append(compressed, gzipped(r))
	}
	return compressed
}

// inEachForm runs a test on the file "w", in each of the ways that an archive may be compressed.
func inEachForm(t *testing.T, records []string, test func(t *testing.T)) {
	plain := strings.Join(records, "")
	for form, archive := range map[string]string{
		"plain":   plain,
		"members": strings.Join(members(records...), ""),
		"gzip":    gzipped(plain),
		"zstd":    zstded(plain),
	} {
		t.Run(form, func(t *testing.T) {
			inFolder(t, map[string]string{"w": archive})
			test(t)
		})
	}
}

func TestArchiveDocuments(t *testing.T) {
	const (
		url        = "http://a.test/"
		ok         = "HTTP/1.1 200 OK\r\n"
		part       = "HTTP/1.1 206 Partial Content\r\nContent-Type: text/html\r\nContent-Range: bytes "
		identified = "WARC-Identified-Payload-Type: "
		truncated  = "WARC-Truncated: length"
	)
	zipped := gzipped("zipped")
	chunks := fmt.Sprintf("3\r\n%s\r\n%x\r\n%s\r\n0\r\n\r\n", zipped[:3], len(zipped)-3, zipped[3:])
	long := gzipped("partial " + strings.Repeat("and more ", 20_000))
	response := func(block string, fields ...string) string { return record("response", url, block, fields...) }
	var records, want []string
	for _, c := range []struct{ record, text string }{
		{record("warcinfo", "", "software: x"), ""},
		{record("request", url, "GET / HTTP/1.1\r\n\r\n"), ""},
		{record("revisit", url, htmlHead+"\r\n"), ""},
		{record("response", "dns:a.test", "20200101", "Content-Type: text/dns"), ""},
		{record("response", "<"+url+">", htmlHead+"X-Note: n\r\n\r\nbrackets"), "brackets noting n"},
		{response("HTTP/1.1 404 Not Found\r\nContent-Type: text/html\r\n\r\nno"), ""},

		{record("resource", url, "resource", "Content-Type: text/html"), "resource"},
		{record("resource", url, "log", "Content-Type: text/plain"), ""},
		{record("resource", "metadata://crawler/settings", "<beans/>", "Content-Type: text/xml"), ""},

		{response(ok+"Content-Type: image/svg+xml\r\n\r\n<svg/>", identified+"application/xml"), ""},
		{response(ok + "Content-Type: Application/RSS+XML; x=y\r\n\r\nfeed"), "feed"},
		{response("\n<html>headless"), "<html>headless"},
		{response(""), ""},
		{response(ok + "\r\n<html>sniffed"), "<html>sniffed"},
		{response(ok + "\r\n\x89PNG\r\n\x1a\n"), ""},
		{response(ok + "Content-Type: text/html; charset=koi8-r\r\n\r\n\xc4\xc1"), "да"},
		{response(ok+"Content-Type: text/plain; charset=koi8-r\r\n\r\n\xce\xc5\xd4", identified+"text/html"), "нет"},
		{response(htmlHead+"\r\n%PDF-1.4", identified+"application/pdf"), ""},
		{response(htmlHead+"\r\nscripted", identified+"text/x-php"), "scripted"},

		{response(htmlHead + "Transfer-Encoding: chunked\r\nContent-Encoding: gzip\r\n\r\n" + chunks), "zipped"},
		{response(htmlHead + "Transfer-Encoding: chunked\r\nContent-Encoding: br\r\n\r\n404\nbirds"), "404"},
		{response(htmlHead + "X-Crawler-Content-Encoding: gzip\r\nX-Crawler-Content-Length: 999\r\n\r\ncc"), "cc"},

		{response(htmlHead+"Content-Length: 999\r\n\r\ncut", truncated), "cut"},
		{response(htmlHead+"Content-Encoding: gzip\r\n\r\n"+long[:len(long)/2], truncated), "partial"},
		{response(part + "0-2/3\r\n\r\nall"), "all"},
		{response(part + "0-4/99\r\n\r\nstart"), "start"},
		{response(part + "5-10/99\r\n\r\nmiddle"), ""},
	} {
		records = append(records, c.record)
		if c.text != "" {
			want = append(want, url+" "+c.text)
		}
	}
	want = append(want,
		"warning: w: the archive keeps only the start of 2 pages (WARC-Truncated)",
		"warning: w: the archive keeps only the start of 1 page (206 Partial Content)",
		"warning: w: skipped 1 part from the middle of a page (206 Partial Content)")
	inEachForm(t, records, func(t *testing.T) { expect(t, run(t, file("w")), want...) })
	expect(t, run(t, piped(records[0])),
		"warning: standard input: the archive holds no HTML or XML page with a 2xx status")
}

func arcRecord(url, block string) string {
	return fmt.Sprintf("%s 127.0.0.1 20200102030405 text/html %d\n%s\n", url, len(block), block)
}

var arcStart = arcRecord("filedesc://a.arc", "1 0 Maker\nURL IP-address Archive-date Content-type Archive-length\n")

func TestARC(t *testing.T) {
	block := htmlHead + "\r\ntwo"
	records := []string{
		arcStart,
		arcRecord("dns:a.test", "20200101"),
		arcRecord("http://a.test/a b", htmlHead+"\r\none"),
		strings.Replace(arcRecord("http://a.test/short", htmlHead+"\r\nshort"), "html 49", "html 47", 1),
		fmt.Sprintf("http://a.test/v2 127.0.0.1 20200102030405 text/html 200 - - 0 a.arc %d\n%s\n", len(block), block),
	}
	inEachForm(t, records, func(t *testing.T) {
		got := run(t, file("w"))
		if len(got) == 3 && strings.HasSuffix(got[1], "does not end where its Content-Length says") {
			got[1] = "error"
		}
		expect(t, got, "http://a.test/a b one", "error", "http://a.test/v2 two")
	})
}

func TestArchivedOrigin(t *testing.T) {
	block := "HTTP/1.1 203 OK\r\nContent-Type: text/html\r\n\r\none"
	for _, archive := range []string{
		record("response", "http://a.test/", block, "WARC-Date: 2020-01-02T03:04:05.000Z"),
		arcStart + arcRecord("http://a.test/", block),
	} {
		var got []string
		read(t, piped(archive), func(src source.Source, _ error, _ bool) {
			o := src.Origin
			got = append(got, fmt.Sprint(o.Status, o.Header, o.Fetched.Format(time.RFC3339)))
		})
		expect(t, got, "203 map[Content-Type:[text/html]]2020-01-02T03:04:05Z")
	}
}

// zipOf returns a zip of names and contents. Compressed files are stored as they are, as WACZ asks.
func zipOf(namesAndContents ...string) string {
	var b strings.Builder
	w := zip.NewWriter(&b)
	for entry := range slices.Chunk(namesAndContents, 2) {
		header := &zip.FileHeader{Name: entry[0], Method: zip.Deflate}
		if strings.HasSuffix(entry[0], "z") {
			header.Method = zip.Store
		}
		file, _ := w.CreateHeader(header)
		io.WriteString(file, entry[1])
	}
	w.Close()
	return b.String()
}

func TestWACZ(t *testing.T) {
	one := gzipped(pageRecord("http://a.test/1", "one"))
	two := pageRecord("http://a.test/2", "two")
	wacz := zipOf("datapackage.json", "{}", "archive/b.warc", two, "archive/a.warc.gz", one,
		"archive/text.warc", record("resource", "urn:text:1", "one", "Content-Type: text/plain"))
	inFolder(t, map[string]string{
		"a.wacz":                     wacz,
		"bundle.wacz":                zipOf("datapackage.json", "{}", "inner.wacz", wacz),
		"crawls/2020/a.WACZ":         wacz,
		"unpacked/datapackage.json":  "{}",
		"unpacked/archive/a.warc.gz": one,
		"unpacked/archive/b.warc":    two,
		"cut.wacz":                   wacz[:len(wacz)-30],
		"short.wacz":                 zipOf("archive/a.warc", two+two[:50]),
		"other.zip":                  zipOf("notes.txt", "x"),
	})
	both := []string{"http://a.test/1 one", "http://a.test/2 two"}
	for _, name := range []string{"a.wacz", "bundle.wacz", "crawls", "unpacked"} {
		expect(t, run(t, file(name)), both...)
	}
	expect(t, run(t, piped(wacz)), both...)
	expect(t, run(t, input{name: "a.wacz", Options: Options{MaxSize: 100}}), both...)
	small := piped(wacz)
	small.MaxSize = 100
	expect(t, run(t, small), "error: standard input: the document is "+
		"larger than --max-size (100 bytes); a WACZ file of any size is read if it is named and not piped")
	expect(t, run(t, file("cut.wacz")), "error: cut.wacz: the WACZ file is cut off, or holds no web archive")
	expect(t, run(t, file("short.wacz")), both[1],
		fmt.Sprintf("error: short.wacz: archive/a.warc: record at offset %d: the archive is cut off", len(two)))
	if got := run(t, file("other.zip")); len(got) != 1 || !strings.Contains(got[0], "a zip archive") {
		t.Errorf("another zip: got %q", got)
	}
}

func TestBadRecordFailsAlone(t *testing.T) {
	const (
		tooLarge = "the document is larger than --max-size (1 KiB)"
		packed   = htmlHead + "Content-Encoding: gzip\r\n\r\n"
		chunked  = htmlHead + "Transfer-Encoding: chunked\r\n\r\n"
	)
	good := pageRecord("http://a.test/", "good")
	for _, c := range []struct{ block, cause string }{
		{"\x1b[2J", `the record holds no HTTP response: it starts with "\x1b[2J"`},
		{htmlHead + "Content-Length: 9\r\n\r\nabc", "the body ends early, after 3 of 9 bytes"},
		{packed + gzipped("abcdefgh")[:14], "the gzip data is cut off"},
		{packed + gzipped(strings.Repeat("x", 1e5)), tooLarge},
		{htmlHead + "\r\n" + strings.Repeat("x", 1025), tooLarge},
		{chunked + "401\r\n" + strings.Repeat("x", 1025) + "\r\n0\r\n\r\n", tooLarge},
	} {
		for kind, skip := range map[string]bool{"error": false, "warning": true} {
			o := piped(good + record("response", "http://a.test/bad", c.block) + good)
			o.MaxSize = 1024
			o.SkipBadRecords = skip
			const format = "%s: standard input: record at offset %d: http://a.test/bad: %s"
			fault := fmt.Sprintf(format, kind, len(good), c.cause)
			expect(t, run(t, o), "http://a.test/ good", fault, "http://a.test/ good")
		}
	}
}

// samplePages returns records of several sizes, and the line that each gives.
func samplePages(random *rand.Rand) (records, lines []string) {
	for i, size := range []int{200, 10, 3000, 70_000, 50, 400} {
		word := make([]byte, size)
		for j := range word {
			word[j] = 'a' + byte(random.IntN(26))
		}
		url := fmt.Sprint("http://a.test/", i)
		records = append(records, pageRecord(url, string(word)))
		lines = append(lines, url+" "+string(word))
	}
	return records, lines
}

// runSkipping reads an archive with SkipBadRecords, and cuts each message short after the offset of its record.
func runSkipping(t *testing.T, records []string) []string {
	t.Helper()
	o := piped(strings.Join(records, ""))
	o.SkipBadRecords = true
	lines := run(t, o)
	for i, line := range lines {
		if kind, rest, ok := strings.Cut(line, ": standard input: record at offset "); ok {
			offset, _, _ := strings.Cut(rest, ":")
			lines[i] = kind + " at " + offset
		}
	}
	return lines
}

// faultAt is what runSkipping gives for a fault in one record.
func faultAt(kind string, records []string, at int) string {
	return fmt.Sprintf("%s at %d", kind, len(strings.Join(records[:at], "")))
}

// Wherever an archive is cut, the records before that come out, nothing false does, and the run fails.
func TestCutArchive(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 3))
	plain, want := samplePages(random)
	for _, records := range [][]string{plain, members(plain...)} {
		for range 40 {
			at := 1 + random.IntN(len(records)-1)
			cut := append(slices.Clone(records[:at]), records[at][:1+random.IntN(len(records[at])-25)])
			expect(t, runSkipping(t, cut), append(slices.Clone(want[:at]), faultAt("error", records, at))...)
		}
	}
}

func TestDamagedMemberCostsOnlyItself(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 4))
	plain, lines := samplePages(random)
	whole := members(plain...)
	for trial := range 150 {
		at := random.IntN(len(whole) - 1)
		victim := []byte(whole[at])
		where := 10 + random.IntN(len(victim)-25)
		switch trial % 3 {
		case 0:
			victim[where] ^= 1 << random.IntN(8)
		case 1:
			victim = victim[:where]
		case 2:
			victim[len(victim)-8] ^= 1
		}
		records := slices.Clone(whole)
		records[at] = string(victim)
		got := runSkipping(t, records)
		if trial%3 == 0 && slices.Equal(got, lines) {
			continue // The bit was padding.
		}
		want := slices.Clone(lines)
		want[at] = faultAt("warning", records, at)
		if !slices.Equal(got, want) {
			t.Errorf("trial %d, byte %d of member %d: got %.60q", trial, where, at, got)
		}
	}
}

func withLengthOffBy(record string, change int) string {
	head, rest, _ := strings.Cut(record, "Content-Length: ")
	_, rest, _ = strings.Cut(rest, "\r\n\r\n")
	return fmt.Sprintf("%sContent-Length: %d\r\n\r\n%s", head, len(rest)-len("\r\n\r\n")+change, rest)
}

func TestWrongLengthCostsOneRecord(t *testing.T) {
	whole, lines := samplePages(rand.New(rand.NewPCG(1, 5)))
	for at := range len(whole) - 1 {
		for _, change := range []int{-1e6, -9, -1, 5, 40, 5000, 1e9} {
			plain := slices.Clone(whole)
			plain[at] = withLengthOffBy(plain[at], change)
			for _, records := range [][]string{plain, members(plain...)} {
				want := slices.Clone(lines)
				want[at] = faultAt("warning", records, at)
				if got := runSkipping(t, records); !slices.Equal(got, want) {
					t.Errorf("record %d, off by %d: got %.60q", at, change, got)
				}
			}
		}
	}
}

// Damage is only a warning if it is known that the rest of the archive was read.
func TestLossBeyondOneRecordFails(t *testing.T) {
	a := pageRecord("http://a.test/", "a")
	const line = "http://a.test/ a"
	badSum := func(member string) string { return member[:len(member)-8] + "12345678" }
	for _, last := range append(members(withLengthOffBy(a, 50), withLengthOffBy(a, -1)), badSum(gzipped(a))) {
		records := []string{gzipped(a), last}
		expect(t, runSkipping(t, records), line, faultAt("warning", records, 1))
	}

	records := []string{gzipped(a + a), badSum(gzipped(a + a)), gzipped(a)}
	expect(t, runSkipping(t, records), line, line, faultAt("error", records, 1), line)

	expect(t, runSkipping(t, []string{a, "rubbish"}), line, faultAt("error", []string{a}, 1))
	expect(t, runSkipping(t, []string{gzipped(a + a[:len(a)-9])}), line,
		fmt.Sprintf("error at %d after decompression", len(a)))
	expect(t, runSkipping(t, []string{badSum(gzipped(a + a))}),
		"error: standard input: the gzip data is damaged (wrong checksum)")

	covered := record("metadata", "", strings.Repeat("x", 5<<20))
	expect(t, runSkipping(t, []string{withLengthOffBy(a, 1e9), a, covered, a}), "error at 0", line)
}

func TestDamagedFirstMemberOfAFile(t *testing.T) {
	good := gzipped(pageRecord("http://a.test/", "a"))
	inFolder(t, map[string]string{"w.warc.gz": good[:len(good)-8] + "12345678" + good})
	expect(t, run(t, file("w.warc.gz")),
		"error: w.warc.gz: record at offset 0: the gzip data is damaged (wrong checksum)", "http://a.test/ a")
}

func FuzzArchive(f *testing.F) {
	const url = "http://a.test/"
	f.Add(pageRecord(url, "a"))
	f.Add(gzipped(record("response", url, htmlHead+"Content-Encoding: br\r\n\r\nx", "Hawk-Page: yes", "Hawk-Link: x")))
	f.Add(zstded(record("response", url, "HTTP/1.1 200\nTransfer-Encoding: chunked\n\n3\n<p>", "WARC-Truncated: time")))
	f.Add(gzipped(pageRecord(url, "a"))[:40] + gzipped(withLengthOffBy(pageRecord(url, "b"), 9)) + gzipped("WARC/1.0"))
	f.Add(arcStart + arcRecord(url, htmlHead+"\r\na"))
	f.Add(zipOf("a.warc", pageRecord(url, "a")))
	f.Fuzz(func(t *testing.T, archive string) {
		o := piped(archive)
		o.MaxSize = 1 << 16
		for _, line := range run(t, o) {
			if strings.HasPrefix(line, "error: ") && strings.Contains(line, "internal error") {
				t.Errorf("%q", line)
			}
		}
	})
}
