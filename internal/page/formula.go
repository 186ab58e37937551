package page

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// IsFormula reports whether e is a formula as a whole. KaTeX, MathJax and MediaWiki put up to three forms of it
// inside: a drawing, MathML and TeX.
func (e Element) IsFormula() bool { return e.isElement() && isFormula(e.node) }

// TeX gives the source of e, which is a formula, or "" if the page does not have it.
func (e Element) TeX() string { return strings.Clone(texOf(e.node)) }

func isFormula(n *html.Node) bool {
	if isTeXScript(n) {
		return !isTypeset(previousElement(n)) // MathJax 2 leaves the source after what it made of it.
	}
	return n.DataAtom == atom.Math || isTypeset(n)
}

func isTypeset(n *html.Node) bool {
	if n == nil || n.DataAtom != atom.Span && n.DataAtom != atom.Div {
		return n != nil && n.Data == "mjx-container"
	}
	class := nodeAttr(n, "class")
	if class == "" || class[0] != 'k' && class[0]|0x20 != 'm' {
		return false // This is asked of most elements whose text is read.
	}
	switch first, _, _ := strings.Cut(class, " "); first {
	case "mwe-math-element", "MathJax_Display", "MathJax_SVG_Display":
		return true
	case "katex", "MathJax", "MathJax_SVG", "MathJax_CHTML", "MathJax_MathML", "mjx-chtml":
		return n.DataAtom == atom.Span
	}
	return false
}

func isTeXScript(n *html.Node) bool {
	return n != nil && n.DataAtom == atom.Script && strings.HasPrefix(nodeAttr(n, "type"), "math/tex")
}

// precedesFormula reports whether one follows n, as it does the preview that MathJax 2 shows until it has drawn it.
func precedesFormula(n *html.Node) bool {
	next := nextElement(n.NextSibling)
	return isTypeset(next) || isTeXScript(next)
}

func texOf(formula *html.Node) string {
	source := firstWithin(formula, func(n *html.Node) bool {
		return isTeXScript(n) || n.Data == "annotation" && strings.HasSuffix(nodeAttr(n, "encoding"), "tex") ||
			n.DataAtom == atom.Img
	})
	if next := nextElement(formula.NextSibling); source == nil && isTypeset(formula) && isTeXScript(next) {
		source = next
	}
	if source == nil {
		return ""
	}
	tex := nodeAttr(source, "alt")
	if source.FirstChild != nil {
		tex = source.FirstChild.Data
	}
	tex = strings.Join(strings.Fields(tex), " ")
	if inner, ok := strings.CutPrefix(tex, `{\displaystyle `); ok && strings.HasSuffix(inner, "}") {
		return strings.TrimSpace(inner[:len(inner)-1]) // MediaWiki adds this.
	}
	return tex
}

// formulaText gives a formula on one line, as in (a+b)/2 or x^2.
func formulaText(formula *html.Node) string {
	if math := firstWithin(formula, func(n *html.Node) bool { return n.DataAtom == atom.Math }); math != nil {
		formula = math
	} else if tex := texOf(formula); tex != "" {
		return tex
	}
	var w mathWriter
	w.write(formula)
	return string(w.text)
}

// A mathWriter writes MathML, or a drawing that is built like it.
type mathWriter struct {
	text  []byte
	apart bool // what comes next is of another term, and must not run into the last
}

func (w *mathWriter) write(n *html.Node) {
	if n.Type == html.TextNode {
		w.add(n.Data)
		return
	}
	if code, err := strconv.ParseUint(glyphOf(n), 16, 21); err == nil {
		w.add(string(rune(code)))
		return
	}
	name := mathName(n)
	w.apart = w.apart || !isToken(name)
	switch name {
	case "", "annotation", "annotation-xml", "mphantom", "script", "style":
	case "mfrac":
		w.operands(n, "", "/")
	case "msup", "mover":
		w.operands(n, "", "^")
	case "msub", "munder", "msubsup", "munderover":
		w.operands(n, "", "_", "^")
	case "mroot":
		w.list(n, "root(", ", ", ")")
	case "msqrt":
		w.list(n, "√(", "", ")")
	case "mfenced":
		w.list(n, "(", ", ", ")")
	case "mtable":
		w.list(n, "", "; ", "")
	case "mtr", "mmultiscripts":
		w.list(n, "", " ", "")
	default:
		w.list(n, "", "", "")
	}
	w.apart = w.apart || !isToken(name)
}

