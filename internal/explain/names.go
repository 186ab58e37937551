package explain

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"hawk/internal/page"
	"hawk/internal/spell"
	"hawk/match/css"
)

// A counter counts up to maxNames different short strings.
type counter struct {
	counts map[string]int
	order  []string
}

const maxNames = 20000

func (c *counter) add(name string) {
	if c.counts == nil {
		c.counts = map[string]int{}
	}
	if c.counts[name] == 0 {
		if name == "" || len(name) > 200 || len(c.order) == maxNames {
			return
		}
		c.order = append(c.order, name)
	}
	c.counts[name]++
}

func (c counter) commonest(limit int) []string {
	sorted := slices.SortedStableFunc(slices.Values(c.order), func(a, b string) int { return c.counts[b] - c.counts[a] })
	return sorted[:min(len(sorted), limit)]
}

// names is a census of a page.
type names struct {
	tags, classes, ids, attributes counter
	hidden                         [4]hiding
}

// A hiding is markup of one kind that the page holds, but not as elements.
type hiding struct {
	place  string
	recipe string // a program that selects %s in it
	markup strings.Builder
}

func (s *study) census() *names {
	if s.names != nil {
		return s.names
	}
	action := func(markup string) string {
		return " { for (i, e in select(parse_html(" + markup + "), %s)) print(text(e)) }"
	}
	s.names = &names{hidden: [...]hiding{
		{place: "a <template>", recipe: "[@ template @]" + action("inner_html()")},
		{place: "a comment", recipe: `[/ "<!--" (_*?) "-->" /]` + action("this[1]")},
		{place: "the text of a <script>", recipe: "[@ script[type*=html], script[type*=template] @]" + action("text()")},
		{place: "the srcdoc of an <iframe>", recipe: "[@ iframe[srcdoc] @]" + action(`this["srcdoc"]`)},
	}}
	for _, e := range selectAll(s.doc, "*") {
		s.names.add(e)
	}
	return s.names
}

func (n *names) add(e page.Element) {
	n.tags.add(e.Tag())
	for name, value := range e.Attrs() {
		switch n.attributes.add(name); {
		case name == "id":
			n.ids.add(value)
		case name == "class":
			for class := range strings.FieldsSeq(value) {
				n.classes.add(class)
			}
		case name == "type" && e.Tag() == "script" && (strings.Contains(value, "html") || strings.Contains(value, "template")):
			n.hidden[2].markup.WriteString(e.Text())
		case name == "srcdoc":
			n.hidden[3].markup.WriteString(value)
		}
	}
	if e.Tag() == "template" {
		n.hidden[0].markup.WriteString(e.InnerHTML())
	}
	for child := range e.Node().ChildNodes() {
		if child.Type == html.CommentNode && strings.Contains(child.Data, "<") {
			n.hidden[1].markup.WriteString(child.Data)
		}
	}
}

// A spelling is a simple selector that may have been meant.
type spelling struct{ text, reason string }

// near returns what the page has that is like a tag, class or id.
func (n *names) near(sign, name string) []spelling {
	kinds := []struct {
		sign, noun string
		*counter
	}{{".", "a class", &n.classes}, {"#", "an id", &n.ids}, {"", "a tag", &n.tags}}
	var exact, similar, related []spelling
	for _, kind := range kinds {
		if kind.counts[name] > 0 {
			if kind.sign == sign {
				return nil // the name is right
			}
			exact = append(exact, spelling{kind.sign + css.Escape(name), "it is " + kind.noun})
		}
		nearest := nearest(name, kind.order)
		switch {
		case nearest == "":
		case kind.sign != sign:
			related = append(related, spelling{kind.sign + css.Escape(nearest), kind.noun + " with a similar name"})
		case strings.EqualFold(nearest, name):
			exact = append(exact, spelling{sign + css.Escape(nearest), "case matters here"})
		default:
			similar = append(similar, spelling{sign + css.Escape(nearest), "a similar name"})
		}
		if kind.sign == sign {
			similar = append(similar, relatives(sign, name, kind.counter)...)
		}
	}
	for _, found := range [][]spelling{exact, similar, related} {
		if len(found) > 0 {
			return found
		}
	}
	return nil
}

// nearest is spell.Nearest, which also allows a slip in a short name.
func nearest(name string, candidates []string) string {
	if near := spell.Nearest(name, candidates); near != "" || len(name) != 2 {
		return near
	}
	for _, candidate := range candidates {
		if len(candidate) == 2 && (candidate[0] == name[0] && '1' <= name[1] && name[1] <= '6' || candidate == name[1:]+name[:1]) {
			return candidate
		}
	}
	return ""
}

