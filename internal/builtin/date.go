package builtin

import (
	"strings"
	"time"

	"hawk/internal/data/date"
	"hawk/internal/lang/diag"
	"hawk/internal/page"
	"hawk/internal/value"
)

// All of these may read the clock, since a date may be relative.
var dateFuncs = []Func{
	{
		Name: "date", UsesThis: true, Effects: Environment,
		Doc: "The first [date in some text](dates.md) as ISO 8601, with its time and offset if it has them, or " +
			"`\"\"`. Of an element, its `datetime` or `content` comes first. " +
			"`hint` is `\"dmy\"`, `\"mdy\"`, `\"ymd\"` or a strptime layout.",
		Forms: []Form{
			{"(s string, hint? string) string", isoDate},
			{"(e element, hint? string) string", isoDate},
			{"(m match, hint? string) string", isoDate},
			{"(missing any, hint? string) string", dateOfNull},
		},
		Check: checkDateHint,
		Example: Example{
			Program: `BEGIN { print(date("le 3 mars 2026 à 19h10"), date("03/04/2026", "dmy")) }`,
			Output:  "2026-03-03T19:10:00 2026-04-03\n",
		},
	},
	{
		Name: "now", Effects: Environment,
		Doc:     "The time as ISO 8601, in UTC. If `SOURCE_DATE_EPOCH` is set, it gives the time.",
		Forms:   []Form{{"() string", now}},
		Example: Example{Program: `BEGIN { print(now() > "1970") }`, Output: "1\n"},
	},
	{
		Name: "timestamp", Effects: Environment,
		Doc: "The seconds from the start of 1970 to a date, which is read as by `date`. " +
			"One with no offset is in UTC.",
		Forms: []Form{
			{"(d string) double", timestamp}, {"(e element) double", timestamp}, {"(m match) double", timestamp},
		},
		Example: Example{
			Program: `BEGIN { print((timestamp("2026-03-03") - timestamp("1 Feb 2026")) / 86400) }`,
			Output:  "30.0\n",
		},
	},
	{
		Name: "format_date", Effects: Environment,
		Doc: "A date, or seconds since 1970, written by [a strftime layout](dates.md#layouts). " +
			"Of `\"\"` it gives `\"\"`.",
		Forms: []Form{
			{"(d string, layout string) string", formatDate},
			{"(e element, layout string) string", formatDate},
			{"(m match, layout string) string", formatDate},
			{"(seconds double, layout string) string", formatSeconds},
		},
		Check: checkDateLayout,
		Example: Example{
			Program: `BEGIN { print(format_date("2026-03-03", "%a %-d %b"), format_date(86400, "%F")) }`,
			Output:  "Tue 3 Mar 1970-01-02\n",
		},
	},
}

func isoDate(c *Call) (value.Value, error) {
	var hint date.Hint
	if len(c.Args) > 1 {
		var err error
		hint, err = date.ParseHint(c.Args[1].Str())
		if err != nil {
			return none, err
		}
	}
	d, err := c.findDate(hint)
	return value.String(d.String()), err
}

// dateOfNull lets a field that JSON lacks give no date, as text without one does.
func dateOfNull(c *Call) (value.Value, error) {
	if c.Args[0].Kind() == value.KindNull {
		return value.String(""), nil
	}
	err := diag.Errorf("date needs text, not %s", value.Describe(c.Args[0]))
	if _, ok := c.Args[0].Number(); ok {
		err.Hintf(`for seconds since 1970, write format_date(n, "%%FT%%TZ")`)
	}
	return none, err
}

func now(c *Call) (value.Value, error) {
	t, err := c.now()
	return value.String(t.Format(time.RFC3339)), err
}

func timestamp(c *Call) (value.Value, error) {
	d, err := c.requireDate()
	return value.Double(d.Seconds()), err
}

