package unpack

import (
	"bytes"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/dict"
	"github.com/klauspost/compress/zstd"
)

const text = "<html><p>Some text, some text, some text."

func pack(format, content string) string {
	var b bytes.Buffer
	var w io.WriteCloser
	switch format {
	case "gzip":
		w = gzip.NewWriter(&b)
	case "zlib":
		w = zlib.NewWriter(&b)
	case "flate":
		w, _ = flate.NewWriter(&b, flate.DefaultCompression)
	case "br":
		w = brotli.NewWriter(&b)
	case "zstd":
		w, _ = zstd.NewWriter(&b)
	}
	io.WriteString(w, content)
	w.Close()
	return b.String()
}

func check(t *testing.T, name string, r *Reader, want, wantErr string) {
	t.Helper()
	defer r.Close()
	got, err := ReadAll(r, 0, 1<<20)
	if wantErr != "" {
		if err == nil || !strings.Contains(err.Error(), wantErr) {
			t.Errorf("%s: error %v, want one with %q", name, err, wantErr)
		}
	} else if err != nil || string(got) != want {
		t.Errorf("%s: got %q, %v; want %q", name, got, err, want)
	}
}

func TestNewReader(t *testing.T) {
	gz, zst := pack("gzip", text), pack("zstd", text)
	for _, c := range []struct{ name, stored, want, err string }{
		{"empty", "", "", ""},
		{"short", "a", "a", ""},
		{"plain", text, text, ""},
		{"gzip", gz, text, ""},
		{"gzip members", gz + pack("gzip", "") + gz, text + text, ""},
		{"gzip padded", gz + "\x00\x00\x00", text, ""},
		{"gzip with a tail", gz + "this is no member", "", "gzip data is damaged"},
		{"gzip with a short tail", gz + "\n", "", "gzip data is damaged"},
		{"gzip cut in the next magic", gz + gz[:2], "", "gzip data is cut off"},
		{"gzip cut", gz[:len(gz)-12], "", "gzip data is cut off"},
		{"gzip without its trailer", without(8, gz), "", "gzip data is cut off"},
		{"gzip checksum", gz[:len(gz)-8] + "12345678", "", "gzip data is damaged"},
		{"zstd", zst, text, ""},
		{"zstd frames", zst + zst, text + text, ""},
		{"zstd after a skippable frame", "\x50\x2a\x4d\x18\x02\x00\x00\x00hi" + zst, text, ""},
		{"zstd cut", zst[:len(zst)-6], "", "zstd data is cut off"},
		{"zstd with a 2 GiB window", frameMagic + "\x00\xa8\x01\x00\x00", "", "window of over 128 MiB"},
		{"zstd with a huge dictionary", dictionaryMagic + "\xff\xff\xff\xff", "", "dictionary is too large"},
		{"gzip bomb", pack("gzip", strings.Repeat(" ", 2<<20)), "", "--max-size (1 MiB)"},
	} {
		check(t, c.name, NewReader(iotest.OneByteReader(strings.NewReader(c.stored))), c.want, c.err)
	}
}

func TestOverheadIsAnUnusualWindow(t *testing.T) {
	for head, want := range map[string]int64{
		text: 0, pack("gzip", text): 0, pack("zstd", text): 0,
		frameMagic + "\x00\x68\x01\x00\x00": 0,
		frameMagic + "\x00\x70\x01\x00\x00": 16 << 20,
		frameMagic + "\x00\xa8\x01\x00\x00": maxWindow,
		frameMagic + "\xa0\x00\x00\x00\x02": 32 << 20, // one segment of that size
	} {
		if got := Overhead([]byte(head)); got != want {
			t.Errorf("%q: got %d, want %d", head, got, want)
		}
	}
}

func TestZstdDictionary(t *testing.T) {
	var samples [][]byte
	for i := range 50 {
		samples = append(samples, fmt.Appendf(nil, "%s %d %s", text, i*i, text[i%20:]))
	}
	options := dict.Options{MaxDictSize: 1 << 10, HashBytes: 4, ZstdLevel: zstd.SpeedFastest}
	trained, err := dict.BuildZstdDict(samples, options)
	if err != nil {
		t.Fatal(err)
	}
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderDict(trained))
	if err != nil {
		t.Fatal(err)
	}
	for name, frame := range map[string]string{"plain": string(trained), "compressed": pack("zstd", string(trained))} {
		stored := append(binary.LittleEndian.AppendUint32([]byte(dictionaryMagic), uint32(len(frame))), frame...)
		check(t, name, NewReader(bytes.NewReader(encoder.EncodeAll([]byte(text), stored))), text, "")
	}
}

func without(n int, s string) string { return s[:len(s)-n] }

func bodyReader(coding, stored string) *Reader {
	return NewBodyReader(strings.NewReader(stored), http.Header{"Content-Encoding": {coding}}, 1<<20)
}

