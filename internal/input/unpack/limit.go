package unpack

import (
	"bytes"
	"fmt"
	"io"
)

// A TooLargeError refuses a document of more than Limit bytes.
type TooLargeError struct{ Limit int64 }

func (e TooLargeError) Error() string {
	return fmt.Sprintf("the document is larger than --max-size (%s)", formatSize(e.Limit))
}

func formatSize(n int64) string {
	for i, unit := range [...]string{"GiB", "MiB", "KiB"} {
		if size := int64(1) << (30 - 10*i); n >= size && n%size == 0 {
			return fmt.Sprintf("%d %s", n/size, unit)
		}
	}
	return fmt.Sprintf("%d bytes", n)
}

// A limitedReader fails once more than limit bytes have passed.
type limitedReader struct {
	r           io.Reader
	read, limit int64
}

func (l *limitedReader) Read(p []byte) (int, error) {
	if l.read > l.limit {
		return 0, TooLargeError{l.limit}
	}
	n, err := l.r.Read(p)
	l.read += int64(n)
	return n, err
}

const (
	firstChunk = 32 << 10
	maxChunk   = 4 << 20
)

// ReadAll reads r to its end, and fails with a TooLargeError as soon as that is more than limit bytes.
// expect is the likely size, or 0; it may come from an untrusted header.
// After any other error, ReadAll returns what it read.
func ReadAll(r io.Reader, expect, limit int64) ([]byte, error) {
	// Chunks are joined once at the end, so that what is refused was never copied.
	var chunks [][]byte
	var total int64
	size := int64(firstChunk)
	if expect > 0 {
		size = min(expect, maxChunk) + 1 // The extra byte lets a read meet the end.
	}
	for {
		chunk := make([]byte, min(size-1, limit-total)+1)
		n, err := fill(r, chunk)
		total += int64(n)
		if total > limit {
			return nil, TooLargeError{limit}
		}
		chunks = append(chunks, chunk[:n])
		if err == nil {
			size = min(max(total, firstChunk), maxChunk)
			continue
		}
		if err == io.EOF {
			err = nil
		}
		if len(chunks) == 1 && (expect > 0 || n > len(chunk)/2) {
			return chunks[0], err
		}
		return bytes.Join(chunks, nil), err
	}
}

// fill is io.ReadFull, but leaves the reader's error as it is.
func fill(r io.Reader, p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		var m int
		m, err = r.Read(p[n:])
		n += m
	}
	return n, err
}
