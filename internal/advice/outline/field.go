package outline

import (
	"slices"
	"strings"
)

// A field is one value of a record: a place within the items, and a way to read it.
type field struct {
	name     string
	reading  reading
	attr     string   // for the readings of an attribute
	nodes    []*node  // by sampled item; nil where an item lacks the field
	values   []string // likewise
	part     int      // 0 for the item itself, 1 for its first follower, and so on
	label    string   // the text before it that is the same in every item
	prefix   string   // the start of every value, which is cut off
	selector string   // from the item; "" for the item itself, and until the list is chosen
}

type reading uint8

const (
	asText reading = iota
	asOwnText
	asJoined   // the texts of all such siblings
	asMarkup   // the text of markup that a feed holds as text
	asInserted // the text of its <ins> if it has one, else its own and its children's
	asAttr
	asURL
)

func (f *field) coverage() float64 { return fraction(f.values, func(v string) bool { return v != "" }) }

func (f *field) first() *node { return nonNil(f.nodes)[0] }

// firstValue returns the value in the first item that has the field's element.
func (f *field) firstValue() string { return f.values[slices.Index(f.nodes, f.first())] }

func (f *field) filled() []string {
	return slices.DeleteFunc(slices.Clone(f.values), func(v string) bool { return v == "" })
}

func (f *field) isConstant() bool {
	filled := f.filled()
	return len(filled) > 1 && len(slices.Compact(filled)) == 1
}

func (f *field) meanLength() int {
	return len(strings.Join(f.values, "")) / max(1, len(nonNil(f.nodes)))
}

// cutPrefix takes from the values a label that they all start with, as in "Venue: Town hall", or the
// class that they share, as in "stars four".
func (f *field) cutPrefix() {
	filled := f.filled()
	end := ": "
	if f.attr == "class" {
		end = " "
	} else if f.reading != asText && f.reading != asOwnText {
		return
	} else if n := f.first(); n.isHeading() || inLink(n) || n.linked > 0 {
		return
	}
	start, _, _ := strings.Cut(filled[0], end)
	if len(filled) < 2 || identifier(words(start)) == "" || !isPlain(strings.ReplaceAll(start, " ", "")) ||
		!all(filled, func(v string) bool { return strings.HasPrefix(v, start+end) }) {
		return
	}
	f.prefix = start + end
	if f.attr != "class" {
		f.label = start
	}
	for i, v := range f.values {
		f.values[i] = strings.TrimPrefix(v, f.prefix)
	}
}

func (f *field) isNumeric() bool {
	return all(f.values, func(v string) bool { return strings.Trim(v, "0123456789.,-+%kKM ") == "" })
}

// repeats reports whether f says what other does, spaces and commas aside.
func (f *field) repeats(other *field) bool {
	bare := strings.NewReplacer(" ", "", "\n", "", ",", "")
	return slices.EqualFunc(f.values, other.values, func(a, b string) bool {
		return a == b || bare.Replace(a) == bare.Replace(b)
	})
}

// variety returns the number of different values, over the number of items.
func variety(f *field) float64 {
	different := slices.Compact(slices.Sorted(slices.Values(append([]string{""}, f.values...))))
	return float64(len(different)-1) / float64(len(f.values))
}

// expression returns the HAWK code that reads f from this.
func (f *field) expression() string {
	if f.prefix != "" {
		return "replace(" + f.readExpression() + ", /^" + quote(f.prefix) + `/, "")`
	}
	return f.readExpression()
}

func (f *field) readExpression() string {
	argument := ""
	element := "this"
	if f.selector != "" {
		argument = "first(" + quote(f.selector) + ")"
		element = argument
	}
	switch f.reading {
	case asOwnText:
		if fraction(f.values, startsWithSeparator) >= 0.7 {
			return "replace(own_text(" + argument + "), /^[" + separators + `]\s+/, "")`
		}
		return "own_text(" + argument + ")"
	case asJoined:
		separator := ", "
		if f.meanLength() > 40 {
			separator = " "
		}
		return "join(select(" + quote(f.selector) + "), " + quote(separator) + ")"
	case asMarkup:
		return "text(parse_html(text(" + argument + ")))"
	case asInserted:
		return "text(first(" + quote(f.selector+" ins, "+f.selector+":not(:has(ins))") + "))"
	case asAttr:
		return element + "[" + quote(f.attr) + "]"
	case asURL:
		return "url(" + element + "[" + quote(f.attr) + "])"
	}
	// A pilcrow is the sign of a heading's link to itself.
	if fraction(f.values, func(v string) bool { return strings.HasSuffix(v, "¶") }) >= 0.7 {
		return "replace(text(" + argument + `), "¶", "")`
	}
	return "text(" + argument + ")"
}

const separators = "-–—:,|·"

func startsWithSeparator(text string) bool {
	mark, _, _ := strings.Cut(text, " ")
	return mark != "" && strings.Contains(separators, mark)
}
