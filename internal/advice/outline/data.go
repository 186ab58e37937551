package outline

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/html"

	"hawk/internal/value"
)

// A source is some JSON of a page, and the code that reads it in an action for a pattern.
//
// The search takes it as more markup: each value becomes an element, whose tag stands for its key. So it has lists and
// fields like any other, and only the code that reads them differs.
type source struct{ pattern, code string }

const (
	itemTag       = "item" // of the values in a list
	maxDataValues = 200000 // of one page
	maxDataDepth  = 40
)

// dataSources returns the JSON of the page: its structured data by type, and what its scripts and attributes hold.
func (s *search) dataSources() []source {
	var sources []source
	for _, types := range s.evaluate(source{":root", `find_key(schema(), "@type")`}) {
		for _, name := range types.Table().Values() {
			sources = append(sources, source{":root", "schema(" + quote(textOf(name)) + ")"})
		}
	}
	sources = append(sources, source{":root", "script_data()"}, source{":root", "parse_json(body(), null)"})
	call := regexp.MustCompile(`([\w$]+\()(?:\s*["'][\w-]*["'],)?\s*\[?\s*\{\s*"`)
	for _, n := range s.nodes {
		for name, text := range n.Attrs() {
			if (strings.HasPrefix(text, `{"`) || strings.HasPrefix(text, `[{"`)) && isStable(name) {
				sources = append(sources, source{"[" + name + "]", "parse_json(this[" + quote(name) + "], null)"})
			}
		}
		if n.tag == "script" {
			for _, found := range call.FindAllStringSubmatch(shorten(n.Text(), maxValueLength), maxLists) {
				sources = append(sources, source{":root", "find_json(body(), " + quote(found[1]) + ")"})
			}
		}
	}
	return firstN(unique(sources), maxTries)
}

// evaluate returns what a source's code gives at each match of its pattern, or nil if it fails.
func (s *search) evaluate(from source) []value.Value {
	trial := candidate{pattern: from.pattern, fields: []*field{{name: "value", code: from.code}}}
	records, err := s.Run(trial.program())
	if err != nil {
		return nil
	}
	return collect(records, func(record *value.Table) value.Value { return record.Values()[0] })
}

// graft adds sources to the tree, each as a root of its own whose children are its values.
func (s *search) graft(sources []source) {
	tags := map[string]string{}
	room := maxDataValues - len(s.nodes) + s.root.end
	var add func(parent *html.Node, tag, key string, v value.Value, depth int)
	add = func(parent *html.Node, tag, key string, v value.Value, depth int) {
		room--
		if room < 0 || depth > maxDataDepth || v.Kind() == value.KindNull {
			return
		}
		e := &html.Node{Type: html.ElementNode, Data: tag, Attr: []html.Attribute{{Key: "key", Val: key}}}
		parent.AppendChild(e)
		if v.Kind() != value.KindTable {
			e.AppendChild(&html.Node{Type: html.TextNode, Data: textOf(v)})
			return
		}
		repeats := v.Table().IsList() || isKeyedByID(v.Table())
		for k, inner := range v.Table().All() {
			key, tag := k.String(), itemTag
			if !v.Table().IsList() {
				key = quote(key)
			}
			if !repeats {
				if tags[key] == "" {
					tags[key] = "key" + strconv.Itoa(len(tags))
				}
				tag = tags[key]
			}
			add(e, tag, key, inner, depth+1)
		}
	}
	for _, from := range sources {
		root := &html.Node{Type: html.ElementNode, Data: "data"}
		for _, v := range s.evaluate(from) {
			add(root, itemTag, "", v, 0)
		}
		known := len(s.groups)
		s.index(s.plant(s.doc.Adopt(root), &from))
		s.proposed = append(s.proposed, s.proposeLists(nil, s.groups[known:])...)
	}
}

// isKeyedByID reports whether an object is a list in all but form: its values are objects, under keys such as "p17".
func isKeyedByID(object *value.Table) bool {
	return object.Len() > 1 && all(object.Values(), func(v value.Value) bool { return v.Kind() == value.KindTable }) &&
		most(object.Keys(), func(k value.Key) bool { return hasDigit(k.String()) })
}

// keyName returns a name from the last key on the way to a value.
func keyName(n *node) string {
	if named := n.closest(func(outer *node) bool { return outer.tag != itemTag }); named.parent != nil {
		return identifier(words(named.attr("key")))
	}
	return "value"
}

// dig returns the code that reads a value. The variables are those that hold the items of some groups.
func dig(n *node, variables map[*group]string) string {
	var keys []string
	for ; variables[n.group] == "" && n.parent.parent != nil; n = n.parent {
		// dig takes the first item of a list by itself, and so also serves where another page has no list.
		if key := n.attr("key"); key != "0" || len(keys) == 0 || !hasLetter(keys[0]) {
			keys = slices.Insert(keys, 0, key)
		}
	}
	from := variables[n.group]
	if from == "" {
		from = strings.Replace(n.source.code, "(this", "(first(document(), "+quote(n.source.pattern)+")", 1)
	}
	if len(keys) == 0 {
		return from
	}
	return "dig(" + from + ", " + strings.Join(keys, ", ") + ")"
}

// loopOver makes c emit the items of a list in JSON. A value from outside an item, such as the name of its category,
// is read from the loop around it.
func (c *candidate) loopOver(l *list) {
	var loops []*node
	for n := l.items[0]; n.parent != nil; n = n.parent {
		if n.tag == itemTag {
			loops = slices.Insert(loops, 0, n)
		}
	}
	from := l.items[0].source
	variables := map[*group]string{}
	for depth, n := range loops {
		index, variable := "i"+strconv.Itoa(depth), "group"+strconv.Itoa(depth)
		if depth == len(loops)-1 {
			index, variable = "i", "item"
		} else if depth == 0 {
			variable = "data"
		}
		step := variable + " = " + from.code
		if depth > 0 {
			items := dig(n.parent, variables)
			if hasDigit(n.attr("key")[:1]) {
				items = "as_list(" + items + ")"
			}
			step = fmt.Sprintf("for (%s, %s in %s)", index, variable, items)
		}
		c.steps = append(c.steps, step)
		variables[n.group] = variable
	}
	// A list may hold other things beside the records, such as adverts.
	own := firstThat(c.fields, func(f *field) bool { return f.code == "" })
	if len(own.model().group.items) < len(l.items) {
		c.steps = append(c.steps, "if (type("+dig(own.model(), variables)+`) != "null")`)
	}
	for _, f := range c.fields {
		if n := f.model(); n != nil && n.source != nil && *n.source == *from {
			f.code = f.on(dig(n, variables))
		}
	}
	c.pattern = from.pattern
	c.remark = "The values are in " + from.code + ", so this emits each item of their list there."
}
