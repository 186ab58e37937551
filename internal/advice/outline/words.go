package outline

import (
	"strings"
	"unicode"
)

// words splits a name at punctuation, at capitals and around digits, into lower case.
func words(name string) []string {
	var parts []string
	start := -1
	previous := ' '
	for i, r := range name + " " {
		inWord := isWordCharacter(r)
		turns := unicode.IsUpper(r) && !unicode.IsUpper(previous) || unicode.IsDigit(r) != unicode.IsDigit(previous)
		if start >= 0 && (!inWord || turns) {
			parts = append(parts, strings.ToLower(name[start:i]))
			start = -1
		}
		if inWord && start < 0 {
			start = i
		}
		previous = r
	}
	return parts
}

// oneOf reports whether word is in a list of words with spaces between them.
func oneOf(word, list string) bool {
	if word == "" {
		return false
	}
	for member := range strings.SplitSeq(list, " ") {
		if member == word {
			return true
		}
	}
	return false
}

func isWordCharacter(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

func hasDigit(text string) bool { return strings.ContainsFunc(text, unicode.IsDigit) }
