package builtin

import (
	"cmp"
	"slices"

	"hawk/internal/lang/diag"
	"hawk/internal/text/spell"
	"hawk/internal/value"
)

var sortFuncs = []Func{
	{
		Name:  "sort",
		Doc:   "The list of the values, rising: numbers by size, or strings by code point.",
		Forms: []Form{{"(t table T) table T", sortValues}},
		Check: checkOrdered,
		Example: Example{
			Program: `BEGIN { print(sort({10, 9}), sort({"eel", "Cod", "bass"})) }`,
			Output:  "{9, 10} {\"Cod\", \"bass\", \"eel\"}\n",
		},
	},
	{
		Name:  "sort_by",
		Doc:   "The list of the records, rising by one field. Equal ones keep their order.",
		Forms: []Form{{"(t table T, field key) table T", sortBy}},
		Check: checkSortBy,
		Example: Example{
			Program: `BEGIN { t = {{"fish": "cod", "kg": 4}, {"fish": "eel", "kg": 1}}; ` +
				`print(sort_by(t, "kg")[0]["fish"]) }`,
			Output: "eel\n",
		},
	},
	{
		Name:  "rank",
		Doc:   "The list of the keys, from that of the greatest value down. Equal ones keep their order.",
		Forms: []Form{{"(t table T) table string", rank}},
		Check: checkOrdered,
		Example: Example{
			Program: `BEGIN { print(rank({"eel": 1, "cod": 4, "ray": 1})) }`,
			Output:  "{\"cod\", \"eel\", \"ray\"}\n",
		},
	},
}

type direction int

const (
	rising  direction = 1
	falling direction = -1
)

func sortValues(c *Call) (value.Value, error) {
	list := c.Args[0].Table().Values()
	return c.sorted(list, list, rising)
}

func rank(c *Call) (value.Value, error) {
	t := c.Args[0].Table()
	return c.sorted(keyStrings(t), t.Values(), falling)
}

func sortBy(c *Call) (value.Value, error) {
	list := c.Args[0].Table().Values()
	fields := make([]value.Value, len(list))
	for i, record := range list {
		var err error
		fields[i], err = sortField(record, c.key(), i)
		if err != nil {
			return none, err
		}
	}
	return c.sorted(list, fields, rising)
}

func sortField(record value.Value, k value.Key, position int) (value.Value, error) {
	switch record.Kind() {
	case value.KindElement, value.KindMatch:
		text, _ := record.Field(k)
		return value.String(text), nil
	case value.KindTable:
		if field := record.Table().Find(k); field != nil {
			return *field, nil
		}
		err := diag.Errorf("the record at position %d has no key %s to sort by", position, diag.Quote(k.String()))
		var names []string
		for name := range record.Table().All() {
			names = append(names, name.String())
		}
		if near := spell.Nearest(k.String(), names); near != "" {
			err.Hintf("did you mean %s?", diag.Quote(near))
		}
		return none, err
	}
	return none, diag.Errorf("sort_by needs records, but the value at position %d is %s",
		position, value.Describe(record))
}

// sorted returns the list of items in the order of their keys. The sort is stable.
func (c *Call) sorted(items, keys []value.Value, toward direction) (value.Value, error) {
	type entry struct {
		number   float64
		position int
	}
	entries := make([]entry, len(keys))
	for i, key := range keys {
		if _, ok := value.Compare(keys[0], key); !ok {
			return none, unordered(keys[0], key)
		}
		number, _ := key.Number()
		entries[i] = entry{number, i}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		order := cmp.Compare(a.number, b.number) // This settles most pairs of numbers without a look at the keys.
		if order == 0 {
			order, _ = value.Compare(keys[a.position], keys[b.position])
		}
		return cmp.Or(order*int(toward), a.position-b.position)
	})
	list := make([]value.Value, len(entries))
	for i, e := range entries {
		list[i] = items[e.position]
	}
	return c.list(list), nil
}

// unordered returns the error for two values that do not compare.
func unordered(a, b value.Value) error {
	if b.Kind() == value.KindNull {
		return diag.Errorf("cannot put null in order: only numbers and strings have one").
			Hintf("leave out the missing values first, or give them a fallback, as in number(s, 0)")
	}
	if _, ok := value.Compare(b, b); !ok {
		return diag.Errorf("cannot put %s in order: only numbers and strings have one", value.Describe(b))
	}
	return diag.Errorf("cannot compare %s with %s", value.Describe(a), value.Describe(b)).
		Hintf("make them all numbers, with number(x), or all strings, with string(x)")
}

func isOrdered(t value.Type) bool {
	kind := t.Kind()
	return kind == value.KindInt || kind == value.KindDouble || kind == value.KindString || kind == value.KindAny
}

func checkOrdered(args []Arg) (int, error) {
	if elem := args[0].valueType(); len(args) == 1 && !isOrdered(elem) {
		err := diag.Errorf("the values of %s have no order: only numbers and strings have one",
			diag.Article(args[0].Type.String()))
		if elem.Kind() == value.KindTable {
			err.Hintf("sort_by(t, field) sorts records")
		}
		return 0, err
	}
	return 0, nil
}

func checkSortBy(args []Arg) (int, error) {
	switch record := (Arg{Type: args[0].valueType()}); record.Type.Kind() {
	case value.KindTable, value.KindElement, value.KindMatch, value.KindAny:
		if field := record.valueType(); !isOrdered(field) {
			return 0, diag.Errorf("cannot sort by a field that is %s: only numbers and strings have an order",
				diag.Article(field.String()))
		}
		return 0, nil
	}
	return 0, diag.Errorf("sort_by needs a table of records, not %s", diag.Article(args[0].Type.String())).
		Hintf("sort(t) sorts plain values, and rank(t) sorts keys by their values")
}
