package json

import (
	"math"
	"strings"
	"unicode"

	"hawk/internal/data/escape"
	"hawk/internal/value"
)

// Parse reads text, which holds one value. Beyond JSON it takes the data that scripts hold: other quotes, bare keys,
// trailing commas, comments, a final semicolon, JSON.parse of a string, and JavaScript's escapes, numbers and
// constants. Objects and arrays become tables of any. An error gives the line and column.
func Parse(text string) (value.Value, error) {
	v, err := parse(parser{text: text})
	if err != nil {
		return v, err.describe()
	}
	return v, nil
}

// parse reads all of the text of start, a parser that has yet to move. Where that fails, it tries the other ways
// in which a page may have wrapped the text.
func parse(start parser) (value.Value, *syntaxError) {
	v, err := start.all()
	if err != nil && strings.Contains(start.text, "<!--") {
		for _, reading := range []htmlComment{hidesToClose, hidesLine} {
			p := start
			p.htmlComment = reading
			v, otherErr := p.all()
			if otherErr == nil {
				return v, nil
			}
			if err.at < otherErr.at && otherErr.at < len(p.text) {
				err = otherErr // The reading that got furthest into the data is the likeliest.
			}
		}
	}
	if err != nil && err.isAtEntity() && !start.entitiesDecoded {
		start.text = escape.DecodeEntities(start.text)
		start.entitiesDecoded = true
		return parse(start)
	}
	return v, err
}

type parser struct {
	text  string
	at    int
	depth int // how many tables are open

	htmlComment     htmlComment
	entitiesDecoded bool // text has had its character references decoded
	inString        bool // text is the content of a string, in which JSON.parse is not looked for again
	noCommentEnd    bool // no "*/" follows, so there is no need to search again

	// These tell [Find] what a failed attempt has already read.
	firstTable located // the complete table that starts first
	lastString span
}

// A located is a table and its place in the text. The zero value is none.
type located struct {
	table *value.Table
	span
}

// all reads a value and the end of the text. It works on a copy of p.
func (p parser) all() (value.Value, *syntaxError) {
	v, err := p.value()
	if err != nil {
		return v, err
	}
	p.take(';')
	p.skipBlanks()
	if p.at < len(p.text) {
		return v, p.expected("the end of the text")
	}
	return v, nil
}

func (p *parser) rest() string { return p.text[p.at:] }

func (p *parser) value() (value.Value, *syntaxError) {
	switch p.peek() {
	case '{':
		return p.table(value.NewObject(value.KindAny.Type(), 0), '}')
	case '[':
		return p.table(value.NewTable(value.KindAny.Type()), ']')
	case '"', '\'', '`':
		s, err := p.quoted()
		return value.String(s), err
	}
	word := p.word("+-.!")
	if word == parseFunction && !p.inString {
		return p.parseCall()
	}
	if word == "void" {
		return p.void()
	}
	v, ok := constant(word)
	if !ok {
		v, ok = parseNumber(word)
	}
	if !ok {
		return v, p.expected("a value")
	}
	p.at += len(word)
	return v, nil
}

const parseFunction = "JSON.parse"

// parseCall reads JSON.parse("...") as the value that it would give.
func (p *parser) parseCall() (value.Value, *syntaxError) {
	p.at += len(parseFunction)
	if !p.take('(') || !isQuote(p.peek()) {
		return value.Null(), p.expected("a string in brackets")
	}
	content, err := p.quoted()
	if err != nil {
		return value.Null(), err
	}
	if !p.take(')') {
		return value.Null(), p.expected(`")"`)
	}
	return parse(parser{text: content, depth: p.depth, inString: true})
}

// void reads "void 0" or "void(0)", which minifiers write for undefined.
func (p *parser) void() (value.Value, *syntaxError) {
	p.at += len("void")
	isBracketed := p.take('(')
	if !p.take('0') || isBracketed && !p.take(')') {
		return value.Null(), p.expected(`"void 0"`)
	}
	return value.Null(), nil
}

func isQuote(c byte) bool { return c == '"' || c == '\'' || c == '`' }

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

// table fills t with the entries from an opening bracket to its closer.
func (p *parser) table(t *value.Table, closer byte) (value.Value, *syntaxError) {
	if p.depth >= value.MaxDepth {
		return value.Null(), p.fail(tooDeep)
	}
	start := p.at
	p.at++
	p.depth++
	for !p.take(closer) {
		if t.Len() >= value.MaxEntries {
			return value.Null(), p.fail(tooMany)
		}
		if err := p.entry(t, closer == '}'); err != nil {
			return value.Null(), err
		}
		if !p.take(',') && p.peek() != closer {
			return value.Null(), p.expected(`"," or "` + string(closer) + `"`)
		}
	}
	p.depth--
	if p.firstTable.table == nil || start < p.firstTable.start {
		p.firstTable = located{t, span{start, p.at}}
	}
	return t.Value(), nil
}

// entry adds the next entry to t.
func (p *parser) entry(t *value.Table, hasKey bool) *syntaxError {
	if !hasKey {
		v, err := p.value()
		t.Push(v)
		return err
	}
	key, err := p.key()
	if err != nil {
		return err
	}
	if !p.take(':') {
		return p.expected(`":"`)
	}
	v, err := p.value()
	t.Set(value.StringKey(key), v)
	return err
}

func (p *parser) key() (string, *syntaxError) {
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
		if !isNameCharacter(r) && !strings.ContainsRune(also, r) {
			return rest[:i]
		}
	}
	return rest
}

func isNameCharacter(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '$'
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
