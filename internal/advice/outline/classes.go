package outline

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"hawk/match/css"
)

// A class is a class name, or the value of a naming attribute, and what can be told from it.
type class struct {
	name     string
	variant  bool     // it tells items of one kind apart, as odd, active and post-17 do
	selector string   // one that should outlive a redesign of the styles, or "" if there is none
	words    []string // of the name, without its hash
	role     string   // see roleOfName
}

func newClass(name string) *class {
	c := &class{name: name, variant: isVariant(name)}
	stem := moduleStem(name)
	if stem != "" {
		c.variant = false
		c.selector = "[class*=" + stem + "]"
	} else if !c.variant && isStable(name) && !isUtility(name) {
		c.selector = "." + name
	}
	c.words = words(cmp.Or(stem, name))
	c.role = roleOfName(cmp.Or(stem, name))
	return c
}

func (c *class) isSteady() bool { return !c.variant }

// isDescriptive reports whether a person chose the name to say what an element is.
func (c *class) isDescriptive() bool {
	return c.selector != "" && isDescriptive(c.selector) && !strings.HasPrefix(c.name, "js-")
}

// vagueness is 0 if the class names a known kind of field, 2 if it would suit any element, and else 1.
func (c *class) vagueness() int {
	switch {
	case !c.isDescriptive() || oneOf(c.name, "item table"):
		return 2
	case c.role == "":
		return 1
	}
	return 0
}

func isVariant(name string) bool {
	parts := words(name)
	if len(parts) == 0 {
		return true
	}
	last := parts[len(parts)-1]
	_, modifier, _ := strings.Cut(name, "--")
	return len(words(modifier)) == 1 && roleOfName(modifier) == "" ||
		strings.Trim(last, "0123456789") == "" && len(parts) <= 3 && name[0] != '_' ||
		oneOf(last, "odd even alt first last active selected current open hover visible loaded") ||
		len(parts) > 1 && oneOf(parts[0], "is has")
}

// moduleStem returns what comes before the hash in a name such as Card_title__3xK9a, or "".
func moduleStem(name string) string {
	cut := max(strings.LastIndex(name, "__"), strings.LastIndex(name, "-sc-"))
	if cut <= 0 {
		return ""
	}
	stem, hash := name[:cut], name[cut+2:]
	if !isStable(stem) || len(hash) < 4 || isStable(hash) || strings.Contains(hash, "--") ||
		hash == strings.ToLower(hash) && !strings.ContainsAny(hash[:len(hash)-2], "0123456789") {
		return ""
	}
	return name[:cut+1]
}

// isStable reports whether a person seems to have chosen name. Such a name needs no escaping.
func isStable(name string) bool {
	if name == "" || len(name) > 48 || name[0] == '_' || name[0] == '-' ||
		strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && r != '-' && r != '_' }) {
		return false
	}
	parts := words(name)
	if len(parts) > 1 && oneOf(parts[0], "css sc jsx svelte astro emotion ng jss") {
		return false
	}
	short := 0
	for _, word := range parts {
		minified := len(name) <= 7 && len(parts) > 1 && !strings.ContainsAny(name, "-_") &&
			!oneOf(word, "btn txt lnk msg pdf")
		needsVowel := word[0] < utf8.RuneSelf && (len(word) >= 5 || len(word) >= 3 && minified)
		if needsVowel && !strings.ContainsAny(word, "aeiouy") {
			return false
		}
		if len(word) <= 2 {
			short++
		}
	}
	return name == strings.ToLower(name) || short < 2 && (short == 0 || len(name) > 8 || len(parts) == 1)
}

// isUtility reports whether a class says how an element looks, and not what it is.
func isUtility(name string) bool {
	head, _, dashed := strings.Cut(name, "-")
	if dashed {
		return oneOf(head, "color lh d p px py pt pb pl pr m mx my mt mb ml mr ms me w h u min max text "+
			"font fw fs bg border rounded shadow "+
			"flex grid col items justify align self gap space overflow object aspect leading tracking whitespace "+
			"inline float pull cursor transition position line divide place ring break shrink grow "+
			"sr hidden visible fa btn") &&
			!oneOf(name, "grid-item flex-item p-name p-author u-url h-entry h-card line-item place-name") ||
			oneOf(name, "list-none list-disc list-decimal list-unstyled list-inline no-underline "+
				"img-fluid img-responsive")
	}
	return oneOf(name, "flex grid block inline hidden relative absolute fixed sticky static border rounded shadow "+
		"truncate italic underline uppercase lowercase capitalize transition group peer clearfix clear cf "+
		"left right center bold small large muted col grow shrink antialiased fl fr")
}

// isPlain reports whether a name from the page may go into a selector. No other ever does.
func isPlain(name string) bool {
	return len(name) <= 48 && !strings.ContainsFunc(name, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_:.", r)
	})
}

// tagSelector returns a selector for n's tag, or * where its name is too odd to write.
func tagSelector(n *node) string {
	if !isPlain(n.tag) {
		return "*"
	}
	return css.Escape(n.tag)
}

// namingAttributes are those whose values say what an element is.
func namingAttributes() []string {
	return []string{
		"itemprop", "data-testid", "data-test", "data-qa", "data-cy", "data-component-type", "data-type", "data-field",
	}
}

// stableSelectors returns the stable simple selectors that all of nodes match, the most descriptive first.
func stableSelectors(nodes []*node) []string {
	first := nodes[0]
	var found []string
	same := func(attr string) bool {
		return all(nodes, func(n *node) bool { return n.attr(attr) == first.attr(attr) })
	}
	if id := first.attr("id"); isStable(id) && same("id") {
		found = append(found, "#"+id)
	}
	var stems []string
	byVagueness := func(a, b *class) int { return a.vagueness() - b.vagueness() }
	for _, c := range slices.SortedStableFunc(slices.Values(first.classes), byVagueness) {
		hasClass := func(n *node) bool { return slices.Contains(n.classes, c) }
		switch {
		case c.selector == "" || len(found) >= 4 || !all(nodes, hasClass):
		case c.selector[0] == '.':
			found = append(found, c.selector)
		default:
			stems = append(stems, c.selector)
		}
	}
	for _, attr := range append(namingAttributes(), "role") {
		if value := first.attr(attr); isStable(value) && same(attr) {
			found = append(found, "["+attr+"="+value+"]")
		}
	}
	if same("itemtype") {
		itemType := first.attr("itemtype")
		kind := itemType[strings.LastIndexByte(itemType, '/')+1:]
		if isStable(kind) {
			found = append(found, "[itemtype$="+kind+"]")
		}
	}
	return append(found, firstN(stems, 2)...)
}

// isSameKind reports whether two elements have the same first descriptive class.
func isSameKind(a, b *node) bool {
	kind := firstThat(a.classes, (*class).isDescriptive)
	return kind != nil && kind == firstThat(b.classes, (*class).isDescriptive)
}

// isDescriptive reports whether a selector says more of an element than that it wraps others.
func isDescriptive(selector string) bool {
	return !oneOf(selector, ".row .container .wrapper .inner .box .column")
}
