package json

import (
	"slices"
	"strings"
	"unicode/utf8"

	"hawk/internal/data/escape"
	"hawk/internal/value"
)

// Find returns the first whole object or array in script that starts at or after the offset from, or else null.
// It passes over comments, subscripts, empty blocks, and strings that hold anything but JSON. It fails only
// on data that is past a limit of [value].
//
// Find does not parse JavaScript, so a regex literal or prose cannot derail it for long. It tries the parser at
// each bracket, and after a failure goes on from where the parser stopped, which keeps the time linear.
func Find(script string, from int) (value.Value, error) {
	f := finder{parser: parser{text: script, at: from}}
	return f.find()
}

func (f *finder) find() (value.Value, error) {
	if from := f.at; from > 0 && f.stringEnd(from-1) > 0 {
		f.at-- // The caller's marker ends with the quote that opens the data.
	}
	for f.at < len(f.text) && (f.statement == nil || f.statement.reaches(f.at)) {
		t, err := f.step()
		if err != nil {
			return value.Null(), err.describe()
		}
		if t != nil {
			return t.Value(), nil
		}
	}
	return value.Null(), nil
}

type finder struct {
	parser
	overLimit *syntaxError // of an earlier attempt
	statement *statement   // that the search may not leave, or nil
}

// step moves past at least one byte, and returns the data that starts there, if any does.
func (f *finder) step() (*value.Table, *syntaxError) {
	c := f.text[f.at]
	switch {
	case c == '{' || c == '[':
		return f.tryBracket()
	case isQuote(c):
		return f.tryString()
	case c == '<' || c == '/' && f.mayStartComment():
		f.at += max(1, f.blankLength())
	default:
		f.at++
	}
	return nil, nil
}

// mayStartComment tells the slash of a comment from those in a URL or a regex.
func (p *parser) mayStartComment() bool {
	return p.at == 0 || strings.IndexByte(" \t\r\n;,=({}", p.text[p.at-1]) >= 0
}

func (f *finder) tryBracket() (*value.Table, *syntaxError) {
	start := f.at
	f.depth = 0
	f.firstTable = located{}
	_, err := f.value()
	found := f.firstTable
	switch {
	case err != nil && (err.cause == tooDeep || err.cause == tooMany):
		f.overLimit = err // It is no error yet, since these brackets may never close.
	case err != nil && err.isAtEntity() && !f.entitiesDecoded:
		f.entitiesDecoded = true // Decoding takes all the rest of the script, so it is tried only once.
		decoded := parser{text: escape.DecodeEntities(f.text[start:])}
		if v, err := decoded.value(); err == nil {
			return v.Table(), nil
		}
	}
	if found.table != nil && !isCode(f.text[:found.start], found.table) && !f.isTarget(found) {
		f.at = found.end
		if f.overLimit != nil && strings.IndexByte(",]}", f.peek()) >= 0 {
			return nil, f.overLimit // What was found is only a part of the data that is past the limit.
		}
		return found.table, nil
	}
	if err != nil && f.lastString.start > start && strings.TrimSpace(f.text[f.lastString.end:f.at]) == "" {
		// The last string may have been none, as in the regex /['"]/, so the data may start inside it.
		f.at = f.lastString.start
	}
	f.lastString = span{}
	f.at = max(f.at, start+1)
	return nil, nil
}

// isTarget reports whether t is the empty object that "item = Object.assign({}, ...)" fills.
func (f *finder) isTarget(t located) bool {
	return f.statement != nil && t.table.Len() == 0 && strings.HasPrefix(f.text[t.end:], ",") &&
		endsWithAny(f.text[:t.start], "(", "true,", "!0,")
}

// isCode reports whether t, which follows the text before, is a subscript, an empty block,
// or the default in "state = state || {}".
func isCode(before string, t *value.Table) bool {
	if !isSlight(t) {
		return false
	}
	if t.Len() == 0 && endsWithAny(before, "||", "??") {
		return true
	}
	if t.IsList() {
		last, _ := utf8.DecodeLastRuneInString(before)
		return (isNameCharacter(last) || last == ')' || last == ']') && !strings.HasSuffix(before, "return")
	}
	return endsWithAny(before, ")", "=>", "else", "try", "catch", "finally")
}

// isSlight reports whether t is empty, or a list of one plain value. Brackets that are not data often read so.
func isSlight(t *value.Table) bool {
	return t.Len() == 0 || t.IsList() && t.Len() == 1 && t.Values()[0].Kind() != value.KindTable
}

// endsWithAny reports whether s, without its trailing white space, ends with one of the suffixes.
func endsWithAny(s string, suffixes ...string) bool {
	s = strings.TrimRight(s, " \t\r\n")
	return slices.ContainsFunc(suffixes, func(suffix string) bool { return strings.HasSuffix(s, suffix) })
}

// tryString steps over a string, and returns its content if all of that is an object or an array.
func (f *finder) tryString() (*value.Table, *syntaxError) {
	start := f.at
	end := f.stringEnd(start)
	if end == 0 {
		f.at++
		return nil, nil
	}
	f.at = end
	literal := parser{text: f.text[start:end]}
	content, err := literal.quoted()
	if err != nil || !strings.ContainsAny(content, "{[") {
		return nil, nil
	}
	v, err := parse(parser{text: content, inString: true})
	isParsed := endsWithAny(f.text[:start], parseFunction+"(")
	switch {
	case err != nil && err.cause == tooDeep && isParsed:
		return nil, err
	case err != nil || v.Kind() != value.KindTable || isSlight(v.Table()) && !isParsed:
		return nil, nil
	}
	return v.Table(), nil
}

// stringEnd returns the offset after the string that opens at start, or 0 if none does. A quote opens a string only
// where an operand may start, and only if the next such quote could close one. That rules out most apostrophes.
func (p *parser) stringEnd(start int) int {
	quote := p.text[start]
	if !isQuote(quote) || start > 0 && !endsWithAny(p.text[:start], "=", "(", ",", ":", "[", "+", "?", "|", "return") {
		return 0
	}
	for at := start + 1; at < len(p.text); at++ {
		switch c := p.text[at]; {
		case c == '\\':
			at++
		case c == '\n' && quote != '`':
			return 0
		case c == quote:
			if next, _ := utf8.DecodeRuneInString(p.text[at+1:]); isNameCharacter(next) {
				return 0
			}
			return at + 1
		}
	}
	return 0
}
