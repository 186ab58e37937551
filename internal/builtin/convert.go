package builtin

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"hawk/internal/data/number"
	"hawk/internal/data/printf"
	"hawk/internal/lang/diag"
	"hawk/internal/value"
)

var conversionFuncs = []Func{
	{
		Name: "int",
		Doc: "A number without its fraction. Text must be a plain number and nothing else, but for white space " +
			"around it. `base` is from 2 to 36.",
		Forms: []Form{
			{"(n int) int", identity}, {"(x double) int", doubleToInt},
			{"(s string) int", textToInt}, {"(m match) int", textToInt},
			{"(s string, base int) int", textInBase}, {"(m match, base int) int", textInBase},
		},
		Check:   checkInt,
		Example: Example{Program: `BEGIN { print(int("42") + 1, int(-2.9), int("ff", 16)) }`, Output: "43 -2 255\n"},
	},
	{
		Name: "double",
		Doc:  "A number as a double. Text must be a plain number, as for `int`.",
		Forms: []Form{
			{"(x double) double", identity}, {"(s string) double", textToDouble}, {"(m match) double", textToDouble},
		},
		Example: Example{Program: `BEGIN { print(double("1e3"), double(1) / 4) }`, Output: "1000.0 0.25\n"},
	},
	{
		Name:    "string",
		Doc:     "A value as `print` shows it; of a match, its text.",
		Forms:   []Form{{"(x value) string", toString}},
		Example: Example{Program: `BEGIN { print(string(1) + string(2.0)) }`, Output: "12.0\n"},
	},
	{
		Name: "number", UsesThis: true,
		Doc: "The first number in some text, [as people write it](data.md#numbers-in-text), or the one that an " +
			"element shows, with its raised cents. `mark` is the decimal mark, `\".\"` or `\",\"`. " +
			"With no number it gives `fallback`, which may be `null`, or else is a run-time error.",
		Forms: []Form{
			{"(s string, mark? string, fallback? double) double", findNumber},
			{"(s string, fallback double) double", findNumber},
			{"(e element, mark? string, fallback? double) double", findNumber},
			{"(e element, fallback double) double", findNumber},
			{"(m match, mark? string, fallback? double) double", findNumber},
			{"(m match, fallback double) double", findNumber},
			// A price in JSON may be a string on one page, a number on the next, and null on the third.
			{"(x double, mark? string, fallback? double) double", identity},
			{"(x double, fallback double) double", identity},
			{"(x value, fallback null) any", findNumber},
			{"(x value, mark string, fallback null) any", findNumber},
		},
		Check: checkNumber,
		Example: Example{
			Program: `BEGIN { print(number("from £1,250.00"), number("2.500 kg", ","), number("sold out", 0)) }`,
			Output:  "1250.0 2500.0 0.0\n",
		},
	},
	{
		Name: "amount", UsesThis: true,
		Doc: "As `number`, but [what a person would read](data.md#amounts): the number beside a currency, " +
			"with its scale, its fraction and accounting's sign.",
		Forms: []Form{
			{"(s string, mark? string, fallback? double) double", findAmount},
			{"(s string, fallback double) double", findAmount},
			{"(e element, mark? string, fallback? double) double", findAmount},
			{"(e element, fallback double) double", findAmount},
			{"(m match, mark? string, fallback? double) double", findAmount},
			{"(m match, fallback double) double", findAmount},
			{"(x double, mark? string, fallback? double) double", identity},
			{"(x double, fallback double) double", identity},
			{"(x value, fallback null) any", findAmount},
			{"(x value, mark string, fallback null) any", findAmount},
		},
		Check: checkAmount,
		Example: Example{
			Program: `BEGIN { print(amount("41.1k stars"), amount("2 for $349"), amount("3½"), amount("(5.25)")) }`,
			Output:  "41100.0 349.0 3.5 -5.25\n",
		},
	},
	{
		Name:  "format",
		Doc:   "The values, laid out by [a format with C's verbs](data.md#formats).",
		Forms: []Form{{"(format string, values... value) string", format}},
		Check: checkFormat,
		Example: Example{
			Program: `BEGIN { print(format("%-6s|%6.2f|%03d", "Bodø", 2.5, 7)) }`,
			Output:  "Bodø  |  2.50|007\n",
		},
	},
}

