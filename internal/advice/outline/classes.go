package outline

import (
	"cmp"
	_ "embed"
	"slices"
	"strings"
	"unicode"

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
	stem := moduleStem(name)
	c := &class{name: name, words: words(cmp.Or(stem, name)), role: roleOfName(cmp.Or(stem, name))}
	switch {
	case stem != "":
		c.selector = "[class*=" + stem + "]"
	case isVariant(name):
		c.variant = true
	case isStable(name) && !isUtility(name):
		c.selector = "." + name
	}
	return c
}

func (c *class) isSteady() bool { return !c.variant }

// isDescriptive reports whether a person chose the name to say more of an element than that it wraps others.
func (c *class) isDescriptive() bool {
	return c.selector != "" && !oneOf(c.name, "row container wrapper inner box column") && c.words[0] != "js"
}

func isVariant(name string) bool {
	parts := words(name)
	if len(parts) == 0 {
		return true
	}
	last := parts[len(parts)-1]
	_, modifier, _ := strings.Cut(name, "--")
	return len(words(modifier)) == 1 && roleOfName(modifier) == "" ||
		hasDigit(last) && len(parts) <= 3 && name[0] != '_' ||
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
		hash == strings.ToLower(hash) && !hasDigit(hash[:len(hash)-2]) {
		return ""
	}
	return name[:cut+1]
}

// isStable reports whether a person seems to have chosen name. Such a name needs no escaping.
func isStable(name string) bool {
	parts := words(name)
	if len(parts) == 0 || !isPlain(name) || strings.ContainsAny(name[:1], "_-") || strings.ContainsAny(name, ":.") ||
		hasDigit(name) || len(parts) > 1 && oneOf(parts[0], "css sc jsx svelte astro emotion ng jss") {
		return false
	}
	// A generator mixes its capitals in anywhere, and leaves words that nobody could say.
	isMixed := len(parts) > 1 && !strings.ContainsAny(name, "-_")
	isUnsayable := func(word string) bool {
		return word[0] <= unicode.MaxASCII && !strings.ContainsAny(word, "aeiouy") &&
			(len(word) >= 5 || isMixed && len(name) <= 7 && word != "btn")
	}
	short := count(parts, func(word string) bool { return len(word) <= 2 })
	return !slices.ContainsFunc(parts, isUnsayable) &&
		(name == strings.ToLower(name) || short == 0 || short == 1 && (len(name) > 8 || len(parts) == 1))
}

// utilities are the classes that say how an element looks. One that ends in a dash stands for all that start so.
//
//go:embed utility.txt
var utilities string

func isUtility(name string) bool {
	head, _, _ := strings.Cut(name, "-")
	return oneOf(name, utilities) || head != name && oneOf(head+"-", utilities) &&
		!oneOf(name, "grid-item flex-item p-name p-author u-url h-entry h-card line-item place-name")
}

// isPlain reports whether a name from the page may go into a selector. No other ever does.
func isPlain(name string) bool {
	isOdd := func(r rune) bool { return !isWordCharacter(r) && !strings.ContainsRune("-_:.", r) }
	return len(name) <= 48 && !strings.ContainsFunc(name, isOdd)
}

// namingAttributes are those whose values say what an element is.
const namingAttributes = "itemprop data-testid data-test data-qa data-cy data-component-type data-type data-field"

// stableSelectors returns the stable simple selectors that all of nodes match, the most descriptive first.
func stableSelectors(nodes ...*node) []string {
	first := nodes[0]
	shared := func(attr string) bool {
		return isStable(first.attr(attr)) && all(nodes, func(n *node) bool { return n.attr(attr) == first.attr(attr) })
	}
	var found []string
	if shared("id") {
		found = append(found, "#"+first.attr("id"))
	}
	classes := filter(first.classes, func(c *class) bool {
		return c.selector != "" && all(nodes, func(n *node) bool { return slices.Contains(n.classes, c) })
	})
	for _, c := range firstN(ranked(classes, (*class).aptness), 4) {
		found = append(found, c.selector)
	}
	for attr := range strings.FieldsSeq(namingAttributes + " role") {
		if shared(attr) {
			found = append(found, "["+attr+"="+first.attr(attr)+"]")
		}
	}
	return found
}

// aptness is highest for a class that names a known kind of field, and lowest for one that would suit any element.
func (c *class) aptness() float64 {
	switch {
	case !c.isDescriptive() || oneOf(c.name, "item table"):
		return 0
	case c.role == "":
		return 1
	}
	return 2
}

// classSelectors returns a selector for each of n's classes, however it was named.
func classSelectors(n *node) []string {
	usable := filter(n.classes, func(c *class) bool { return isPlain(c.name) && c.isSteady() })
	return collect(usable, func(c *class) string { return "." + css.Escape(c.name) })
}

// isSameKind reports whether two elements have the same first descriptive class.
func isSameKind(a, b *node) bool {
	kind := firstThat(a.classes, (*class).isDescriptive)
	return kind != nil && kind == firstThat(b.classes, (*class).isDescriptive)
}
