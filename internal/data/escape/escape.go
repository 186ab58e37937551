// Package escape reads and writes the forms in which pages carry text inside other text: character references,
// percent escapes and Base64. Every result is valid UTF-8.
package escape

import (
	"encoding/base64"
	"encoding/hex"
	"errors"
	"iter"
	"net/url"
	"strings"
	"unicode/utf8"

	"golang.org/x/net/html"
	"golang.org/x/text/encoding/charmap"

	"hawk/internal/lang/diag"
	"hawk/internal/text/ascii"
)

// DecodeEntities replaces the character references in s, once. It reads them as HTML does in an attribute,
// so the "&copy=2" and "&region" of a URL stay as they are.
func DecodeEntities(s string) string {
	var decoded strings.Builder
	for {
		start := strings.IndexByte(s, '&')
		if start < 0 {
			return decoded.String() + s
		}
		text, size := decodeReference(s[start:])
		decoded.WriteString(s[:start])
		decoded.WriteString(text)
		s = s[start+size:]
	}
}

// decodeReference returns the text for the first size bytes of s, which starts with an ampersand.
func decodeReference(s string) (text string, size int) {
	name, numeric := strings.CutPrefix(s[1:], "#")
	rest := strings.TrimLeftFunc(name, isAlphanumeric)
	rest, terminated := strings.CutPrefix(rest, ";")
	reference := s[:len(s)-len(rest)]
	text = html.UnescapeString(reference)

	// A name stands for at most two characters. More are left where only its start is a name, as in "&notes;".
	characters := utf8.RuneCountInString(text)
	if numeric || terminated && characters <= 2 || characters == 1 && !strings.HasPrefix(rest, "=") {
		return text, len(reference)
	}
	return reference, len(reference)
}

func isAlphanumeric(r rune) bool {
	return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9'
}

// EncodeURL escapes all of s but letters, digits and "-._~". A space becomes %20, which is right in any part of a URL.
func EncodeURL(s string) string {
	return strings.ReplaceAll(url.QueryEscape(s), "+", "%20")
}

// DecodeURL decodes a value of a query. As in a browser, a plus is a space, and a percent sign that starts no
// escape is itself. Bytes that are not UTF-8 are read as Windows-1252, which is what older sites mean by them.
func DecodeURL(s string) string {
	decoded := make([]byte, 0, len(s))
	for i := 0; i < len(s); i++ {
		c := s[i]
		if c == '+' {
			c = ' '
		} else if c == '%' && i+2 < len(s) {
			if escaped, err := hex.DecodeString(s[i+1 : i+3]); err == nil {
				c = escaped[0]
				i += 2
			}
		}
		decoded = append(decoded, c)
	}
	var text strings.Builder
	for len(decoded) > 0 {
		r, size := utf8.DecodeRune(decoded)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(decoded[0])
		}
		text.WriteRune(r)
		decoded = decoded[size:]
	}
	return text.String()
}

// QueryFields yields the decoded names and values of a URL's query, in order.
func QueryFields(query string) iter.Seq2[string, string] {
	return func(yield func(name, text string) bool) {
		for field := range strings.SplitSeq(query, "&") {
			name, text, _ := strings.Cut(field, "=")
			if field != "" && !yield(DecodeURL(name), DecodeURL(text)) {
				return
			}
		}
	}
}

// DecodeBase64 returns the text that s encodes, in the standard or the URL-safe alphabet. Padding is optional,
// white space is ignored, and s may be a whole data: URL.
func DecodeBase64(s string) (string, error) {
	digits := strings.Join(strings.Fields(s), "")
	if head, data, ok := strings.Cut(digits, ";base64,"); ok && ascii.HasPrefixFold(head, "data:") {
		digits = data
	}
	digits = strings.TrimRight(digits, "=")
	digits = strings.ReplaceAll(digits, "-", "+")
	digits = strings.ReplaceAll(digits, "_", "/")
	decoded, err := base64.RawStdEncoding.DecodeString(digits)
	if at, ok := errors.AsType[base64.CorruptInputError](err); ok {
		r, _ := utf8.DecodeRuneInString(digits[at:])
		if isAlphanumeric(r) || r == '+' || r == '/' {
			return "", diag.Errorf("%s is not Base64: it is cut short", diag.Quote(s))
		}
		return "", diag.Errorf("%s is not Base64: it holds %q", diag.Quote(s), string(r))
	}
	if !utf8.Valid(decoded) {
		return "", diag.Errorf("the Base64 %s holds bytes that are not UTF-8 text", diag.Quote(s)).
			Hintf("a string holds only text, not an image or other binary data")
	}
	return string(decoded), nil
}
