package builtin

import (
	"strings"
	"unicode/utf8"

	"hawk/internal/memory"
	"hawk/internal/value"
)

var stringFuncs = []Func{
	{
		Name:    "substr",
		Doc:     "Up to `n` characters from position `start`, or all the rest. Both are clamped to the string.",
		Forms:   []Form{{"(s string, start int, n? int) string", substr}},
		Example: Example{Program: `BEGIN { print(substr("Tromsø", 3), substr("Tromsø", 0, 2)) }`, Output: "msø Tr\n"},
	},
	{
		Name:    "index",
		Doc:     "The position of the first `part` in `s`, or -1.",
		Forms:   []Form{{"(s string, part string) int", index}},
		Example: Example{Program: `BEGIN { print(index("Århus", "h"), index("Århus", "x")) }`, Output: "2 -1\n"},
	},
	{
		Name:    "contains",
		Doc:     "Whether `part` is in `s`.",
		Forms:   []Form{{"(s string, part string) int", contains}},
		Example: Example{Program: `BEGIN { print(contains("sold out", "out")) }`, Output: "1\n"},
	},
	{
		Name:    "starts_with",
		Doc:     "Whether `s` starts with `prefix`.",
		Forms:   []Form{{"(s string, prefix string) int", startsWith}},
		Example: Example{Program: `BEGIN { print(starts_with("/ports/leith", "/ports/")) }`, Output: "1\n"},
	},
	{
		Name:    "ends_with",
		Doc:     "Whether `s` ends with `suffix`.",
		Forms:   []Form{{"(s string, suffix string) int", endsWith}},
		Example: Example{Program: `BEGIN { print(ends_with("chart.png", ".pdf")) }`, Output: "0\n"},
	},
	{
		Name:    "trim",
		Doc:     "`s` without the white space at its ends, no-break spaces included.",
		Forms:   []Form{{"(s string) string", trim}},
		Example: Example{Program: `BEGIN { print("[" + trim("\u00a0 low tide\n") + "]") }`, Output: "[low tide]\n"},
	},
	{
		Name:    "lower",
		Doc:     "`s` in lower case.",
		Forms:   []Form{{"(s string) string", lower}},
		Example: Example{Program: `BEGIN { print(lower("ÅRHUS")) }`, Output: "århus\n"},
	},
	{
		Name:    "upper",
		Doc:     "`s` in upper case.",
		Forms:   []Form{{"(s string) string", upper}},
		Example: Example{Program: `BEGIN { print(upper("Tromsø")) }`, Output: "TROMSØ\n"},
	},
	{
		Name: "split",
		Doc:  "The pieces between separators, empty ones too. An empty separator gives the characters.",
		Forms: []Form{
			{"(s string, sep string) table string", splitAtString},
			{"(s string, sep regex) table string", splitAtRegex},
		},
		Example: Example{
			Program: `BEGIN { print(split("a,,b", ","), split("1 - 2", /\s*-\s*/)) }`,
			Output:  "{\"a\", \"\", \"b\"} {\"1\", \"2\"}\n",
		},
	},
	{
		Name: "replace",
		Doc: "`s` with every `old` replaced. After a regex, `$1` and `${name}` in `new` stand for groups, " +
			"`$0` for the match, and `$$` for a dollar sign.",
		Forms: []Form{
			{"(s string, old string, new string) string", replaceString},
			{"(s string, old regex, new string) string", replaceRegex},
		},
		Check: checkReplace,
		Example: Example{
			Program: `BEGIN { print(replace("a-b", "-", "+"), replace("9 May", /(\d+) (\w+)/, "$2 $1")) }`,
			Output:  "a+b May 9\n",
		},
	},
	{
		Name:    "join",
		Doc:     "A table's values, with `sep` between them. An element or a match gives its text.",
		Forms:   []Form{{"(t table T, sep string) string", join}},
		Example: Example{Program: `BEGIN { print(join({1, 2.5, "x"}, " / ")) }`, Output: "1 / 2.5 / x\n"},
	},
}

