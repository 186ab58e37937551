package output

import "unicode/utf8"

// escapePlain keeps a cell of a plain table on its line and in its column.
func escapePlain(s string) string {
	b := make([]byte, 0, len(s))
	for _, r := range s {
		b = appendVisible(b, r)
	}
	return string(b)
}

func appendVisible(b []byte, r rune) []byte {
	switch {
	case r == '\n':
		return append(b, `\n`...)
	case r == '\t':
		return append(b, `\t`...)
	case isControl(r):
		return appendEscape(b, r)
	}
	return utf8.AppendRune(b, r)
}
