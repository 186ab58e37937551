package markdown

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"hawk/internal/text/gfm"
)

// A textPlace is what surrounds a run of text.
type textPlace struct {
	kind          lineKind
	startsLine    bool
	inLink        bool
	touchesMarkup bool // at its end
}

// appendText appends text so that Markdown shows it as it is.
func appendText(out []byte, text string, place textPlace) []byte {
	if at := blockSign(text); place.startsLine && at >= 0 {
		out = append(append(out, text[:at]...), '\\', text[at])
		text = text[at+1:]
	}
	if place.inLink || !mayHoldURL(text) {
		return appendEscaped(out, text, place.kind)
	}
	escape := func(s string) string { return string(appendEscaped(nil, s, place.kind)) }
	return append(out, gfm.KeepURLs(text, place.touchesMarkup, escape)...)
}

func mayHoldURL(text string) bool {
	return strings.Contains(text, "://") || strings.Contains(text, "www.")
}

// blockSign gives the offset of the character that could make a line that starts with text a heading, an item or a
// rule, or else -1.
func blockSign(text string) int {
	if text == "" {
		return -1
	}
	endsWord := func(rest string) bool { return rest == "" || rest[0] == ' ' }
	next, _ := utf8.DecodeRuneInString(text[1:])
	if strings.IndexByte("|:-+=", text[0]) >= 0 && !gfm.IsWordChar(next) {
		return 0
	}
	if text[0] == '#' && endsWord(strings.TrimLeft(text, "#")) {
		return 0
	}
	rest := strings.TrimLeft(text, "0123456789")
	if rest != text && rest != "" && (rest[0] == '.' || rest[0] == ')') && endsWord(rest[1:]) {
		return len(text) - len(rest)
	}
	return -1
}

// appendEscaped appends text with an escape for each character that could be markup within a line.
func appendEscaped(out []byte, text string, kind lineKind) []byte {
	from := 0
	for i := range len(text) {
		var escaped string
		switch c := text[i]; {
		case c >= 'a' && c <= 'z' || c == ' ':
			continue
		case c == '\\' || c == '`' || c == '[' || c == ']' || c == '*' || c == '~',
			c == '|' && kind == cell,
			c == '_' && !gfm.IsInsideWord(text, i):
			escaped = `\` + text[i:i+1]
		case c == '<':
			escaped = "&lt;"
		case c == '>':
			escaped = "&gt;"
		case c == '&' && gfm.StartsReference(text[i:]):
			escaped = "&amp;"
		default:
			continue
		}
		out = append(append(out, text[from:i]...), escaped...)
		from = i + 1
	}
	return append(out, text[from:]...)
}

func appendCode(out []byte, code string, kind lineKind) []byte {
	fence := strings.Repeat("`", longestBackticks(code)+1)
	if strings.HasPrefix(code, "`") || strings.HasSuffix(code, "`") {
		code = " " + code + " "
	}
	if kind == cell {
		code = strings.ReplaceAll(code, "|", `\|`) // Even in code, a bare pipe would end the cell.
	}
	return append(append(append(out, fence...), code...), fence...)
}

// isInertTeX reports whether a reader that knows no formulas would show tex as it is.
func isInertTeX(tex string) bool {
	for i := range len(tex) {
		next, _ := utf8.DecodeRuneInString(tex[i+1:])
		if tex[i] == '\\' && !gfm.IsWordChar(next) || tex[i] == '_' && !gfm.IsInsideWord(tex, i) {
			return false
		}
	}
	return !strings.ContainsAny(tex, "*`~[]<&|$") && gfm.IndexURL(tex) < 0
}

// destination escapes the characters of an address that would end a link or a cell, or be decoded.
func destination(link string) string {
	if !strings.ContainsAny(link, " <>\\|`();") {
		return link
	}
	var b strings.Builder
	// One pair of parentheses, as in the name of an encyclopedia's page, can stay.
	hasPair := strings.Count(link, "(") == 1 && strings.Count(link, ")") == 1 &&
		strings.Index(link, "(") < strings.Index(link, ")")
	for i := range len(link) {
		c := link[i]
		switch {
		case strings.IndexByte(" <>\\|`", c) >= 0 || (c == '(' || c == ')') && !hasPair:
			fmt.Fprintf(&b, "%%%02X", c)
		case gfm.StartsReference(link[i:]):
			b.WriteString("&amp;")
		default:
			b.WriteByte(c)
		}
	}
	return b.String()
}