// piece returns s[start:end] as a value that does not keep a long s alive.
func piece(s string, start, end int) value.Value {
	return value.String(value.Detach(s[start:end], s))
}

// boundedString returns s, unless it is past the limit.
func boundedString(s string) (value.Value, error) {
	if len(s) > value.MaxString {
		return none, value.TooLong()
	}
	return value.String(s), nil
}

// window returns the positions that the arguments start and n select, where there are at most limit.
func (c *Call) window(limit int) (start, end int) {
	start = min(max(int(c.Args[1].Int()), 0), limit)
	if len(c.Args) < 3 {
		return start, limit
	}
	return start, start + min(max(int(c.Args[2].Int()), 0), limit-start)
}

func substr(c *Call) (value.Value, error) {
	s := c.Args[0].Str()
	start, end := c.window(len(s))
	from := c.chars.offset(s, start)
	if end == len(s) { // This is past the last character, since each takes at least a byte.
		return piece(s, from, len(s)), nil
	}
	return piece(s, from, c.chars.offset(s, end)), nil
}

func index(c *Call) (value.Value, error) {
	s := c.Args[0].Str()
	at := strings.Index(s, c.Args[1].Str())
	if at > 0 {
		at = utf8.RuneCountInString(s[:at])
	}
	return value.Int(int32(at)), nil
}

func contains(c *Call) (value.Value, error) {
	return value.Truth(strings.Contains(c.Args[0].Str(), c.Args[1].Str())), nil
}

func startsWith(c *Call) (value.Value, error) {
	return value.Truth(strings.HasPrefix(c.Args[0].Str(), c.Args[1].Str())), nil
}

func endsWith(c *Call) (value.Value, error) {
	return value.Truth(strings.HasSuffix(c.Args[0].Str(), c.Args[1].Str())), nil
}

func trim(c *Call) (value.Value, error) {
	s := c.Args[0].Str()
	return value.String(value.Detach(strings.TrimSpace(s), s)), nil
}

func lower(c *Call) (value.Value, error) { return boundedString(strings.ToLower(c.Args[0].Str())) }
func upper(c *Call) (value.Value, error) { return boundedString(strings.ToUpper(c.Args[0].Str())) }

func splitAtString(c *Call) (value.Value, error) {
	s := c.Args[0].Str()
	sep := c.Args[1].Str()
	n := strings.Count(s, sep) + 1
	if n > value.MaxEntries {
		return none, value.TooMany()
	}
	pieces := value.NewSlice[value.Value](n)
	for part := range strings.SplitSeq(s, sep) {
		pieces = append(pieces, value.String(value.Detach(part, s)))
	}
	return value.NewList(value.KindString.Type(), pieces).Value(), nil
}

func replaceString(c *Call) (value.Value, error) {
	s := c.Args[0].Str()
	old := c.Args[1].Str()
	replacement := c.Args[2].Str()
	if growth := len(replacement) - len(old); growth > 0 {
		count := strings.Count(s, old)
		if count > (value.MaxString-len(s))/growth {
			return none, value.TooLong()
		}
		memory.Claim(len(s) + count*growth)
	}
	return value.String(strings.ReplaceAll(s, old, replacement)), nil
}

func join(c *Call) (value.Value, error) {
	t := c.Args[0].Table()
	if int64(t.Len()-1)*int64(len(c.Args[1].Str())) > value.MaxString {
		return none, value.TooLong()
	}
	text := c.scratch[:0]
	sep := ""
	for _, v := range t.All() {
		text = append(text, sep...)
		sep = c.Args[1].Str()
		switch v.Kind() {
		case value.KindElement:
			text = append(text, v.Element().Text()...)
		case value.KindMatch:
			text = append(text, v.Match().Text()...)
		case value.KindString:
			text = append(memory.Grow(text, len(v.Str())+len(sep)), v.Str()...)
		default:
			text = v.AppendText(text)
		}
		if len(text) > value.MaxString {
			return none, value.TooLong()
		}
	}
	return c.finish(text), nil
}
