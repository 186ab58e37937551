package quick

import (
	"strings"

	"golang.org/x/net/html/atom"

	"hawk/internal/text/ascii"
)

// readRawText reads all that follows the start tag of an element that holds only text, with its end tag, and gives the
// text. It stands for the RCDATA, RAWTEXT and script data states.
func (z *tokenizer) readRawText() string {
	start := z.at
	end := rawTextEnd(z.text, start, z.name)
	content := z.text[start:end]
	if z.tag == atom.Title || z.tag == atom.Textarea {
		content = z.decode(start, end, inText)
	}
	z.at = end
	if end < len(z.text) {
		z.readTag(endTag, end+len("</"))
	}
	return z.replaceNULs(content, replacement)
}

// readPlainText makes one token of the rest of the page. It stands for the PLAINTEXT state.
func (z *tokenizer) readPlainText() {
	z.kind = characters
	z.data = z.replaceNULs(z.text[z.at:], replacement)
	z.at = len(z.text)
}

// rawTextEnd gives the index of the end tag of the element whose text begins at i, or else the length of text.
func rawTextEnd(text string, i int, name string) int {
	for {
		i = find(text, i, '<')
		rest := text[i:]
		switch {
		case rest == "" || startsEndTag(rest, name):
			return i
		case strings.HasPrefix(rest, "<!--") && name == "script":
			i = escapeEnd(text, i+len("<!--"))
		default:
			i++
		}
	}
}

// escapeEnd follows the script data escaped states, from just after a "<!--" to where plain script data resumes or the
// script ends. In these states, a <script> tag hides the next </script>.
func escapeEnd(text string, i int) int {
	doubleEscaped := false
	for ; i < len(text); i++ {
		if text[i] == '>' && text[i-2:i] == "--" {
			return i
		}
		if text[i] != '<' || i+1 == len(text) {
			continue
		}
		switch {
		case startsEndTag(text[i:], "script"):
			if !doubleEscaped {
				return i
			}
			doubleEscaped = false
		case startsName(text[i+1:], "script"):
			doubleEscaped = true
		case !doubleEscaped && text[i+1] != '/' && !isLetter(text[i+1]):
			return i + 1 // x/net/html departs from the standard, which stays escaped.
		}
	}
	return i
}

// startsEndTag reports whether s, which starts with "<", starts an end tag of the given name.
func startsEndTag(s, name string) bool {
	return len(s) > 1 && s[1] == '/' && startsName(s[2:], name)
}

func startsName(s, name string) bool {
	return len(s) > len(name) && classOf[s[len(name)]]&(space|slash|greaterThan) != 0 && ascii.HasPrefixFold(s, name)
}
