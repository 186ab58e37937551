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
			r.gzip.lenient = true
		}
	case "zstd":
		if isZstd(head) {
			r.addZstd()
		}
	case "br":
		r.addUnsigned("brotli", func(src io.Reader) io.Reader { return brotli.NewReader(src) })
	case "deflate":
		r.addUnsigned("deflate", func(src io.Reader) io.Reader {
			if isZlib(head) {
				return newZlibReader(src)
			}
			return flate.NewReader(src) // Some servers leave the zlib wrapper out.
		})
	case "compress", "x-compress", "dcb", "dcz":
		r.Reader = failedReader{fmt.Errorf("the content encoding %q is not supported", coding)}
	}
}

// addUnsigned undoes a coding whose data has no signature to know it by.
func (r *Reader) addUnsigned(format string, decode decoder) {
	if isDecoded(r.Peek(sniffSize), decode) {
		return
	}
	stored := &countingReader{r: r.Reader}
	r.Reader = explainingReader{decode(stored), stored, format}
	r.gzip = nil
	r.compressed = true
}
