package outline

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"
)

// A candidate is a program of one pattern, whose action emits records. Page text gets into it only through [quote],
// or as a name that [isPlain] has passed.
type candidate struct {
	pattern string
	steps   []string // the statements before emit; one that starts a loop or a condition encloses the rest
	fields  []*field // of the record; with none, the steps emit
	promise float64  // how good it is, if it does what is expected of it

	list   *list   // that it emits, if any
	remark string  // says what it emits, if that is no list
	lacks  []*want // that it did not give back when it was run
}

// candidate returns the program that emits the fields of l's survey.
func (l *list) candidate() *candidate {
	c := &candidate{pattern: l.selector, fields: l.fields, promise: l.score, list: l}
	if selector := l.recordsSelector(); selector != "" {
		c.pattern = selector
		c.steps = []string{"for (i, row in records()) emit(row)"}
		c.fields = nil
	}
	if l.items[0].isAside() && !l.areRecords() {
		c.promise = 0
	}
	return c
}

func (c *candidate) worth() float64 { return c.promise }

func (c *candidate) program() string {
	var b strings.Builder
	depth := 0
	write := func(line string) { b.WriteString(strings.Repeat("    ", depth) + line + "\n") }
	open := func(line string) {
		write(line + " {")
		depth++
	}
	open("[@ " + c.pattern + " @]")
	for _, step := range c.steps {
		if len(c.fields) > 0 && (strings.HasPrefix(step, "for (") || strings.HasPrefix(step, "if (")) {
			open(step)
		} else {
			write(step)
		}
	}
	if len(c.fields) > 0 {
		write("emit({")
		for _, f := range c.fields {
			write("    " + quote(f.name) + ": " + f.expression("") + ",")
		}
		write("})")
	}
	for depth > 0 {
		depth--
		write("}")
	}
	return b.String()
}

// quote returns a HAWK string literal.
func quote(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			b.WriteString(`\` + string(r))
		case unicode.IsPrint(r):
			b.WriteRune(r)
		default:
			for _, unit := range utf16.AppendRune(nil, r) {
				fmt.Fprintf(&b, `\u%04x`, unit)
			}
		}
	}
	return `"` + b.String() + `"`
}
