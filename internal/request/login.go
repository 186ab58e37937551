package request

import (
	"slices"
	"strings"
	"unicode"
)

// IsLoginURL reports whether the host or the path of url names a page for logging in.
func IsLoginURL(url string) bool {
	address, _, _ := strings.Cut(strings.ToLower(url), "?")
	words := strings.FieldsFunc(address, func(c rune) bool { return !unicode.IsLetter(c) })
	for i, word := range words {
		if i > 0 && (word == "in" || word == "on") {
			word = words[i-1] + word
		}
		if slices.Contains([]string{"login", "logon", "signin", "signon", "sso", "auth", "authorize"}, word) {
			return true
		}
	}
	return false
}
