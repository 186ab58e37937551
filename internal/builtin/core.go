package builtin

import (
	"hawk/internal/lang/diag"
	"hawk/internal/value"
)

var coreFuncs = []Func{
	{
		Name: "print", Effects: Output, Reserved: true,
		Doc:     "Writes the values, joined by a space, then a newline.",
		Forms:   []Form{{"(values... value)", printValues}},
		Example: Example{Program: `BEGIN { print("total", 2 * 1.5, {1, 2}) }`, Output: "total 3.0 {1, 2}\n"},
	},
	{
		Name: "exists", Reserved: true,
		Doc: "Whether `t[k]` is there, at any depth; 0 also for the absent element, the absent match and JSON's null.",
		// The checker handles exists(t[k]) itself, since that must not read t[k].
		Forms: []Form{{"(e element) int", exists}, {"(m match) int", exists}, {"(x any) int", exists}},
		Example: Example{
			Program: `BEGIN { t = {"a": {"b": 1}}; print(exists(t["a"]["b"]), exists(t["x"]["y"])) }`,
			Output:  "1 0\n",
		},
	},
	{
		Name: "length", Reserved: true,
		Doc:     "The number of characters in a string, or of entries in a table.",
		Forms:   []Form{{"(s string) int", stringLength}, {"(t table T) int", tableLength}},
		Example: Example{Program: `BEGIN { print(length("naïve"), length({7, 8})) }`, Output: "5 2\n"},
	},
	{
		Name: "keys", Reserved: true,
		Doc:     "The list of a table's keys, in the order in which they were added.",
		Forms:   []Form{{"(t table T) table string", keys}},
		Example: Example{Program: `BEGIN { print(keys({"z": 1, 5: 2})) }`, Output: "{\"z\", \"5\"}\n"},
	},
	{
		Name: "charAt", Reserved: true,
		Doc:     "The character at position `i`, from 0. A position outside the string is a run-time error.",
		Forms:   []Form{{"(s string, i int) string", charAt}},
		Example: Example{Program: `BEGIN { print(charAt("naïve", 2)) }`, Output: "ï\n"},
	},
	{
		Name: "stringEqual", Reserved: true,
		Doc:     "The same as `a == b`.",
		Forms:   []Form{{"(a string, b string) int", stringEqual}},
		Example: Example{Program: `BEGIN { print(stringEqual("ab", "a" + "b")) }`, Output: "1\n"},
	},
}

func printValues(c *Call) (value.Value, error) {
	line, err := c.joinArgs()
	if err != nil {
		return none, err
	}
	return none, c.Out.Print(append(line, '\n'))
}

// joinArgs returns the arguments as print shows them. The bytes are good until its next use.
func (c *Call) joinArgs() ([]byte, error) {
	line := c.scratch[:0]
	for i, v := range c.Args {
		if i > 0 {
			line = append(line, ' ')
		}
		line = v.AppendText(line)
		if len(line) > value.MaxString {
			return nil, value.TooLong()
		}
	}
	c.keepScratch(line)
	return line, nil
}

func exists(c *Call) (value.Value, error) {
	return value.Truth(c.Args[0].Exists()), nil
}

func stringLength(c *Call) (value.Value, error) {
	return value.Int(int32(c.chars.count(c.Args[0].Str()))), nil
}

func tableLength(c *Call) (value.Value, error) {
	return value.Int(int32(c.Args[0].Table().Len())), nil
}

func keys(c *Call) (value.Value, error) {
	return value.NewList(value.KindString.Type(), keyStrings(c.Args[0].Table())).Value(), nil
}

func keyStrings(t *value.Table) []value.Value {
	names := value.NewSlice[value.Value](t.Len())
	for k := range t.All() {
		names = append(names, value.String(k.String()))
	}
	return names
}

func charAt(c *Call) (value.Value, error) {
	s := c.Args[0].Str()
	i := int(c.Args[1].Int())
	at := c.chars.offset(s, i)
	if i < 0 || at == len(s) {
		length := diag.Count(c.chars.count(s), "character")
		return none, diag.Errorf("position %d is outside %s, which has %s", i, diag.Quote(s), length).
			Hintf(`positions count from 0; substr(s, i, 1) gives "" past the end`)
	}
	return piece(s, at, at+charSize(s[at:])), nil
}

func stringEqual(c *Call) (value.Value, error) {
	return value.Truth(c.Args[0].Str() == c.Args[1].Str()), nil
}
