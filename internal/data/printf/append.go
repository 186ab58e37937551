package printf

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"hawk/internal/lang/diag"
	"hawk/internal/text/ascii"
	"hawk/internal/value"
)

// Append appends args, formatted by f.
func (f *Format) Append(b []byte, args []value.Value) ([]byte, error) {
	if err := f.checkCount(len(args)); err != nil {
		return nil, err
	}
	for _, v := range f.verbs {
		stars := v.stars()
		err := v.fillStars(args[:stars])
		if err != nil {
			return nil, err
		}
		b = append(b, v.before...)
		b, err = v.append(b, args[stars])
		if err != nil {
			return nil, err
		}
		if len(b)+len(f.tail) > value.MaxString {
			return nil, value.TooLong()
		}
		args = args[stars+1:]
	}
	return append(b, f.tail...), nil
}

// fillStars takes the width and the precision that were written as * from args.
func (v *verb) fillStars(args []value.Value) error {
	for _, arg := range args {
		if arg.Kind() != value.KindInt {
			return v.badStar(value.Describe(arg))
		}
		n := int(arg.Int())
		if v.width == starred {
			v.width = max(n, -n)
			v.left = v.left || n < 0
		} else {
			v.precision = max(n, unset)
		}
	}
	return v.checkSize()
}

func (v *verb) append(b []byte, arg value.Value) ([]byte, error) {
	if !v.takes(arg.Kind()) {
		return nil, v.mismatch(arg.Kind(), value.Describe(arg))
	}
	start := len(b)
	zerosAt := unset // This is the offset at which the 0 flag may insert its zeros.
	var err error
	f, _ := arg.Number()
	switch {
	case v.letter == 's':
		b = v.appendString(b, arg)
	case v.letter == 'c':
		b, err = v.appendChar(b, arg)
	case v.isInteger():
		b, zerosAt, err = v.appendInteger(b, arg)
	case math.IsNaN(f) || math.IsInf(f, 0):
		b = value.AppendDouble(v.appendSign(b, f < 0), math.Abs(f))
	default:
		b = v.appendSign(b, math.Signbit(f))
		zerosAt = len(b)
		b = v.appendDouble(b, math.Abs(f))
	}
	if err != nil {
		return nil, err
	}
	if v.letter <= 'Z' {
		copy(b[start:], bytes.ToUpper(b[start:]))
	}
	if v.width == 0 {
		return b, nil
	}
	missing := v.width - utf8.RuneCount(b[start:])
	switch {
	case v.left:
		return pad(b, len(b), ' ', missing), nil
	case v.zero && zerosAt != unset:
		return pad(b, zerosAt, '0', missing), nil
	default:
		return pad(b, start, ' ', missing), nil
	}
}

// pad inserts n copies of c, if n is positive.
func pad(b []byte, at int, c byte, n int) []byte {
	if n <= 0 {
		return b
	}
	b = append(b, make([]byte, n)...)
	copy(b[at+n:], b[at:])
	for i := range n {
		b[at+i] = c
	}
	return b
}

func (v *verb) appendString(b []byte, arg value.Value) []byte {
	if arg.Kind() == value.KindMatch {
		arg = value.String(arg.Match().Text())
	}
	if v.precision == unset {
		return arg.AppendText(b)
	}
	return append(b, prefix(arg.String(), v.precision)...)
}

// prefix returns the first n characters of s.
func prefix(s string, n int) string {
	for i := range s {
		if n <= 0 {
			return s[:i]
		}
		n--
	}
	return s
}

func (v *verb) appendChar(b []byte, arg value.Value) ([]byte, error) {
	if arg.Kind() == value.KindString {
		return append(b, prefix(arg.Str(), 1)...), nil
	}
	if !utf8.ValidRune(arg.Int()) {
		return nil, diag.Errorf("%s needs the code of a character, not %d", v.source, arg.Int())
	}
	return utf8.AppendRune(b, arg.Int()), nil
}

func (v *verb) appendSign(b []byte, negative bool) []byte {
	switch {
	case negative:
		return append(b, '-')
	case v.plus:
		return append(b, '+')
	case v.space:
		return append(b, ' ')
	}
	return b
}

// appendInteger appends a whole number, and returns where the 0 flag may pad it.
func (v *verb) appendInteger(b []byte, arg value.Value) (_ []byte, zerosAt int, _ error) {
	f, _ := arg.Number()
	if f != math.Trunc(f) || math.IsInf(f, 0) {
		return nil, 0, v.mismatch(value.KindDouble, value.Describe(arg))
	}
	base := 10
	switch v.letter {
	case 'd', 'i':
		b = v.appendSign(b, f < 0)
		f = math.Abs(f)
	case 'o':
		base = 8
	case 'x', 'X':
		base = 16
		if v.alternate && f != 0 {
			b = append(b, "0x"...)
		}
	}
	if f < 0 && f >= math.MinInt32 {
		f += 1 << 32 // an unsigned verb shows the two's complement
	}
	start := len(b)
	spelling := strings.TrimPrefix(arg.Spelling(), "-")
	switch {
	case f < 0 || f >= 1<<64 && base != 10:
		return nil, 0, diag.Errorf("%s is out of the range of %s", value.Describe(arg), v.source)
	case f == 0 && v.precision == 0:
		// C writes no digits for this.
	case f >= 1<<53 && base == 10 && spelling != "" && !strings.ContainsAny(spelling, ".eE"):
		b = append(b, spelling...) // a long id from JSON keeps its digits
	case f >= 1<<64:
		b = strconv.AppendFloat(b, f, 'f', 0, 64)
	default:
		b = strconv.AppendUint(b, uint64(f), base)
	}
	b = pad(b, start, '0', v.precision-(len(b)-start))
	if base == 8 && v.alternate && !bytes.HasPrefix(b[start:], []byte("0")) {
		b = pad(b, start, '0', 1)
	}
	if v.precision != unset {
		return b, unset, nil
	}
	return b, start, nil
}

// appendDouble appends f, which is finite and has no sign.
func (v *verb) appendDouble(b []byte, f float64) []byte {
	start := len(b)
	form := ascii.LowerByte(v.letter)
	precision := v.precision
	if precision == unset {
		precision = 6
	}
	general := form == 'g'
	if general {
		// The exponent, after rounding, decides which form %g takes.
		form = 'e'
		precision = max(precision, 1) - 1
		_, digits, _ := bytes.Cut(strconv.AppendFloat(b, f, 'e', precision, 64)[start:], []byte("e"))
		if exponent, _ := strconv.Atoi(string(digits)); -4 <= exponent && exponent <= precision {
			form = 'f'
			precision -= exponent
		}
	}
	b = strconv.AppendFloat(b, f, form, precision, 64)
	end := len(b) // The digits end here, unless an exponent follows them.
	if form == 'e' {
		end = bytes.LastIndexByte(b, 'e')
	}
	switch {
	case v.alternate && precision == 0:
		return pad(b, end, '.', 1)
	case general && !v.alternate && precision > 0:
		trimmed := bytes.TrimSuffix(bytes.TrimRight(b[:end], "0"), []byte("."))
		return slices.Delete(b, len(trimmed), end)
	}
	return b
}
