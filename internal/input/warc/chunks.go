package warc

import (
	"bytes"
	"fmt"
	"strconv"
)

// isChunked reports whether a body is in chunks. A first line that reads as a size is not enough, since a page may
// start with "404" or "face".
func isChunked(stored []byte) bool {
	line, data, whole := bytes.Cut(stored, []byte("\n"))
	size, ok := chunkSize(line)
	switch {
	case !ok || !whole:
		return false
	case size == 0:
		return !bytes.Contains(data, []byte("<")) // Only trailer fields may follow.
	case size >= uint64(len(data)):
		return bytes.HasSuffix(line, []byte("\r")) // The first chunk is cut off.
	}
	return data[size] == '\r' || data[size] == '\n' || bytes.HasSuffix(data, []byte("\r\n0\r\n\r\n"))
}

func chunkSize(line []byte) (size uint64, ok bool) {
	digits, _, _ := bytes.Cut(line, []byte(";"))
	size, err := strconv.ParseUint(string(bytes.TrimSpace(digits[:min(len(digits), 64)])), 16, 63)
	return size, err == nil
}

// dechunk joins chunks in place.
func dechunk(stored []byte) ([]byte, error) {
	body := stored[:0]
	for rest := stored; ; {
		line, data, whole := bytes.Cut(rest, []byte("\n"))
		size, ok := chunkSize(line)
		switch {
		case ok && size == 0:
			return body, nil
		case !whole:
			return body, ErrShortBody
		case !ok:
			return nil, fmt.Errorf("the body's chunks are damaged: %.20q is no size", line)
		case size > uint64(len(data)):
			return append(body, data...), ErrShortBody
		}
		body = append(body, data[:size]...)
		rest = bytes.TrimPrefix(bytes.TrimPrefix(data[size:], []byte("\r")), []byte("\n"))
	}
}
