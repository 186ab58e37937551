package json

import (
	"strings"
	"unicode/utf8"

	"hawk/internal/value"
)

// A Marker gives the place of the first occurrence of something in s.
type Marker func(s string) (start, end int, found bool)

// Literal returns the marker that finds text.
func Literal(text string) Marker {
	return func(s string) (start, end int, found bool) {
		start = strings.Index(s, text)
		return start, start + len(text), start >= 0
	}
}

// FindAfter is like [Find], but looks only in the rest of the statement that holds marker, and only in the value if
// marker is the name of a variable or a key. Where that has no data, as in "list = list || []", it tries the later
// statements that assign to the name, or to a part of it. An assignment also wins over a mere mention before it, as in
// a comment or a string. A marker that is part of a longer name is the last resort.
func FindAfter(script string, marker Marker) (value.Value, error) {
	partial := -1 // the end of the first occurrence, if that is part of a name
	isFirst := true
	hasBound := false
	mentioned := value.Null()
	for at := 0; at < len(script); {
		start, end, found := marker(script[at:])
		if !found {
			break
		}
		start, end = at+start, at+end
		s := newStatement(script, end)
		switch {
		case splitsName(script, start) || splitsName(script, end):
			if at == 0 {
				partial = end
			}
		case isFirst || s.follower == '=' || !mentioned.Exists() && (s.follower == '.' || s.follower != 0 && !hasBound):
			v, err := s.find()
			if s.follower == 0 {
				mentioned = v
			}
			if err != nil || s.follower != 0 && v.Exists() && !(mentioned.Exists() && isEmpty(v)) {
				return v, err
			}
			isFirst = false
			hasBound = hasBound || s.isValue
		}
		at = max(s.at, at+1)
	}
	if partial < 0 || hasBound || mentioned.Exists() {
		return mentioned, nil
	}
	return newStatement(script, partial).find()
}

// splitsName reports whether the offset at is inside a name.
func splitsName(script string, at int) bool {
	before, _ := utf8.DecodeLastRuneInString(script[:at])
	after, _ := utf8.DecodeRuneInString(script[at:])
	return isNameCharacter(before) && isNameCharacter(after)
}

// A statement follows the code after a marker to its end. It reads only what the search has passed over, and knows
// just enough of JavaScript to do so.
type statement struct {
	parser
	follower byte // the one of = : . ( that follows the marker's name, or 0
	isValue  bool // the marker is a variable or a key, so the statement is only its value

	braces, brackets int  // how many are open, which is negative once one that holds the marker has closed
	last             byte // of the latest token, or 0 if that cannot end a statement
	afterLineEnd     bool
	afterComma       bool
	isComment        bool // the marker is in a comment that has yet to end
}

func newStatement(script string, from int) *statement {
	const reach = 200 // This keeps the time linear in a script that has the marker all over.
	s := &statement{parser: parser{text: script, at: from}}
	before := script[max(0, from-reach):from]
	rest := strings.TrimLeftFunc(script[from:min(len(script), from+reach)], isNameCharacter)
	rest = strings.TrimLeft(rest, "\\\"'] \t\r\n")
	if rest != "" && strings.IndexByte("=:.(", rest[0]) >= 0 && !strings.HasPrefix(rest, "==") {
		s.follower = rest[0]
	}
	if marker := strings.TrimRight(before, " \t\r\n"); endsWithAny(marker, "=", ":", "(") {
		s.follower = marker[len(marker)-1]
	} else {
		s.last = 'a'
	}
	s.isValue = s.follower == '=' || s.follower == ':'
	// A comment is about the statement after it.
	s.isComment = strings.HasPrefix(strings.TrimSpace(before[strings.LastIndexByte(before, '\n')+1:]), "//")
	return s
}

func (s *statement) find() (value.Value, error) {
	f := finder{parser: s.parser, statement: s}
	return f.find()
}

// reaches reports whether the statement goes on as far as the offset at.
func (s *statement) reaches(at int) bool {
	for s.at <= at {
		if !s.step() {
			return false
		}
	}
	return true
}

// step moves past a token or a blank, unless the statement ends before it.
func (s *statement) step() bool {
	c := s.text[s.at]
	if n := s.blankLength(); n > 0 && (c != '/' || s.mayStartComment()) {
		s.afterLineEnd = s.afterLineEnd || s.text[s.at+n-1] == '\n'
		if s.isComment && s.afterLineEnd {
			*s = statement{parser: s.parser}
		}
		s.at += n
		return true
	}
	if !s.isComment && s.endsBefore(c) {
		return false
	}
	size := 1
	s.last = c
	s.afterLineEnd = false
	switch c {
	case '{':
		s.braces++
	case '}':
		s.braces--
	case '(', '[':
		s.brackets++
	case ')', ']':
		s.brackets--
	case ',':
		s.afterComma = s.afterComma || s.braces <= 0 && s.brackets <= 0
	case '\\':
		size = 2
	case '+', '-':
		if s.at > 0 && s.text[s.at-1] == c {
			s.last = 'a' // Unlike other operators, that of i++ may end a statement.
		}
	case '&': // The semicolon of an entity ends nothing.
		size = entityLength(s.rest())
	case '"', '\'', '`':
		size = max(1, s.stringEnd(s.at)-s.at)
	}
	s.at += size
	return true
}

// endsBefore reports whether the statement ends before the token that starts with c.
func (s *statement) endsBefore(c byte) bool {
	if s.braces > 0 || s.brackets > 0 {
		return c == ';' && s.braces <= 0
	}
	switch {
	case c == ';':
		return true
	case c == ',', c == '}', c == ')':
		return s.isValue
	case c == '=': // var item, other = {...}
		return s.afterComma
	case c == '{': // if (item) {...}
		return s.last == ')' && s.brackets < 0
	}
	endsOperand := isNameCharacter(rune(s.last)) || s.last == ')' || s.last == ']' || isQuote(s.last)
	return isNameCharacter(rune(c)) && (s.last == '}' || s.afterLineEnd && endsOperand)
}

// entityLength returns the length of the character reference that starts s, or else 1.
func entityLength(s string) int {
	for _, name := range [...]string{"&quot;", "&amp;", "&apos;", "&#"} {
		if strings.HasPrefix(s, name) {
			return max(1, strings.IndexByte(s[:min(len(s), len("&#x0022;"))], ';')+1)
		}
	}
	return 1
}
