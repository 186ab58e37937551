package builtin

import "hawk/internal/value"

var watchFuncs = []Func{
	{
		Name: "known", Effects: Progress,
		Doc: "1 if an earlier run with [`--state`](watching.md) stored a record with this key, " +
			"which then counts as seen.",
		Forms: []Form{{"(key value, more... value) int", known}},
		Example: Example{
			Page:    "<a href=/f/12>Quay Street</a>",
			Program: `[@ a @] { if (!known(this["href"])) emit({"link": this["href"]}) }`,
			Output:  `{"link":"/f/12"}` + "\n",
		},
	},
	{
		Name: "failures", Effects: Progress,
		Doc:     "How many inputs and requests have failed so far.",
		Forms:   []Form{{"() int", failures}},
		Example: Example{Program: `END { if (failures() == 0) print("all read") }`, Output: "all read\n"},
	},
}

// A History is what the run knows of its course so far, and of earlier runs.
type History interface {
	// Known reports whether an earlier run stored a record with this key, and counts that record as seen.
	Known(key []value.Value) (bool, error)
	Failures() int
}

func known(c *Call) (value.Value, error) {
	found, err := c.History.Known(c.Args)
	return value.Truth(found), err
}

func failures(c *Call) (value.Value, error) { return value.Int(int32(c.History.Failures())), nil }
