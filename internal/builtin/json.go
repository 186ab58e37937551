package builtin

import (
	"hawk/internal/data/json"
	"hawk/internal/value"
)

var jsonFuncs = []Func{
	{
		Name:    "parse_json",
		Doc:     "The value in some JSON, or in [a script's data](json.md#reading-json), with its keys in order.",
		Forms:   []Form{{"(s string) any", parseJSON}},
		Example: Example{Program: `BEGIN { j = parse_json("{sizes: [38, 40,], 'new': true}"); print(j["sizes"][1], j["new"]) }`, Output: "40 true\n"},
	},
	{
		Name:    "to_json",
		Doc:     "A value as [compact JSON](json.md#writing-json).",
		Forms:   []Form{{"(x value) string", toJSON}},
		Example: Example{Program: `BEGIN { print(to_json({"sizes": {38.0, 40.5}})) }`, Output: "{\"sizes\":[38,40.5]}\n"},
	},
}

func parseJSON(c *Call) (value.Value, error) { return json.Parse(c.Args[0].Str()) }

func toJSON(c *Call) (value.Value, error) {
	text, err := json.Append(c.scratch[:0], c.Args[0])
	return c.finish(text), err
}
