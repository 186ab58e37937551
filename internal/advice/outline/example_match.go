package outline

import (
	"net/url"
	"slices"
	"strings"
	"unicode/utf8"

	"hawk/internal/data/number"
	"hawk/internal/page"
)

// A match is a value in the markup: an element, and a way to read it.
type match struct {
	node  *node
	field field   // only the way to read is set
	text  string  // normalized
	fit   float64 // how likely the value is to be the one that the user meant
	whole bool    // the example is all of it
	base  string  // the --base that would make a link the example, if the page has no URL
}

const (
	maxValueLength = 20000 // of an element whose whole text may be a field
	maxLineLength  = 300   // of an element whose lines or pieces may be
	maxMatches     = 2000  // of one example
)

// values returns all that a program could read from the page's elements. The plainer readings have the better fit.
func (t *tree) values() []*match {
	var values []*match
	for _, n := range t.nodes {
		add := func(f field, text string, fit float64) {
			if text != "" {
				values = append(values, &match{node: n, field: f, text: normalize(text), fit: fit})
			}
		}
		isSmall := n.length <= maxValueLength && len(n.children) > 0
		if (isSmall || n.own > 0) && n.parent != nil && n.tag != "body" {
			text := n.Text()
			if t.xml && n.own > 0 && looksLikeMarkup(text) {
				add(field{reading: asMarkup}, page.ParseHTML(text).Root().Text(), 1)
			}
			add(field{}, text, 1)
			if n.own > 0 && n.own < n.length {
				add(field{reading: asOwnText}, n.OwnText(), 0.88)
			}
			addParts(n, text, add)
		}
		if n.parent != nil && n.parent.own > 0 && n.IsInline() {
			fit := 0.86
			if isLabel(n) {
				fit = 0.92
			}
			add(field{reading: asTextAfter}, n.TextAfter(), fit)
		}
		for name, value := range n.Attrs() {
			if name == "class" || name == "id" || name == "style" {
				add(field{reading: asAttr, attr: name}, value, 0.5)
			} else {
				add(field{reading: asAttr, attr: name}, value, 0.8)
			}
		}
	}
	return values
}

// addParts adds the lines of n, and the pieces of a text such as "Leith · 3 May".
func addParts(n *node, text string, add func(field, string, float64)) {
	if n.own == 0 {
		return
	}
	if slices.ContainsFunc(n.children, func(child *node) bool { return child.tag == "br" }) {
		for i, line := range firstN(n.Lines(), maxFields) {
			if i > 0 || n.length <= maxLineLength {
				add(field{reading: asLine, piece: i}, line, 0.84)
			}
		}
	}
	for _, separator := range []string{" · ", " • ", " | ", " / ", " – ", " — ", " - ", ", "} {
		if n.length > maxLineLength/3 || !strings.Contains(text, separator) {
			continue
		}
		for i, piece := range strings.Split(text, separator) {
			if len(piece) <= 40 {
				add(field{reading: asPiece, separator: separator, piece: i}, piece, 0.66)
			}
		}
	}
}

// matchesOf returns the values that an example may stand for.
func (s *exampleSearch) matchesOf(text string) []*match {
	folded := fold(text)
	amount, isAmount := amountOf(text)
	var matches []*match
	for _, value := range s.values {
		m := *value
		fit := fitOf(folded, m.text)
		switch {
		case m.field.reading == asAttr:
			fit = s.fitAttribute(&m, text, fit)
			if fit > 0 && m.field.reading == asAttr && !strings.Contains(m.text, strings.TrimSpace(text)) {
				m.fit *= 0.7 // An attribute is copied, where text that a style has changed is typed as it looks.
			}
		case isAmount && fit < wholeFit && m.field.reading == asText && showsAmount(m.node, amount):
			if fit == 0 || !number.IsMoney(text) {
				m.field.reading = asNumber
				m.fit = 0.7
				fit = wholeFit
			}
		case fit == 0:
			fit = fitAfterLabel(&m, folded)
		}
		m.whole = fit == wholeFit
		m.fit *= fit
		if fit > 0 && (m.whole || m.field.reading != asPiece) {
			matches = append(matches, &m)
		}
	}
	matches = dropWrappers(matches)
	if whole := filter(matches, func(m *match) bool { return m.whole }); len(matches) > maxMatches && len(whole) > 0 {
		matches = whole
	}
	return firstN(matches, maxMatches)
}

