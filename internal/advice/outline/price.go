package outline

import (
	"slices"
	"strings"
	"unicode"

	"hawk/internal/data/number"
)

// maxPriceLength is the most text that an element may hold and still be taken for a price.
const maxPriceLength = 30

// isOldPrice reports whether n is the price from before a sale. A name such as regular-price means that only
// beside another price.
func isOldPrice(n *node) bool {
	if oneOf(n.tag, "del s strike") {
		return hasDigit(n.Text())
	}
	if roleOfNode(n) != "old_price" {
		return false
	}
	isOther := func(m *node) bool { return m != n && (roleOfNode(m) == "price" || number.IsMoney(m.Text())) }
	return number.IsMoney(n.parent.OwnText()) || slices.ContainsFunc(firstN(n.parent.children, maxChildren), isOther)
}

// oldPriceAround returns the old price that n is, or is a part of, or nil.
func oldPriceAround(n *node) *node {
	for steps := 0; n != nil && n.parent != nil && steps < 3; steps++ {
		if isOldPrice(n) {
			return n
		}
		n = n.parent
	}
	return nil
}

// oldPriceIn returns the old price that n holds beside other text, or nil.
func (t *tree) oldPriceIn(n *node) *node {
	if n == nil {
		return nil
	}
	return firstThat(t.descendants(n, 12), func(d *node) bool { return d.length < n.length && isOldPrice(d) })
}

// ownSelector returns the best simple selector for one element.
func ownSelector(n *node) string { return append(stableSelectors([]*node{n}), tagSelector(n))[0] }

// isOneAmount reports whether text has just one number, and few words.
func isOneAmount(text string) bool {
	digits := strings.TrimFunc(text, func(r rune) bool { return !unicode.IsDigit(r) })
	return digits != "" && visibleLength(text) <= maxPriceLength && !strings.ContainsFunc(digits, func(r rune) bool {
		return !unicode.IsDigit(r) && !strings.ContainsRune(".,'’ ", r)
	})
}

// isBareAmount reports whether text is one number, with at most a currency.
func isBareAmount(text string) bool {
	return isOneAmount(text) && count([]rune(text), unicode.IsLetter) <= 4
}

// isSplitPrice reports whether n is one price whose currency, whole part or cents are in elements of their own.
func isSplitPrice(n *node) bool {
	if len(n.children) == 0 || n.length > 16 || !isOneAmount(n.Text()) {
		return false
	}
	standsAlone := func(child *node) bool {
		text := child.Text()
		isWord := strings.ContainsFunc(text, unicode.IsLetter) && !number.IsMoney(text) && !number.IsMoney(text+" 1")
		return isWord || child.length == n.length || child.attr("content") != "" || isDecoration(child) ||
			isOldPrice(child)
	}
	return (roleOfNode(n) == "price" || number.IsMoney(n.Text())) && !slices.ContainsFunc(n.children, standsAlone)
}

// hidesCents reports whether the text of n runs its cents into its whole part, as 12<sup>99</sup> does.
func hidesCents(n *node) bool {
	shown, _ := number.Find(n.AmountText(), number.Infer)
	written, _ := number.Find(n.Text(), number.Infer)
	return shown != written && strings.ContainsRune(n.AmountText(), rune(number.Cents))
}

// addReducedPrice makes two fields of prices that may have an old one in them, and reports whether it did.
func (s *fieldSearch) addReducedPrice(column []*node) bool {
	if s.visits == 1 || roleOfNode(nonNil(column)[0]) != "price" {
		return false
	}
	old := make([]*node, len(column))
	for i, n := range column {
		old[i] = s.oldPriceIn(n)
	}
	if len(nonNil(old)) == 0 {
		return false
	}
	current := &field{omit: ownSelector(nonNil(old)[0]), part: s.part}
	current.fill(column)
	if !all(current.filled(), isBareAmount) {
		return false
	}
	s.found = append(s.found, current)
	s.add(old, asText, "")
	return true
}

// followSales makes a field of prices give the current price in every sampled item, whether or not it is on sale.
func (t *tree) followSales(sample []*node, f *field) {
	if f.selector == "" || f.part > 0 || f.omit != "" {
		return
	}
	f.fill(t.column(sample, f.selector))
	for _, n := range f.nodes {
		if old := oldPriceAround(n); old != nil {
			f.selector += ":not(" + ownSelector(old) + ", " + ownSelector(old) + " *)"
			f.fill(t.column(sample, f.selector))
			break
		}
	}
	for i, item := range sample {
		if f.nodes[i] != nil {
			continue
		}
		other := firstThat(t.descendants(item, maxVisits), func(n *node) bool {
			return !n.hidden && roleOfNode(n) == "price" && isBareAmount(n.Text()) && oldPriceAround(n) == nil
		})
		if other != nil {
			own := ownSelector(other)
			t.addAlternative(sample, f, own, ownSelector(other.parent)+" "+own)
			break
		}
	}
	for _, n := range f.nodes {
		if old := t.oldPriceIn(n); old != nil {
			f.omit = ownSelector(old)
			f.fill(f.nodes)
			break
		}
	}
}

// addAlternative lets f fall back on the first of some selectors that changes none of the elements which it finds,
// and adds no old price.
func (t *tree) addAlternative(sample []*node, f *field, others ...string) {
	keeps := func(was, is *node) bool { return was == is || was == nil && oldPriceAround(is) == nil }
	for _, other := range others {
		for _, condition := range []string{"", ":not(:has(" + f.selector + "))"} {
			selector := f.selector + ", " + other + condition
			column := t.column(sample, selector)
			if slices.EqualFunc(f.nodes, column, keeps) {
				f.selector = selector
				f.fill(column)
				return
			}
		}
	}
}

// settlePrices mends the first price among fields, and drops the later ones that it then repeats.
func (t *tree) settlePrices(sample []*node, fields []*field) []*field {
	price := firstThat(fields, func(f *field) bool { return f.name == "price" && f.attr == "" })
	if price == nil {
		return fields
	}
	if price.reading == asText {
		t.followSales(sample, price)
	}
	if slices.ContainsFunc(nonNil(price.nodes), hidesCents) {
		price.reading = asNumber
	}
	addsNothing := func(a, b string) bool { return a == "" || a == b }
	return filter(fields, func(f *field) bool {
		return f == price || !slices.EqualFunc(f.values, price.values, addsNothing)
	})
}
