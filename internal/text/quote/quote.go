// Package quote knows the quotation marks that word processors put in place of straight ones.
package quote

import (
	"strings"
	"unicode/utf8"
)

// The marks of each kind, the straight one first.
const (
	Singles = `'‘’‚‛`
	Doubles = `"“”„‟`
)

// IsSingle reports whether r is a single quote, straight or typographic.
func IsSingle(r rune) bool { return strings.ContainsRune(Singles, r) }

// IsDouble reports whether r is a double quote, straight or typographic.
func IsDouble(r rune) bool { return strings.ContainsRune(Doubles, r) }

// Is reports whether r is a quote of either kind.
func Is(r rune) bool { return IsSingle(r) || IsDouble(r) }

// Closes reports whether r ends the text that open began. Between straight quotes, typographic ones are text.
func Closes(open, r rune) bool {
	switch {
	case open < utf8.RuneSelf:
		return r == open
	case IsDouble(open):
		return IsDouble(r)
	}
	return IsSingle(r)
}
