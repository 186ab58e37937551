package xpath

import (
	"math"
	"strings"
	"unicode/utf8"

	"golang.org/x/net/html"

	"hawk/internal/text/ascii"
)

// A function is what the parser knows of one. If it takes one argument or none, the context node is the default.
type function struct {
	name             string
	usage            string // its parameters, for hints
	minArgs, maxArgs int
	result           valueType
	takesNodes       bool // other arguments are converted to the type that is needed
}

// functions are those of XPath 1.0, and then three more that scrapers expect.
var functions = [...]function{
	{"last", "", 0, 0, numberType, false},
	{"position", "", 0, 0, numberType, false},
	{"count", "nodes", 1, 1, numberType, true},
	{"id", "ids", 1, 1, nodeSetType, false},
	{"local-name", "nodes", 0, 1, stringType, true},
	{"namespace-uri", "nodes", 0, 1, stringType, true},
	{"name", "nodes", 0, 1, stringType, true},
	{"string", "value", 0, 1, stringType, false},
	{"concat", "text, text, ...", 2, unbounded, stringType, false},
	{"starts-with", "text, start", 2, 2, booleanType, false},
	{"contains", "text, part", 2, 2, booleanType, false},
	{"substring-before", "text, part", 2, 2, stringType, false},
	{"substring-after", "text, part", 2, 2, stringType, false},
	{"substring", "text, position, length", 2, 3, stringType, false},
	{"string-length", "text", 0, 1, numberType, false},
	{"normalize-space", "text", 0, 1, stringType, false},
	{"translate", "text, from, to", 3, 3, stringType, false},
	{"boolean", "value", 1, 1, booleanType, false},
	{"not", "condition", 1, 1, booleanType, false},
	{"true", "", 0, 0, booleanType, false},
	{"false", "", 0, 0, booleanType, false},
	{"lang", "language", 1, 1, booleanType, false},
	{"number", "value", 0, 1, numberType, false},
	{"sum", "nodes", 1, 1, numberType, true},
	{"floor", "number", 1, 1, numberType, false},
	{"ceiling", "number", 1, 1, numberType, false},
	{"round", "number", 1, 1, numberType, false},

	{"has-class", "class, ...", 1, unbounded, booleanType, false},
	{"ends-with", "text, end", 2, 2, booleanType, false},
	{"lower-case", "text", 1, 1, stringType, false},
}

// lookupFunction returns the function of that name, or nil.
func lookupFunction(name string) *function {
	for i := range functions {
		if functions[i].name == name {
			return &functions[i]
		}
	}
	return nil
}

func compileStringCall(x *call) stringFunc {
	switch x.function.name {
	case "local-name":
		return ofFirstNode(x.args[0], func(t *Tree, n Node) string {
			_, local := t.splitName(n)
			return local
		})
	case "namespace-uri":
		return ofFirstNode(x.args[0], (*Tree).namespaceURI)
	case "name":
		return ofFirstNode(x.args[0], func(_ *Tree, n Node) string { return n.Name() })
	case "string":
		return compileString(x.args[0])
	case "concat":
		return compileConcat(compileStrings(x.args))
	case "substring-before":
		return ofTwoStrings(x, func(text, part string) string { return text[:max(strings.Index(text, part), 0)] })
	case "substring-after":
		return ofTwoStrings(x, func(text, part string) string {
			_, after, _ := strings.Cut(text, part)
			return after
		})
	case "substring":
		return compileSubstring(x.args)
	case "normalize-space":
		return ofString(x, normalizeSpace)
	case "translate":
		args := compileStrings(x.args)
		return func(t *Tree, c context) string { return translate(args[0](t, c), args[1](t, c), args[2](t, c)) }
	case "lower-case":
		return ofString(x, strings.ToLower)
	}
	panic("xpath: no implementation of " + x.function.name)
}

func compileNumberCall(x *call) numberFunc {
	switch x.function.name {
	case "last":
		return func(_ *Tree, c context) float64 { return float64(c.size) }
	case "position":
		return func(_ *Tree, c context) float64 { return float64(c.position) }
	case "count":
		return ofNodes(x, func(_ *Tree, nodes []Node) float64 { return float64(len(nodes)) })
	case "string-length":
		return ofString(x, func(text string) float64 { return float64(utf8.RuneCountInString(text)) })
	case "number":
		return compileNumber(x.args[0])
	case "sum":
		return ofNodes(x, (*Tree).sum)
	case "floor":
		return ofNumber(x, math.Floor)
	case "ceiling":
		return ofNumber(x, math.Ceil)
	case "round":
		return ofNumber(x, round)
	}
	panic("xpath: no implementation of " + x.function.name)
}

func compileBoolCall(x *call) boolFunc {
	switch x.function.name {
	case "starts-with":
		return ofTwoStrings(x, strings.HasPrefix)
	case "contains":
		return ofTwoStrings(x, strings.Contains)
	case "ends-with":
		return ofTwoStrings(x, strings.HasSuffix)
	case "boolean":
		return compileBool(x.args[0])
	case "not":
		holds := compileBool(x.args[0])
		return func(t *Tree, c context) bool { return !holds(t, c) }
	case "true":
		return func(*Tree, context) bool { return true }
	case "false":
		return func(*Tree, context) bool { return false }
	case "lang":
		language := compileString(x.args[0])
		return func(t *Tree, c context) bool { return t.isInLanguage(c.node.Node, language(t, c)) }
	case "has-class":
		return compileHasClass(compileStrings(x.args))
	}
	panic("xpath: no implementation of " + x.function.name)
}

