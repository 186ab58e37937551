package output

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"hawk/internal/text/ascii"
)

// escapeMarkdown makes a cell of a Markdown table show s as it is.
//
// Readers turn a bare URL into a link without undoing its backslashes. So a URL that
// would need one is written as an explicit link, and any other is left as it is.
func escapeMarkdown(s string) string {
	var b strings.Builder
	for {
		start := indexURL(s)
		if start < 0 {
			return b.String() + escapeMarkup(s)
		}
		word := s[start:]
		if end := strings.IndexFunc(word, endsURL); end >= 0 {
			word = word[:end]
		}
		url := word
		if isWholeCell := b.Len() == 0 && word == s; !isWholeCell {
			url = withoutPunctuation(word)
		}
		b.WriteString(escapeMarkup(s[:start]))
		after := s[start+len(word):]
		standsAlone := after == "" || after[0] == ' ' || after[0] == '\n'
		if standsAlone && escapeMarkup(word) == word && withoutPunctuation(url) == url {
			b.WriteString(url)
		} else {
			b.WriteString(explicitLink(url, strings.HasSuffix(s[:start], "!")))
		}
		s = s[start+len(url):]
	}
}

// indexURL returns the offset of the first word that a reader of Markdown takes for a URL, or -1.
func indexURL(s string) int {
	for at := range len(s) {
		for _, prefix := range [...]string{"http://", "https://", "ftp://", "www."} {
			if !ascii.HasPrefixFold(s[at:], prefix) {
				continue
			}
			before, _ := utf8.DecodeLastRuneInString(s[:at])
			after, _ := utf8.DecodeRuneInString(s[at+len(prefix):])
			if !isAlphanumeric(before) && isAlphanumeric(after) {
				return at
			}
		}
	}
	return -1
}

func endsURL(r rune) bool {
	return unicode.IsSpace(r) || isControl(r) || strings.ContainsRune(`<>\`, r)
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

// explicitLink returns the markup for a link to url that shows url.
func explicitLink(url string, afterBang bool) string {
	scheme := ""
	if ascii.HasPrefixFold(url, "www.") {
		scheme = "http://"
	}
	text := escapeMarkup(url)
	if scheme == "" && !strings.Contains(text, `\&`) {
		return "<" + strings.ReplaceAll(url, "|", `\|`) + ">" // The table undoes this one escape.
	}
	link := "[" + text + "](<" + scheme + text + ">)"
	if afterBang {
		return "<!-- -->" + link // Next to the "!", it would be an image.
	}
	return link
}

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
