package outline

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"hawk/internal/data/number"
)

// maxPriceLength is the most text that an element may hold and still be taken for a price.
const maxPriceLength = 30

// isAmount reports whether text is one number, with at most a currency or a word such as "from".
func isAmount(text string) bool {
	digits := strings.TrimFunc(text, func(r rune) bool { return !unicode.IsDigit(r) })
	isStray := func(r rune) bool { return !unicode.IsDigit(r) && !strings.ContainsRune(".,'’ ", r) }
	return digits != "" && len(text) <= 2*maxPriceLength && !strings.ContainsFunc(digits, isStray) &&
		count([]rune(text), unicode.IsLetter) <= 4
}

// isPrice reports whether n shows an amount of money, in all its text or in that beside a struck-out one.
func isPrice(n *node) bool {
	if n.length > maxPriceLength || n.parent == nil || n.parent.own > maxLabel {
		return false
	}
	text := n.Text()
	if !isAmount(text) && n.own > 0 {
		text = n.OwnText()
	}
	return isAmount(text) && (number.IsMoney(text) || n.role() == "price") &&
		!strings.Contains(text, "%") && !hasWord(words(text), "save off")
}

// pricesIn returns the prices among some elements, which are in document order: the outermost that show one each.
func pricesIn(nodes []*node) []*node {
	var prices []*node
	for i := 0; i < len(nodes); i++ {
		n := nodes[i]
		found := n.showsText() && isPrice(n)
		if found {
			prices = append(prices, n)
		}
		if n.hidden || n.tag == "button" || found && isAmount(n.Text()) {
			i += n.end - n.index - 1
		}
	}
	return prices
}

// markOf returns the element at or around one price that passes test, or nil.
func markOf(price *node, test func(*node) bool) *node {
	numbers := func(n *node) int { return count(words(n.Text()), hasDigit) }
	holdsMore := func(n *node) bool { return n.length > price.length+maxPriceLength/2 || numbers(n) > numbers(price) }
	mark := price.core().closest(func(n *node) bool { return holdsMore(n) || test(n) })
	if mark == nil || holdsMore(mark) {
		return nil
	}
	return mark
}

func isStruck(n *node) bool {
	return oneOf(n.tag, "del s strike") || n.hasWord("through strike strikethrough")
}

// oldPriceWords may name a former price. It is one only beside a lower price.
const oldPriceWords = "old was original regular compare list rrp msrp normal oldprice normalprice"

func mayBeOld(n *node) bool { return isStruck(n) || n.hasWord(oldPriceWords) }

// salePrices returns the current price among some elements, and the one from before a sale. Either may be nil.
func salePrices(nodes []*node) (current, old *node) {
	prices := pricesIn(nodes)
	amount := func(price *node) float64 {
		amount, _ := number.Find(price.AmountText(), number.Infer)
		return amount
	}
	isOld := func(price *node) bool {
		isLower := func(other *node) bool { return amount(other) < amount(price) }
		return markOf(price, isStruck) != nil ||
			isAmount(price.Text()) && markOf(price, mayBeOld) != nil && slices.ContainsFunc(prices, isLower)
	}
	isNamed := func(price *node) bool { return markOf(price, func(n *node) bool { return n.role() == "price" }) != nil }
	others := slices.DeleteFunc(slices.Clone(prices), isOld)
	return cmp.Or(firstThat(others, isNamed), at(others, 0)), firstThat(prices, isOld)
}

// hidesCents reports whether the text of n runs its cents into its whole part, as 12<sup>99</sup> does.
func hidesCents(n *node) bool {
	return strings.ContainsRune(n.AmountText(), rune(number.Cents)) && numberIn(n.AmountText()) != numberIn(n.Text())
}

// priceFields returns the fields of the current price and of the old one, as far as the sampled items have them.
// Each item is given as some of its elements, of which the first is no price.
func (l *list) priceFields(contents [][]*node) []*field {
	var current, old column
	for _, nodes := range contents {
		now, before := salePrices(nodes[1:])
		current = append(current, now)
		old = append(old, before)
	}
	if l.xml || l.table != nil || len(nonNil(current))*4 < len(current) {
		return nil
	}
	named := func(name string, targets column, r reading, refinement string) *field {
		if slices.ContainsFunc(nonNil(targets), hidesCents) {
			r = asText().number()
		}
		f := l.field(l.aim(targets, nonNil(targets)[0], refinement), r)
		f.name = name
		return f
	}
	if len(nonNil(old)) == 0 {
		return []*field{named("price", current, asText(), "")}
	}
	mark := ownSelector(markOf(nonNil(old)[0], mayBeOld))
	r := asText()
	if !all(nonNil(current), func(n *node) bool { return isAmount(n.Text()) }) {
		r = asTextWithout(mark)
	}
	return []*field{named("price", current, r, ":not("+mark+", "+mark+" *)"), named("old_price", old, asText(), "")}
}
