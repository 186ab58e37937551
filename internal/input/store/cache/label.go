package cache

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"strings"
)

// A label is the gzip header of a record that the cache wrote. Its extra field (RFC 1952, section 2.3.1.1), which other
// readers skip, holds these values and a CRC-32 of them.
type label struct {
	length int64 // of the whole member
	hash   keyHash
}

const (
	gzipMagic = "\x1f\x8b\x08"

	// labelStart is a header with the FEXTRA flag and no time, whose 32 extra bytes are a subfield "HK" of 28.
	labelStart = gzipMagic + "\x04\x00\x00\x00\x00\x00\xff" + "\x20\x00" + "HK\x1c\x00"
	labelSize  = len(labelStart) + 8 + len(keyHash{}) + crc32.Size
)

func (l label) encode() []byte {
	b := binary.LittleEndian.AppendUint64([]byte(labelStart), uint64(l.length))
	b = append(b, l.hash[:]...)
	return binary.LittleEndian.AppendUint32(b, crc32.ChecksumIEEE(b))
}

// decodeLabel returns the label that head starts with, or false if there is none or it is damaged.
func decodeLabel(head []byte) (label, bool) {
	if len(head) < labelSize {
		return label{}, false
	}
	values := head[len(labelStart):]
	l := label{length: int64(binary.LittleEndian.Uint64(values)), hash: keyHash(values[8:])}
	return l, l.length > int64(labelSize) && bytes.HasPrefix(head, l.encode())
}

// startsLike reports whether head and prefix agree as far as both go.
func startsLike(head []byte, prefix string) bool {
	return strings.HasPrefix(prefix, string(head[:min(len(head), len(prefix))]))
}
