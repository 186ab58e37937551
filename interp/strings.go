package interp

import (
	"slices"

	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/lang/token"
	"hawk/internal/memory"
	"hawk/internal/value"
)

// concatenation builds a whole chain a + b + c as one step.
// Dst is the cell that its result is for, or nil if that is not known.
func (m *machine) concatenation(x *ir.Binary, dst *value.Value) func() value.Value {
	var parts []valueOperand
	var first ir.Expr = x
	for {
		link, ok := first.(*ir.Binary)
		if !ok || link.Op != token.Plus || kindOf(link) != value.KindString {
			break
		}
		parts = append(parts, m.value(link.Y))
		first = link.X
	}
	if kindOf(first) != value.KindString {
		parts = append(parts, m.value(first))
		first = &ir.Const{Value: value.String("")}
	}
	slices.Reverse(parts)
	head := m.value(first)
	return m.join(head, parts, dst != nil && head.cell == dst, x.Pos)
}

// join builds the string head followed by the text of each part. It extends
// head in place where it can, so s = s + x in a loop is linear. Grows says
// that it is just such a statement, so that even a short s is given room.
//
//go:noinline
func (m *machine) join(head valueOperand, parts []valueOperand, grows bool, pos diag.Pos) func() value.Value {
	return func() value.Value {
		first := head.get()
		start := len(m.text)
		room := value.MaxString - len(first.Str())
		for _, part := range parts {
			v := part.get() // This may join strings itself, so it comes before m.text is read.
			text, isString := v.AsString()
			if !isString {
				m.text = v.AppendText(m.text)
			}
			if len(m.text)-start+len(text) > room {
				m.fail(pos, value.TooLong())
			}
			m.text = append(memory.Grow(m.text, len(text)), text...)
		}
		tail := m.text[start:]
		m.text = m.text[:start]
		if grows {
			return first.Extend(tail)
		}
		return first.Concat(tail)
	}
}
