package json

import (
	"fmt"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"hawk/internal/lang/diag"
	"hawk/internal/value"
)

// Parse reads text, which holds one value. Beyond JSON it takes the data that
// scripts hold: single quotes, bare keys, trailing commas, comments, a final
// semicolon, and JavaScript's escapes, numbers and constants. Objects and arrays
// become tables of any. An error gives the line and column.
func Parse(text string) (value.Value, error) {
	p := parser{text: text}
	v, err := p.value(0)
	if err != nil {
		return v, err
	}
	p.take(';')
	p.skipBlanks()
	if p.at < len(text) {
		return v, p.expected("the end of the text")
	}
	return v, nil
}

type parser struct {
	text string
	at   int
}

func (p *parser) rest() string { return p.text[p.at:] }

func (p *parser) value(depth int) (value.Value, error) {
	c := p.peek()
	switch {
	case (c == '{' || c == '[') && depth >= value.MaxDepth:
		return value.Null(), p.errorf("it is nested more than %d deep", value.MaxDepth)
	case c == '{':
		return p.object(depth)
	case c == '[':
		return p.array(depth)
	case c == '"' || c == '\'':
		s, err := p.quoted()
		return value.String(s), err
	}
	word := p.word("+-.!")
	v, ok := constant(word)
	if !ok {
		v, ok = parseNumber(word)
	}
	if !ok {
		err := p.expected("a value")
		if depth == 0 && strings.ContainsAny(p.rest(), "{[") {
			err.Hintf(`cut the data out of the script first, as in match(text(), /\{_*\}/)[0]`)
		}
		return v, err
	}
	p.at += len(word)
	return v, nil
}

func constant(word string) (v value.Value, ok bool) {
	switch word {
	case "true", "!0": // minifiers write !0 and !1
		return value.Bool(true), true
	case "false", "!1":
		return value.Bool(false), true
	case "null", "undefined":
		return value.Null(), true
	case "NaN":
		return value.Double(math.NaN()), true
	case "Infinity", "+Infinity":
		return value.Double(math.Inf(1)), true
	case "-Infinity":
		return value.Double(math.Inf(-1)), true
	}
	return v, false
}

func (p *parser) object(depth int) (value.Value, error) {
	t := value.NewObject(value.KindAny.Type(), 0)
	return t.Value(), p.entries(t, '}', func() error {
		key, err := p.key()
		if err != nil {
			return err
		}
		if !p.take(':') {
			return p.expected(`":"`)
		}
		v, err := p.value(depth + 1)
		t.Set(value.StringKey(key), v)
		return err
	})
}

func (p *parser) array(depth int) (value.Value, error) {
	t := value.NewTable(value.KindAny.Type())
	return t.Value(), p.entries(t, ']', func() error {
		v, err := p.value(depth + 1)
		t.Push(v)
		return err
	})
}

// entries reads from an opening bracket past its closer, calling entry to add each entry to t.
func (p *parser) entries(t *value.Table, closer byte, entry func() error) error {
	p.at++
	for !p.take(closer) {
		if t.Len() >= value.MaxEntries {
			return value.TooMany()
		}
		if err := entry(); err != nil {
			return err
		}
		if !p.take(',') && p.peek() != closer {
			return p.expected(fmt.Sprintf(`"," or "%c"`, closer))
		}
	}
	return nil
}

func (p *parser) key() (string, error) {
	if c := p.peek(); c == '"' || c == '\'' {
		return p.quoted()
	}
	word := p.word("")
	if word == "" {
		return "", p.expected("a key")
	}
	p.at += len(word)
	return value.Detach(word, p.text), nil
}

// word returns the run of name characters, and of those in also, that comes next.
func (p *parser) word(also string) string {
	rest := p.rest()
	for i, r := range rest {
		if !unicode.IsDigit(r) && !unicode.IsLetter(r) && r != '_' && r != '$' && !strings.ContainsRune(also, r) {
			return rest[:i]
		}
	}
	return rest
}

// peek returns the first byte of the next token, or 0 at the end.
func (p *parser) peek() byte {
	p.skipBlanks()
	if p.at == len(p.text) {
		return 0
	}
	return p.text[p.at]
}

// take steps over the next token if it is c.
func (p *parser) take(c byte) bool {
	if p.peek() != c {
		return false
	}
	p.at++
	return true
}

func (p *parser) skipBlanks() {
	for p.at < len(p.text) {
		n := blankLength(p.rest())
		if n == 0 {
			return
		}
		p.at += n
	}
}

// blankLength returns the length of the white space character or the comment that starts s, or 0.
func blankLength(s string) int {
	switch s[0] {
	case ' ', '\n':
		return 1
	case '/':
		if strings.HasPrefix(s, "//") {
			line, _, _ := strings.Cut(s, "\n")
			return len(line)
		}
		if body, ok := strings.CutPrefix(s, "/*"); ok {
			if end := strings.Index(body, "*/"); end >= 0 {
				return end + len("/**/")
			}
		}
	case '<', '-', ']':
		// Old pages wrap a script in these, to hide it from other parsers.
		for _, wrapper := range [...]string{"<!--", "-->", "<![CDATA[", "]]>"} {
			if strings.HasPrefix(s, wrapper) {
				return len(wrapper)
			}
		}
	default:
		if r, size := utf8.DecodeRuneInString(s); unicode.IsSpace(r) || r == '\ufeff' {
			return size
		}
	}
	return 0
}

func (p *parser) expected(what string) *diag.Error {
	rest := p.rest()
	switch {
	case rest == "":
		return p.errorf("expected %s, found the end of the text", what)
	case strings.HasPrefix(rest, "/*"):
		return p.errorf("this comment is never closed")
	default:
		return p.errorf("expected %s, found %s", what, diag.Quote(rest))
	}
}

func (p *parser) errorf(format string, args ...any) *diag.Error {
	line, column := (&diag.Source{Text: p.text}).Position(diag.Pos(p.at))
	cause := fmt.Sprintf(format, args...)
	return diag.Errorf("bad JSON at line %d, column %d of %s: %s", line, column, diag.Quote(p.text), cause)
}
