package page

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/data/number"
)

// AmountText gives the text of the element in the form in which [number.Find] reads the number that it shows.
// Cents that only the markup sets apart are joined to their whole part by [number.Cents], the digits of footnote
// marks and of units such as m² are left out, and numbers that only the markup separates are kept apart.
func (e Element) AmountText() string { return e.amountText(false) }

// CurrentAmountText is like AmountText, but leaves out what is struck out, unless that has the only digits.
func (e Element) CurrentAmountText() string { return e.amountText(true) }

func (e Element) amountText(skipsStruck bool) string {
	if value, ok := e.Value(); ok || e.node == nil {
		return value
	}
	if e.node.DataAtom == atom.Meta {
		content, _ := e.Attr("content")
		return content
	}
	text := e.Text()
	if !strings.ContainsFunc(text, unicode.IsDigit) || nextElement(e.tree.firstChild(e.node)) == nil || e.IsFormula() {
		return text
	}
	r := amountReader{tree: e.tree, skipsStruck: skipsStruck}
	r.content(e.node, plainDigits)
	isPrice := hasClassWord(e.node, "price", "amount", "cost") || number.IsMoney(text)
	if amount := joinAmount(joinFractions(r.pieces), isPrice); strings.ContainsFunc(amount, unicode.IsDigit) {
		return amount
	}
	if skipsStruck {
		return e.AmountText()
	}
	return text
}

// A digitRole is what the markup says of the digits in a piece of text.
type digitRole uint8

const (
	plainDigits    digitRole = iota
	raisedDigits             // cents, a power or a footnote mark
	centsDigits              // named as cents by a class
	footnoteDigits           // no part of any number
)

// An amountPiece is the text of one node, or the separator that stands for the edge of an element.
type amountPiece struct {
	text string
	role digitRole
}

// numberBreak is a separator across which no number continues.
const numberBreak = ";"

// An amountReader gathers the pieces of a subtree.
type amountReader struct {
	tree        *tree
	skipsStruck bool
	pieces      []amountPiece
}

func (r *amountReader) content(parent *html.Node, role digitRole) {
	for n := r.tree.firstChild(parent); n != nil; n = n.NextSibling {
		switch {
		case n.Type == html.TextNode:
			r.pieces = append(r.pieces, amountPiece{strings.Map(plainSpace, n.Data), role})
		case n.Type != html.ElementNode || r.tree.isHidden(n):
		case r.skipsStruck && (isStruck(n) || isStyledAsStruck(n)):
			r.pieces = append(r.pieces, amountPiece{text: numberBreak})
		case isFormula(n):
			r.pieces = append(r.pieces, amountPiece{" " + formulaText(n) + " ", role})
		default:
			edge := amountPiece{text: r.separator(n)}
			r.pieces = append(r.pieces, edge)
			r.content(n, roleOfDigits(n, role))
			r.pieces = append(r.pieces, edge)
		}
	}
}

func plainSpace(r rune) rune {
	if unicode.IsSpace(r) {
		return ' '
	}
	return r
}

// separator gives what stands for the edges of n. A line break does not group thousands, as a space would.
func (r *amountReader) separator(n *html.Node) string {
	layout := r.tree.layoutOf(n)
	switch {
	case layout == cell, isStruck(n), isOffScreenCopy(n):
		return numberBreak
	case layout != inline:
		return "\n"
	}
	return ""
}

func isStruck(n *html.Node) bool {
	return n.DataAtom == atom.Del || n.DataAtom == atom.S || n.DataAtom == atom.Strike
}

// isStyledAsStruck reports whether the style or the class of n shows a former price. That of a wrapper, such as
// has-old-price, does not.
func isStyledAsStruck(n *html.Node) bool {
	return strings.Contains(nodeAttr(n, "style"), "line-through") ||
		hasClassWord(n, "old", "was", "compare", "strike", "strikethrough", "through", "crossed") &&
			!hasClassWord(n, "has", "with", "no", "show")
}

// isOffScreenCopy reports whether n holds a number for screen readers, which the page shows again in another form.
func isOffScreenCopy(n *html.Node) bool {
	text := n.FirstChild
	return text != nil && text.Type == html.TextNode && strings.ContainsFunc(text.Data, unicode.IsDigit) &&
		hasClassWord(n, "offscreen", "sr", "visually", "visuallyhidden", "reader")
}

// roleOfDigits gives the role of the digits in n, whose parent's have the role outer.
func roleOfDigits(n *html.Node, outer digitRole) digitRole {
	isRaised := n.DataAtom == atom.Sup || n.DataAtom == atom.Sub
	switch {
	case outer == footnoteDigits,
		outer == raisedDigits && n.DataAtom == atom.A,
		isRaised && n.Parent.DataAtom == atom.A && n.PrevSibling == nil,
		isRaised && hasClassWord(n, "footnote", "fn", "note", "ref", "reference", "citation"):
		return footnoteDigits
	case hasClassWord(n, "cent", "cents", "centavos", "centimes", "decimal", "decimals", "fraction", "pence", "penny"):
		return centsDigits
	case outer == plainDigits && (isRaised || hasClassWord(n, "sup", "super", "superscript")):
		return raisedDigits
	}
	return outer
}

