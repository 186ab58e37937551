package outline

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"hawk/internal/value"
)

// productCandidate returns the program for a page that is about one product with a price, or nil if this is no such
// page. Each field comes from the first place that has a value for it.
func (s *search) productCandidate(lists []*list) *candidate {
	heading := firstThat(s.nodes, func(n *node) bool { return n.tag == "h1" && n.showsText() })
	title := cmp.Or(heading, at(s.find("title"), 0), &node{}).Text()
	c := &candidate{pattern: ":root", promise: math.MaxFloat32, remark: "This emits the page's one product."}
	item := s.itemNamed(title, `schema("ProductGroup")`, `schema("Product")`)
	isDeclared := item != "" || len(s.find(`meta[property="og:type"][content$=product]`)) > 0
	proposed := s.shownFields(heading, lists, isDeclared)
	if len(proposed) == 0 && item == "" {
		// What is shown is surer than a script, which may count in cents.
		item = s.itemNamed(title, `find_key(script_data(), "product")`, `values(script_data())`)
	}
	if item != "" {
		c.steps = []string{"product = " + item}
		proposed = append(itemFields(), proposed...)
	}
	if len(proposed) > 0 {
		c.fields = s.firstWithValues(c.steps, append(proposed, &field{name: "image", code: `metadata()["image"]`}))
	}
	// A shop may describe a whole collection as one product with a range of prices.
	price := firstThat(c.fields, isPriceField)
	if price == nil || strings.Contains(price.code, "lowPrice") && len(lists) > 0 && lists[0].has("price") {
		return nil
	}
	return c
}

func isPriceField(f *field) bool { return f.name == "price" }

// itemNamed returns the code that gives the first item of some lists that is named as the page is, or "".
func (s *search) itemNamed(title string, lists ...string) string {
	for _, list := range lists {
		for _, items := range s.evaluate(source{":root", list}) {
			for i, item := range items.Table().Values() {
				name := cmp.Or(textAt(item, "name"), textAt(item, "title"))
				if isSameName(words(name), words(title)) {
					return "dig(" + list + ", " + strconv.Itoa(i) + ")"
				}
			}
		}
	}
	return ""
}

// isSameName reports whether two titles have most of their words in common.
func isSameName(a, b []string) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	return len(a)*4 >= len(b) && most(a, func(word string) bool { return slices.Contains(b, word) })
}

// itemFields proposes the places where schema.org and the scripts of shops have each field of a product.
func itemFields() []*field {
	var fields []*field
	add := func(name, paths string) {
		for path := range strings.FieldsSeq(paths) {
			keys := strings.ReplaceAll(quote(path), ".", `", "`)
			fields = append(fields, &field{name: name, code: "dig(product, " + keys + ")"})
		}
	}
	add("name", "name title")
	add("price", "offers.price offers.lowPrice offers.priceSpecification.price hasVariant.offers.price "+
		"price price.amount price.value")
	add("currency", "offers.priceCurrency offers.priceSpecification.priceCurrency hasVariant.offers.priceCurrency "+
		"priceCurrency currency price.currency")
	add("availability", "offers.availability hasVariant.offers.availability availability")
	add("brand", "brand.name brand")
	add("sku", "sku offers.sku")
	add("rating", "aggregateRating.ratingValue rating")
	add("reviews", "aggregateRating.reviewCount aggregateRating.ratingCount")
	add("description", "description")
	return fields
}

// shownFields proposes the heading, and the price that comes soon after it and before any list of other goods. Unless
// the page is declared to be a product's, there must be a button to buy it too.
func (s *search) shownFields(heading *node, lists []*list, isDeclared bool) []*field {
	if heading == nil {
		return nil
	}
	const reach = 400 // elements
	near := firstN(s.nodes[heading.index:s.root.end], reach)
	for _, l := range lists {
		if l.has("link") && l.has("price") && l.items[0].index > heading.index {
			near = firstN(near, l.items[0].index-heading.index)
		}
	}
	isBuyButton := func(n *node) bool {
		return oneOf(n.tag, "a button input") && hasWord(words(n.Text()+" "+n.attr("value")), "cart basket bag")
	}
	page := s.wholePage()
	prices := page.priceFields([][]*node{near})
	if len(prices) == 0 || !isDeclared && !slices.ContainsFunc(near, isBuyButton) {
		return nil
	}
	name := page.fieldAt(column{heading}, heading, asText())
	name.name = "name"
	return append([]*field{name}, prices...)
}

// firstWithValues runs the proposed fields, and returns the first of each name that gives a text, or a number other
// than 0, with the name and the prices in front.
func (s *search) firstWithValues(steps []string, proposed []*field) []*field {
	trial := &candidate{pattern: ":root", steps: steps}
	for i, f := range proposed {
		trial.fields = append(trial.fields, &field{name: "f" + strconv.Itoa(i), code: f.expression("")})
	}
	records, err := s.Run(trial.program())
	if err != nil || len(records) == 0 {
		return nil
	}
	var fields []*field
	for i, v := range records[0].Values() {
		isKnown := func(f *field) bool { return f.name == proposed[i].name }
		if v.Kind() != value.KindTable && cmp.Or(textOf(v), "0") != "0" && !slices.ContainsFunc(fields, isKnown) {
			fields = append(fields, proposed[i])
		}
	}
	front := []string{"old_price", "price", "name"}
	return ranked(fields, func(f *field) float64 { return float64(slices.Index(front, f.name)) })
}
