package diag

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// A Pos is a byte offset into the text of a [Source].
type Pos int

// A Source is the text of a program: UTF-8, with LF line ends.
type Source struct {
	Name string
	Text string
}

// Position returns the line and column of pos. Both count from 1, the column in characters.
func (s *Source) Position(pos Pos) (line, col int) {
	before, _ := s.splitLine(pos)
	return s.Line(pos), utf8.RuneCountInString(before) + 1
}

// Line returns the line of pos, counting from 1.
func (s *Source) Line(pos Pos) int {
	return strings.Count(s.Text[:pos], "\n") + 1
}

// Place returns pos as file:line:col.
func (s *Source) Place(pos Pos) string {
	line, col := s.Position(pos)
	return fmt.Sprintf("%s:%d:%d", s.Name, line, col)
}

// splitLine returns the line that holds pos, cut in two there.
func (s *Source) splitLine(pos Pos) (before, after string) {
	before = s.Text[strings.LastIndexByte(s.Text[:pos], '\n')+1 : pos]
	after, _, _ = strings.Cut(s.Text[pos:], "\n")
	return before, after
}

// excerpt returns the line of pos, shortened around it if long, and the white
// space that puts a caret under pos.
func (s *Source) excerpt(pos Pos) (line, indent string) {
	const reach = 100
	before, after := s.splitLine(pos)
	if runes := []rune(before); len(runes) > reach {
		before = "..." + string(runes[len(runes)-reach:])
	}
	before = Printable(before)
	var b strings.Builder
	for _, r := range before {
		switch kind := width.LookupRune(r).Kind(); {
		case r == '\t':
			b.WriteByte('\t')
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			b.WriteString("  ")
		case !unicode.In(r, unicode.Mn, unicode.Cf):
			b.WriteByte(' ')
		}
	}
	return before + Printable(shorten(after, reach)), b.String()
}