// relatives returns names that hold this one, or that differ from it in a generated ending.
func relatives(sign, name string, all *counter) []spelling {
	var found []spelling
	stem, nearest := stemOf(name), nearest(name, all.order)
	for _, other := range all.commonest(maxNames) {
		var sp spelling
		holds := func(longer string) bool {
			return len(name) > 2 && strings.Contains(strings.ToLower(longer), strings.ToLower(name))
		}
		switch otherStem := stemOf(other); {
		case sign == "":
			if strings.HasSuffix(other, ":"+name) {
				sp = spelling{css.Escape(other), "the tag has a prefix"}
			}
		case otherStem != "" && (otherStem == stem || holds(otherStem)):
			sp = spelling{fmt.Sprintf(`[class*=%q]`, otherStem), "the page has " + sign + other + ", whose ending looks generated"}
			if sign == "#" {
				sp.text = fmt.Sprintf(`[id^=%q]`, otherStem)
			}
		case other != nearest && holds(other):
			sp = spelling{sign + css.Escape(other), "a longer name"}
		case other != nearest && len(other) > 3 && (strings.HasSuffix(name, "-"+other) || strings.HasPrefix(name, other+"-")):
			sp = spelling{sign + css.Escape(other), "a shorter name"}
		}
		if sp.text != "" && !slices.ContainsFunc(found, func(f spelling) bool { return f.text == sp.text }) {
			if found = append(found, sp); len(found) == 4 {
				break
			}
		}
	}
	return found
}

// stemOf returns a name up to its generated ending, as Card_title__ of Card_title__3xK9, or "".
func stemOf(name string) string {
	cut := strings.LastIndexAny(name, "-_") + 1
	ending := name[cut:]
	isHash := len(ending) >= 5 && strings.HasSuffix(name[:cut], "__") && ending != strings.ToLower(ending)
	if cut > 4 && isWord(name) && (isHash || strings.ContainsAny(ending, "0123456789")) {
		return name[:cut]
	}
	return ""
}

// nearAttributes returns attribute selectors like [name op value].
func (s *study) nearAttributes(name, op, value string) []spelling {
	write := func(name, op, value, flag string) string {
		if op == "" {
			return "[" + css.Escape(name) + "]"
		}
		value = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\a `).Replace(value)
		return "[" + css.Escape(name) + op + `"` + value + `"` + flag + "]"
	}
	var found []spelling
	attributes := s.census().attributes
	if attributes.counts["data-"+name] > 0 {
		found = append(found, spelling{write("data-"+name, op, value, ""), "a similar attribute"})
	} else if near := spell.Nearest(name, attributes.order); near != "" && attributes.counts[name] == 0 {
		found = append(found, spelling{write(near, op, value, ""), "a similar attribute"})
	}
	if op == "" {
		return found
	}
	if near := spell.Nearest(value, s.values(nil, "", name).order); strings.EqualFold(near, value) {
		return append(found, spelling{write(name, op, near, ""), "case matters here"})
	} else if near != "" {
		found = append(found, spelling{write(name, op, near, ""), "a similar value"})
	}
	if op != "*=" && s.count(chain{{text: write(name, "*=", value, "")}}) > 0 {
		return append([]spelling{{write(name, "*=", value, ""), "it is only a part of the value"}}, found...)
	}
	return append(found, spelling{write(name, "*=", value, " i"), "a part of the value, in any case"})
}

// values counts the values of an attribute, on the elements that follow context by join.
func (s *study) values(context chain, join, name string) counter {
	var values counter
	for _, e := range selectAll(s.doc, append(slices.Clone(context), part{join, "[" + css.Escape(name) + "]"}).String()) {
		value, _ := e.Attr(name)
		values.add(value)
	}
	return values
}

// describe writes an element as a selector: its tag with two classes, or with its id.
func describe(e page.Element, byID bool) string {
	text := css.Escape(e.Tag())
	list, _ := e.Attr("class")
	classes := slices.DeleteFunc(strings.Fields(list), func(class string) bool {
		return strings.HasSuffix(strings.TrimRight(class, "0123456789"), "-") // post-17 would make each item a kind
	})
	if id, _ := e.Attr("id"); id != "" && (byID || len(classes) == 0) {
		return text + "#" + css.Escape(id)
	}
	for _, class := range classes[:min(len(classes), 2)] {
		text += "." + css.Escape(class)
	}
	return text
}
