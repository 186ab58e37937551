package outline

import (
	"slices"
	"strings"
	"unicode"
)

// words splits a name at punctuation, at capitals and around digits, into lower case.
func words(name string) []string {
	var spaced []rune
	previous := ' '
	for _, r := range name {
		if unicode.IsUpper(r) && !unicode.IsUpper(previous) || unicode.IsDigit(r) != unicode.IsDigit(previous) {
			spaced = append(spaced, ' ')
		}
		spaced = append(spaced, unicode.ToLower(r))
		previous = r
	}
	return strings.FieldsFunc(string(spaced), func(r rune) bool { return !isWordCharacter(r) })
}

// oneOf reports whether word is in a list of words with white space between them.
func oneOf(word, list string) bool {
	for from := 0; word != ""; from++ {
		i := strings.Index(list[from:], word)
		if i < 0 {
			break
		}
		from += i
		if end := from + len(word); (from == 0 || list[from-1] <= ' ') && (end == len(list) || list[end] <= ' ') {
			return true
		}
	}
	return false
}

// hasWord reports whether one of some words is in such a list.
func hasWord(words []string, list string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return oneOf(word, list) })
}

// identifier joins words into a field's name, or gives "" if they would make a poor one.
func identifier(words []string) string {
	if name := strings.Join(words, "_"); len(words) <= 4 && hasLetter(name) {
		return name
	}
	return ""
}

func isWordCharacter(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

func hasDigit(text string) bool { return strings.ContainsFunc(text, unicode.IsDigit) }

func hasLetter(text string) bool { return strings.ContainsFunc(text, unicode.IsLetter) }

// isMostlyDigits tells numbers, dates and codes from words.
func isMostlyDigits(text string) bool {
	start := []rune(shorten(text, 40))
	return count(start, unicode.IsDigit) > count(start, unicode.IsLetter)
}

func shorten(text string, chars int) string {
	for i := range text {
		chars--
		if chars < 0 {
			return strings.TrimRight(text[:i], " ") + "…"
		}
	}
	return text
}
