package unpack

import (
	"fmt"
	"io"
	"math"
	"net/http"
	"slices"
	"strings"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zlib"
)

// AcceptEncoding lists the content codings worth asking a server for.
const AcceptEncoding = "gzip, br, zstd"

// maxCodings bounds the decompressors that one response can stack up.
const maxCodings = 3

// NewBodyReader returns the content of an HTTP body: its Content-Encoding is undone, and then, as by NewReader, any
// compression of the file itself (a sitemap.xml.gz). No coding may give more than limit bytes. Otherwise the layers'
// ratios would multiply, and a small body could keep the next decompressor busy for hours without a byte coming out.
func NewBodyReader(body io.Reader, header http.Header, limit int64) *Reader {
	r := undoCodings(body, header, limit)
	r.addSniffed()
	return r
}

// NewCodingReader undoes only the Content-Encoding of an HTTP body, so a .tar.gz stays compressed. It sets no limit.
func NewCodingReader(body io.Reader, header http.Header) *Reader {
	return undoCodings(body, header, math.MaxInt64)
}

func undoCodings(body io.Reader, header http.Header, limit int64) *Reader {
	r := &Reader{Reader: body}
	codings := strings.FieldsFunc(strings.ToLower(strings.Join(header["Content-Encoding"], ",")),
		func(c rune) bool { return c == ',' || c == ' ' || c == '\t' })
	if len(codings) > maxCodings {
		err := fmt.Errorf("the body has %d content encodings, and at most %d are undone", len(codings), maxCodings)
		r.Reader = failedReader{err}
		return r
	}
	for _, coding := range slices.Backward(codings) {
		r.addCoding(coding)
		r.Reader = &limitedReader{r: r.Reader, limit: limit}
	}
	return r
}

// addCoding undoes one content coding. Archives often keep the header of a body that they store decoded, so a coding
// is believed only if the bytes bear it out. Like browsers, it ignores names that are no compression ("utf-8").
func (r *Reader) addCoding(coding string) {
	head := r.Peek(magicSize)
	if len(head) == 0 {
		return
	}
	switch coding {
	case "gzip", "x-gzip":
		if isGzip(head) {
			r.addGzip()
			r.gzip.ignoreTail = true
		}
	case "zstd":
		if isZstd(head) {
			r.addZstd()
		}
	case "br":
		if r.isMarkup() {
			return
		}
		r.add("brotli", func(src io.Reader) (io.Reader, error) { return brotli.NewReader(src), nil })
	case "deflate":
		if r.isMarkup() {
			return
		}
		r.add("deflate", func(src io.Reader) (io.Reader, error) {
			if isZlib(head) {
				return zlib.NewReader(src)
			}
			return flate.NewReader(src), nil // some servers leave the zlib wrapper out
		})
	case "compress", "x-compress", "dcb", "dcz":
		r.Reader = failedReader{fmt.Errorf("the content encoding %q is not supported", coding)}
	}
}

func (r *Reader) add(format string, open func(io.Reader) (io.Reader, error)) {
	stored := &countingReader{r: r.Reader}
	r.gzip = nil
	r.compressed = true
	if decoder, err := open(stored); err != nil {
		r.Reader = failedReader{stored.explain(format, err)}
	} else {
		r.Reader = explainingReader{decoder, stored, format}
	}
}

func isZlib(head []byte) bool {
	return len(head) >= 2 && head[0]&0x0f == 8 && (int(head[0])<<8|int(head[1]))%31 == 0
}

func (r *Reader) isMarkup() bool {
	sniffed := r.SniffType()
	return strings.HasPrefix(sniffed, "text/html") || strings.HasPrefix(sniffed, "text/xml")
}

// SniffType returns the media type that a browser would guess from the content's first bytes.
func (r *Reader) SniffType() string {
	const sniffSize = 512 // all that DetectContentType looks at
	return http.DetectContentType(r.Peek(sniffSize))
}
