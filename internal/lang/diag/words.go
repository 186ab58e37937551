package diag

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// Printable writes the control characters of s, other than newline and tab,
// as \uXXXX, so that s cannot drive a terminal.
func Printable(s string) string {
	unsafe := func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' }
	if !strings.ContainsFunc(s, unsafe) {
		return s
	}
	var b strings.Builder
	for _, r := range s {
		if unsafe(r) {
			fmt.Fprintf(&b, `\u%04x`, r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Quote returns s as a message shows it: in quotes, and shortened if long.
func Quote(s string) string {
	return strconv.Quote(shorten(s, 60))
}

func shorten(s string, chars int) string {
	for i := range s {
		chars--
		if chars < 0 {
			return s[:i] + "..."
		}
	}
	return s
}

// Count returns "1 key" or "2 keys".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Article returns "an int" or "a string".
func Article(noun string) string {
	if strings.IndexAny(noun, "aeiou") == 0 {
		return "an " + noun
	}
	return "a " + noun
}