func formatDate(c *Call) (value.Value, error) {
	if c.Args[0].Kind() == value.KindString && c.Args[0].Str() == "" {
		return c.Args[0], nil // date gives "" where it finds no date, and that passes through.
	}
	d, err := c.requireDate()
	if err != nil {
		return none, err
	}
	return c.writeDate(d)
}

func formatSeconds(c *Call) (value.Value, error) {
	d, ok := date.AtSeconds(c.Args[0].Double())
	if !ok {
		return none, diag.Errorf("%s is not a time in the years 1 to 9999", value.Describe(c.Args[0])).
			Hintf("if it counts milliseconds, divide it by 1000")
	}
	return c.writeDate(d)
}

// writeDate writes d by the layout in the second argument.
func (c *Call) writeDate(d date.Date) (value.Value, error) {
	text, err := d.Format(c.Args[1].Str())
	if err != nil {
		return none, err
	}
	return boundedString(text)
}

// requireDate returns the date in the first argument, which must have one.
func (c *Call) requireDate() (date.Date, error) {
	d, err := c.findDate(date.Hint{})
	if err == nil && d.Precision == date.None {
		err = diag.Errorf("there is no date in %s", quoteText(c.Args[0])).
			Hintf(`date(s) gives "" for such text, so test that first`)
	}
	return d, err
}

// findDate returns the date in the first argument.
func (c *Call) findDate(hint date.Hint) (date.Date, error) {
	context := date.Context{Hint: hint, Now: c.now, Language: c.language}
	if doc := c.subject(); doc != nil && !doc.Origin().Fetched.IsZero() {
		context.Now = func() (time.Time, error) { return doc.Origin().Fetched, nil }
	}
	if c.Args[0].Kind() == value.KindElement {
		return elementDate(c.element(), context)
	}
	return date.Find(textOf(c.Args[0]), context)
}

// language returns the tag of the language that the page of the first argument declares, or "".
func (c *Call) language() (tag string) {
	if doc := c.subject(); doc != nil {
		tag, _ = doc.Root().Attr("lang")
	}
	return tag
}

// elementDate returns the date that the attributes of e give, or else the first in its text.
// A <time> inside e counts as its datetime.
func elementDate(e page.Element, context date.Context) (date.Date, error) {
	if d, err := attributeDate(e, context); err != nil || d.Precision != date.None {
		return d, err
	}
	text := e.DateText()
	if inner := firstWithDatetime(e); inner.Exists() {
		before, _, _ := strings.Cut(text, inner.DateText())
		if d, err := date.Find(before, context); err != nil || d.Precision != date.None {
			return d, err
		}
		if d, err := attributeDate(inner, context); err != nil || d.Precision != date.None {
			return d, err
		}
	}
	return date.Find(text, context)
}

func attributeDate(e page.Element, context date.Context) (date.Date, error) {
	context.IsAttribute = true
	for _, name := range []string{"datetime", "content"} {
		text, _ := e.Attr(name)
		d, err := date.Find(text, context)
		if err == nil && d.Precision == date.None {
			// A layout describes what the page shows, and the attribute is mostly in ISO 8601.
			d, err = date.Find(text, date.Context{IsAttribute: true})
		}
		if err != nil || d.Precision != date.None {
			return d, err
		}
	}
	return date.Date{}, nil
}

// firstWithDatetime returns the first <time> inside e that has a datetime, or the absent element.
func firstWithDatetime(e page.Element) page.Element {
	for child := range e.Descendants() {
		// Custom elements such as <relative-time> count too.
		if _, ok := child.Attr("datetime"); ok && strings.Contains(child.Tag(), "time") {
			return child
		}
	}
	return page.Element{}
}

func checkDateHint(args []Arg) (int, error) {
	if len(args) > 1 {
		if hint, ok := args[1].literalString(); ok {
			_, err := date.ParseHint(hint)
			return 1, err
		}
	}
	return 0, nil
}

func checkDateLayout(args []Arg) (int, error) {
	if layout, ok := args[1].literalString(); ok {
		return 1, date.CheckFormat(layout)
	}
	return 0, nil
}
