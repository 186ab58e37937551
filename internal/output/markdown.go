package output

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"hawk/internal/text/autolink"
)

// escapeMarkdown makes a cell of a Markdown table show s as it is.
func escapeMarkdown(s string) string { return autolink.Escape(s, false, escapeMarkup) }

// escapeMarkup puts a backslash before each character of s that would start markup or end a cell.
func escapeMarkup(s string) string {
	b := make([]byte, 0, len(s))
	for i, r := range s {
		switch {
		case r == '\n':
			b = append(b, "<br>"...)
		case strings.ContainsRune("\\|*`[]<>~", r),
			r == '_' && !insideWord(s[:i], s[i+1:]),
			r == '&' && startsEntity(s[i+1:]):
			b = append(b, '\\', byte(r))
		default:
			b = appendVisible(b, r)
		}
	}
	return string(b)
}

// insideWord reports whether an underscore between before and after is safe from meaning emphasis.
func insideWord(before, after string) bool {
	last, _ := utf8.DecodeLastRuneInString(before)
	next, _ := utf8.DecodeRuneInString(after)
	return isAlphanumeric(last) && isAlphanumeric(next)
}

// startsEntity reports whether s might be the rest of a character reference, such as "amp;" or "#38;".
func startsEntity(s string) bool {
	return strings.HasPrefix(strings.TrimLeftFunc(strings.TrimPrefix(s, "#"), isAlphanumeric), ";")
}

func isAlphanumeric(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
