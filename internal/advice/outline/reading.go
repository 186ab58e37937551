package outline

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"hawk/internal/data/date"
	"hawk/internal/data/number"
	"hawk/internal/page"
	"hawk/match/css"
	"hawk/match/regex"
)

// A reading is a way to get a value from an element: as HAWK code, and as a function that foresees what that gives.
type reading struct {
	before, after string // the code around the element
	read          func(*node) string
	attr          string // that it reads, if any
	finder        string // the built-in that finds the element, if it is not first
}

// call returns the reading that passes the element to a built-in.
func call(name string, read func(*node) string) reading {
	return reading{before: name + "(", after: ")", read: read}
}

func asText() reading      { return call("text", (*node).Text) }
func asOwnText() reading   { return call("own_text", (*node).OwnText) }
func asTextAfter() reading { return call("text_after", (*node).TextAfter) }

// asTextWithout reads the text that is not in the matches of a selector.
func asTextWithout(selector string) reading {
	omitted, err := css.CompileRelative(selector)
	if err != nil {
		return asText()
	}
	read := func(n *node) string { return n.Without(omitted).Text() }
	return reading{before: "text(without(", after: ", " + quote(selector) + "))", read: read}
}

// asMarkup reads the text of the markup that a feed holds as text.
func asMarkup() reading {
	return asText().then("text(parse_html(", "))", func(s string) string { return page.ParseHTML(s).Root().Text() })
}

func asLine(i int) reading {
	read := func(n *node) string { return at(n.Lines(), i) }
	return reading{before: "get(lines(", after: fmt.Sprintf(`), %d, "")`, i), read: read}
}

func asAttr(name string) reading {
	return reading{after: "[" + quote(name) + "]", attr: name, read: func(n *node) string { return n.attr(name) }}
}

func asURL(attr string) reading {
	r := asAttr(attr).then("url(", ")", nil)
	r.read = func(n *node) string { return n.Resolve(n.attr(attr)) }
	return r
}

// asAmount reads a number with its scale or fraction.
func asAmount() reading {
	return reading{before: "amount(", after: ", null)", read: func(n *node) string {
		amount, found := number.Amount(n.CurrentAmountText(), number.Context{})
		return numberText(amount.Value, found)
	}}
}

// asDate reads a date as ISO 8601, with a hint at the order of day and month.
func asDate(hint string) reading {
	order, _ := date.ParseHint(hint) // The callers' are valid.
	return reading{before: "date(", after: ", " + quote(hint) + ")", read: func(n *node) string {
		found, _ := date.Find(cmp.Or(n.attr("datetime"), n.attr("content"), n.DateText()), date.Context{Hint: order})
		return found.String()
	}}
}

// asJoined reads a run of siblings like n, such as tags or paragraphs, as one text.
func asJoined(n *node) reading {
	separator := ", "
	if n.tag == "p" || n.length > maxLabel {
		separator = " "
	}
	read := func(n *node) string {
		run := filter(n.parent.children, func(sibling *node) bool { return sibling.kind() == n.kind() })
		return strings.Join(collect(run, (*node).Text), separator)
	}
	return reading{before: "join(", after: ", " + quote(separator) + ")", read: read, finder: "select"}
}

// then returns the reading that passes r's value through some more code, which does what change does.
func (r reading) then(before, after string, change func(string) string) reading {
	read := r.read
	r.before = before + r.before
	r.after += after
	r.read = func(n *node) string { return change(read(n)) }
	return r
}

func (r reading) withoutPrefix(prefix string) reading {
	cut := func(s string) string { return strings.TrimPrefix(s, prefix) }
	return r.then("replace(", ", /^"+quote(prefix)+`/, "")`, cut)
}

// piece reads one of the pieces between separators, from 0.
func (r reading) piece(separator string, i int) reading {
	cut := func(s string) string { return at(strings.Split(s, separator), i) }
	return r.then("get(split(", fmt.Sprintf(`, %s), %d, "")`, quote(separator), i), cut)
}

// group reads the first group of a regex.
func (r reading) group(re *regex.Regex) reading {
	return r.then("match(", ", /"+re.String()+"/)[1]", func(s string) string {
		found, ok := re.Find(s)
		if !ok {
			return ""
		}
		group := re.Groups(s, found)[1]
		return s[group.Start:group.End]
	})
}

// number reads the first number. That of an element has its raised cents.
func (r reading) number() reading {
	if r.isText() {
		r = reading{read: (*node).AmountText}
	}
	return r.then("number(", ", null)", numberIn)
}

func numberIn(text string) string { return numberText(number.Find(text, number.Infer)) }

// numberText returns the text by which a number is compared, or "" if none was found.
func numberText(n float64, found bool) string {
	if !found {
		return ""
	}
	return strconv.FormatFloat(n, 'f', -1, 64)
}

func (r reading) isText() bool { return r.before == "text(" }

func (r reading) isOwnText() bool { return r.before == "own_text(" }

func (r reading) isNumber() bool { return strings.HasSuffix(r.after, ", null)") }

func (r reading) isLink() bool { return strings.HasPrefix(r.before, "url(") }

// on returns the code that reads the element which some code gives.
func (r reading) on(element string) string {
	if element == "this" && strings.HasPrefix(r.after, ")") {
		element = "" // It is the default.
	}
	return r.before + element + r.after
}
