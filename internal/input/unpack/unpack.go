// Package unpack undoes compression and holds what comes out to a size limit.
//
// NewReader recognises gzip and zstd by their first bytes and passes anything else through. NewBodyReader first undoes
// the content codings of an HTTP response. ReadAll collects a document and refuses one that is too large, so a
// compression bomb costs no more than the limit. A reader of archives can have a damaged gzip member skipped.
package unpack

import (
	"bytes"
	"io"
)

// HeadSize is how many leading bytes Compressed and Overhead need.
const HeadSize = 32

const (
	magicSize  = 4
	bufferSize = 32 << 10
)

// Compressed reports whether head starts a gzip or zstd stream.
func Compressed(head []byte) bool { return isGzip(head) || isZstd(head) }

// A Reader gives the uncompressed content of a stream.
type Reader struct {
	io.Reader
	gzip       *gzipReader // the last layer, if that is gzip
	compressed bool
	release    []func()
}

// NewReader returns the content of src, decompressed if it is gzip or zstd.
// It waits for the first bytes of src. Any fault is reported by Read.
func NewReader(src io.Reader) *Reader {
	r := &Reader{Reader: src}
	r.addSniffed()
	if r.gzip != nil {
		r.gzip.keepHistory()
	}
	return r
}

// addSniffed adds the layer that the content's first bytes call for, if any.
func (r *Reader) addSniffed() {
	switch head := r.Peek(magicSize); {
	case isGzip(head):
		r.addGzip()
	case isZstd(head):
		r.addZstd()
	}
}

// Peek returns the next n bytes, or fewer at the end or a fault, and leaves them to be read.
func (r *Reader) Peek(n int) []byte {
	head := make([]byte, n)
	n, err := fill(r.Reader, head)
	if err != nil {
		r.Reader = failedReader{err} // a terminal gives its end of input only once
	}
	r.Reader = io.MultiReader(bytes.NewReader(head[:n]), r.Reader)
	return head[:n]
}

// FileOffset turns an offset in the content into one in the stream as stored. That is possible in a plain stream, and
// at the start of the gzip member being read.
func (r *Reader) FileOffset(offset int64) (int64, bool) {
	if r.StartsMember(offset) {
		return r.gzip.memberStored, true
	}
	return offset, !r.compressed
}

// StartsMember reports whether the gzip member being read starts at this offset in the content.
func (r *Reader) StartsMember(offset int64) bool {
	return r.gzip != nil && r.gzip.memberContent == offset
}

// Unchecked reports whether the gzip member being read has yet to pass its checksum.
func (r *Reader) Unchecked() bool { return r.gzip != nil && (r.gzip.inMember || r.gzip.damaged()) }

// Damage returns the fault of the gzip member at which reading has stopped, or nil if there is none to skip.
func (r *Reader) Damage() error {
	if r.gzip == nil || !r.gzip.damaged() {
		return nil
	}
	return r.gzip.err
}

// SkipDamage makes a Reader with Damage go on at what may be the next member, or at the end. Bytes that were only
// peeked at are dropped, so the caller says how many it has read.
func (r *Reader) SkipDamage(read int64) {
	r.gzip.skipDamage()
	r.gzip.content = read
	r.Reader = r.gzip
}

// EndedWithMember reports whether the stream has been read, and its last bytes were the trailer of a gzip member.
// Such a stream may be damaged, but it is not cut off.
func (r *Reader) EndedWithMember() bool {
	return r.gzip != nil && r.gzip.err == io.EOF && r.gzip.trailerEnd == r.gzip.stored.n
}

// Close gives the decompressors back for reuse. It does not close the source.
func (r *Reader) Close() {
	for _, release := range r.release {
		release()
	}
	*r = Reader{Reader: failedReader{io.ErrClosedPipe}}
}

type failedReader struct{ err error }

func (f failedReader) Read([]byte) (int, error) { return 0, f.err }

// NewFileReader reads a regular file from its start, without moving its offset.
func NewFileReader(file io.ReaderAt) *Reader { return NewReader(io.NewSectionReader(file, 0, 1<<62)) }
