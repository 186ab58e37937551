package lexer

import (
	"strings"

	"golang.org/x/text/encoding/unicode"

	"hawk/internal/lang/diag"
)

// Decode returns the program that an editor saved as src: in UTF-8 or UTF-16,
// with or without a byte-order mark, with any line ends.
func Decode(name, src string) *diag.Source {
	if order, ok := utf16Order(src); ok {
		// The decoder cannot fail: it replaces what is broken.
		src, _ = unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder().String(src)
	}
	src = strings.TrimPrefix(src, "\ufeff")
	src = strings.ReplaceAll(strings.ReplaceAll(src, "\r\n", "\n"), "\r", "\n")
	return &diag.Source{Name: name, Text: src}
}

// utf16Order recognises UTF-16 by its mark, or by the zero byte of the ASCII
// character that a program starts with.
func utf16Order(src string) (order unicode.Endianness, ok bool) {
	switch {
	case len(src) < 2:
	case src[:2] == "\xff\xfe", src[0] != 0 && src[1] == 0:
		return unicode.LittleEndian, true
	case src[:2] == "\xfe\xff", src[0] == 0 && src[1] != 0:
		return unicode.BigEndian, true
	}
	return order, false
}
