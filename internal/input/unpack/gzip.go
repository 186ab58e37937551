package unpack

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"
	"sync"

	"github.com/klauspost/compress/gzip"
)

const gzipMagic = "\x1f\x8b\x08"

var gzipDecoders sync.Pool

func isGzip(head []byte) bool { return bytes.HasPrefix(head, []byte(gzipMagic)) }

// A gzipReader reads one member at a time. Unlike the library's multistream mode, it knows where each starts, and gives
// the end of one without waiting for the next to arrive.
type gzipReader struct {
	stored     countingReader
	src        *bufio.Reader
	decoder    *gzip.Reader
	inMember   bool
	ignoreTail bool // whatever follows the last member is no error
	content    int64
	err        error

	memberStored, memberContent int64 // where the current member starts
}

func (r *Reader) addGzip() {
	g := &gzipReader{stored: countingReader{r: r.Reader}}
	g.src = bufio.NewReaderSize(&g.stored, bufferSize)
	if g.decoder, _ = gzipDecoders.Get().(*gzip.Reader); g.decoder == nil {
		g.decoder = new(gzip.Reader)
	}
	r.Reader, r.gzip, r.compressed = g, g, true
	r.release = append(r.release, func() {
		g.stored.r = nil // or the pool would keep the source alive
		gzipDecoders.Put(g.decoder)
	})
}

func (g *gzipReader) Read(p []byte) (n int, err error) {
	for n == 0 && g.err == nil && len(p) > 0 {
		if !g.inMember {
			g.err = g.nextMember()
			continue
		}
		n, err = g.decoder.Read(p)
		switch {
		case err == io.EOF:
			g.inMember = false
		case errors.Is(err, gzip.ErrChecksum):
			n = 0 // so that a damaged archive record never looks whole
			fallthrough
		case err != nil:
			g.err = g.stored.explain("gzip", err)
		}
	}
	g.content += int64(n)
	if n > 0 {
		return n, nil
	}
	return 0, g.err
}

func (g *gzipReader) nextMember() error {
	// Tapes and some uploaders pad a file with zeros.
	for {
		b, err := g.src.ReadByte()
		if err != nil {
			return err
		}
		if b != 0 {
			break
		}
	}
	if err := g.src.UnreadByte(); err != nil {
		return err
	}
	g.memberStored, g.memberContent = g.stored.n-int64(g.src.Buffered()), g.content
	switch head, _ := g.src.Peek(len(gzipMagic)); {
	case g.ignoreTail && !isGzip(head):
		return io.EOF
	case !strings.HasPrefix(gzipMagic, string(head)): // the library would call a short tail cut off
		return g.stored.explain("gzip", gzip.ErrHeader)
	}
	if err := g.decoder.Reset(g.src); err != nil {
		return g.stored.explain("gzip", err)
	}
	g.decoder.Multistream(false)
	g.inMember = true
	return nil
}
