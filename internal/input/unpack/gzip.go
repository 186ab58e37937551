package unpack

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"
	"strings"
	"sync"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/gzip"
)

const (
	gzipMagic = "\x1f\x8b\x08"

	// maxOverrun is how far past the end of a damaged member the inflater may have run without losing the next one.
	maxOverrun = 1 << 20
)

func isGzip(head []byte) bool { return bytes.HasPrefix(head, []byte(gzipMagic)) }

// A gzipDecoder is the reusable part of a gzipReader. The library reads only the headers, since its Reader does not
// tell a missing trailer from missing data.
type gzipDecoder struct {
	header   gzip.Reader
	inflater io.ReadCloser
}

var gzipDecoders sync.Pool

// A gzipReader reads one member at a time. Unlike the library's multistream mode, it knows where each starts, and gives
// the end of one without waiting for the next to arrive.
type gzipReader struct {
	*gzipDecoder
	history *History // nil if damaged members are never skipped
	stored  countingReader
	src     *bufio.Reader
	lenient bool // as in browsers, the last trailer may be missing, or be followed by anything
	content int64
	err     error

	inMember      bool
	memberStored  int64 // where the current member starts in the source
	memberContent int64 // and where in the content
	crc           uint32
	trailerEnd    int64 // the furthest offset in the source at which a member ended
}

func (r *Reader) addGzip() {
	decoder, reused := gzipDecoders.Get().(*gzipDecoder)
	if !reused {
		decoder = &gzipDecoder{inflater: flate.NewReader(nil)}
	}
	g := &gzipReader{gzipDecoder: decoder, stored: countingReader{r: r.Reader}}
	g.src = bufio.NewReaderSize(&g.stored, bufferSize)
	r.Reader = g
	r.gzip = g
	r.compressed = true
	r.release = append(r.release, func() {
		// The decoder still points at g, and the pool must not keep the source alive.
		g.stored.r = nil
		g.history = nil
		gzipDecoders.Put(decoder)
	})
}

// keepHistory lets skipDamage go back in the source.
func (g *gzipReader) keepHistory() {
	g.history = NewHistory(g.stored.r, maxOverrun)
	g.stored.r = g.history
}

// position is the offset of the next unread byte of the source.
func (g *gzipReader) position() int64 { return g.stored.n - int64(g.src.Buffered()) }

func (g *gzipReader) Read(p []byte) (n int, err error) {
	for n == 0 && g.err == nil && len(p) > 0 {
		if g.inMember {
			n, g.err = g.inflate(p)
		} else {
			g.err = g.nextMember()
		}
	}
	if n > 0 {
		return n, nil
	}
	return 0, g.err
}

// inflate reads from the current member, and checks the trailer at its end.
func (g *gzipReader) inflate(p []byte) (int, error) {
	n, err := g.inflater.Read(p)
	g.crc = crc32.Update(g.crc, crc32.IEEETable, p[:n])
	if err == io.EOF {
		g.inMember = false
		want := binary.LittleEndian.AppendUint32(nil, g.crc)
		want = binary.LittleEndian.AppendUint32(want, uint32(g.content+int64(n)-g.memberContent))
		err = readTrailer(g.src, want, g.lenient)
		if err == nil || err == errChecksum {
			g.trailerEnd = max(g.trailerEnd, g.position())
		}
	}
	if err == errChecksum {
		n = 0 // The last bytes are held back, so that a damaged record of an archive never looks whole.
	}
	g.content += int64(n)
	if err != nil {
		return n, g.stored.explain("gzip", err)
	}
	return n, nil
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
	g.memberStored = g.position()
	g.memberContent = g.content
	if g.history != nil {
		g.history.Forget(g.memberStored)
	}
	head, _ := g.src.Peek(len(gzipMagic))
	switch {
	case g.lenient && !isGzip(head):
		return io.EOF
	case !strings.HasPrefix(gzipMagic, string(head)): // The library would call a short tail cut off.
		return g.stored.explain("gzip", gzip.ErrHeader)
	}
	if err := g.header.Reset(g.src); err != nil {
		return g.stored.explain("gzip", err)
	}
	g.inMember = true
	g.crc = 0
	return g.inflater.(flate.Resetter).Reset(g.src, nil)
}

// damaged reports whether reading has stopped at a fault of the data, which skipDamage can get past.
func (g *gzipReader) damaged() bool {
	return g.history != nil && g.err != nil && g.err != io.EOF && g.stored.err == nil
}

// skipDamage moves to the first place after the start of the damaged member that looks like the start of another.
func (g *gzipReader) skipDamage() {
	g.stored.n = g.history.Rewind(g.memberStored + 1)
	g.src.Reset(&g.stored)
	g.inMember = false
	for {
		head, err := g.src.Peek(len(gzipMagic))
		if err != nil || isGzip(head) {
			g.err = err
			return
		}
		_, _ = g.src.Discard(1) // It cannot fail after the Peek.
	}
}
