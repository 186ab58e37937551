package output

import (
	"strings"

	"hawk/internal/text/gfm"
)

// escapeMarkdown makes a cell of a Markdown table show s as it is.
func escapeMarkdown(s string) string { return gfm.KeepURLs(s, false, escapeMarkup) }

// escapeMarkup puts a backslash before each character of s that would start markup or end a cell.
func escapeMarkup(s string) string {
	b := make([]byte, 0, len(s))
	for i, r := range s {
		switch {
		case r == '\n':
			b = append(b, "<br>"...)
		case strings.ContainsRune("\\|*`[]<>~", r),
			r == '_' && !gfm.IsInsideWord(s, i),
			gfm.StartsReference(s[i:]):
			b = append(b, '\\', byte(r))
		default:
			b = appendVisible(b, r)
		}
	}
	return string(b)
}
