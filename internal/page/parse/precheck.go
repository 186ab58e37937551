package parse

import (
	"strings"

	"golang.org/x/net/html/atom"

	"hawk/internal/page/parse/category"
	"hawk/internal/text/ascii"
)

// needsSplitting reports whether text seems to hold what x/net/html misreads, or reads at great cost:
//   - a caption with no end tag, after which it drops a <th>;
//   - many unclosed formatting tags, which it copies into every later paragraph;
//   - a crowded tag, whose set of attribute names it clears again for every later tag;
//   - very many <html> and <body> tags, for each of which it lists the attributes of all before.
func needsSplitting(text string) bool {
	const manyOpen, manyRoots = 16, 1000
	open := map[atom.Atom]int{} // It counts the unclosed captions and formatting tags.
	var formatting, roots int
	for piece := range strings.SplitSeq(text[through(text, "<"):], "<") {
		if len(piece) > 2*maxAttributes && isCrowded(piece) {
			return true
		}
		piece, isEnd := strings.CutPrefix(piece, "/")
		tag := atom.Lookup([]byte(ascii.Lower(piece[:nameLength(piece)])))
		change := 1
		if isEnd {
			change = -min(1, open[tag])
		}
		switch {
		case tag == atom.Html, tag == atom.Body:
			roots += change
		case tag == atom.Caption:
			open[tag] += change
		case tag == atom.A, tag == atom.Nobr: // These do not pile up, since each closes the one before.
		case category.Of(tag).Has(category.Formatting):
			open[tag] += change
			formatting += change
		}
		if formatting > manyOpen || roots > manyRoots {
			return true
		}
	}
	return open[atom.Caption] > 0
}

// isCrowded reports whether s, which follows a "<", starts a tag of more than maxAttributes words.
func isCrowded(s string) bool {
	if !startsName(s[0]) {
		return false
	}
	words := 0
	for i := 1; i < len(s) && s[i] != '>' && words <= maxAttributes; i++ {
		switch c := s[i]; {
		case c == '"' || c == '\'':
			i += through(s[i+1:], s[i:i+1])
		case !endsName(c) && (endsName(s[i-1]) || s[i-1] == '"' || s[i-1] == '\''):
			words++
		}
	}
	return words > maxAttributes
}