// operands writes each child after its sign, and in brackets if it has several parts.
func (w *mathWriter) operands(n *html.Node, signs ...string) {
	for child := nextElement(n.FirstChild); child != nil; child = nextElement(child.NextSibling) {
		if len(signs) > 0 {
			w.add(signs[0])
			signs = signs[1:]
		}
		inner := child
		for only := child; only != nil; only = onlyChild(only) {
			inner = only
		}
		if nextElement(inner.FirstChild) == nil || isToken(mathName(inner)) || child.Data == "mjx-frac" {
			w.write(child)
		} else {
			w.add("(")
			w.write(child)
			w.add(")")
		}
	}
}

func (w *mathWriter) list(n *html.Node, before, between, after string) {
	w.add(before)
	for child := range n.ChildNodes() {
		w.write(child)
		if child.Type == html.ElementNode && nextElement(child.NextSibling) != nil {
			w.text = append(w.text, between...)
		}
	}
	w.add(after)
}

func (w *mathWriter) add(text string) {
	for _, r := range strings.Trim(text, " \t\n") {
		if unicode.Is(unicode.Cf, r) { // such as the invisible sign between a function and its argument
			w.apart = true
			continue
		}
		last, _ := utf8.DecodeLastRune(w.text)
		if w.apart && unicode.In(last, unicode.L, unicode.N) && unicode.In(r, unicode.L, unicode.N) {
			w.text = append(w.text, ' ')
		}
		w.text = utf8.AppendRune(w.text, r)
		w.apart = false
	}
}

// mathName gives the name of the MathML element that n is, or stands for in a drawing. A drawing has the parts of most
// in another order, and those count as mere rows.
func mathName(n *html.Node) string {
	drawn := cmp.Or(nodeAttr(n, "data-mml-node"), strings.TrimPrefix(n.Data, "mjx-"))
	switch {
	case n.Type != html.ElementNode:
		return ""
	case n.DataAtom == atom.Span && !strings.Contains(nodeAttr(n, "style"), "top:"):
		return "mi" // KaTeX sets only raised and lowered parts off.
	case drawn == "mfrac" && strings.TrimRight(nodeAttr(n, "linethickness"), ".ptxem") == "0":
		return "mtr" // Without its line, it is a binomial coefficient.
	case isToken(drawn) || drawn == "msup" || drawn == "msub" || drawn == "mfrac":
		return drawn
	case drawn == "msubsup" || drawn == "mroot" || strings.HasPrefix(drawn, "munder") || drawn == "mover":
		if drawn != n.Data {
			return "mtr"
		}
	}
	return n.Data
}

// glyphOf gives the code, in hexadecimal, of the character that MathJax 3 draws for n.
func glyphOf(n *html.Node) string {
	if n.Data != "mjx-c" {
		return nodeAttr(n, "data-c")
	}
	class, _, _ := strings.Cut(nodeAttr(n, "class"), " ")
	return strings.TrimPrefix(class, "mjx-c")
}

func isToken(name string) bool { return name == "mi" || name == "mn" || name == "mo" }

// onlyChild gives the one element in n, or nil.
func onlyChild(n *html.Node) *html.Node {
	if first := nextElement(n.FirstChild); first != nil && nextElement(first.NextSibling) == nil {
		return first
	}
	return nil
}

// firstWithin gives the first element at or below n that passes test, or nil.
func firstWithin(n *html.Node, test func(*html.Node) bool) *html.Node {
	if test(n) {
		return n
	}
	for child := nextElement(n.FirstChild); child != nil; child = nextElement(child.NextSibling) {
		if found := firstWithin(child, test); found != nil {
			return found
		}
	}
	return nil
}

func holds(n *html.Node, test func(*html.Node) bool) bool { return firstWithin(n, test) != nil }
