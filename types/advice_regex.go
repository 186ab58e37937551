package types

import (
	"strings"

	"hawk/internal/lang/diag"
	"hawk/internal/text/quote"
)

// adviseOnRegex warns of two characters that are plain text in other languages' regexes, but not in HAWK's:
// quotes enclose literal text, and _ matches any character. A quote before a colon suggests a search in JSON.
func (r *resolver) adviseOnRegex(text string, at diag.Pos) {
	i := strings.Index(text, `":`)
	if i > 0 && strings.Count(text[:i], `"`)%2 == 1 && !strings.Contains(text[:i], `\"`) {
		r.advise(at+diag.Pos(i), "these quotes only enclose text, and match no quote").Hintf(`to match one, write \"`)
	}
	if i := strayUnderscore(text); i >= 0 {
		r.advise(at+diag.Pos(i), "_ matches any character").Hintf(`for an underscore, write \_`)
	}
}

// strayUnderscore returns the offset in a regex of the first _ that looks meant as an underscore, or -1.
// It gives up at a quote, since whoever uses HAWK's quotes also knows what _ is.
func strayUnderscore(text string) int {
	if strings.TrimSpace(text) == "_+" {
		return strings.IndexByte(text, '_') // As "all of the text" this would be of no use.
	}
	skipTo := 0
	for i, r := range text {
		switch {
		case i < skipTo:
			continue
		case quote.Is(r):
			return -1
		case r == '_' && !isWildcardUse(text[:i], text[i+1:]):
			return i
		}
		skipTo = i + opaqueLength(text[i:])
	}
	return -1
}

// isWildcardUse reports whether the _ between before and after is repeated, or is set off by spaces.
func isWildcardUse(before, after string) bool {
	repeated := strings.IndexAny(after, "*+?{") == 0
	return repeated || strings.HasSuffix(before, " ") && strings.HasPrefix(after, " ")
}

// opaqueLength returns the length of the escape, set or name that starts s, in which a _ is itself, or else 0.
func opaqueLength(s string) int {
	var closer byte
	switch {
	case s[0] == '[':
		closer = ']'
	case strings.HasPrefix(s, "(?<"), strings.HasPrefix(s, "(?P<"):
		closer = '>'
	case strings.HasPrefix(s, `\p{`), strings.HasPrefix(s, `\P{`):
		closer = '}'
	case s[0] == '\\':
		return 2
	default:
		return 0
	}
	for i := 2; i < len(s); i++ {
		// A closer after a colon ends only a class inside the set, such as [:alpha:].
		if s[i] == closer && s[i-1] != '\\' && s[i-1] != ':' {
			return i + 1
		}
	}
	return len(s)
}
