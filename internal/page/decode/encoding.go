package decode

import (
	"encoding/binary"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"

	"hawk/internal/memory"
	"hawk/internal/text/spell"
)

// An Encoding is a canonical name from the WHATWG Encoding Standard.
type Encoding string

// UTF8 is the encoding of all decoded text.
const UTF8 Encoding = "utf-8"

const (
	utf16LE     Encoding = "utf-16le"
	utf16BE     Encoding = "utf-16be"
	windows1252 Encoding = "windows-1252"
	shiftJIS    Encoding = "shift_jis"
	eucJP       Encoding = "euc-jp"
	iso2022JP   Encoding = "iso-2022-jp"
	eucKR       Encoding = "euc-kr"
	big5        Encoding = "big5"
	gbk         Encoding = "gbk"
	gb18030     Encoding = "gb18030"
	userDefined Encoding = "x-user-defined"
	replacement Encoding = "replacement" // stands for the encodings that browsers have dropped
)

// Lookup gives the encoding that a user's label names.
func Lookup(label string) (Encoding, error) {
	switch enc, _ := resolve(label); enc {
	case "":
		common := strings.Fields("utf-8 utf-16 latin1 latin2 shift_jis euc-jp euc-kr koi8-r big5 gb2312")
		if near := spell.Nearest(label, common); near != "" {
			return "", fmt.Errorf("unknown encoding %q (did you mean %s? The labels are a browser's)", label, near)
		}
		const examples = "utf-8, windows-1252, shift_jis, gbk, ..."
		return "", fmt.Errorf("unknown encoding %q (the labels are a browser's: %s)", label, examples)
	case replacement:
		return "", fmt.Errorf("the encoding %q is one that browsers refuse to read; convert the input with iconv",
			label)
	default:
		return enc, nil
	}
}

// resolve gives the encoding that label names, or else hands the label back as unknown.
func resolve(label string) (enc Encoding, unknown string) {
	codec, err := htmlindex.Get(label)
	if err != nil {
		return "", label
	}
	name, err := htmlindex.Name(codec)
	if err != nil {
		return "", label
	}
	return Encoding(name), ""
}

func (e Encoding) isUTF16() bool { return e == utf16LE || e == utf16BE }

func (e Encoding) codec() encoding.Encoding {
	codec, err := htmlindex.Get(string(e))
	if err != nil {
		return encoding.Nop
	}
	return codec
}

// decode gives body as UTF-8, with U+FFFD for what is broken.
func (e Encoding) decode(body []byte) ([]byte, error) {
	memory.Claim(2 * len(body))
	switch {
	case e.isMultiByte():
		return newMultiByteDecoder(e).decode(body), nil
	case e == iso2022JP:
		return decodeISO2022JP(body), nil
	case e.isUTF16():
		return decodeUTF16(body, e), nil
	case e == "iso-8859-8-i":
		e = "iso-8859-8" // They differ only in the direction of the text.
	}
	codec := e.codec()
	table, ok := codec.(*charmap.Charmap)
	if !ok {
		return codec.NewDecoder().Bytes(body)
	}
	text := make([]byte, 0, len(body)+len(body)/8)
	for _, b := range body {
		r := table.DecodeByte(b)
		if r == utf8.RuneError && b < 0xA0 {
			r = rune(b) // browsers fill the gaps of a code page with the C1 controls
		}
		text = utf8.AppendRune(text, r)
	}
	return text, nil
}

func decodeUTF16(body []byte, enc Encoding) []byte {
	var order binary.ByteOrder = binary.LittleEndian
	if enc == utf16BE {
		order = binary.BigEndian
	}
	text := make([]byte, 0, len(body))
	for len(body) >= 2 {
		r := rune(order.Uint16(body))
		body = body[2:]
		switch {
		case !within(r, 0xD800, 0xDBFF):
		case len(body) < 2:
			body = nil // A pair that is cut off is one error.
		case within(rune(order.Uint16(body)), 0xDC00, 0xDFFF):
			r = utf16.DecodeRune(r, rune(order.Uint16(body)))
			body = body[2:]
		}
		text = utf8.AppendRune(text, r) // It writes U+FFFD for half a pair.
	}
	if len(body) > 0 {
		text = utf8.AppendRune(text, utf8.RuneError)
	}
	return text
}
