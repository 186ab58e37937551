package value

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"unicode"
	"unicode/utf8"

	"hawk/internal/memory"
)

// String returns v as print shows it.
func (v Value) String() string {
	if s, ok := v.AsString(); ok {
		return s
	}
	return string(v.AppendText(make([]byte, 0, 32)))
}

// AppendText appends v as print shows it: a string as it is, all else in literal form.
// It gives up on a table once the text is past [MaxString], which callers report.
func (v Value) AppendText(b []byte) []byte {
	switch v.Kind() {
	case KindInt:
		return strconv.AppendInt(b, int64(v.Int()), 10)
	case KindDouble:
		if text := v.Spelling(); text != "" {
			return append(b, text...)
		}
		return AppendDouble(b, v.Double())
	case KindString:
		return append(b, v.Str()...)
	case KindRegex:
		return append(append(append(b, '/'), v.Regex().String()...), '/')
	case KindBool:
		return strconv.AppendBool(b, v.Int() != 0)
	case KindNull:
		return append(b, "null"...)
	}
	p := tablePrinter{text: b, open: map[*Table]bool{}}
	p.table(v.Entries(), 0)
	return p.text
}

// AppendDouble appends the shortest form of f that reads back, always with a point.
func AppendDouble(b []byte, f float64) []byte {
	switch {
	case math.IsNaN(f):
		return append(b, "nan"...)
	case math.IsInf(f, 1):
		return append(b, "inf"...)
	case math.IsInf(f, -1):
		return append(b, "-inf"...)
	}
	form := byte('f')
	if size := math.Abs(f); size >= 1e21 || size < 1e-6 && f != 0 {
		form = 'e'
	}
	digits, exponent, _ := bytes.Cut(strconv.AppendFloat(make([]byte, 0, 32), f, form, -1, 64), []byte("e"))
	b = append(b, digits...)
	if bytes.IndexByte(digits, '.') < 0 {
		b = append(b, ".0"...)
	}
	if form == 'e' {
		b = append(b, 'e')
		if exponent[0] == '-' {
			b = append(b, '-')
		}
		b = append(b, bytes.TrimLeft(exponent, "+-0")...)
	}
	return b
}

// A tablePrinter writes tables in literal form, with {...} where one holds itself.
type tablePrinter struct {
	text []byte
	open map[*Table]bool
	cuts int // how many {...} it has written
}

func (p *tablePrinter) table(t *Table, depth int) {
	if p.open[t] || depth >= MaxDepth {
		p.text = append(p.text, "{...}"...)
		p.cuts++
		return
	}
	const slack = 32
	p.open[t] = true
	cuts := p.cuts
	numbered := t.Numbered()
	separator := ""
	p.text = append(p.text, '{')
	for k, v := range t.All() {
		if len(p.text) > MaxString {
			break
		}
		p.text = append(memory.Grow(p.text, slack), separator...)
		separator = ", "
		if !numbered {
			p.text = append(appendQuoted(p.text, k.String()), ": "...)
		}
		if inner := v.Entries(); inner != nil {
			p.table(inner, depth+1)
		} else if v.Kind() == KindString {
			p.text = appendQuoted(p.text, v.Str())
		} else {
			p.text = v.AppendText(p.text)
		}
	}
	p.text = append(p.text, '}')
	// A table that leads to a cycle is written once: n tables that all hold each other have n! paths.
	if p.cuts == cuts {
		delete(p.open, t)
	}
}

// appendQuoted appends s as a string literal.
func appendQuoted(b []byte, s string) []byte {
	b = append(b, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			b = append(b, '\\', byte(r))
		case r == '\n':
			b = append(b, `\n`...)
		case r == '\t':
			b = append(b, `\t`...)
		case r == '\r':
			b = append(b, `\r`...)
		case unicode.IsControl(r):
			b = fmt.Appendf(b, `\u%04x`, r)
		default:
			b = utf8.AppendRune(b, r)
		}
	}
	return append(b, '"')
}
