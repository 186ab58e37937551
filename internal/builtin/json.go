package builtin

import (
	"hawk/internal/data/json"
	"hawk/internal/value"
)

var jsonFuncs = []Func{
	{
		Name: "parse_json",
		Doc: "The value in some JSON, or in [a script's data](json.md#reading-json), with its keys in order. " +
			"If `s` is not JSON, `fallback`, or else a run-time error.",
		Forms: []Form{{"(s string, fallback? value) any", parseJSON}},
		Example: Example{
			Program: `BEGIN { j = parse_json("{sizes: [38, 40,]}"); print(j["sizes"][1], parse_json("{", null)) }`,
			Output:  "40 null\n",
		},
	},
	{
		Name: "find_json",
		Doc: "The first whole object or array [in a script](json.md#data-in-a-script), " +
			"or in the rest of the statement that holds `after`; or `null`.",
		Forms: []Form{
			{"(s string, after? string) any", findJSON},
			{"(s string, after regex) any", findJSONAfterRegex},
		},
		Example: Example{
			Page:    `<script>ids = [7]; stock = JSON.parse('{"cod": 4}'); show()</script>`,
			Program: `[@ script @] { print(find_json(text(), "stock")["cod"]) }`,
			Output:  "4\n",
		},
	},
	{
		Name: "dig",
		Doc: "The value at a path of keys, or `null`. " +
			"A string key applied to a list takes the first item that has it.",
		Forms: []Form{{"(x value, keys... key) any", dig}},
		Example: Example{
			Program: `BEGIN { j = parse_json("{offers: [{price: 4}]}"); print(dig(j, "offers", "price"), dig(j, 0)) }`,
			Output:  "4 null\n",
		},
	},
	{
		Name:  "find_key",
		Doc:   "The list of a key's values at any depth, in order.",
		Forms: []Form{{"(x value, k key) table any", findKey}},
		Example: Example{
			Program: `BEGIN { print(find_key(parse_json("[{id: 4}, {more: {id: 5}}]"), "id")) }`,
			Output:  "{4, 5}\n",
		},
	},
	{
		Name:  "as_list",
		Doc:   "A list as it is, `null` as an empty list, and anything else as a list of one.",
		Forms: []Form{{"(x value) table any", asList}},
		Example: Example{
			Program: `BEGIN { print(as_list("cod"), as_list({1, 2}), as_list(null)) }`,
			Output:  "{\"cod\"} {1, 2} {}\n",
		},
	},
	{
		Name: "type",
		Doc: "What `x` holds: `\"string\"`, `\"number\"`, `\"bool\"`, `\"null\"`, `\"list\"`, `\"object\"`, " +
			"`\"element\"`, `\"match\"` or `\"regex\"`.",
		Forms: []Form{{"(x value) string", typeName}},
		Example: Example{
			Program: `BEGIN { j = parse_json("{sizes: [38]}"); print(type(j), type(j["sizes"]), type(j["sizes"][0])) }`,
			Output:  "object list number\n",
		},
	},
	{
		Name:  "to_json",
		Doc:   "A value as [compact JSON](json.md#writing-json).",
		Forms: []Form{{"(x value) string", toJSON}},
		Example: Example{
			Program: `BEGIN { print(to_json({"sizes": {38.0, 40.5}})) }`,
			Output:  "{\"sizes\":[38,40.5]}\n",
		},
	},
}

func parseJSON(c *Call) (value.Value, error) {
	v, err := json.Parse(c.Args[0].Str())
	if err != nil && len(c.Args) > 1 {
		return c.Args[1], nil
	}
	return v, err
}

func findJSON(c *Call) (value.Value, error) {
	script := c.Args[0].Str()
	if len(c.Args) == 1 || c.Args[1].Str() == "" {
		return json.Find(script, 0)
	}
	return json.FindAfter(script, json.Literal(c.Args[1].Str()))
}

func findJSONAfterRegex(c *Call) (value.Value, error) {
	return json.FindAfter(c.Args[0].Str(), func(s string) (start, end int, found bool) {
		span, found := c.Args[1].Regex().Find(s)
		return span.Start, span.End, found
	})
}

func dig(c *Call) (value.Value, error) {
	v := c.Args[0]
	for _, arg := range c.Args[1:] {
		k, _ := value.KeyOf(arg)
		v = json.Dig(v, k)
	}
	return v, nil
}

func findKey(c *Call) (value.Value, error) {
	k, _ := value.KeyOf(c.Args[1])
	found, err := json.FindKey(c.Args[0], k)
	return value.NewList(value.KindAny.Type(), found).Value(), err
}

func asList(c *Call) (value.Value, error) {
	x := c.Args[0]
	if json.IsList(x) {
		return x, nil
	}
	list := value.NewTable(value.KindAny.Type())
	if x.Kind() != value.KindNull {
		list.Push(x)
	}
	return list.Value(), nil
}

func typeName(c *Call) (value.Value, error) {
	x := c.Args[0]
	switch x.Kind() {
	case value.KindInt, value.KindDouble:
		return value.String("number"), nil
	case value.KindBool:
		return value.String("bool"), nil
	case value.KindTable:
		if x.Table().IsList() {
			return value.String("list"), nil
		}
		return value.String("object"), nil
	}
	return value.String(x.Kind().String()), nil
}

func toJSON(c *Call) (value.Value, error) {
	text, err := json.Append(c.scratch[:0], c.Args[0])
	return c.finish(text), err
}
