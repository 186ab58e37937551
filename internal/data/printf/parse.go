// Package printf formats values as C's printf does, but counts widths in characters.
//
// [Parse] reads a format once. [Format.Check] holds it to the types of a call
// before the run, and [Format.Append] writes values with it.
package printf

import (
	"strings"
	"unicode/utf8"

	"hawk/internal/lang/diag"
	"hawk/internal/value"
)

// A Format is a parsed format string.
type Format struct {
	verbs []verb
	tail  string // the text after the last verb
	args  int    // how many values it takes
}

// A verb is one conversion, such as %-8.2f, with the text before it.
type verb struct {
	before, source   string
	letter           byte
	width, precision int

	left, plus, space, zero, alternate bool // the flags - + space 0 #
}

// A width or a precision that is not a number.
const (
	unset   = -1
	starred = -2 // taken from the arguments
)

// maxWidth bounds widths and precisions.
const maxWidth = 1_000_000

// Parse reads a format.
func Parse(format string) (*Format, error) {
	f := &Format{}
	var text strings.Builder
	for {
		before, rest, found := strings.Cut(format, "%")
		text.WriteString(before)
		if !found {
			f.tail = text.String()
			return f, nil
		}
		if after, ok := strings.CutPrefix(rest, "%"); ok {
			text.WriteByte('%')
			format = after
			continue
		}
		v, err := parseVerb(format[len(before):])
		if err != nil {
			return nil, err
		}
		v.before = text.String()
		format = format[len(before)+len(v.source):]
		text.Reset()
		f.verbs = append(f.verbs, v)
		f.args += v.stars() + 1
	}
}

// parseVerb reads the verb that starts s.
func parseVerb(s string) (verb, error) {
	rest := strings.TrimLeft(s[1:], "-+ 0#")
	has := func(flag string) bool { return strings.Contains(s[:len(s)-len(rest)], flag) }
	v := verb{left: has("-"), plus: has("+"), space: has(" "), zero: has("0"), alternate: has("#"), precision: unset}
	v.width, rest = cutSize(rest)
	if after, ok := strings.CutPrefix(rest, "."); ok {
		v.precision, rest = cutSize(after)
	}
	rest = strings.TrimLeft(rest, "hlL") // C's sizes mean nothing here
	letter, size := utf8.DecodeRuneInString(rest)
	v.letter = byte(letter)
	v.source = s[:len(s)-len(rest)+size]
	if !strings.ContainsRune("diuoxXfFeEgGcs", letter) {
		return v, diag.Errorf("%s is not a verb of a format", diag.Quote(v.source)).
			Hintf("the verbs are %%d %%i %%u %%o %%x %%f %%e %%g %%c and %%s; write %%%% for a percent sign")
	}
	return v, v.checkSize()
}

// cutSize reads the width or the precision that starts s. No digits mean 0.
func cutSize(s string) (size int, rest string) {
	if rest, ok := strings.CutPrefix(s, "*"); ok {
		return starred, rest
	}
	for ; s != "" && '0' <= s[0] && s[0] <= '9'; s = s[1:] {
		size = min(size*10+int(s[0]-'0'), maxWidth+1)
	}
	return size, s
}

func (v *verb) checkSize() error {
	if max(v.width, v.precision) > maxWidth {
		return diag.Errorf("the width or precision of %s is over the limit of %d", diag.Quote(v.source), maxWidth)
	}
	return nil
}

// stars returns how many arguments the width and the precision take.
func (v *verb) stars() int {
	n := 0
	for _, size := range [...]int{v.width, v.precision} {
		if size == starred {
			n++
		}
	}
	return n
}

// An Arg is what is known of a value before the run.
type Arg struct {
	Type      value.Type
	IsLiteral bool
}

// Check reports whether args can fit f. With an error it returns the index of
// the argument at fault, or -1 if the format is.
func (f *Format) Check(args []Arg) (int, error) {
	if err := f.checkCount(len(args)); err != nil {
		if len(args) > f.args {
			return f.args, err
		}
		return -1, err
	}
	i := 0
	for _, v := range f.verbs {
		for range v.stars() {
			if kind := args[i].Type.Kind(); kind != value.KindInt && kind != value.KindAny {
				return i, v.badStar(diag.Article(args[i].Type.String()))
			}
			i++
		}
		// A double may turn out whole, as those from number() do. A literal was meant to be one.
		kind := args[i].Type.Kind()
		if !v.takes(kind) || kind == value.KindDouble && args[i].IsLiteral && v.isInteger() {
			return i, v.mismatch(kind, diag.Article(args[i].Type.String()))
		}
		i++
	}
	return 0, nil
}

func (f *Format) checkCount(given int) error {
	if given != f.args {
		return diag.Errorf("the format takes %s, but the call gives %d", diag.Count(f.args, "value"), given)
	}
	return nil
}

func (v *verb) isInteger() bool { return strings.IndexByte("diuoxX", v.letter) >= 0 }

func (v *verb) takes(kind value.Kind) bool {
	switch kind {
	case value.KindInt, value.KindBool, value.KindAny:
		return true
	case value.KindDouble:
		return v.letter != 'c'
	case value.KindString:
		return v.letter == 's' || v.letter == 'c'
	}
	return v.letter == 's'
}

func (v *verb) mismatch(kind value.Kind, got string) error {
	switch {
	case v.letter == 'c':
		return diag.Errorf("%s needs an int or a string, not %s", v.source, got)
	case kind == value.KindDouble:
		return diag.Errorf("%s needs a whole number, not %s", v.source, got).
			Hintf("%%.0f rounds it, and int(x) drops its fraction")
	}
	return diag.Errorf("%s needs a number, not %s", v.source, got).
		Hintf("%%s takes any value, and number(s) reads a number from text")
}

func (v *verb) badStar(got string) error {
	return diag.Errorf("the * of %s needs an int, not %s", v.source, got)
}
