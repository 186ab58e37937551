package parse

import "strings"

// piling are the formatting tags that can pile up unclosed. An <a> or <nobr> closes the one before.
var piling = [...]string{"b", "big", "code", "em", "font", "i", "s", "small", "strike", "strong", "tt", "u"}

// leavesFormattingOpen reports whether text seems to leave many formatting tags unclosed. The
// parser copies all of those into every later paragraph, so a small page can make a vast tree.
func leavesFormattingOpen(text string) bool {
	const many = 16
	var open [len(piling)]int
	total := 0
	for {
		i := strings.IndexByte(text, '<')
		if i < 0 || len(text)-i < len("</b>") {
			return false
		}
		var isEnd bool
		text, isEnd = strings.CutPrefix(text[i+1:], "/")
		switch tag := pilingTag(text); {
		case tag < 0:
		case !isEnd:
			open[tag]++
			if total++; total > many {
				return true
			}
		case open[tag] > 0:
			open[tag]--
			total--
		}
	}
}

// pilingTag gives the index in piling of the name that starts s, or -1. s has two bytes or more.
func pilingTag(s string) int {
	first := s[0] | 0x20
	// Two letters rule out nearly every other tag, and this runs on all of them.
	switch second := s[1] | 0x20; {
	case first == 'c' && second == 'o', first == 'e' && second == 'm', first == 'f' && second == 'o',
		first == 's' && (second == 't' || second == 'm'), first == 'b' && second == 'i', first == 't' && second == 't':
	case (first == 'b' || first == 'i' || first == 's' || first == 'u') && endsName(s[1]):
	default:
		return -1
	}
	for i, name := range &piling {
		if name[0] == first && startsWithName(s, name) {
			return i
		}
	}
	return -1
}