// hasClassWord reports whether one of words is part of a class of n, as "cents" is of price__cents and priceCents.
func hasClassWord(n *html.Node, words ...string) bool {
	var spaced strings.Builder
	var previous rune
	for _, r := range nodeAttr(n, "class") {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	parts := strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) })
	return slices.ContainsFunc(parts, func(part string) bool { return slices.Contains(words, part) })
}

// joinFractions makes one piece of each fraction such as <sup>1</sup>/<sub>2</sub>, and drops the empty pieces.
func joinFractions(pieces []amountPiece) []amountPiece {
	pieces = slices.DeleteFunc(pieces, func(p amountPiece) bool { return p.text == "" })
	isPart := func(p amountPiece) bool { return p.role == raisedDigits && leadingDigits(p.text) == len(p.text) }
	for i := 0; i+2 < len(pieces); i++ {
		top, slash, bottom := pieces[i], pieces[i+1].text, pieces[i+2]
		if isPart(top) && isPart(bottom) && (slash == "/" || slash == string(number.FractionSlash)) {
			pieces[i] = amountPiece{text: " " + top.text + string(number.FractionSlash) + bottom.text}
			pieces[i+1], pieces[i+2] = amountPiece{}, amountPiece{}
		}
	}
	return pieces
}

// joinAmount joins the pieces. isPrice says that there is other evidence than theirs of a price.
func joinAmount(pieces []amountPiece, isPrice bool) string {
	var text []byte
	for i, p := range pieces {
		if !strings.ContainsFunc(p.text, unicode.IsDigit) {
			text = appendCollapsed(text, p.text)
			continue
		}
		whole := bytes.TrimRight(text, " \n.,")
		cents := strings.TrimLeft(p.text, " .,")
		gap := string(text[len(whole):]) + strings.TrimSuffix(p.text, cents)
		mayBePrice := isPrice || p.role == raisedDigits && isBareNumber(whole, pieces[i+1:])
		switch {
		case endsInWholeNumber(whole) && p.isCents(cents, gap, mayBePrice):
			text = utf8.AppendRune(whole, rune(number.Cents))
			text = append(text, cents...)
		case p.role == footnoteDigits, p.role == raisedDigits && !strings.ContainsAny(p.text, "€$£"):
			text = append(text, numberBreak...)
		case gap == "" && endsInCents(text) && leadingDigits(p.text) > 0 && len(p.text) > 2:
			text = append(text, numberBreak+p.text...) // Digits after the cents start a second price.
		default:
			text = appendCollapsed(text, p.text)
		}
	}
	return string(text)
}

// appendCollapsed appends s, without any space that would follow another.
func appendCollapsed(text []byte, s string) []byte {
	for i := range len(s) {
		if s[i] != ' ' || !bytes.HasSuffix(text, []byte(" ")) {
			text = append(text, s[i])
		}
	}
	return text
}

// isCents reports whether p holds the cents of the number before it. Its text is cents, but for the spaces and
// marks at its start. Those, and the ones that end the text before, make up gap.
func (p amountPiece) isCents(cents, gap string, mayBePrice bool) bool {
	digits := leadingDigits(cents)
	if strings.ContainsFunc(strings.TrimLeftFunc(cents, unicode.IsDigit), unicode.IsDigit) {
		return false
	}
	switch p.role {
	case centsDigits:
		return digits == 1 || digits == 2
	case raisedDigits:
		return digits == 2 && (mayBePrice || strings.ContainsAny(gap, ".,"))
	case plainDigits:
		return digits == 2 && mayBePrice && gap == "" && !strings.Contains(cents, "%")
	}
	return false
}

// isBareNumber reports whether whole is a number without words, which no text follows and which is not the base
// of a power.
func isBareNumber(whole []byte, rest []amountPiece) bool {
	const maxLength = 32
	if len(whole) > maxLength || bytes.ContainsFunc(whole, unicode.IsLetter) {
		return false
	}
	hasText := func(p amountPiece) bool { return strings.TrimSpace(p.text) != "" }
	base := string(bytes.TrimSpace(whole))
	return base != "10" && base != "2" && !slices.ContainsFunc(rest, hasText)
}

func leadingDigits(s string) int {
	return utf8.RuneCountInString(strings.TrimSuffix(s, strings.TrimLeftFunc(s, unicode.IsDigit)))
}

func endsInWholeNumber(text []byte) bool {
	last, _ := utf8.DecodeLastRune(text)
	return unicode.IsDigit(last) && !endsInCents(text)
}

// endsInCents reports whether text ends in a digit, a decimal mark and one or two digits.
func endsInCents(text []byte) bool {
	for digits := range 3 {
		last, size := utf8.DecodeLastRune(text)
		text = text[:len(text)-size]
		if !unicode.IsDigit(last) {
			previous, _ := utf8.DecodeLastRune(text)
			isMark := last == '.' || last == ',' || last == rune(number.Cents)
			return digits > 0 && isMark && unicode.IsDigit(previous)
		}
	}
	return false
}
