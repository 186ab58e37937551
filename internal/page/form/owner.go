package form

import (
	"strings"

	"golang.org/x/net/html"

	"hawk/internal/page"
)

// An index holds what is needed to tell which form each control of a tree belongs to.
type index struct {
	controls []page.Element // in tree order
	byID     map[string]page.Element
	labels   labels
	bySign   map[signature][]page.Element  // the forms and the controls
	parsedIn map[page.Element]page.Element // for a control, the form that was open when the parser met it
}

// A signature is what a tag in the source and its element in the tree have in common.
type signature struct{ tag, name, id string }

// newIndex indexes the tree that e is in.
func newIndex(e page.Element) *index {
	root := e
	for root.Parent().Exists() {
		root = root.Parent()
	}
	x := &index{
		byID:     map[string]page.Element{},
		labels:   labels{},
		bySign:   map[signature][]page.Element{},
		parsedIn: map[page.Element]page.Element{},
	}
	x.add(root)
	if root == e.Document().Root() { // A detached copy of an element has no source.
		x.matchSource(e.Document().Text())
	}
	return x
}

func (x *index) add(e page.Element) {
	id := attr(e, "id")
	if id != "" && !x.byID[id].Exists() {
		x.byID[id] = e
	}
	if tag := e.Tag(); isFormOrControl(tag) {
		sign := signature{tag, attr(e, "name"), id}
		x.bySign[sign] = append(x.bySign[sign], e)
	}
	if kindOf(e) != "" {
		x.controls = append(x.controls, e)
	}
	if target := attr(e, "for"); e.Tag() == "label" && target != "" {
		x.labels[target] = append(x.labels[target], e)
	}
	for _, child := range e.Children() {
		x.add(child)
	}
}

func isFormOrControl(tag string) bool {
	return tag == "form" || tag == "input" || tag == "button" || tag == "select" || tag == "textarea"
}

// owner returns the form that a control belongs to, or the absent element.
func (x *index) owner(control page.Element) page.Element {
	if id, ok := control.Attr("form"); ok {
		if named := x.byID[id]; named.Tag() == "form" {
			return named
		}
		return page.Element{}
	}
	if form, ok := x.parsedIn[control]; ok {
		return form
	}
	return ancestor(control, "form")
}

// matchSource fills parsedIn.
//
// A control between <form> and </form> belongs to that form even if the parser has had to close the element early, as
// in <table><form><tr>. The tree keeps no trace of this, so the source is scanned again. The nth tag with a signature
// is taken for the nth element with it, provided that there are as many of the one as of the other.
func (x *index) matchSource(source string) {
	tags, counts := scanTags(source)
	element := func(t *sourceTag) page.Element {
		if t == nil || counts[t.sign] != len(x.bySign[t.sign]) {
			return page.Element{}
		}
		return x.bySign[t.sign][t.ordinal]
	}
	for _, tag := range tags {
		if control, form := element(tag), element(tag.form); control.Exists() && form.Exists() {
			x.parsedIn[control] = form
		}
	}
}

// A sourceTag is the start tag of a form or a control.
type sourceTag struct {
	sign    signature
	ordinal int        // how many earlier tags have its signature
	form    *sourceTag // the form that was open
}

// scanTags returns the tags that become forms and controls outside templates, and how many have each signature.
func scanTags(source string) ([]*sourceTag, map[signature]int) {
	var tags []*sourceTag
	var open *sourceTag
	counts := map[signature]int{}
	templates := 0
	tokenizer := html.NewTokenizer(strings.NewReader(source))
	for kind := tokenizer.Next(); kind != html.ErrorToken; kind = tokenizer.Next() {
		isEnd := kind == html.EndTagToken
		if !isEnd && kind != html.StartTagToken && kind != html.SelfClosingTagToken {
			continue
		}
		name, _ := tokenizer.TagName()
		switch tag := string(name); {
		case tag == "noscript":
			tokenizer.NextIsNotRawText() // Pages are parsed with scripting off.
		case tag == "template" && isEnd:
			templates = max(templates-1, 0)
		case tag == "template":
			templates++
		case templates > 0:
		case tag == "form" && isEnd:
			open = nil
		case tag == "form" && open != nil: // The parser drops a form inside a form.
		case isFormOrControl(tag) && !isEnd:
			sign := readSignature(tag, tokenizer)
			t := &sourceTag{sign: sign, ordinal: counts[sign], form: open}
			counts[sign]++
			tags = append(tags, t)
			if tag == "form" {
				open = t
			}
		}
	}
	return tags, counts
}

func readSignature(tag string, tokenizer *html.Tokenizer) signature {
	attrs := map[string]string{}
	for more := true; more; {
		var key, value []byte
		key, value, more = tokenizer.TagAttr()
		if _, repeated := attrs[string(key)]; !repeated {
			attrs[string(key)] = string(value)
		}
	}
	return signature{tag, attrs["name"], attrs["id"]}
}

// ancestor returns the nearest element around e with the given tag, or the absent element.
func ancestor(e page.Element, tag string) page.Element {
	e = e.Parent()
	for e.Exists() && e.Tag() != tag {
		e = e.Parent()
	}
	return e
}