func compileStrings(args []expr) []stringFunc {
	compiled := make([]stringFunc, len(args))
	for i, arg := range args {
		compiled[i] = compileString(arg)
	}
	return compiled
}

// ofString, ofTwoStrings, ofNumber and ofNodes compile a call of f with the arguments of x.

func ofString[T any](x *call, f func(string) T) func(*Tree, context) T {
	arg := compileString(x.args[0])
	return func(t *Tree, c context) T { return f(arg(t, c)) }
}

func ofTwoStrings[T any](x *call, f func(a, b string) T) func(*Tree, context) T {
	args := compileStrings(x.args)
	return func(t *Tree, c context) T { return f(args[0](t, c), args[1](t, c)) }
}

func ofNumber(x *call, f func(float64) float64) numberFunc {
	arg := compileNumber(x.args[0])
	return func(t *Tree, c context) float64 { return f(arg(t, c)) }
}

func ofNodes(x *call, f func(*Tree, []Node) float64) numberFunc {
	arg := compileNodes(x.args[0], allNodes)
	return func(t *Tree, c context) float64 {
		defer t.release(t.mark())
		return f(t, arg(t, c))
	}
}

// compileID compiles id(arg). Each node of a node-set gives a list of ids, and so does any other value.
func compileID(arg expr) nodesFunc {
	pushElements := func(t *Tree, ids string) {
		for id := range strings.FieldsFuncSeq(ids, isSpace) {
			if element := t.elementWithID(id); element != nil {
				t.push(Node{Node: element})
			}
		}
	}
	if arg.resultType() != nodeSetType {
		ids := compileString(arg)
		return func(t *Tree, c context) []Node {
			mark := t.mark()
			pushElements(t, ids(t, c))
			return t.sortSince(mark)
		}
	}
	set := compileNodes(arg, allNodes)
	return func(t *Tree, c context) []Node {
		nodes := set(t, c)
		mark := t.mark()
		for _, n := range nodes {
			pushElements(t, t.stringValue(n))
		}
		return t.sortSince(mark)
	}
}

func compileConcat(parts []stringFunc) stringFunc {
	return func(t *Tree, c context) string {
		var text strings.Builder
		for _, part := range parts {
			text.WriteString(part(t, c))
		}
		return text.String()
	}
}

func compileSubstring(args []expr) stringFunc {
	text := compileString(args[0])
	position := compileNumber(args[1])
	if len(args) == 2 {
		return func(t *Tree, c context) string { return substring(text(t, c), round(position(t, c)), math.Inf(1)) }
	}
	length := compileNumber(args[2])
	return func(t *Tree, c context) string {
		first := round(position(t, c))
		return substring(text(t, c), first, first+round(length(t, c)))
	}
}

// substring returns the characters whose positions, counted from 1, are at least first and less than end.
func substring(text string, first, end float64) string {
	if math.IsNaN(first) || math.IsNaN(end) || first >= end {
		return ""
	}
	from := len(text)
	position := 0.0
	for i := range text {
		position++
		if position >= first {
			from = min(from, i)
		}
		if position >= end {
			return text[from:i]
		}
	}
	return text[from:]
}

func normalizeSpace(text string) string {
	text = strings.TrimFunc(text, isSpace)
	if !strings.ContainsAny(text, "\t\n\r") && !strings.Contains(text, "  ") {
		return text
	}
	return strings.Join(strings.FieldsFunc(text, isSpace), " ")
}

// translate replaces each character that is in from by the one at the same place in to, or drops it if there is none.
func translate(text, from, to string) string {
	replacements := []rune(to)
	return strings.Map(func(r rune) rune {
		offset := strings.IndexRune(from, r)
		if offset < 0 {
			return r
		}
		if i := utf8.RuneCountInString(from[:offset]); i < len(replacements) {
			return replacements[i]
		}
		return -1
	}, text)
}

// round takes a half towards positive infinity, and keeps the sign of a result of zero.
func round(n float64) float64 {
	rounded := math.Floor(n)
	if n-rounded >= 0.5 {
		rounded++
	}
	return math.Copysign(rounded, n)
}

func (t *Tree) sum(nodes []Node) float64 {
	total := 0.0
	for _, n := range nodes {
		total += parseNumber(t.stringValue(n))
	}
	return total
}

// isInLanguage reports whether the nearest xml:lang, or in HTML lang, names the language or a variety of it.
func (t *Tree) isInLanguage(n *html.Node, language string) bool {
	for ; n != nil; n = n.Parent {
		declared, ok := attribute(n, "xml:lang")
		if !ok && t.mode == HTML {
			declared, ok = attribute(n, "lang")
		}
		if ok {
			return ascii.EqualFold(declared, language) || ascii.HasPrefixFold(declared, language+"-")
		}
	}
	return false
}

// compileHasClass compiles a test that the context node is an element with all of the classes.
func compileHasClass(classes []stringFunc) boolFunc {
	return func(t *Tree, c context) bool {
		list, ok := attribute(c.node.Node, "class")
		if !ok || !c.node.isElement() {
			return false
		}
		for _, class := range classes {
			if !hasWord(list, class(t, c)) {
				return false
			}
		}
		return true
	}
}

func hasWord(list, word string) bool {
	for field := range strings.FieldsFuncSeq(list, func(r rune) bool { return isSpace(r) || r == '\f' }) {
		if field == word {
			return true
		}
	}
	return false
}
