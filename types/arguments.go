package types

import (
	"slices"
	"strings"

	"hawk/internal/builtin"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/habit"
	"hawk/internal/value"
)

// reportBadArgument rules out the forms argument by argument, and reports the one that rules out the last.
func (c *checker) reportBadArgument(call *builtinCall) {
	b := call.node.Func
	forms := slices.Clone(call.forms)
	for i, arg := range call.args {
		var wanted []string
		for _, f := range forms {
			if p := f.sig.Param(i); p.Type.Kind() != value.KindAny && p.Class != builtin.Null {
				wanted = append(wanted, describeParam(p.Pattern))
			}
		}
		forms = slices.DeleteFunc(forms, func(f form) bool {
			fit, _ := fitOf(b, f.sig.Param(i).Pattern, arg)
			return fit == noFit
		})
		if len(forms) > 0 {
			continue
		}
		slices.Sort(wanted)
		wanted = slices.Compact(wanted)
		err := c.errorf(arg.start, "%s needs %s, not %s", b.Name, strings.Join(wanted, " or "), arg.describe())
		err.Hintf("%s", withUsage(arg.whyStringOr(badArgumentHint(b, wanted, arg.typ)), b))
		if b.Name == "exists" {
			err.Msg = "exists needs an entry such as t[k], an element or a match, not " + arg.typ.describe()
		}
		return
	}
}

func withUsage(hint string, b *builtin.Func) string {
	return strings.TrimSpace(hint + "\n" + b.UsageHint())
}

func describeParam(p builtin.Pattern) string {
	switch p.Class {
	case builtin.Table:
		return "a table"
	case builtin.Key:
		return "a string or an int"
	}
	return diag.Article(p.String())
}

func badArgumentHint(b *builtin.Func, wanted []string, have *term) string {
	wants := func(what string) bool { return slices.Contains(wanted, what) }
	switch {
	case have.is(value.KindMatch) && wants("an element"):
		return "in a regex or line action, this is a match; elements come from [@ selector @] and select"
	case have.is(value.KindTable) && wants("an element"):
		return "select gives a list: loop over it with for (i, e in ...), or use first for one element"
	case have.is(value.KindString) && wants("an element") && b.UsesThis:
		return "to search for one, write first(\"selector\"); to read markup, parse_html(s)"
	case have.is(value.KindString) && b.Name == "visit":
		return "visit takes a fetched page; for a link, write follow(link)"
	case have.isView() && b.Mutates:
		return diag.Article(have.String()) + " is read-only"
	case have.is(value.KindElement) && slices.Contains([]string{"url", "follow", "fetch", "download"}, b.Name):
		return `the target of a link is this["href"], or text(...) of the attribute that an XPath found`
	case have.is(value.KindElement) && slices.Contains([]string{"parse_json", "find_json", "parse_csv"}, b.Name):
		return "for a fetched answer write body(...), and for a script text(...)"
	case have.isNumber() && (b.Name == "date" || b.Name == "timestamp"):
		return `for seconds since 1970, write format_date(n, "%FT%TZ")`
	case have.isView() && wants("a string"):
		return "its text is text(...)"
	case have.is(value.KindString) && wants("a regex"):
		return "write /regex/, or regex(s) to make one from a string"
	case have.is(value.KindString) && (wants("an int") || wants("a double")):
		return numberHint(have)
	case have.is(value.KindDouble) && wants("an int"):
		return "convert it with int(...)"
	}
	return habit.Arguments(b.Name)
}
