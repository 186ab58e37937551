package decode

import (
	"bytes"
	"unicode/utf8"
)

const escape = 0x1B

// The escape sequences with which ISO-2022-JP switches between its character sets.
const (
	toASCII    = "\x1B(B"
	toRoman    = "\x1B(J"
	toKatakana = "\x1B(I"
	toKanji    = "\x1B$B"
	toOldKanji = "\x1B$@"
)

// shiftsToKanji reports whether body has an escape sequence that only ISO-2022-JP uses.
func shiftsToKanji(body []byte) bool {
	return bytes.Contains(body, []byte(toKanji)) || bytes.Contains(body, []byte(toOldKanji))
}

// decodeISO2022JP follows the Encoding Standard, except that it does not mark two escape sequences in a row as an
// error. They are what joining two texts leaves behind.
func decodeISO2022JP(body []byte) []byte {
	table := newMultiByteDecoder(eucJP)
	text := make([]byte, 0, len(body)+len(body)/2)
	set := toASCII
	for len(body) > 0 {
		if sequence := escapeSequence(body); sequence != "" {
			set = sequence
			body = body[len(sequence):]
			continue
		}
		r, size := shiftedChar(body, set, table)
		text = utf8.AppendRune(text, r)
		body = body[size:]
	}
	return text
}

func escapeSequence(body []byte) string {
	if body[0] != escape {
		return ""
	}
	for _, sequence := range []string{toASCII, toRoman, toKatakana, toKanji, toOldKanji} {
		if hasPrefix(body, sequence) {
			return sequence
		}
	}
	return ""
}

// shiftedChar decodes the character that starts body, after the escape sequence set. table reads EUC-JP, which has the
// same codes for kanji with their high bits set.
func shiftedChar(body []byte, set string, table *multiByteDecoder) (r rune, size int) {
	b := body[0]
	switch {
	case set == toKanji, set == toOldKanji:
		if !within(b, '!', '~') || len(body) == 1 || body[1] == escape {
			return utf8.RuneError, 1
		}
		if !within(body[1], '!', '~') {
			return utf8.RuneError, 2
		}
		char, _ := table.next([]byte{b | 0x80, body[1] | 0x80})
		r, _ = utf8.DecodeRune(char)
		return r, 2
	case set == toKatakana && within(b, '!', '_'):
		return '｡' + rune(b-'!'), 1
	case set == toKatakana, b >= utf8.RuneSelf, b == escape, b == 0x0E, b == 0x0F:
		return utf8.RuneError, 1
	case set == toRoman && b == '\\':
		return '¥', 1
	case set == toRoman && b == '~':
		return '‾', 1
	}
	return rune(b), 1
}