// amountOf returns the number that an example is, with or without a currency.
func amountOf(text string) (float64, bool) {
	unit := strings.Trim(text, "0123456789.,- ")
	if !isOneAmount(text) || unit != "" && (!number.IsMoney(text) || utf8.RuneCountInString(unit) > 4) ||
		strings.Contains(unit, "=") {
		return 0, false
	}
	return number.Find(text, number.Infer)
}

// showsAmount reports whether n is a price or a count that number() reads as amount.
func showsAmount(n *node, amount float64) bool {
	if n.length > maxPriceLength {
		return false
	}
	text := n.AmountText()
	shown, ok := number.Find(text, number.Infer)
	return ok && shown == amount && (number.IsMoney(text) || roleOfNode(n) != "" || hasDigit(text[:1]))
}

// fitAttribute returns the fit of an example to an attribute, given the fit to it as written. It makes m read an
// absolute link if that is what the example is.
func (s *exampleSearch) fitAttribute(m *match, example string, asWritten float64) float64 {
	attr := m.field.attr
	if !oneOf(attr, "href src url poster action") && !strings.HasPrefix(attr, "data-") {
		return asWritten
	}
	if scheme, rest, _ := strings.Cut(m.text, ":"); oneOf(scheme, "mailto tel") && asWritten == 0 {
		m.field.prefix = scheme + ":"
		return fitOf(fold(example), rest)
	}
	absolute := normalize(s.doc.Resolve(m.node.attr(attr)))
	if fit := fitOf(fold(example), absolute); fit > asWritten || fit > 0 && oneOf(attr, "href src") {
		m.field.reading = asURL
		return fit
	}
	// A saved page has no URL, but the user may have copied the link from the live one.
	base, ok := strings.CutSuffix(example, strings.TrimPrefix(m.text, "./"))
	if !ok || asWritten > 0 || absolute != m.text || len(m.text) < 2 {
		return asWritten
	}
	if u, err := url.Parse(base); err == nil && u.Host != "" && (u.Path == "") == (m.text[0] == '/') &&
		(u.Path == "" || strings.HasSuffix(base, "/")) {
		m.field.reading = asURL
		m.base = base
		return wholeFit
	}
	return 0
}

// fitAfterLabel returns the fit of an example to what follows the label in a text such as "Venue: Town hall" or
// "by Ann". It makes m cut that label off.
func fitAfterLabel(m *match, folded string) float64 {
	text := m.text
	if m.field.reading == asPiece || m.node.linked == m.node.length {
		return 0
	}
	label, value, ok := strings.Cut(text[:min(len(text), 40)], ":")
	end := len(label) + 1 + len(value) - len(strings.TrimLeft(value, " "))
	if !ok {
		label, _, ok = strings.Cut(text, " ")
		end = len(label) + 1
		ok = ok && (oneOf(strings.ToLower(label), "by on at in from von par por de di da door av af od am le el") ||
			!strings.ContainsFunc(label, isWordCharacter))
	}
	if !ok || hasDigit(label) {
		return 0
	}
	fit := fitOf(folded, text[end:])
	if fit == 0 || !strings.HasPrefix(m.field.read(m.node), text[:end]) {
		return 0
	}
	m.field.prefix = text[:end]
	m.fit *= 0.75
	return fit
}

// dropWrappers drops the elements that start with an example only because a field within them does, as a card
// starts with its title. A body of text stays, though its first paragraph starts the same way.
func dropWrappers(matches []*match) []*match {
	inField := map[*node]bool{} // for each element that starts with the example, whether a field of its own does
	var kept []*match
	for _, m := range slices.Backward(matches) {
		n := m.node
		if m.field.reading != asText {
			kept = append(kept, m)
			continue
		}
		first := firstThat(n.children, func(child *node) bool { return child.length > 0 && !child.hidden })
		closed, nested := inField[first]
		isWrapper := nested && first.length < n.length && n.own*2 < n.length && (closed || hasOtherFields(n, first))
		inField[n] = closed || isWrapper || n.isHeading() || oneOf(n.tag, "a td th li dd dt") ||
			roleOfNode(n) != "" || n.tag != "p" && len(namesOf(n)) > 0
		if !isWrapper {
			kept = append(kept, m)
		}
	}
	slices.Reverse(kept)
	return kept
}

// hasOtherFields reports whether much of n, beside its first child, is named parts and not running text.
func hasOtherFields(n, first *node) bool {
	others := filter(n.children, func(child *node) bool {
		return child != first && child.tag != "p" && len(namesOf(child)) > 0
	})
	return totalLength(others)*3 > n.length
}
