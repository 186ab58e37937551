package unpack

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/klauspost/compress/zstd"
)

const (
	// maxWindow bounds the memory that a frame can claim. The zstd command has the same default.
	maxWindow     = 128 << 20
	usualWindow   = 8 << 20 // the most that it uses without --long or --ultra
	maxDictionary = 16 << 20

	frameMagic      = "\x28\xb5\x2f\xfd"
	dictionaryMagic = "\x5d\x2a\x4d\x18" // the skippable frame in which a .warc.zst carries its dictionary
	trainedMagic    = "\x37\xa4\x30\xec"
)

var zstdDecoders sync.Pool

func isZstd(head []byte) bool {
	skippable := len(head) >= 4 && head[0]&0xf0 == 0x50 && string(head[1:4]) == dictionaryMagic[1:]
	return skippable || bytes.HasPrefix(head, []byte(frameMagic))
}

// Overhead is the memory that it takes to decompress the stream that starts with head.
// It is 0 unless the stream asks for an unusually large window.
func Overhead(head []byte) int64 {
	var frame zstd.Header
	if frame.Decode(head) != nil {
		return 0
	}
	if frame.SingleSegment {
		frame.WindowSize = frame.FrameContentSize
	}
	if frame.WindowSize <= usualWindow {
		return 0
	}
	return int64(min(frame.WindowSize, maxWindow))
}

func (r *Reader) addZstd() {
	stored := &countingReader{r: r.Reader}
	src := bufio.NewReaderSize(stored, bufferSize)
	r.gzip = nil
	r.compressed = true
	decoder, release, err := openZstd(src)
	if err != nil {
		r.Reader = failedReader{stored.explain("zstd", err)}
		return
	}
	r.Reader = zstdReader{explainingReader{decoder, stored, "zstd"}}
	r.release = append(r.release, release)
}

func openZstd(src *bufio.Reader) (decoder *zstd.Decoder, release func(), err error) {
	// The decoder starts no goroutines, since the callers are parallel already.
	options := []zstd.DOption{zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow)}
	dictionary, err := readDictionary(src)
	if err != nil {
		return nil, nil, err
	}
	if bytes.HasPrefix(dictionary, []byte(trainedMagic)) {
		decoder, err = zstd.NewReader(src, append(options, zstd.WithDecoderDicts(dictionary))...)
		return decoder, decoder.Close, err
	}
	decoder, reused := zstdDecoders.Get().(*zstd.Decoder)
	if reused {
		err = decoder.Reset(src)
	} else {
		decoder, err = zstd.NewReader(src, options...)
	}
	return decoder, func() {
		if decoder.Reset(nil) == nil {
			zstdDecoders.Put(decoder)
		}
	}, err
}

// readDictionary returns the content of a leading dictionary frame, or nil if there is none.
func readDictionary(src *bufio.Reader) ([]byte, error) {
	if head, _ := src.Peek(len(dictionaryMagic)); string(head) != dictionaryMagic {
		return nil, nil
	}
	var header struct{ Magic, Size uint32 }
	if err := binary.Read(src, binary.LittleEndian, &header); err != nil {
		return nil, err
	}
	if header.Size > maxDictionary {
		return nil, errors.New("its dictionary is too large")
	}
	dictionary := make([]byte, header.Size)
	if _, err := io.ReadFull(src, dictionary); err != nil {
		return nil, err
	}
	if !bytes.HasPrefix(dictionary, []byte(frameMagic)) {
		return dictionary, nil
	}
	decoder, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxMemory(maxDictionary))
	if err != nil {
		return nil, err
	}
	defer decoder.Close()
	return decoder.DecodeAll(dictionary, nil)
}

// A zstdReader tells a window that is too large from damage.
type zstdReader struct{ explainingReader }

func (z zstdReader) Read(p []byte) (int, error) {
	n, err := z.explainingReader.Read(p)
	if errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded) {
		const format = "the zstd data needs a window of over %s; pipe it through zstd -dc --long=31"
		err = fmt.Errorf(format, formatSize(maxWindow))
	}
	return n, err
}
