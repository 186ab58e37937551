package decode

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
)

// ForOutput gives the encoding in which a page in e sends its forms and queries. A page in UTF-16, or one that was
// never bytes, sends UTF-8.
func (e Encoding) ForOutput() Encoding {
	if e == "" || e == replacement || e.isUTF16() {
		return UTF8
	}
	return e
}

// Encode gives the bytes of text in e.ForOutput(). As in a browser's form, a character that the encoding lacks is
// written as a reference, such as &#8364;.
func (e Encoding) Encode(text string) string {
	text = strings.ToValidUTF8(text, "\uFFFD")
	if e.ForOutput() == UTF8 {
		return text
	}
	text = strings.Map(e.substitute, text)
	// With a fallback for every character, the encoder cannot fail.
	encoded, _ := encoding.HTMLEscapeUnsupported(e.codec().NewEncoder()).String(text)
	return encoded
}

// substitute gives the character that the Japanese encoders of the Encoding Standard write in place of r.
func (e Encoding) substitute(r rune) rune {
	switch {
	case e != shiftJIS && e != eucJP && e != iso2022JP:
	case r == '−':
		return '－'
	case r == '¥' && e != iso2022JP:
		return '\\'
	case r == '‾' && e != iso2022JP:
		return '~'
	}
	return r
}

// EscapeQuery percent-encodes the non-ASCII characters of a URL's query as a browser does on a
// page in this encoding. On a Unicode page it leaves them to the URL parser.
func (e Encoding) EscapeQuery(query string) string {
	if e.ForOutput() == UTF8 {
		return query
	}
	encoder := e.codec().NewEncoder()
	var out []byte
	for _, r := range strings.Map(e.substitute, query) {
		if r < utf8.RuneSelf {
			out = append(out, byte(r))
			continue
		}
		encoded, err := encoder.Bytes(utf8.AppendRune(nil, r))
		if err != nil {
			out = fmt.Appendf(out, "%%26%%23%d%%3B", r)
			continue
		}
		for _, b := range encoded {
			if b >= utf8.RuneSelf || b == '#' {
				out = fmt.Appendf(out, "%%%02X", b)
			} else {
				out = append(out, b)
			}
		}
	}
	return string(out)
}
