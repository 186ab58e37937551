package builtin

import (
	"strconv"
	"strings"
	"unicode"

	"hawk/internal/data/number"
	"hawk/internal/lang/diag"
	"hawk/internal/value"
)

var manualConversionFuncs = []Func{
	{
		Name: "int_of_string", Reserved: true,
		Doc:     "The int at the front of the text, after any white space, or 0.",
		Forms:   []Form{{"(s string) int", leadingInt}, {"(m match) int", leadingInt}},
		Example: Example{Program: `BEGIN { print(int_of_string(" 42nd"), int_of_string("none")) }`, Output: "42 0\n"},
	},
	{
		Name: "stringToInt", Reserved: true,
		Doc:     "The same as `int_of_string`.",
		Forms:   []Form{{"(s string) int", leadingInt}, {"(m match) int", leadingInt}},
		Example: Example{Program: `BEGIN { print(stringToInt("-7.9")) }`, Output: "-7\n"},
	},
	{
		Name: "double_of_string", Reserved: true,
		Doc:     "The double at the front of the text, after any white space, or 0.0.",
		Forms:   []Form{{"(s string) double", leadingDouble}, {"(m match) double", leadingDouble}},
		Example: Example{Program: `BEGIN { print(double_of_string("2.5e3 m")) }`, Output: "2500.0\n"},
	},
	{
		Name: "int_to_string", Reserved: true,
		Doc: "A number's string. Given text, it is `int_of_string`.",
		Forms: []Form{
			{"(n int) string", toString}, {"(x double) string", toString},
			{"(s string) int", leadingInt}, {"(m match) int", leadingInt},
		},
		Example: Example{Program: `BEGIN { print(int_to_string(4) + 2, int_to_string("4 m") + 2) }`, Output: "42 6\n"},
	},
	{
		Name: "double_to_string", Reserved: true,
		Doc: "A double's string. Given text, it is `double_of_string`.",
		Forms: []Form{
			{"(x double) string", toString},
			{"(s string) double", leadingDouble}, {"(m match) double", leadingDouble},
		},
		Example: Example{
			Program: `BEGIN { print(double_to_string(0.5) + "!", double_to_string("0.5 l") * 2) }`,
			Output:  "0.5! 1.0\n",
		},
	},
	{
		Name: "int_to_double", Reserved: true,
		Doc:     "An int as a double.",
		Forms:   []Form{{"(n int) double", intToDouble}},
		Example: Example{Program: `BEGIN { print(int_to_double(7) / 2) }`, Output: "3.5\n"},
	},
	{
		Name: "table_to_string", Reserved: true,
		Doc:     "A table in literal form, as `print` shows it.",
		Forms:   []Form{{"(t table T) string", toString}},
		Example: Example{Program: `BEGIN { print(length(table_to_string({"a": 1}))) }`, Output: "8\n"},
	},
}

func intToDouble(c *Call) (value.Value, error) {
	return value.Double(float64(c.Args[0].Int())), nil
}

// textOf returns a string, or the text of a match.
func textOf(v value.Value) string {
	if v.Kind() == value.KindMatch {
		return v.Match().Text()
	}
	return v.Str()
}

func leadingInt(c *Call) (value.Value, error) {
	s := strings.TrimLeftFunc(textOf(c.Args[0]), unicode.IsSpace)
	s = s[:number.IntLength(s)]
	if s == "" {
		return value.Int(0), nil
	}
	n, err := strconv.ParseInt(s, 10, 32)
	if err != nil {
		return none, diag.Errorf("%s is too large for an int", diag.Quote(s)).
			Hintf("an int has 32 bits; read it as a double, with double_of_string or number")
	}
	return value.Int(int32(n)), nil
}

func leadingDouble(c *Call) (value.Value, error) {
	s := strings.TrimLeftFunc(textOf(c.Args[0]), unicode.IsSpace)
	s = s[:number.DecimalLength(s)]
	if s == "" {
		return value.Double(0), nil
	}
	return parseDouble(s)
}
