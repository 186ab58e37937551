package parse

import "strings"

// nestableFormatting lists the formatting tags that can pile up unclosed. An <a> or <nobr> closes the one before.
var nestableFormatting = [...]string{"b", "big", "code", "em", "font", "i", "s", "small", "strike", "strong", "tt", "u"}

// needsSplitting reports whether text seems to hold what x/net/html misreads, or reads at great cost:
//   - a caption with no end tag, after which it drops a <th>;
//   - many unclosed formatting tags, which it copies into every later paragraph;
//   - a crowded tag, whose set of attribute names it clears again for every later tag;
//   - very many <html> and <body> tags, for each of which it lists the attributes of all before.
func needsSplitting(text string) bool {
	const manyOpen, manyRoots = 16, 1000
	var open [len(nestableFormatting)]int
	var total, roots, captions int
	for {
		i := strings.IndexByte(text, '<')
		if i < 0 || len(text)-i < len("</b>") {
			return captions > 0
		}
		if i > 2*maxAttributes && isCrowded(text[:i]) {
			return true
		}
		var isEnd bool
		text, isEnd = strings.CutPrefix(text[i+1:], "/")
		tag := formattingIndex(text)
		switch {
		case tag < 0 && text[0]|0x20 == 'c' && startsWithName(text, "caption"):
			if isEnd {
				captions = max(0, captions-1)
			} else {
				captions++
			}
		case tag < 0 && !isEnd && isRootTag(text):
			roots++
			if roots > manyRoots {
				return true
			}
		case tag < 0:
		case !isEnd:
			open[tag]++
			total++
			if total > manyOpen {
				return true
			}
		case open[tag] > 0:
			open[tag]--
			total--
		}
	}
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

func isRootTag(s string) bool {
	return s[1]|0x20 == 'o' && startsWithName(s, "body") || s[1]|0x20 == 't' && startsWithName(s, "html")
}

// formattingIndex gives the index in nestableFormatting of the name that starts s, or -1. s has two bytes or more.
func formattingIndex(s string) int {
	first := s[0] | 0x20
	// Two letters rule out nearly every other tag, and this runs on all of them.
	switch second := s[1] | 0x20; {
	case first == 'c' && second == 'o', first == 'e' && second == 'm', first == 'f' && second == 'o',
		first == 's' && (second == 't' || second == 'm'), first == 'b' && second == 'i', first == 't' && second == 't':
	case (first == 'b' || first == 'i' || first == 's' || first == 'u') && endsName(s[1]):
	default:
		return -1
	}
	for i, name := range &nestableFormatting {
		if name[0] == first && startsWithName(s, name) {
			return i
		}
	}
	return -1
}
