package quick

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/net/html"

	"hawk/internal/memory"
)

// A place is where a character reference stands. The rules for one that lacks its semicolon depend on it.
type place bool

const (
	inText      place = false
	inAttribute place = true
)

// decode gives text[start:end] with its character references replaced. Calls must move forward through the text, so
// that one search for "&" serves all the strings before it.
func (z *tokenizer) decode(start, end int, where place) string {
	if end <= z.ampersand {
		return z.text[start:end]
	}
	return z.replaceReferences(start, end, where)
}

func (z *tokenizer) replaceReferences(start, end int, where place) string {
	if z.ampersand < start {
		z.ampersand = find(z.text, start, '&')
	}
	if end <= z.ampersand {
		return z.text[start:end]
	}
	out := &z.arena.decoded
	if out.Cap()-out.Len() < end-start {
		const longestBuffer = 4096
		size := max(end-start, min(2*out.Cap(), longestBuffer))
		memory.Claim(size)
		out.Reset()
		out.Grow(size)
	}
	offset := out.Len()
	for z.ampersand < end {
		out.WriteString(z.text[start:z.ampersand])
		start = z.ampersand + writeReference(out, z.text[z.ampersand:end], where)
		z.ampersand = find(z.text, start, '&')
	}
	out.WriteString(z.text[start:end])
	return out.String()[offset:]
}

// writeReference writes what the start of s, an "&" and the word after it, stands for, and gives the length of that.
func writeReference(out *strings.Builder, s string, where place) int {
	length := len("&")
	numeric := strings.HasPrefix(s, "&#")
	if numeric {
		length++
	}
	for length < len(s) && (isLetter(s[length]) || '0' <= s[length] && s[length] <= '9') {
		length++
	}
	if length < len(s) && s[length] == ';' {
		length++
	} else if where == inAttribute && !numeric && length < len(s) && s[length] == '=' {
		out.WriteString(s[:length]) // It is part of a query, as in "?a=1&copy=2".
		return length
	}

	reference := s[:length]
	if r, ok := commonReference(reference); ok {
		out.WriteRune(r)
		return length
	}
	decoded := html.UnescapeString(reference)
	// In text, "&notit;" is "¬it;". In an attribute a name counts only if it is whole, so that no end is left over.
	if where == inAttribute && !numeric && len(decoded) > 1 && decoded[len(decoded)-1] == reference[length-1] {
		decoded = reference
	}
	out.WriteString(decoded)
	return length
}

// commonReference decodes the references that make up nearly all on real pages, which x/net/html would allocate for.
func commonReference(reference string) (r rune, ok bool) {
	switch reference {
	case "&amp;":
		return '&', true
	case "&lt;":
		return '<', true
	case "&gt;":
		return '>', true
	case "&quot;":
		return '"', true
	case "&nbsp;":
		return '\u00a0', true
	}
	if !strings.HasPrefix(reference, "&#") || !strings.HasSuffix(reference, ";") {
		return 0, false
	}
	digits, base := reference[len("&#"):len(reference)-1], 10
	if strings.HasPrefix(digits, "x") {
		digits, base = digits[1:], 16
	}
	code, err := strconv.ParseUint(digits, base, 31)
	r = rune(code)
	isWindows1252 := 0x80 <= r && r <= 0x9f
	return r, err == nil && r != 0 && !isWindows1252 && utf8.ValidRune(r)
}
