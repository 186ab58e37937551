package decode

import (
	"bytes"
	"encoding/binary"
	"unicode/utf8"
)

// sampleSize is how much of an input decides whether it is UTF-16 or binary.
const sampleSize = 4096

func sample(body []byte) []byte { return body[:min(len(body), sampleSize)] }

const utf8BOM = "\xEF\xBB\xBF"

// cutBOM takes off a byte-order mark, and gives the encoding that it names.
func cutBOM(body []byte) (Encoding, []byte) {
	switch {
	case hasPrefix(body, utf8BOM):
		for hasPrefix(body, utf8BOM) { // a page put together from includes has one from each
			body = body[3:]
		}
		return UTF8, body
	case hasPrefix(body, "\xFF\xFE"):
		return utf16LE, body[2:]
	case hasPrefix(body, "\xFE\xFF"):
		return utf16BE, body[2:]
	}
	return "", body
}

func hasPrefix(body []byte, prefix string) bool {
	return len(body) >= len(prefix) && string(body[:len(prefix)]) == prefix
}

// asciiPrefix gives the number of ASCII bytes that start body.
func asciiPrefix(body []byte) int {
	const highBits = 0x8080808080808080
	le := binary.LittleEndian
	rest := body
	for len(rest) >= 32 {
		if (le.Uint64(rest)|le.Uint64(rest[8:])|le.Uint64(rest[16:])|le.Uint64(rest[24:]))&highBits != 0 {
			break
		}
		rest = rest[32:]
	}
	for len(rest) > 0 && rest[0] < utf8.RuneSelf {
		rest = rest[1:]
	}
	return len(body) - len(rest)
}

// firstBroken gives the offset of the first byte in body that is not UTF-8, or len(body).
func firstBroken(body []byte) int {
	at := 0
	for {
		at += asciiPrefix(body[at:])
		r, size := utf8.DecodeRune(body[at:])
		if r == utf8.RuneError && size <= 1 {
			return at
		}
		at += size
	}
}

// mostlyUTF8 reports whether the valid non-ASCII characters outnumber the broken ones.
func mostlyUTF8(body []byte) bool {
	surplus := 0
	for {
		body = body[asciiPrefix(body):]
		if len(body) == 0 {
			return surplus > 0
		}
		r, size := utf8.DecodeRune(body)
		if r != utf8.RuneError || size > 1 {
			surplus++
		} else {
			surplus--
			for size < len(body) && !utf8.FullRune(body[:size+1]) { // a character that is cut short counts once
				size++
			}
		}
		body = body[size:]
	}
}

// unmarkedUTF16 recognises UTF-16 that has no byte-order mark.
func unmarkedUTF16(body []byte) Encoding {
	start := sample(body)
	if bytes.IndexByte(start, 0) < 0 {
		return ""
	}
	little, big := utf16Score(start, binary.LittleEndian), utf16Score(start, binary.BigEndian)
	switch {
	case little > big:
		return utf16LE
	case big > little:
		return utf16BE
	}
	return ""
}

// utf16Score counts the ASCII characters in start, read as UTF-16 in the given order. It is 0
// unless that reading is text which holds a tag or is mostly ASCII.
func utf16Score(start []byte, order binary.ByteOrder) int {
	units := len(start) / 2
	var ascii, controls int
	hasTag := false
	var previous uint16
	for i := range units {
		unit := order.Uint16(start[2*i:])
		switch {
		case unit >= utf8.RuneSelf:
		case isControl(byte(unit)):
			controls++
		default:
			ascii++
			hasTag = hasTag || previous == '<'
		}
		previous = unit
	}
	if tooManyControls(controls, units) || !hasTag && (ascii < 2 || ascii*2 < units) {
		return 0
	}
	return ascii
}
