package json

import (
	"strings"

	"hawk/internal/value"
)

// A scriptReader reads the literals in JavaScript, and knows just enough of the rest to step over it.
type scriptReader struct {
	parser
	nesting   int          // how many brackets of code are open
	arguments *value.Table // the names that stand for data, or nil
}

// expression reads one that is a literal and no more. Otherwise it gives null, and stops where it can tell.
func (r *scriptReader) expression() (v value.Value, ok bool) {
	v, ok = r.operand()
	if !ok || strings.IndexByte("+-*/%.?&|^<>=([`", r.peek()) >= 0 || r.word("") == "in" || r.word("") == "instanceof" {
		return value.Null(), false
	}
	return v, true
}

func (r *scriptReader) operand() (v value.Value, ok bool) {
	switch c := r.peek(); {
	case (c == '{' || c == '[') && r.depth >= maxUnfolded:
		return v, false
	case c == '{':
		return r.entries(value.NewObject(value.KindAny.Type(), 0), '}')
	case c == '[':
		return r.entries(value.NewTable(value.KindAny.Type()), ']')
	case r.arguments != nil:
		name := r.word("")
		if argument := r.arguments.Find(value.StringKey(name)); argument != nil {
			r.at += len(name)
			return *argument, true
		}
	}
	start := r.at
	v, err := r.value()
	if err != nil {
		r.at = start
	}
	return v, err == nil
}

// entries fills t up to its closer. A property that is no literal is left out, and such an item of a list is null.
func (r *scriptReader) entries(t *value.Table, closer byte) (v value.Value, ok bool) {
	r.at++
	r.depth++
	for more := true; more && r.peek() != closer; more = r.take(',') {
		if closer == ']' {
			item, _ := r.entry()
			t.Push(item)
			continue
		}
		key, err := r.key()
		if err != nil || !r.take(':') {
			r.skipTo(",")
		} else if property, ok := r.entry(); ok {
			t.Set(value.StringKey(key), property)
		}
	}
	r.depth--
	return t.Value(), r.take(closer)
}

// entry is like expression, but always moves on to the next comma or closer.
func (r *scriptReader) entry() (v value.Value, ok bool) {
	v, ok = r.expression()
	r.skipTo(",")
	return v, ok
}

// path reads a name and the properties after it, as in a.b["c"][0]. It gives nil if no name comes next.
func (r *scriptReader) path() []string {
	var path []string
	for r.peek(); r.word("") != ""; {
		name, _ := r.key()
		path = append(path, name)
		for start := r.at; r.take('['); start = r.at {
			isLiteral := strings.IndexByte(`"'0123456789`, r.peek()) >= 0
			key, err := r.key()
			if !isLiteral || err != nil || !r.take(']') {
				r.at = start
				break
			}
			path = append(path, key)
		}
		if !r.take('.') {
			break
		}
	}
	return path
}

// takeAll steps over the tokens if they all come next.
func (r *scriptReader) takeAll(tokens ...string) bool {
	start := r.at
	for _, token := range tokens {
		r.skipBlanks()
		if !strings.HasPrefix(r.rest(), token) {
			r.at = start
			return false
		}
		r.at += len(token)
	}
	return true
}

// skipTo moves to the next of the stops, or the next closer, that is not inside other brackets.
func (r *scriptReader) skipTo(stops string) {
	level := r.nesting
	for c := r.peek(); r.at < len(r.text); c = r.peek() {
		if r.nesting == level && (c == ')' || c == ']' || c == '}' || strings.IndexByte(stops, c) >= 0) {
			return
		}
		r.skipToken()
	}
}

// skipToken steps over the token that starts here. A property counts as part of the dot before it.
func (r *scriptReader) skipToken() {
	switch c := r.text[r.at]; {
	case isQuote(c), c == '/' && endsWithAny(r.text[:r.at], "(", ",", "=", ":", "[", "!", "&", "|", "?", ";", "return"):
		r.skipQuoted(c)
	case c == '(' || c == '[' || c == '{':
		r.nesting++
		r.at++
	case c == ')' || c == ']' || c == '}':
		r.nesting--
		r.at++
	default:
		r.at += max(1, len(r.word(".")))
	}
}

// skipQuoted steps over a string, a template or a regex. Only a template goes on past the end of its line.
func (r *scriptReader) skipQuoted(quote byte) {
	inClass := false
	for r.at++; r.at < len(r.text); r.at++ {
		switch c := r.text[r.at]; {
		case c == '\\':
			r.at++
		case c == quote && !inClass, c == '\n' && quote != '`':
			r.at++
			return
		case quote == '/' && (c == '[' || c == ']'):
			inClass = c == '['
		}
	}
	r.at = len(r.text)
}
