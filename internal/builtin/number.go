package builtin

import (
	"math"

	"hawk/internal/data/number"
	"hawk/internal/lang/diag"
	"hawk/internal/page"
	"hawk/internal/value"
)

func findNumber(c *Call) (value.Value, error) { return c.readNumber("number", (*Call).plainNumber) }
func findAmount(c *Call) (value.Value, error) { return c.readNumber("amount", (*Call).amount) }

func (c *Call) plainNumber(mark number.Mark) (float64, bool) {
	f, extra, found := number.FindWithExtra(textBy(c.Args[0], page.Element.AmountText), c.numberContext(mark))
	if extra != number.NoExtra {
		c.Host.Doubt(c, diag.Errorf("number leaves out the %s of %s, and gives %s",
			extra, quoteText(c.Args[0]), value.Double(f)).
			Hintf("amount reads scales, fractions and accounting's signs: write amount(...) for number(...)"))
	}
	return f, found
}

func (c *Call) amount(mark number.Mark) (float64, bool) {
	a, found := number.Amount(textBy(c.Args[0], page.Element.CurrentAmountText), c.numberContext(mark))
	if a.Doubt != "" {
		hint := "number(...) gives the first number as it stands"
		if a.Doubt == "." {
			hint = `give the decimal mark, as in amount(s, ",") or amount(s, ".")`
		}
		c.Host.Doubt(c, diag.Errorf("the %s in %s has several meanings, and amount gives %s",
			diag.Quote(a.Doubt), quoteText(c.Args[0]), value.Double(a.Value)).
			Hintf("%s", hint))
	}
	return a.Value, found
}

// isInCell reports whether e is a table's cell, or one of the few elements that may wrap the text of one.
func isInCell(e page.Element) bool {
	const maxWrappers = 6
	for range maxWrappers {
		if tag := e.Tag(); tag == "td" || tag == "th" {
			return true
		}
		e = e.Parent()
	}
	return false
}

func (c *Call) numberContext(mark number.Mark) number.Context {
	return number.Context{
		Mark:           mark,
		Language:       c.language,
		IsOutsideTable: c.Args[0].Kind() == value.KindElement && !isInCell(c.element()),
	}
}

// readNumber runs the built-in of that name, which finds a number in text by read.
func (c *Call) readNumber(name string, read func(*Call, number.Mark) (float64, bool)) (value.Value, error) {
	x, options := c.Args[0], c.Args[1:]
	switch x.Kind() {
	case value.KindString, value.KindMatch, value.KindElement:
	case value.KindNull:
		return x, nil
	default:
		if f, ok := x.Number(); ok {
			return value.Double(f), nil
		}
		return none, diag.Errorf("%s needs text, an element or a number, not %s", name, value.Describe(x))
	}
	mark := number.Infer
	if len(options) > 0 && options[0].Kind() == value.KindString {
		var err error
		mark, err = parseMark(name, options[0].Str())
		if err != nil {
			return none, err
		}
		options = options[1:]
	}
	f, found := read(c, mark)
	switch {
	case math.IsInf(f, 0):
		return none, diag.Errorf("the number in %s is too large for a double", quoteText(x))
	case found:
		return value.Double(f), nil
	case len(options) > 0:
		return options[0], nil
	case !x.Exists():
		return none, diag.Errorf("there is no number, since the search for it found nothing").
			Hintf("first looks only inside its element; if the number may be missing, write %s(..., null)", name)
	}
	return none, diag.Errorf("there is no number in %s", quoteText(x)).
		Hintf("give a fallback for such text: %s(s, null) for a missing value, or %[1]s(s, 0)", name)
}

// textBy returns the text of v, which is a string, a match, or an element that read turns into text.
func textBy(v value.Value, read func(page.Element) string) string {
	if v.Kind() == value.KindElement {
		return read(v.Element())
	}
	return textOf(v)
}

func quoteText(v value.Value) string { return diag.Quote(textBy(v, page.Element.Text)) }

func parseMark(name, s string) (number.Mark, error) {
	if s == "." || s == "," {
		return number.Mark(s[0]), nil
	}
	return number.Infer, diag.Errorf(`the decimal mark must be "." or ",", not %s`, diag.Quote(s)).
		Hintf("a fallback is a number or null, as in %s(s, 0)", name)
}

func checkNumber(args []Arg) (int, error) { return checkNumberArgs("number", args) }
func checkAmount(args []Arg) (int, error) { return checkNumberArgs("amount", args) }

func checkNumberArgs(name string, args []Arg) (int, error) {
	if kind := args[0].Type.Kind(); kind == value.KindTable || kind == value.KindRegex {
		return 0, diag.Errorf("%s needs text, an element or a number, not %s", name, diag.Article(kind.String()))
	}
	if len(args) > 1 {
		if mark, ok := args[1].literalString(); ok {
			_, err := parseMark(name, mark)
			return 1, err
		}
	}
	return 0, nil
}
