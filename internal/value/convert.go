package value

import (
	"hawk/internal/lang/diag"
)

// Convert returns v as a value of type want. It promotes an int to a double, drops a
// spelling, and counts a boolean as a number.
// Every table is a table any, whose stores are checked.
func Convert(v Value, want Type) (Value, bool) {
	have := v.Type()
	switch {
	case want.Kind() == KindDouble:
		f, ok := v.Number()
		return Double(f), ok
	case have == want || want.Kind() == KindAny:
		return v, true
	case want.Kind() == KindInt:
		return Int(v.Int()), have.Kind() == KindBool
	}
	return v, have.Kind() == KindTable && want == TableOf(KindAny.Type())
}

// Fit returns v converted for storing in t. It fails only where any has hidden
// the type of v or of t from the checker.
func (t *Table) Fit(v Value) (Value, error) {
	fitted, ok := Convert(v, t.elem)
	if !ok {
		return v, diag.Errorf("cannot store %s in %s", Describe(v), diag.Article(TableOf(t.elem).String())).
			Hintf("a table made by record() holds values of any type")
	}
	return fitted, nil
}

// Describe names v for a message: `the string "12 kg"`, `a table int`.
func Describe(v Value) string {
	switch kind := v.Kind(); kind {
	case KindString:
		return "the string " + diag.Quote(v.Str())
	case KindInt, KindDouble:
		return "the " + kind.String() + " " + v.String()
	case KindBool, KindNull:
		return v.String()
	}
	return diag.Article(v.Type().String())
}
