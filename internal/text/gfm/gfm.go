// Package gfm knows which parts of a text GitHub Flavored Markdown would take for markup.
package gfm

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"hawk/internal/text/ascii"
)

// KeepURLs passes the text around the URLs in s through escape. If touchesMarkup is set, markup follows s at once.
//
// Readers turn a bare URL into a link, up to the next space, without undoing its escapes. So a URL that would need
// one is written as an explicit link, and any other is left as it is.
func KeepURLs(s string, touchesMarkup bool, escape func(string) string) string {
	var b strings.Builder
	for start := IndexURL(s); start >= 0; start = IndexURL(s) {
		word := s[start:]
		if end := strings.IndexFunc(word, endsURL); end >= 0 {
			word = word[:end]
		}
		url := word
		if isAll := b.Len() == 0 && word == s; !isAll {
			url = withoutPunctuation(word)
		}
		b.WriteString(escape(s[:start]))
		after := s[start+len(word):]
		standsAlone := after == "" && !touchesMarkup || strings.HasPrefix(after, " ") || strings.HasPrefix(after, "\n")
		if standsAlone && escape(word) == word && withoutPunctuation(url) == url {
			b.WriteString(url)
		} else {
			b.WriteString(explicitLink(url, escape(url), strings.HasSuffix(s[:start], "!")))
		}
		s = s[start+len(url):]
	}
	return b.String() + escape(s)
}

// IndexURL returns the offset of the first word that a reader of Markdown takes for a URL, or -1.
func IndexURL(s string) int {
	for at := range len(s) {
		if c := ascii.LowerByte(s[at]); c != 'h' && c != 'f' && c != 'w' {
			continue
		}
		for _, prefix := range [...]string{"http://", "https://", "ftp://", "www."} {
			if !ascii.HasPrefixFold(s[at:], prefix) {
				continue
			}
			before, _ := utf8.DecodeLastRuneInString(s[:at])
			after, _ := utf8.DecodeRuneInString(s[at+len(prefix):])
			if !isASCIILetter(before) && !unicode.In(after, unicode.P, unicode.Z) && after != utf8.RuneError {
				return at
			}
		}
	}
	return -1
}

func endsURL(r rune) bool {
	return unicode.IsSpace(r) || unicode.In(r, unicode.Cc, unicode.Cf) || strings.ContainsRune(`<>\`, r)
}

// withoutPunctuation drops what ends the sentence or the brackets around a URL.
func withoutPunctuation(url string) string {
	unopened := strings.Count(url, ")") + strings.Count(url, "]") - strings.Count(url, "(") - strings.Count(url, "[")
	for {
		url = strings.TrimRight(url, `.,:;!?'"`)
		if unopened <= 0 || !strings.ContainsAny(url[len(url)-1:], ")]") {
			return url
		}
		url = url[:len(url)-1]
		unopened--
	}
}

// explicitLink returns the markup for a link to url that shows url, which is text when it is escaped.
func explicitLink(url, text string, afterBang bool) string {
	scheme := ""
	if ascii.HasPrefixFold(url, "www.") {
		scheme = "http://"
	}
	if scheme == "" && !(strings.Contains(url, "&") && strings.Contains(url, ";")) {
		if strings.Contains(text, `\|`) {
			url = strings.ReplaceAll(url, "|", `\|`) // A table undoes this one escape.
		}
		return "<" + url + ">"
	}
	link := "[" + text + "](<" + scheme + text + ">)"
	if afterBang {
		return "<!-- -->" + link // Next to the "!", it would be an image.
	}
	return link
}

func isASCIILetter(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }

// IsInsideWord reports whether the underscore at s[i] is safe from meaning emphasis.
func IsInsideWord(s string, i int) bool {
	before, _ := utf8.DecodeLastRuneInString(s[:i])
	after, _ := utf8.DecodeRuneInString(s[i+1:])
	return IsWordChar(before) && IsWordChar(after)
}

// StartsReference reports whether s starts with something in the form of a character reference.
func StartsReference(s string) bool {
	name, ok := strings.CutPrefix(s, "&")
	if !ok {
		return false
	}
	name = strings.TrimPrefix(name, "#")
	rest := strings.TrimLeftFunc(name, IsWordChar)
	return len(rest) < len(name) && strings.HasPrefix(rest, ";")
}

// IsWordChar reports whether r is a letter or a digit.
func IsWordChar(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
