package request

import (
	"slices"
	"strings"
	"unicode"
)

// IsLoginURL reports whether the host or the path of url names a page for logging in.
func IsLoginURL(url string) bool {
	return hasWord(url, "login", "logon", "signin", "signon", "sso", "auth", "authorize")
}

// IsLogoutURL is the same for logging out.
func IsLogoutURL(url string) bool { return hasWord(url, "logout", "signout") }

// hasWord also finds a word that is written as two, such as sign-in.
func hasWord(url string, wanted ...string) bool {
	address, _, _ := strings.Cut(strings.ToLower(url), "?")
	words := strings.FieldsFunc(address, func(c rune) bool { return !unicode.IsLetter(c) })
	for i, word := range words {
		if slices.Contains(wanted, word) || i > 0 && slices.Contains(wanted, words[i-1]+word) {
			return true
		}
	}
	return false
}
