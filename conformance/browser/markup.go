package main

import (
	"slices"
	"strings"

	"golang.org/x/net/html"
)

// firstDifference returns the first tokens in which two serialised pages differ. It ignores the two things that
// x/net/html changes as it parses: the order of the attributes of formatting elements, and entities in comments.
func firstDifference(ours, theirs string) (got, want string, found bool) {
	a, b := html.NewTokenizer(strings.NewReader(ours)), html.NewTokenizer(strings.NewReader(theirs))
	for {
		got, want = nextToken(a), nextToken(b)
		if got != want || got == "" {
			return got, want, got != want
		}
	}
}

// nextToken returns the next token as it was written, but for those two changes, or "" at the end.
func nextToken(z *html.Tokenizer) string {
	kind := z.Next()
	raw := string(z.Raw())
	switch kind {
	case html.CommentToken:
		for html.UnescapeString(raw) != raw {
			raw = html.UnescapeString(raw)
		}
	case html.StartTagToken:
		name, attributes, _ := strings.Cut(strings.TrimSuffix(raw[1:], ">"), " ")
		switch name {
		case "noscript":
			z.NextIsNotRawText()
		case "a", "b", "big", "code", "em", "font", "i", "nobr", "s", "small", "strike", "strong", "tt", "u":
			return "<" + name + " " + sortAttributes(attributes) + ">"
		}
	}
	return raw
}

// sortAttributes sorts text of the form a="1" b="2", whose values hold no quote.
func sortAttributes(text string) string {
	var attributes []string
	for text != "" {
		name, rest, _ := strings.Cut(text, `="`)
		value, rest, _ := strings.Cut(rest, `"`)
		attributes = append(attributes, name+`="`+value+`"`)
		text = strings.TrimPrefix(rest, " ")
	}
	slices.Sort(attributes)
	return strings.Join(attributes, " ")
}
