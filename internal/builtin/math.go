package builtin

import (
	"math"

	"hawk/internal/data/number"
	"hawk/internal/lang/diag"
	"hawk/internal/value"
)

var mathFuncs = []Func{
	{
		Name:    "abs",
		Doc:     "The number without its sign.",
		Forms:   []Form{{"(n int) int", absInt}, {"(x double) double", absDouble}},
		Example: Example{Program: `BEGIN { print(abs(-3), abs(-0.5)) }`, Output: "3 0.5\n"},
	},
	{
		Name: "min",
		Doc:  "The least of the arguments, or of the values of a table that is not empty.",
		Forms: []Form{
			{"(a int, b int, more... int) int", minOfArgs}, {"(a double, b double, more... double) double", minOfArgs},
			{"(a string, b string, more... string) string", minOfArgs}, {"(t table T) T", minOfTable},
		},
		Check:   checkOrdered,
		Example: Example{Program: `BEGIN { print(min(3, 2), min({2.5, 1.5})) }`, Output: "2 1.5\n"},
	},
	{
		Name: "max",
		Doc:  "The greatest of the arguments, or of the values of a table that is not empty.",
		Forms: []Form{
			{"(a int, b int, more... int) int", maxOfArgs}, {"(a double, b double, more... double) double", maxOfArgs},
			{"(a string, b string, more... string) string", maxOfArgs}, {"(t table T) T", maxOfTable},
		},
		Check:   checkOrdered,
		Example: Example{Program: `BEGIN { print(max(3, 2.5), max({"2025-12", "2026-01"})) }`, Output: "3.0 2026-01\n"},
	},
	{
		Name: "round",
		Doc: "The nearest whole number, or the nearest with that many `digits` after the point. " +
			"Halves go away from zero. A double stays a double, since it may not fit an int.",
		Forms: []Form{{"(n int) int", identity}, {"(x double, digits? int) double", round}},
		Example: Example{
			Program: `BEGIN { print(round(2.5), round(2.675, 2), round(1250, -2), int(round(6.7))) }`,
			Output:  "3.0 2.68 1300.0 7\n",
		},
	},
	{
		Name:    "floor",
		Doc:     "The greatest whole number that is not above `x`.",
		Forms:   []Form{{"(n int) int", identity}, {"(x double) double", floor}},
		Example: Example{Program: `BEGIN { print(floor(-1.5)) }`, Output: "-2.0\n"},
	},
	{
		Name:    "ceil",
		Doc:     "The least whole number that is not below `x`.",
		Forms:   []Form{{"(n int) int", identity}, {"(x double) double", ceil}},
		Example: Example{Program: `BEGIN { print(ceil(41 / 20.0)) }`, Output: "3.0\n"},
	},
	{
		Name:    "sqrt",
		Doc:     "The square root; `nan` for a negative number.",
		Forms:   []Form{{"(x double) double", sqrt}},
		Example: Example{Program: `BEGIN { print(sqrt(6.25)) }`, Output: "2.5\n"},
	},
	{
		Name:    "pow",
		Doc:     "`x` to the power of `y`.",
		Forms:   []Form{{"(x double, y double) double", pow}},
		Example: Example{Program: `BEGIN { print(pow(2, 40)) }`, Output: "1099511627776.0\n"},
	},
	{
		Name:    "sum",
		Doc:     "The total of a table of numbers. Ints wrap, with a warning, as they do with `+`.",
		Forms:   []Form{{"(t table T) T", sum}},
		Check:   checkSum,
		Example: Example{Program: `BEGIN { print(sum({1, 2, 3}), sum({1, 0.5})) }`, Output: "6 1.5\n"},
	},
}

// wrap returns n in 32 bits, with a warning if it does not fit.
func (c *Call) wrap(n int64) value.Value {
	if n != int64(int32(n)) {
		c.Host.Doubt(c, value.Overflow())
	}
	return value.Int(int32(n))
}

func absInt(c *Call) (value.Value, error) {
	n := int64(c.Args[0].Int())
	return c.wrap(max(n, -n)), nil
}

func absDouble(c *Call) (value.Value, error) { return value.Double(math.Abs(c.Args[0].Double())), nil }
func sqrt(c *Call) (value.Value, error)      { return value.Double(math.Sqrt(c.Args[0].Double())), nil }
func floor(c *Call) (value.Value, error)     { return rounded(math.Floor(c.Args[0].Double())), nil }
func ceil(c *Call) (value.Value, error)      { return rounded(math.Ceil(c.Args[0].Double())), nil }

func round(c *Call) (value.Value, error) {
	if len(c.Args) == 1 {
		return rounded(math.Round(c.Args[0].Double())), nil
	}
	return rounded(number.Round(c.Args[0].Double(), int(c.Args[1].Int()))), nil
}

// rounded returns f, but 0.0 for the -0.0 that a small negative number rounds to.
func rounded(f float64) value.Value {
	if f == 0 {
		return value.Double(0)
	}
	return value.Double(f)
}

func pow(c *Call) (value.Value, error) {
	return value.Double(math.Pow(c.Args[0].Double(), c.Args[1].Double())), nil
}

func minOfArgs(c *Call) (value.Value, error)  { return extreme(c.Args, falling) }
func maxOfArgs(c *Call) (value.Value, error)  { return extreme(c.Args, rising) }
func minOfTable(c *Call) (value.Value, error) { return extreme(c.Args[0].Table().Values(), falling) }
func maxOfTable(c *Call) (value.Value, error) { return extreme(c.Args[0].Table().Values(), rising) }

// extreme returns the value that is furthest in a direction.
func extreme(values []value.Value, toward direction) (value.Value, error) {
	if len(values) == 0 {
		return none, diag.Errorf("an empty table has no least or greatest value").Hintf("test length(t) first")
	}
	best := values[0]
	for _, v := range values {
		order, ok := value.Compare(v, best)
		if !ok {
			return none, unordered(best, v)
		}
		if order == int(toward) {
			best = v
		}
	}
	return best, nil
}

func sum(c *Call) (value.Value, error) {
	var ints int64
	var total float64
	allInts := true
	for _, v := range c.Args[0].Table().All() {
		f, ok := v.Number()
		if !ok {
			return none, diag.Errorf("cannot add %s to a sum", value.Describe(v)).
				Hintf("number(s) reads a number from text")
		}
		total += f
		if v.Kind() == value.KindDouble {
			allInts = false
		} else {
			ints += int64(v.Int())
		}
	}
	// Where the result is any, nothing forces it into 32 bits.
	kind := c.Result.Kind()
	if kind == value.KindInt || kind == value.KindAny && allInts && ints == int64(int32(ints)) {
		return c.wrap(ints), nil
	}
	return value.Double(total), nil
}

func checkSum(args []Arg) (int, error) {
	switch args[0].valueType().Kind() {
	case value.KindInt, value.KindDouble, value.KindAny:
		return 0, nil
	}
	return 0, diag.Errorf("sum needs a table of numbers, not %s", diag.Article(args[0].Type.String())).
		Hintf("number(s) reads a number from text, and join(t, sep) joins strings")
}
