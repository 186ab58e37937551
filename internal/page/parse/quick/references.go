package quick

import (
	"strings"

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
	if z.ampersand < start {
		z.ampersand = find(z.text, start, '&')
	}
	s := z.text[start:end]
	if end <= z.ampersand {
		return s
	}
	memory.Claim(2 * len(s))
	if where == inText {
		return html.UnescapeString(s)
	}
	var out strings.Builder
	out.Grow(len(s))
	for s != "" {
		piece := s[:find(s, 1, '&')]
		out.WriteString(decodeInAttribute(piece))
		s = s[len(piece):]
	}
	return out.String()
}

// decodeInAttribute decodes a piece of a value, which may start with a reference and holds no other.
func decodeInAttribute(piece string) string {
	if piece[0] != '&' || strings.HasPrefix(piece, "&#") {
		return html.UnescapeString(piece)
	}
	length := len("&")
	for length < len(piece) && (isLetter(piece[length]) || '0' <= piece[length] && piece[length] <= '9') {
		length++
	}
	if strings.HasPrefix(piece[length:], "=") {
		return piece // It is part of a query, as in "?a=1&copy=2".
	}
	if strings.HasPrefix(piece[length:], ";") {
		length++
	}
	// In text, "&notit;" is "¬it;". Here a name counts only if it is whole, so that no end is left over.
	decoded := html.UnescapeString(piece[:length])
	if len(decoded) > 1 && decoded[len(decoded)-1] == piece[length-1] {
		return piece
	}
	return decoded + piece[length:]
}
