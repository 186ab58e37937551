package decode

import (
	"unicode/utf8"

	"golang.org/x/text/encoding"
)

// A multiByteDecoder reads Shift_JIS, EUC-JP, EUC-KR, Big5 or gb18030 as the Encoding Standard does. It takes only
// the character tables from x/text, whose decoders swallow the ASCII byte after some bad lead bytes, and with it
// perhaps a quote or a tag's first letter.
type multiByteDecoder struct {
	enc   Encoding
	table *encoding.Decoder
	found [2 * utf8.UTFMax]byte // room for the table's answer; four codes of Big5 stand for two characters
}

func (e Encoding) isMultiByte() bool {
	return e == shiftJIS || e == eucJP || e == eucKR || e == big5 || e == gbk || e == gb18030
}

func newMultiByteDecoder(enc Encoding) *multiByteDecoder {
	if enc == gbk {
		enc = gb18030 // Browsers decode the superset.
	}
	return &multiByteDecoder{enc: enc, table: enc.codec().NewDecoder()}
}

func (d *multiByteDecoder) decode(body []byte) []byte {
	text := make([]byte, 0, len(body)+len(body)/2)
	for len(body) > 0 {
		if body[0] < utf8.RuneSelf {
			n := asciiPrefix(body)
			text = append(text, body[:n]...)
			body = body[n:]
			continue
		}
		char, size := d.next(body)
		text = append(text, char...)
		body = body[size:]
	}
	return text
}

// next decodes the character that starts body, which is not ASCII, and gives the number of bytes that it takes. The
// character is in UTF-8, and is valid until the next call.
func (d *multiByteDecoder) next(body []byte) (char []byte, size int) {
	size = d.codeLength(body)
	if size > len(body) {
		return d.char(utf8.RuneError), len(body)
	}
	code := body[:size]
	if string(code) == "\x81\x35\xF4\x37" {
		return d.char(0xE7C7), size // In 2005, gb18030 swapped this code with that of ḿ.
	}
	n, _, err := d.table.Transform(d.found[:], code, true)
	if err == nil && !hasPrefix(d.found[:n], "\uFFFD") {
		return d.found[:n], size
	}
	if r := d.missingFromTable(code); r != 0 {
		return d.char(r), size
	}
	if (size == 2 || size == 3) && code[size-1] < utf8.RuneSelf {
		size-- // An ASCII byte that completes no character stands for itself.
	}
	return d.char(utf8.RuneError), size
}

func (d *multiByteDecoder) char(r rune) []byte { return utf8.AppendRune(d.found[:0], r) }

// codeLength gives the length of the code that starts body. It is more than len(body) if the code is cut off.
func (d *multiByteDecoder) codeLength(body []byte) int {
	// A byte beyond the end may be anything.
	mayBe := func(i int, low, high byte) bool { return i >= len(body) || within(body[i], low, high) }
	lead := body[0]
	switch {
	case d.enc == shiftJIS && !within(lead, 0x81, 0x9F) && !within(lead, 0xE0, 0xFC):
		return 1
	case d.enc == eucJP && lead == 0x8F && mayBe(1, 0xA1, 0xFE):
		return 3
	case d.enc == eucJP && lead < 0xA1 && lead != 0x8E && lead != 0x8F, lead == 0x80, lead == 0xFF:
		return 1
	case d.enc == gb18030 && mayBe(1, '0', '9') && mayBe(2, 0x81, 0xFE) && mayBe(3, '0', '9'):
		return 4
	case d.enc == gb18030 && !mayBe(1, '@', 0xFF):
		return 1
	}
	return 2
}

func within[T byte | rune](c, low, high T) bool { return low <= c && c <= high }

// missingFromTable gives the character for a code that the standard has and x/text lacks, or 0.
func (d *multiByteDecoder) missingFromTable(code []byte) rune {
	switch {
	case len(code) != 2 || !isTrail(code[1]):
	case d.enc == gb18030:
		return missingFromGB18030(code[0], code[1])
	case d.enc == shiftJIS && within(code[0], 0xF0, 0xF9) && code[1] <= 0xFC:
		return 0xE000 + rune(code[0]-0xF0)*188 + trailIndex(code[1]) // These are for private use.
	}
	return 0
}

// isTrail reports whether b is among the 190 second bytes of gb18030, of which Shift_JIS uses the first 188.
func isTrail(b byte) bool { return within(b, 0x40, 0xFE) && b != 0x7F }

func trailIndex(b byte) rune {
	if b > 0x7F {
		return rune(b) - 0x41
	}
	return rune(b) - 0x40
}
