package lexer

import (
	"strings"
	"unicode/utf8"

	"hawk/internal/lang/token"
)

// What is not HAWK is mostly AWK, Python or JavaScript, so each error shows the HAWK way.

var foreignOperators = [...]struct{ text, hint string }{
	{"===", "write =="},
	{"!==", "write !="},
	{"=~", "write s ~ /regex/"},
	{"=>", "there are no function values; declare fun name(x) { ... }, and loop with for (k, v in t)"},
	{":=", "write =; a variable is declared by its first assignment"},
	{"**", "write pow(x, y)"},
	{"^", "write pow(x, y)"},
	{"<>", "write !="},
	{"??", "write get(t, key, fallback), or x == null ? fallback : x"},
	{"≤", "write <="},
	{"≥", "write >="},
	{"≠", "write !="},
}

// foreignOperator reports and skips another language's operator, if one is next.
func (l *lexer) foreignOperator() bool {
	for _, op := range foreignOperators {
		if strings.HasPrefix(l.rest(), op.text) {
			l.errorf(l.at, "there is no %s operator", op.text).Hintf("%s", op.hint)
			l.at += len(op.text)
			return true
		}
	}
	return false
}

// foreignString reports text in single quotes or backticks.
func (l *lexer) foreignString() token.Token {
	start := l.at
	n, closed := quotedLength(l.rest(), true)
	l.at += n
	err := l.errorf(start, "strings take double quotes").Hintf(`write "..."`)
	switch {
	case l.src[start] == '`':
		err.Hintf(`write "...", and build text with + or format("%%s", x)`)
	case closed && n < 60:
		err.Hintf(`write "%s"`, strings.ReplaceAll(unquote(l.src[start:l.at]), `"`, `\"`))
	}
	return token.Token{Kind: token.Invalid}
}

func (l *lexer) strayCharacter() {
	start := l.at
	r, size := utf8.DecodeRuneInString(l.rest())
	l.at += size
	if !l.validText(start) {
		return
	}
	if r == '$' {
		l.dollar(start)
		return
	}
	err := l.errorf(start, "unexpected character %q", r)
	switch r {
	case '&':
		err.Hintf(`"and" is &&`)
	case '|':
		err.Hintf(`"or" is ||; to pipe output, pipe hawk's in the shell`)
	case '@':
		err.Hintf("a CSS pattern is written [@ selector @] { ... }")
	case '\\':
		err.Hintf(`an escape belongs in a string, "\n", or a regex, /\d/`)
		if strings.HasPrefix(l.rest(), "\n") {
			err.Hintf("a statement goes on to the next line by itself; drop the backslash")
		}
	case '–', '—', '−':
		err.Hintf("write the plain dash, -")
	}
}

func (l *lexer) dollar(start int) {
	word := l.rest()[:span(l.rest(), isNamePart)]
	l.at += len(word)
	err := l.errorf(start, "there is no $%s in HAWK", word)
	switch {
	case word == "0":
		err.Hintf("the matched text is text(); the element or match itself is this")
	case word == "NF" || span(word, isDigit) > 0:
		err.Hintf(`a regex's group is this[1], an attribute is this["href"], ` +
			`and the words of a line are split(text(), /\s+/)`)
	case word != "":
		err.Hintf("write %s; to pass in a shell variable, use -v %[1]s=\"$%[1]s\", or env(%[1]q)", word)
	default:
		err.Hintf(`to search, write select("a") or first("a")`)
	}
}

// validText reports whether the source from start to here is UTF-8, with an error if not.
func (l *lexer) validText(start int) bool {
	for at := start; at < l.at; {
		r, size := utf8.DecodeRuneInString(l.src[at:])
		if r == utf8.RuneError && size == 1 {
			l.errorf(at, "the byte 0x%02x is not UTF-8", l.src[at]).Hintf("save the program as UTF-8")
			return false
		}
		at += size
	}
	return true
}
