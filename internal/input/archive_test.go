package input

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func piped(archive string) Options { return Options{Stdin: strings.NewReader(archive)} }

func TestArchiveDocuments(t *testing.T) {
	zipped := gzipped("zipped")
	long := gzipped("partial " + strings.Repeat("and more ", 20_000))
	records := []string{
		record("warcinfo", "", "software: x"),
		record("request", "http://a.test/", "GET / HTTP/1.1\r\n\r\n"),
		record("response", "dns:a.test", "20200101", "Content-Type: text/dns"),
		record("response", "<http://a.test/wget>", htmlHead+"X-Note: n\r\n\r\nbrackets >/next"),
		record("response", "http://a.test/gone", "HTTP/1.1 404 Not Found\r\nContent-Type: text/html\r\n\r\nno"),
		record("response", "http://a.test/pic", "HTTP/1.1 200 OK\r\nContent-Type: image/svg+xml\r\n\r\n<svg/>"),
		record("revisit", "http://a.test/again", htmlHead+"\r\n"),
		record("response", "http://a.test/feed", "HTTP/1.1 200 OK\r\nContent-Type: Application/RSS+XML; x=y\r\n\r\nfeed"),
		record("response", "http://a.test/untyped", "HTTP/1.1 200 OK\r\n\r\n<html>sniffed"),
		record("response", "http://a.test/untyped.png", "HTTP/1.1 200 OK\r\n\r\n\x89PNG\r\n\x1a\n"),
		record("response", "http://a.test/koi", "HTTP/1.1 200 OK\r\nContent-Type: text/html; charset=koi8-r\r\n\r\n\xc4\xc1"),
		record("response", "http://a.test/chunks", htmlHead+"Transfer-Encoding: chunked\r\nContent-Encoding: gzip\r\n\r\n"+
			fmt.Sprintf("3\r\n%s\r\n%x\r\n%s\r\n0\r\n\r\n", zipped[:3], len(zipped)-3, zipped[3:])),
		record("response", "http://a.test/cc", htmlHead+"X-Crawler-Content-Encoding: gzip\r\nX-Crawler-Transfer-Encoding: chunked\r\n"+
			"X-Crawler-Content-Length: 999\r\nContent-Length: 2\r\n\r\ncc"),
		record("response", "http://a.test/cut", htmlHead+"Content-Length: 999\r\n\r\ncut", "WARC-Truncated: length"),
		record("response", "http://a.test/cut.gz", htmlHead+"Content-Encoding: gzip\r\n\r\n"+long[:len(long)/2], "WARC-Truncated: length"),
		pageRecord("http://a.test/next", "next"),
	}
	plain, members := strings.Join(records, ""), ""
	for _, r := range records {
		members += gzipped(r)
	}
	for form, archive := range map[string]string{"plain": plain, "members": members, "gzip": gzipped(plain), "zstd": zstded(plain)} {
		t.Run(form, func(t *testing.T) {
			inFolder(t, map[string]string{"w": archive})
			expect(t, run(t, names("w")),
				"http://a.test/wget brackets noting n", "http://a.test/feed feed", "http://a.test/untyped <html>sniffed", "http://a.test/koi да",
				"http://a.test/chunks zipped", "http://a.test/cc cc", "http://a.test/cut cut", "http://a.test/cut.gz partial", "http://a.test/next next",
				"warning: w: the archive keeps only the start of 2 pages (WARC-Truncated)")
		})
	}
	expect(t, run(t, piped(records[0])), "warning: standard input: the archive holds no HTML or XML page with a 2xx status")
}

func TestBadRecordFailsAlone(t *testing.T) {
	const tooLarge = "the document is larger than --max-size (1 KiB)"
	good := pageRecord("http://a.test/", "good")
	for block, cause := range map[string]string{
		"\x1b[2J": `the record holds no HTTP response: it starts with "\x1b[2J"`,
		htmlHead + "Content-Length: 9\r\n\r\nabc":                                                            "the body ends early, after 3 of 9 bytes",
		htmlHead + "Content-Encoding: gzip\r\n\r\n" + gzipped("abcdefgh")[:14]:                               "the gzip data is cut off",
		htmlHead + "Content-Encoding: gzip\r\n\r\n" + gzipped(strings.Repeat("x", 1e5)):                      tooLarge,
		htmlHead + "\r\n" + strings.Repeat("x", 1025):                                                        tooLarge,
		htmlHead + "Transfer-Encoding: chunked\r\n\r\n401\r\n" + strings.Repeat("x", 1025) + "\r\n0\r\n\r\n": tooLarge,
	} {
		o := piped(good + record("response", "http://a.test/bad", block) + good)
		o.MaxSize = 1024
		fault := fmt.Sprintf("error: standard input: record at offset %d: http://a.test/bad: %s", len(good), cause)
		expect(t, run(t, o), "http://a.test/ good", fault, "http://a.test/ good")
	}
}

// Wherever an archive is cut or a compressed byte is changed, the records before that come out, nothing false does, and
// the error gives the offset of the record at fault.
func TestDamagedArchive(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 3))
	var want, plain, members []string
	for i, size := range []int{10, 3000, 70_000, 50} {
		word := make([]byte, size)
		for j := range word {
			word[j] = 'a' + byte(random.IntN(26))
		}
		url := fmt.Sprint("http://a.test/", i)
		want, plain = append(want, url+" "+string(word)), append(plain, pageRecord(url, string(word)))
		members = append(members, gzipped(plain[i]))
	}
	for trial := range 120 {
		records := members
		if trial%3 == 0 {
			records = plain
		}
		at := 1 + random.IntN(len(records)-1)
		before, victim := strings.Join(records[:at], ""), []byte(records[at])
		if trial%3 == 2 {
			victim[10+random.IntN(len(victim)-25)] ^= 1 << random.IntN(8)
			victim = append(victim, records[0]...)
		} else {
			victim = victim[:1+random.IntN(len(victim)-25)]
		}
		got := run(t, piped(before+string(victim)))
		if trial%3 == 2 && len(got) == at+2 && got[at] == want[at] && got[at+1] == want[0] {
			continue // the bit was padding
		}
		expect(t, got[:min(at, len(got))], want[:at]...)
		prefix := fmt.Sprintf("error: standard input: record at offset %d: ", len(before))
		if len(got) != at+1 || !strings.HasPrefix(got[at], prefix) {
			t.Fatalf("trial %d: after %d records came %.150q, want only %q", trial, at, got[at:], prefix)
		}
	}
}

func FuzzArchive(f *testing.F) {
	f.Add(pageRecord("http://a.test/", "a >b"))
	f.Add(gzipped(record("response", "http://a.test/", htmlHead+"Content-Encoding: br\r\n\r\nx", "Hawk-Page: yes", "Hawk-Link: x")))
	f.Add(zstded(record("response", "http://a.test/", "HTTP/1.1 200\nTransfer-Encoding: chunked\n\n3\n<p>", "WARC-Truncated: time")))
	f.Fuzz(func(t *testing.T, archive string) {
		o := piped(archive)
		o.MaxSize = 1 << 16
		for _, line := range run(t, o) {
			if strings.HasPrefix(line, "error: ") && (strings.Contains(line, "internal error") || line != printable(line)) {
				t.Errorf("%q", line)
			}
		}
	})
}