func TestNewBodyReader(t *testing.T) {
	for _, c := range []struct{ coding, stored, err string }{
		{"", text, ""},
		{"identity", text, ""},
		{"UTF-8", text, ""},
		{"GZIP", pack("gzip", text), ""},
		{"x-gzip", pack("gzip", text) + "<!-- served in 3 ms -->", ""},
		{"gzip", pack("gzip", pack("gzip", text)), ""},
		{"", pack("gzip", text), ""},
		{"deflate", pack("zlib", text), ""},
		{"deflate", pack("flate", text), ""},
		{"br", pack("br", text), ""},
		{"zstd", pack("zstd", text), ""},
		{"br, gzip", pack("gzip", pack("br", text)), ""},
		{"gzip", text, ""},
		{"br", text, ""},
		{"deflate", text, ""},
		{"gzip", without(8, pack("gzip", text)), ""},
		{"gzip", without(3, pack("gzip", text)), ""},
		{"gzip", without(8, pack("gzip", text)) + "bad", "gzip data is damaged"},
		{"gzip", without(10, pack("gzip", text)), "gzip data is cut off"},
		{"deflate", without(4, pack("zlib", text)), ""},
		{"deflate", without(4, pack("zlib", text)) + "bad!", "deflate data is damaged"},
		{"deflate", without(6, pack("zlib", text)), "deflate data is cut off"},
		{"br", pack("br", text)[:10], "brotli data is cut off"},
		{"gzip", pack("gzip", pack("gzip", text)+strings.Repeat("\x00", 2<<20)), "--max-size (1 MiB)"},
		{"gzip, br", pack("br", pack("gzip", "")+strings.Repeat("\x00", 2<<20)), "--max-size (1 MiB)"},
		{"compress", "\x1f\x9d", `"compress" is not supported`},
		{"br,br,br,br", "x", "4 content encodings"},
	} {
		check(t, c.coding, bodyReader(c.coding, c.stored), text, c.err)
	}
}

// A body comes out the same whether or not the coding that its header names is still on it.
func TestBodyStoredDecoded(t *testing.T) {
	starts := []string{"<meta charset=utf-8>", "\ufeff<p>", "\xff\xfe<\x00p\x00", "日本語", "\xe9t\xe9", "\x01<a>"}
	for c := byte(' '); c <= '~'; c++ {
		starts = append(starts, string(c)+"ome words", "\n"+string(c)+"<main>", "<"+string(c)+" id=a>")
	}
	for i, start := range starts {
		for _, repeats := range []int{1, 30} {
			body := start + strings.Repeat(text, repeats)
			check(t, "br: "+start, bodyReader("br", body), body, "")
			check(t, "deflate: "+start, bodyReader("deflate", body), body, "")
		}
		if i%8 == 0 {
			check(t, "packed br: "+start, bodyReader("br", pack("br", start)), start, "")
			check(t, "packed deflate: "+start, bodyReader("deflate", pack("flate", start)), start, "")
		}
	}
}

func TestCodingReaderLeavesTheFileCompressed(t *testing.T) {
	file := pack("gzip", text)
	header := http.Header{"Content-Encoding": {"br"}}
	check(t, "br", NewCodingReader(strings.NewReader(pack("br", file)), header), file, "")
}

func TestHistory(t *testing.T) {
	const size = 3 * historyPageSize
	content := make([]byte, 50*size)
	rand.NewChaCha8([32]byte{}).Read(content)
	random := rand.New(rand.NewPCG(2, 2))
	h := NewHistory(bytes.NewReader(content), size)
	for offset, end := 0, 0; offset < len(content); {
		p := make([]byte, random.IntN(2*size))
		n, _ := h.Read(p)
		if !bytes.HasPrefix(content[offset:], p[:n]) {
			t.Fatalf("wrong bytes at offset %d", offset)
		}
		offset += n
		end = max(end, offset)
		if random.IntN(4) == 0 {
			to := max(0, offset-random.IntN(2*size))
			offset = int(h.Rewind(int64(to)))
			if offset < to || offset > max(to, end-size) {
				t.Fatalf("Rewind(%d) after %d bytes reached %d", to, end, offset)
			}
		}
	}
}

func TestSourceFaultIsNotCalledDamage(t *testing.T) {
	fault := errors.New("disk fault")
	for _, format := range []string{"gzip", "zstd"} {
		r := NewReader(io.MultiReader(strings.NewReader(pack(format, text)[:15]), iotest.ErrReader(fault)))
		if _, err := io.ReadAll(r); err != fault {
			t.Errorf("%s: got %v", format, err)
		}
	}
}

func TestReadAllHoldsToTheLimit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	content := bytes.Repeat([]byte("0123456789a"), 30_000)
	for range 300 {
		size := random.Int64N(int64(len(content))) >> random.IntN(18)
		limit := max(0, size+random.Int64N(3)-1)
		expect := []int64{0, -1, size, size / 2, 1 << 60}[random.IntN(5)]
		got, err := ReadAll(iotest.HalfReader(bytes.NewReader(content[:size])), expect, limit)
		whole := err == nil && bytes.Equal(got, content[:size])
		if size > limit && err != (TooLargeError{limit}) || size <= limit && !whole {
			t.Fatalf("size %d, expect %d, limit %d: got %d bytes, %v", size, expect, limit, len(got), err)
		}
	}
}

// Whatever the bytes, reading ends within the limit, and how they arrive does not change a document that is accepted.
func FuzzBody(f *testing.F) {
	f.Add("", pack("gzip", text)+"\x00"+pack("gzip", text))
	f.Add("", dictionaryMagic+"\x02\x00\x00\x00hi"+pack("zstd", text))
	f.Add("deflate", pack("zlib", pack("zstd", text)))
	f.Add("deflate, br", pack("br", pack("flate", text)))
	f.Fuzz(func(t *testing.T, coding, stored string) {
		const limit = 1 << 16
		read := func(body io.Reader) ([]byte, error) {
			r := NewBodyReader(body, http.Header{"Content-Encoding": {coding}}, limit)
			defer r.Close()
			return ReadAll(r, 0, limit)
		}
		whole, err := read(strings.NewReader(stored))
		if len(whole) > limit {
			t.Errorf("%d bytes came out", len(whole))
		}
		piecemeal, pieceErr := read(iotest.OneByteReader(strings.NewReader(stored)))
		if err == nil && (pieceErr != nil || !bytes.Equal(whole, piecemeal)) {
			t.Errorf("at once: %q; byte by byte: %q, %v", whole, piecemeal, pieceErr)
		}
	})
}
