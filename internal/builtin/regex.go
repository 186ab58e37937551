package builtin

import (
	"errors"

	"hawk/internal/value"
	"hawk/match/regex"
)

var regexFuncs = []Func{
	{
		Name:  "match",
		Doc:   "The first match in `s`, or the absent match. `m[0]` is its text; `m[1]` and `m[\"name\"]` are groups.",
		Forms: []Form{{"(s string, re regex) match", firstMatch}},
		Example: Example{
			Program: `BEGIN { m = match("pier 12b", /(\d+)(?<part>[a-z])/); print(m[1], m["part"]) }`,
			Output:  "12 b\n",
		},
	},
	{
		Name:    "find_all",
		Doc:     "The list of the matches in `s` that are not empty.",
		Forms:   []Form{{"(s string, re regex) table match", findAll}},
		Example: Example{Program: `BEGIN { print(join(find_all("3 by 40", /\d+/), "x")) }`, Output: "3x40\n"},
	},
	{
		Name:    "regex",
		Doc:     "A regex from a string, which holds what would stand between the slashes.",
		Forms:   []Form{{"(s string) regex", newRegex}},
		Check:   checkRegex,
		Example: Example{Program: `BEGIN { unit = "kg"; print("12kg" ~ regex("\\d+" + unit)) }`, Output: "1\n"},
	},
}

func firstMatch(c *Call) (value.Value, error) {
	s := c.Args[0].Str()
	re := c.Args[1].Regex()
	if span, ok := re.Find(s); ok {
		return value.NewMatch(re, s, span).Value(), nil
	}
	return value.Zero(value.KindMatch.Type()), nil
}

func findAll(c *Call) (value.Value, error) {
	s := c.Args[0].Str()
	re := c.Args[1].Regex()
	found := value.NewTable(value.KindMatch.Type())
	for span := range re.All(s) {
		if span.Empty() {
			continue
		}
		if found.Len() == value.MaxEntries {
			return none, value.TooMany()
		}
		found.Push(value.NewMatch(re, s, span).Value())
	}
	return found.Value(), nil
}

func newRegex(c *Call) (value.Value, error) {
	re, err := c.lastRegex.get(c.Args[0].Str(), &c.regexes, compileRegex)
	return value.Regex(re), err
}

func checkRegex(args []Arg) (int, error) {
	source, ok := args[0].literalString()
	if !ok {
		return 0, nil
	}
	_, err := compileRegex(source)
	return 0, err
}

func compileRegex(source string) (*regex.Regex, error) {
	re, err := regex.Compile(source)
	if bad, ok := errors.AsType[*regex.SyntaxError](err); ok {
		return nil, badSyntax("regex", source, bad.Offset, bad.Msg, bad.Hint)
	}
	return re, err
}

func splitAtRegex(c *Call) (value.Value, error) {
	s := c.Args[0].Str()
	pieces := value.NewTable(value.KindString.Type())
	start := 0
	for span := range c.Args[1].Regex().All(s) {
		if span.Start == span.End && (span.Start == 0 || span.Start == len(s)) {
			continue // an empty match separates only characters
		}
		if pieces.Len() == value.MaxEntries-1 {
			return none, value.TooMany()
		}
		pieces.Push(piece(s, start, span.Start))
		start = span.End
	}
	pieces.Push(piece(s, start, len(s)))
	return pieces.Value(), nil
}
