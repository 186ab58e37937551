package types

import (
	"strings"

	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/text/quote"
	"hawk/match/regex"
)

// adviseOnRegex warns of two characters that are plain text in other languages' regexes, but not in HAWK's:
// quotes enclose literal text, and _ matches any character.
func (r *resolver) adviseOnRegex(re *regex.Regex, text string, at diag.Pos) {
	if i := pastedQuote(text); i >= 0 {
		pos := at + diag.Pos(i)
		r.warnings.Addf(pos, "these quotes only enclose text, and match no quote").Hintf(`to match one, write \"`)
		r.pasted = append(r.pasted, ir.PastedRegex{Regex: re, Quote: pos})
	}
	if i := strayUnderscore(text); i >= 0 {
		r.warnings.Addf(at+diag.Pos(i), "_ matches any character").Hintf(`for an underscore, write \_`)
	}
}

// pastedQuote returns the offset in a regex of the first closing quote that looks meant to be matched, or -1.
// The quoted style quotes its punctuation too, and puts no operator inside quotes. JSON, scripts and markup leave
// punctuation bare beside a quote, and a regex for them has its groups inside.
func pastedQuote(text string) int {
	for i := 0; i < len(text); i += max(opaqueLength(text[i:]), 1) {
		if text[i] != '"' && text[i] != '\'' {
			continue
		}
		end := closingQuote(text, i)
		if end < 0 {
			break
		}
		before := trimBlanks(text[:i], strings.TrimSuffix)
		after := trimBlanks(text[end+1:], strings.TrimPrefix)
		bareBefore := strings.TrimRight(before, ":=,{") != before && !strings.HasSuffix(before, "(?:")
		bareAfter := strings.IndexAny(strings.TrimPrefix(after, `\`), ":,;>}]") == 0
		if bareBefore || bareAfter || containsAny(text[i:end], ".*", ".+", "([") {
			return end
		}
		i = end
	}
	return -1
}

// closingQuote returns the offset of the quote that closes the one at open, or -1.
func closingQuote(text string, open int) int {
	for i := open + 1; i < len(text); i++ {
		if text[i] == '\\' {
			i++
		} else if text[i] == text[open] && !strings.HasPrefix(text[i-1:], "'''") { // That is a quoted quote.
			return i
		}
	}
	return -1
}

// trimBlanks uses trim to take from one end of a regex what stands there for white space.
func trimBlanks(text string, trim func(s, affix string) string) string {
	for _, blank := range []string{`\s*`, `\s+`, `\s?`, " *", " ?", " "} {
		text = trim(text, blank)
	}
	return text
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
