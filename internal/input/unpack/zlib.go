package unpack

import (
	"bufio"
	"bytes"
	"errors"
	"hash"
	"hash/adler32"
	"io"

	"github.com/klauspost/compress/flate"
)

const zlibHeaderSize = 2

var errChecksum = errors.New("wrong checksum")

func isZlib(head []byte) bool {
	return len(head) >= zlibHeaderSize && head[0]&0x0f == 8 && (int(head[0])<<8|int(head[1]))%31 == 0
}

// A zlibReader reads a zlib stream whose checksum may be missing, as browsers do.
type zlibReader struct {
	src      *bufio.Reader
	inflater io.Reader
	sum      hash.Hash32
	err      error
}

func newZlibReader(r io.Reader) *zlibReader {
	z := &zlibReader{src: bufio.NewReader(r), sum: adler32.New()}
	_, z.err = z.src.Discard(zlibHeaderSize)
	z.inflater = flate.NewReader(z.src)
	return z
}

func (z *zlibReader) Read(p []byte) (n int, err error) {
	if z.err != nil {
		return 0, z.err
	}
	n, z.err = z.inflater.Read(p)
	z.sum.Write(p[:n])
	if z.err == io.EOF {
		if err := readTrailer(z.src, z.sum.Sum(nil), true); err != nil {
			z.err = err
		}
	}
	return n, z.err
}

// readTrailer checks the bytes that follow deflated data. The data marks its own end, so it is whole even if an
// optional trailer is not; but what there is of the trailer must be right.
func readTrailer(src io.Reader, want []byte, optional bool) error {
	got := make([]byte, len(want))
	n, err := fill(src, got)
	switch {
	case !bytes.HasPrefix(want, got[:n]):
		return errChecksum
	case n == len(want), err == io.EOF && optional:
		return nil
	case err == io.EOF:
		return io.ErrUnexpectedEOF
	}
	return err
}
