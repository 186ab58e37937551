// Package json turns values into JSON and back.
//
// [Append] writes strict, compact JSON. [Parse] also reads the looser object
// literals that pages put in scripts. Both keep the order of keys. [Find] picks such a literal out of a
// script, and [Dig] and [FindKey] search the values that result.
package json

import (
	"bytes"
	"math"
	"unicode/utf8"

	"hawk/internal/lang/diag"
	"hawk/internal/value"
)

// Append appends v as JSON. It fails on a table that holds itself, and past
// [value.MaxDepth] or [value.MaxString].
func Append(b []byte, v value.Value) ([]byte, error) {
	e := encoder{text: b}
	if err := e.value(v, 0); err != nil {
		return b, err
	}
	return e.text, nil
}

type encoder struct {
	text []byte
	open map[*value.Table]bool // the tables being written, from cycleCheckDepth down
	// done says where in text each big table was written. One that is met again is copied from there,
	// so a table that holds another twice at each level reaches the limit on size at once.
	done map[*value.Table]span
}

type span struct{ start, end int }

// bigTable is the size in bytes from which a table is worth remembering.
const bigTable = 4 << 10

// cycleCheckDepth is where the search for cycles starts. Every cycle gets that deep, and little else does.
const cycleCheckDepth = 16

func (e *encoder) value(v value.Value, depth int) error {
	switch v.Kind() {
	case value.KindInt, value.KindBool, value.KindNull:
		e.text = v.AppendText(e.text)
	case value.KindDouble:
		if f := v.Double(); v.Spelling() == "" && (math.IsNaN(f) || math.IsInf(f, 0)) {
			e.text = append(e.text, "null"...)
		} else {
			e.text = AppendDouble(e.text, v)
		}
	case value.KindString, value.KindRegex:
		e.text = appendString(e.text, v.String())
	default:
		if text, ok := v.NodeText(); ok {
			e.text = appendString(e.text, text)
		} else if err := e.sharedTable(v.Entries(), depth); err != nil {
			return err
		}
	}
	if len(e.text) > value.MaxString {
		return value.TooLong()
	}
	return nil
}

func (e *encoder) sharedTable(t *value.Table, depth int) error {
	start := len(e.text)
	if at, ok := e.done[t]; ok {
		if start+at.end-at.start > value.MaxString {
			return value.TooLong()
		}
		e.text = append(e.text, e.text[at.start:at.end]...)
		return nil
	}
	err := e.table(t, depth)
	if len(e.text)-start >= bigTable {
		if e.done == nil {
			e.done = map[*value.Table]span{}
		}
		e.done[t] = span{start, len(e.text)}
	}
	return err
}

func (e *encoder) table(t *value.Table, depth int) error {
	if depth >= cycleCheckDepth {
		switch {
		case e.open[t]:
			return diag.Errorf("a table that holds itself cannot be written as JSON")
		case depth >= value.MaxDepth:
			return diag.Errorf("tables nested more than %d deep cannot be written as JSON", value.MaxDepth)
		case e.open == nil:
			e.open = map[*value.Table]bool{}
		}
		e.open[t] = true
		defer delete(e.open, t)
	}
	isList := t.IsList()
	brackets := "{}"
	if isList {
		brackets = "[]"
	}
	e.text = append(e.text, brackets[0])
	separator := ""
	for k, v := range t.All() {
		e.text = append(e.text, separator...)
		separator = ","
		if !isList {
			e.text = append(appendString(e.text, k.String()), ':')
		}
		if err := e.value(v, depth+1); err != nil {
			return err
		}
	}
	e.text = append(e.text, brackets[1])
	return nil
}

// AppendDouble appends the double v as print does, but a whole one without its ".0".
func AppendDouble(b []byte, v value.Value) []byte {
	if spelling := v.Spelling(); spelling != "" {
		return append(b, spelling...)
	}
	start := len(b)
	b = value.AppendDouble(b, v.Double())
	if at := bytes.Index(b[start:], []byte(".0e")); at >= 0 {
		return append(b[:start+at], b[start+at+len(".0"):]...)
	}
	return bytes.TrimSuffix(b, []byte(".0"))
}

// appendString escapes what JSON requires, and also the other control characters
// and line separators, which drive terminals and mislead readers of JSON lines.
func appendString(b []byte, s string) []byte {
	const hex = "0123456789abcdef"
	b = append(b, '"')
	written := 0
	for at := 0; at < len(s); {
		if c := s[at]; ' ' <= c && c <= '~' && c != '"' && c != '\\' {
			at++
			continue
		}
		r, size := utf8.DecodeRuneInString(s[at:])
		if r >= 0xa0 && r != utf8.RuneError && r != '\u2028' && r != '\u2029' {
			at += size
			continue
		}
		b = append(b, s[written:at]...)
		switch r {
		case '"', '\\':
			b = append(b, '\\', byte(r))
		case '\n':
			b = append(b, `\n`...)
		case '\r':
			b = append(b, `\r`...)
		case '\t':
			b = append(b, `\t`...)
		case utf8.RuneError:
			b = utf8.AppendRune(b, r)
		default:
			b = append(b, '\\', 'u', hex[r>>12], hex[r>>8&15], hex[r>>4&15], hex[r&15])
		}
		at += size
		written = at
	}
	return append(append(b, s[written:]...), '"')
}