func identity(c *Call) (value.Value, error) { return c.Args[0], nil }

func toString(c *Call) (value.Value, error) {
	if c.Args[0].Kind() == value.KindMatch {
		return matchText(c)
	}
	return boundedString(c.Args[0].String())
}

func doubleToInt(c *Call) (value.Value, error) { return truncate(c.Args[0].Double(), c.Args[0]) }

// truncate returns the whole part of f, which was read from v.
func truncate(f float64, v value.Value) (value.Value, error) {
	if whole := math.Trunc(f); math.MinInt32 <= whole && whole <= math.MaxInt32 {
		return value.Int(int32(whole)), nil
	}
	return none, diag.Errorf("%s does not fit in an int", value.Describe(v)).
		Hintf("an int has 32 bits; keep it as a double, with double, floor or round")
}

func textToInt(c *Call) (value.Value, error) {
	v, err := textToDouble(c)
	if err != nil {
		return none, err
	}
	return truncate(v.Double(), value.String(textOf(c.Args[0])))
}

func textInBase(c *Call) (value.Value, error) {
	text := textOf(c.Args[0])
	base := int(c.Args[1].Int())
	if err := checkBase(base); err != nil {
		return none, err
	}
	n, err := number.ParseInt(strings.TrimSpace(text), base)
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		return none, diag.Errorf("%s is not a whole number in base %d", diag.Quote(text), base)
	}
	if n < math.MinInt32 || n > math.MaxInt32 {
		return none, diag.Errorf("%s does not fit in an int", diag.Quote(text)).Hintf("an int has 32 bits")
	}
	return value.Int(int32(n)), nil
}

func checkBase(base int) error {
	if base < 2 || base > 36 {
		return diag.Errorf("the base must be from 2 to 36, not %d", base)
	}
	return nil
}

func checkInt(args []Arg) (int, error) {
	if len(args) > 1 && args[1].IsLiteral && args[1].Literal.Kind() == value.KindInt {
		return 1, checkBase(int(args[1].Literal.Int()))
	}
	return 0, nil
}

func textToDouble(c *Call) (value.Value, error) {
	text := textOf(c.Args[0])
	s := strings.TrimSpace(text)
	if s == "" || number.DecimalLength(s) < len(s) {
		return none, diag.Errorf("%s is not a number", diag.Quote(text)).
			Hintf("number(s) finds one in text such as \"$1,200\", and number(s, 0) gives 0 where there is none")
	}
	return parseDouble(s)
}

// parseDouble reads s, which is a decimal number.
func parseDouble(s string) (value.Value, error) {
	f, err := strconv.ParseFloat(s, 64)
	if err != nil {
		return none, diag.Errorf("%s is too large for a double", diag.Quote(s))
	}
	return value.Double(f), nil
}

func format(c *Call) (value.Value, error) {
	text, err := c.formatArgs()
	return c.finish(text), err
}

// formatArgs lays out the other arguments by the first, in the scratch space.
func (c *Call) formatArgs() ([]byte, error) {
	f, err := c.lastFormat.get(c.Args[0].Str(), &c.formats, printf.Parse)
	if err != nil {
		return nil, err
	}
	return f.Append(c.scratch[:0], c.Args[1:])
}

func checkFormat(args []Arg) (int, error) {
	source, ok := args[0].literalString()
	if !ok {
		return 0, nil
	}
	f, err := printf.Parse(source)
	if err != nil {
		return 0, err
	}
	values := make([]printf.Arg, len(args)-1)
	for i, arg := range args[1:] {
		values[i] = printf.Arg{Type: arg.Type, IsLiteral: arg.IsLiteral}
	}
	at, err := f.Check(values)
	return at + 1, err
}
