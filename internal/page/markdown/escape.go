package markdown

// The library escapes in two steps. It puts a marker before each character of the page's text that might be markup.
// Once the neighbours are known, its rules turn some markers into backslashes, and the others are dropped.

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/JohannesKaufmann/html-to-markdown/v2/converter"
	"github.com/JohannesKaufmann/html-to-markdown/v2/marker"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// needsBackslash is a rule for the marked character text[i]. It gives 1 to escape it, or -1 to leave it to the
// library's rules, which miss closing delimiters, and take quadratic time to look for the partners of opening ones.
func needsBackslash(text []byte, i int) int {
	before := text[:i-1]
	after := text[i+1:]
	needed := false
	switch text[i] {
	case '\\', '`', '[', ']', '*', '_', '~':
		needed = true
	case '!':
		needed = bytes.HasPrefix(after, []byte("[")) // It would make an image of a link.
	case '|', ':', '-', '+', '=':
		// They might start the rule of a table or a heading, or an item.
		startsLine := len(before) == 0 || before[len(before)-1] == '\n'
		next, _ := utf8.DecodeRune(after)
		needed = startsLine && !isWordChar(next)
	}
	if needed {
		return 1
	}
	return -1
}

// keepWordsWhole unmarks an underscore within a word, which is never markup.
func keepWordsWhole(_ converter.Context, text string) string {
	const marked = string(marker.MarkerEscaping) + "_"
	var b strings.Builder
	for {
		before, after, found := strings.Cut(text, marked)
		if !found {
			return b.String() + text
		}
		b.WriteString(before)
		if isWordChar(lastRune(before)) && isWordChar(firstRune(after)) {
			b.WriteString("_")
		} else {
			b.WriteString(marked)
		}
		text = after
	}
}

// escapeReferences keeps text such as "&copy;" from being decoded.
func escapeReferences(_ converter.Context, text string) string {
	if !strings.Contains(text, "&") {
		return text
	}
	var b strings.Builder
	for i := range len(text) {
		b.WriteByte(text[i])
		if startsReference(text[i:]) {
			b.WriteString("amp;")
		}
	}
	return b.String()
}

// startsReference reports whether text starts with something in the form of a character reference.
func startsReference(text string) bool {
	name, ok := strings.CutPrefix(text, "&")
	if !ok {
		return false
	}
	name = strings.TrimPrefix(name, "#")
	rest := strings.TrimLeftFunc(name, isWordChar)
	return len(rest) < len(name) && strings.HasPrefix(rest, ";")
}

// dropUnreadableEmphasis takes away the emphasis whose delimiters Markdown would show as text: one between a letter
// outside and punctuation inside, as in "**Note:**this", and one that runs into the delimiter before it.
func dropUnreadableEmphasis(ctx converter.Context, parent *html.Node) {
	for n := parent.FirstChild; n != nil; {
		if isEmphasis(n) && !isReadable(n) {
			n = unwrap(n)
			continue
		}
		dropUnreadableEmphasis(ctx, n)
		n = n.NextSibling
	}
}

func isEmphasis(n *html.Node) bool {
	return n != nil && (n.DataAtom == atom.Strong || n.DataAtom == atom.Em || n.DataAtom == atom.Del)
}

func isReadable(emphasis *html.Node) bool {
	opens := startsWithWord(emphasis.FirstChild) || !endsWithWord(emphasis.PrevSibling)
	next := emphasis.NextSibling
	closes := endsWithWord(emphasis.LastChild) || !startsWithWord(next) && !isEmphasis(next)
	return opens && closes && !isEmphasis(emphasis.PrevSibling)
}

func startsWithWord(n *html.Node) bool {
	return n != nil && n.Type == html.TextNode && isFlanking(firstRune(n.Data))
}

func endsWithWord(n *html.Node) bool {
	return n != nil && n.Type == html.TextNode && isFlanking(lastRune(n.Data))
}

// isFlanking reports whether r is neither white space nor what Markdown takes for punctuation.
func isFlanking(r rune) bool { return r != ' ' && !unicode.IsPunct(r) && !unicode.IsSymbol(r) }

func isWordChar(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

func firstRune(s string) rune {
	r, _ := utf8.DecodeRuneInString(s)
	return r
}

func lastRune(s string) rune {
	r, _ := utf8.DecodeLastRuneInString(s)
	return r
}
