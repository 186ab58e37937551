package outline

import (
	"fmt"
	"slices"
	"strings"

	"hawk/match/css"
)

// A field is one value of a record: a place within the items, and a way to read it.
type field struct {
	name      string
	reading   reading
	attr      string   // for the readings of an attribute
	nodes     []*node  // by sampled item; nil where an item lacks the field
	values    []string // likewise
	part      int      // 0 for the item itself, 1 for its first follower, and so on
	label     string   // the text before it that is the same in every item
	prefix    string   // the start of every value, which is cut off
	omit      string   // a selector for what is left out of the element
	piece     int      // for asLine and asPiece, which one, from 0
	separator string   // for asPiece
	selector  string   // from the item; "" for the item itself, and until the list is chosen
	code      string   // the whole expression, for a value from outside the item
}

// A reading is a way to get a value from an element.
type reading uint8

const (
	asText reading = iota
	asOwnText
	asTextAfter // the element is the value's label
	asLine
	asPiece // of the text, between separators
	asNumber
	asJoined // the texts of all such siblings
	asMarkup // the text of markup that a feed holds as text
	asAttr
	asURL
)

// fill sets the field's elements, and reads their values.
func (f *field) fill(column []*node) {
	f.nodes = column
	f.values = make([]string, len(column))
	for i, n := range column {
		f.values[i] = f.read(n)
	}
}

// read returns the text from which the field's expression makes its value, where its selector finds n.
func (f *field) read(n *node) string {
	if n == nil {
		return ""
	}
	e := n.Element
	if f.omit != "" {
		if omitted, err := css.CompileRelative(f.omit); err == nil {
			e = e.Without(omitted)
		}
	}
	switch f.reading {
	case asOwnText:
		return e.OwnText()
	case asTextAfter:
		return e.TextAfter()
	case asLine:
		return at(e.Lines(), f.piece)
	case asPiece:
		return at(strings.Split(e.Text(), f.separator), f.piece)
	case asAttr, asURL:
		return n.attr(f.attr)
	}
	return e.Text()
}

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

func (f *field) totalLength() int { return len(strings.Join(f.values, "")) }

func (f *field) meanLength() int { return f.totalLength() / max(1, len(nonNil(f.nodes))) }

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
	switch {
	case f.code != "":
		return f.code
	case f.selector == "":
		return f.expressionOn("this")
	}
	return f.expressionOn("first(" + quote(f.selector) + ")")
}

// expressionOn returns the HAWK code that reads f from the element that some code gives.
func (f *field) expressionOn(element string) string {
	if f.omit != "" {
		element = "without(" + element + ", " + quote(f.omit) + ")"
	}
	if f.prefix != "" {
		return "replace(" + f.readExpression(element) + ", /^" + quote(f.prefix) + `/, "")`
	}
	return f.readExpression(element)
}

func (f *field) readExpression(element string) string {
	argument := element
	if element == "this" {
		argument = ""
	}
	switch f.reading {
	case asTextAfter:
		return "text_after(" + argument + ")"
	case asLine:
		return fmt.Sprintf(`get(lines(%s), %d, "")`, argument, f.piece)
	case asPiece:
		return fmt.Sprintf(`get(split(text(%s), %s), %d, "")`, argument, quote(f.separator), f.piece)
	case asNumber:
		return "number(" + element + ", null)"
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
