package printf_test

import (
	"math"
	"strings"
	"testing"

	"hawk/internal/data/printf"
	"hawk/internal/value"
)

func sprintf(format string, args ...value.Value) (string, error) {
	f, err := printf.Parse(format)
	if err != nil {
		return "", err
	}
	text, err := f.Append(nil, args)
	return string(text), err
}

func TestVerbs(t *testing.T) {
	n, x, s := value.Int, value.Double, value.String
	for _, c := range []struct {
		format string
		arg    value.Value
		want   string
	}{
		{"%d%%", n(5), "5%"}, {"%ld", n(math.MinInt32), "-2147483648"}, {"%+i", n(5), "+5"}, {"% d", n(5), " 5"},
		{"%05d", n(-42), "-0042"}, {"%-05d|", n(42), "42   |"}, {"%06.3d", n(7), "   007"}, {"%.0d", n(0), ""},
		{"%x", n(-1), "ffffffff"}, {"%#06X", n(255), "0X00FF"}, {"%#x", n(0), "0"}, {"%#o", n(8), "010"},
		{"%u", n(-1), "4294967295"},
		{"%d", x(8.1e9), "8100000000"}, {"%d", x(-1e20), "-100000000000000000000"}, {"%d", value.Bool(true), "1"},
		{"%d", value.SpelledDouble(9007199254740993, "9007199254740993"), "9007199254740993"},
		{"%f", n(2), "2.000000"}, {"%08.2f", x(-3.14159), "-0003.14"}, {"%.f", x(2.5), "2"}, {"%#.0f", x(3), "3."},
		{"%e", x(1234.5), "1.234500e+03"}, {"%.1E", x(0.00012), "1.2E-04"},
		{"%g", x(100000), "100000"}, {"%g", x(1e6), "1e+06"}, {"%g", x(1.0 / 3), "0.333333"}, {"%g", x(0), "0"},
		{"%G", x(1.5e-5), "1.5E-05"}, {"%.2g", x(99.9), "1e+02"}, {"%#g", x(1.5), "1.50000"},
		{"%05f", x(math.Inf(-1)), " -inf"}, {"%F", x(math.NaN()), "NAN"},
		{"%4s|", s("é日"), "  é日|"}, {"%-3.1s|", s("éa"), "é  |"}, {"%03s", s("a"), "  a"}, {"%s", x(2), "2.0"},
		{"%s", value.StringList([]string{"a"}).Value(), `{"a"}`}, {"%2c", n('é'), " é"}, {"%c", s("日本"), "日"},
	} {
		if got, err := sprintf(c.format, c.arg); got != c.want || err != nil {
			t.Errorf("%q of %v = %q, %v; want %q", c.format, c.arg, got, err, c.want)
		}
	}
}

func TestStars(t *testing.T) {
	n := value.Int
	got, err := sprintf("%*d|%*d|%*.*f|%.*f", n(3), n(1), n(-3), n(2), n(5), n(1), n(3), n(-1), n(4))
	if want := "  1|2  |  3.0|4.000000"; got != want || err != nil {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestErrors(t *testing.T) {
	type args = []value.Value
	one := value.Int(1)
	for _, c := range []struct {
		format string
		args   args
		want   string
	}{
		{"100%", nil, `"%" is not a verb`},
		{"%5é", args{one}, `"%5é" is not a verb`},
		{"%d %d", args{one}, "takes 2 values, but the call gives 1"},
		{"", args{one}, "takes 0 values, but the call gives 1"},
		{"%d", args{value.String("x")}, `%d needs a number, not the string "x"`},
		{"%f", args{value.Null()}, "%f needs a number, not null"},
		{"%d", args{value.Double(2.5)}, "%d needs a whole number, not the double 2.5"},
		{"%d", args{value.Double(math.Inf(1))}, "needs a whole number"},
		{"%x", args{value.Double(-1e10)}, "out of the range of %x"},
		{"%c", args{value.Int(-1)}, "needs the code of a character"},
		{"%c", args{value.Double(65)}, "needs an int or a string"},
		{"%*d", args{value.String("3"), one}, "the * of %*d needs an int"},
		{"%99999999999999999999d", args{one}, "over the limit"},
		{"%*d", args{value.Int(math.MinInt32), one}, "over the limit"},
	} {
		if _, err := sprintf(c.format, c.args...); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q of %v: got the error %v, want %q", c.format, c.args, err, c.want)
		}
	}
}

func TestCheck(t *testing.T) {
	const fits = -2
	of := func(k value.Kind) printf.Arg { return printf.Arg{Type: k.Type()} }
	type args = []printf.Arg
	for _, c := range []struct {
		format string
		args   args
		want   int
	}{
		{"%d %f %s", args{of(value.KindDouble), of(value.KindInt), of(value.KindElement)}, fits},
		{"%*c", args{of(value.KindAny), of(value.KindAny)}, fits},
		{"%s %d", args{of(value.KindInt), of(value.KindString)}, 1},
		{"%d", args{{Type: value.KindDouble.Type(), IsLiteral: true}}, 0},
		{"%*d", args{of(value.KindDouble), of(value.KindInt)}, 0},
		{"%d", args{of(value.KindInt), of(value.KindInt)}, 1},
		{"%d", nil, -1},
	} {
		f, err := printf.Parse(c.format)
		if err != nil {
			t.Fatal(err)
		}
		got, err := f.Check(c.args)
		if err == nil {
			got = fits
		}
		if got != c.want {
			t.Errorf("Check of %q with %v = %d, %v; want %d", c.format, c.args, got, err, c.want)
		}
	}
}

func FuzzFormat(f *testing.F) {
	for _, seed := range []string{"%-+08.3f", "a%%%#x", "%.0g", "%5.2s", "%c", "%"} {
		f.Add(seed, 1.5)
	}
	f.Fuzz(func(t *testing.T, format string, x float64) {
		parsed, err := printf.Parse(format)
		if err != nil {
			return
		}
		for _, arg := range []value.Value{value.Double(x), value.Int(int32(x)), value.String(format)} {
			_, refused := parsed.Check([]printf.Arg{{Type: arg.Type()}})
			if _, err := parsed.Append(nil, []value.Value{arg}); refused != nil && err == nil {
				t.Errorf("%q takes %v, though Check says: %v", format, arg, refused)
			}
		}
	})
}
