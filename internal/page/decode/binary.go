package decode

import (
	"bytes"
	"fmt"
)

func binaryError(kind, expected string) error {
	return fmt.Errorf("seems to be %s, not %s", kind, expected)
}

// bySignature names a file whose first bytes no text starts with, or gives "".
func bySignature(body []byte) string {
	at := func(offset int, signature string) bool {
		return len(body) > offset && hasPrefix(body[offset:], signature)
	}
	switch {
	case hasPrefix(bytes.TrimLeft(sample(body), space), "%PDF-"):
		return "a PDF file"
	case at(0, "\x89PNG"):
		return "a PNG image"
	case at(0, "\xFF\xD8\xFF"):
		return "a JPEG image"
	case at(0, "GIF87a"), at(0, "GIF89a"):
		return "a GIF image"
	case at(0, "RIFF") && at(8, "WEBP"):
		return "a WebP image"
	case at(0, "II*\x00"), at(0, "MM\x00*"):
		return "a TIFF image"
	case at(0, "\x00") && (at(4, "ftypavi") || at(4, "ftyphei") || at(4, "ftypmif")):
		return "an AVIF or HEIC image"
	case at(0, "\x00") && at(4, "ftyp"), at(0, "\x1A\x45\xDF\xA3"), at(0, "OggS\x00"),
		at(0, "RIFF") && (at(8, "WAVE") || at(8, "AVI ")):
		return "a video or audio file"
	case at(0, "PK\x03\x04"), at(0, "PK\x05\x06"):
		return zipKind(body)
	case at(0, "\xD0\xCF\x11\xE0"):
		return "a Microsoft Office document"
	case at(0, "bplist0") && bytes.Contains(body, []byte("WebMainResource")):
		return "a Safari .webarchive (save it as Page Source instead)"
	case at(0, "bplist0"):
		return "an Apple property list or a Safari .webarchive"
	case at(0, "\x1F\x8B"):
		return "gzip data"
	case at(0, "\x28\xB5\x2F\xFD"):
		return "zstd data"
	case at(0, "\xFD7zXZ\x00"):
		return "xz data"
	case at(0, "BZh") && at(4, "1AY&SY"):
		return "bzip2 data"
	case at(0, "7z\xBC\xAF"):
		return "a 7-Zip archive"
	case at(0, "Rar!\x1A"):
		return "a RAR archive"
	case at(257, "ustar\x00"), at(257, "ustar  \x00"):
		return "a tar archive"
	case at(0, "SQLite format 3\x00"):
		return "an SQLite database"
	case at(0, "\x7FELF"), at(0, "\xCF\xFA\xED\xFE"), at(0, "\x00asm"):
		return "a compiled program"
	case at(0, "\xFF\xFE\x00\x00"), at(0, "\x00\x00\xFE\xFF"):
		return "UTF-32 text (convert it with iconv)"
	}
	return ""
}

func zipKind(body []byte) string {
	holds := func(name string) bool { return bytes.Contains(sample(body), []byte(name)) }
	switch {
	case holds("[Content_Types].xml"), holds("_rels/.rels"), holds("docProps/"), holds("vnd.oasis.opendocument"):
		return "an Office document (a zip archive)"
	case holds("application/epub+zip"):
		return "an EPUB book (a zip archive)"
	}
	return "a zip archive"
}

// binaryKind names a file that is known to be binary, by signatures that text could start with too.
func binaryKind(body []byte) string {
	switch {
	case hasPrefix(body, "BM"):
		return "a BMP image"
	case hasPrefix(body, "\x00\x00\x01\x00"):
		return "an icon image"
	case hasPrefix(body, "ID3"), hasPrefix(body, "fLaC"):
		return "an audio file"
	case hasPrefix(body, "wOF"), hasPrefix(body, "OTTO"), hasPrefix(body, "\x00\x01\x00\x00"):
		return "a font"
	case hasPrefix(body, "MZ"):
		return "a compiled program"
	}
	return "a binary file"
}

// looksBinary reports whether body is thick with control bytes. What starts with a tag is a page
// whatever follows.
func looksBinary(body []byte) bool {
	start := sample(body)
	if startsWithTag(bytes.TrimLeft(start, "\x00"+space)) {
		return false
	}
	controls := 0
	for _, b := range start {
		if isControl(b) {
			controls++
		}
	}
	return tooManyControls(controls, len(start))
}

func startsWithTag(text []byte) bool {
	if len(text) < 3 || text[0] != '<' || isControl(text[2]) || text[2] > '~' {
		return false
	}
	c := text[1]
	return c == '!' || c == '?' || isLetter(c)
}

// tooManyControls allows a few strays. In compressed data, one byte in ten is a control.
func tooManyControls(controls, length int) bool { return controls > 2 && controls > length/32 }

// isControl reports whether b is a control that text has no use for. ISO-2022 uses ESC, SO and SI.
func isControl(b byte) bool { return b < '\t' || 0x0F < b && b < ' ' && b != escape }
