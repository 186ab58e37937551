package builtin

import (
	"slices"

	"hawk/internal/lang/diag"
	"hawk/internal/value"
)

var tableFuncs = []Func{
	{
		Name:  "record",
		Doc:   "An empty table that takes values of any type.",
		Forms: []Form{{"() table any", newRecord}},
		Example: Example{
			Program: `BEGIN { r = record(); r["port"] = "Leith"; r["berths"] = 12; emit(r) }`,
			Output:  "{\"port\":\"Leith\",\"berths\":12}\n",
		},
	},
	{
		Name: "push", Mutates: true,
		Doc:     "Adds `v` at the end of a list. In any other table, its key is one more than the highest int key.",
		Forms:   []Form{{"(t table T, v T)", push}},
		Example: Example{Program: `BEGIN { t = {}; push(t, "a"); push(t, "b"); print(t) }`, Output: "{\"a\", \"b\"}\n"},
	},
	{
		Name: "delete", Mutates: true,
		Doc:   "Removes a key, if it is there. The other keys do not change.",
		Forms: []Form{{"(t table T, k key)", deleteKey}},
		Example: Example{
			Program: `BEGIN { t = {"a", "b", "c"}; delete(t, 1); print(t) }`,
			Output:  "{\"0\": \"a\", \"2\": \"c\"}\n",
		},
	},
	{
		Name: "get",
		Doc:  "`t[k]`, or `default` where that is missing or JSON's null, or `t` itself is null.",
		Forms: []Form{
			{"(e element, k key, default string) string", getField},
			{"(e element, k key, default null) any", getField},
			{"(m match, k key, default string) string", getField},
			{"(m match, k key, default null) any", getField},
			{"(t table T, k key, default null) any", get},
			{"(t table T, k key, default T) T", get},
			{"(x any, k key, default value) any", getFromNull},
		},
		Example: Example{
			Program: `BEGIN { t = {"cod": 4}; print(get(t, "cod", 0), get(t, "eel", 0)) }`,
			Output:  "4 0\n",
		},
	},
	{
		Name:    "values",
		Doc:     "The list of a table's values.",
		Forms:   []Form{{"(t table T) table T", values}},
		Example: Example{Program: `BEGIN { print(values({"cod": 4, "eel": 1})) }`, Output: "{4, 1}\n"},
	},
	{
		Name:  "slice",
		Doc:   "The list of up to `n` values from position `start`, or of all the rest. Both are clamped to the table.",
		Forms: []Form{{"(t table T, start int, n? int) table T", slice}},
		Example: Example{
			Program: `BEGIN { print(slice({5, 6, 7}, 1), slice({5, 6, 7}, 0, 1)) }`,
			Output:  "{6, 7} {5}\n",
		},
	},
	{
		Name:    "reverse",
		Doc:     "The list of the values, last first.",
		Forms:   []Form{{"(t table T) table T", reverse}},
		Example: Example{Program: `BEGIN { print(reverse({5, 6, 7})) }`, Output: "{7, 6, 5}\n"},
	},
}

// list returns values as the result of the call, which is a list.
func (c *Call) list(values []value.Value) value.Value {
	return value.NewList(c.Result.Elem(), values).Value()
}

// key returns the second argument as a key.
func (c *Call) key() value.Key {
	k, _ := value.KeyOf(c.Args[1])
	return k
}

func newRecord(*Call) (value.Value, error) {
	return value.NewRecord().Value(), nil
}

func push(c *Call) (value.Value, error) {
	t := c.Args[0].Table()
	v, err := t.Fit(c.Args[1])
	switch {
	case err != nil:
		return none, err
	case t.Len() >= value.MaxEntries:
		return none, value.TooMany()
	case !t.Push(v):
		return none, diag.Errorf("cannot push: this table already has the highest int as a key")
	}
	return none, nil
}

func deleteKey(c *Call) (value.Value, error) {
	c.Args[0].Table().Delete(c.key())
	return none, nil
}

func get(c *Call) (value.Value, error) {
	if v := c.Args[0].Table().Find(c.key()); v != nil && v.Kind() != value.KindNull {
		return *v, nil
	}
	return c.Args[2], nil
}

func getFromNull(c *Call) (value.Value, error) {
	if c.Args[0].Kind() != value.KindNull {
		return none, diag.Errorf("get needs a table, not %s", value.Describe(c.Args[0]))
	}
	return c.Args[2], nil
}

func getField(c *Call) (value.Value, error) {
	if text, ok := c.Args[0].Field(c.key()); ok {
		return value.String(text), nil
	}
	return c.Args[2], nil
}

func values(c *Call) (value.Value, error) { return c.list(c.Args[0].Table().Values()), nil }

func slice(c *Call) (value.Value, error) {
	t := c.Args[0].Table()
	start, end := c.window(t.Len())
	if t.At(0) == nil { // It is not a plain list, so positions are not keys.
		return c.list(slices.Clone(t.Values()[start:end])), nil
	}
	part := make([]value.Value, end-start)
	for i := range part {
		part[i] = *t.At(int32(start + i))
	}
	return c.list(part), nil
}

func reverse(c *Call) (value.Value, error) {
	list := c.Args[0].Table().Values()
	slices.Reverse(list)
	return c.list(list), nil
}
