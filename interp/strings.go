package interp

import (
	"slices"

	"hawk/internal/diag"
	"hawk/internal/ir"
	"hawk/internal/token"
	"hawk/internal/value"
)

// concatenation builds a whole chain a + b + c as one step.
func (m *machine) concatenation(x *ir.Binary) func() value.Value {
	var parts []valueOperand
	var first ir.Expr = x
	for {
		link, ok := first.(*ir.Binary)
		if !ok || link.Op != token.Plus || kindOf(link) != value.KindString {
			break
		}
		parts, first = append(parts, m.value(link.Y)), link.X
	}
	if kindOf(first) != value.KindString {
		parts, first = append(parts, m.value(first)), &ir.Const{Value: value.String("")}
	}
	slices.Reverse(parts)
	return m.join(m.value(first), parts, x.Pos)
}

// join builds the string head followed by the text of each part. It extends
// head in place where it can, so s = s + x in a loop is linear.
//
//go:noinline
func (m *machine) join(head valueOperand, parts []valueOperand, pos diag.Pos) func() value.Value {
	return func() value.Value {
		first, start := head.get(), len(m.text)
		room := value.MaxString - len(first.Str())
		for _, part := range parts {
			v := part.get() // may join strings itself, and so comes before m.text is read
			if v.Kind() != value.KindString {
				m.text, v = v.AppendText(m.text), value.String("")
			}
			if len(m.text)-start+len(v.Str()) > room {
				m.fail(pos, value.TooLong())
			}
			m.text = append(m.text, v.Str()...)
		}
		joined := first.Extend(m.text[start:])
		m.text = m.text[:start]
		return joined
	}
}
