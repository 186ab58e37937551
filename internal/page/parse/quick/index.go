package quick

import (
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page/parse/category"
)

// An index says where each kind of element lies in the depths of the stack, so that a page of a million unclosed tags
// takes linear time. Only a search that is out of reach fills it, so other pages pay nothing.
//
// Nothing is taken out when the stack changes. A place is checked when it is looked up, and dropped if it is stale.
type index struct {
	length int             // how much of the stack is indexed and has not changed since
	places map[trait][]int // each in rising order
}

// A trait is something that the stack is searched for. One of its fields is set.
type trait struct {
	tag  atom.Atom
	is   category.Set // one of sought
	node *html.Node   // of a formatting element
}

// sought holds the categories that the stack is searched for.
var sought = [...]category.Set{category.Special, category.Scoping, category.Heading, anyHTML, setsMode, boundsItem}

func (e *element) has(t trait) bool { return e.tag == t.tag || e.is.Has(t.is) || e.node == t.node }

// topmost gives the index of the last of open that has any of the fields of t, or 0.
func (x *index) topmost(open []element, t trait) int {
	x.update(open)
	found := max(x.last(open, trait{tag: t.tag}), x.last(open, trait{node: t.node}))
	for _, is := range sought {
		if t.is.Has(is) {
			found = max(found, x.last(open, trait{is: is}))
		}
	}
	return found
}

func (x *index) update(open []element) {
	if x.places == nil {
		x.places = map[trait][]int{}
	}
	for i := x.length; i < len(open); i++ {
		e := open[i]
		x.add(trait{tag: e.tag}, i)
		if e.is.Has(category.Formatting) || e.tag == atom.Form {
			x.add(trait{node: e.node}, i)
		}
		for _, is := range sought {
			if e.is.Has(is) {
				x.add(trait{is: is}, i)
			}
		}
	}
	x.length = len(open)
}

func (x *index) add(t trait, i int) {
	places := x.places[t]
	for len(places) > 0 && places[len(places)-1] >= i {
		places = places[:len(places)-1]
	}
	x.places[t] = append(places, i)
}

func (x *index) last(open []element, t trait) int {
	for places := x.places[t]; len(places) > 0; {
		if i := places[len(places)-1]; i < len(open) && open[i].has(t) {
			return i
		}
		places = places[:len(places)-1]
		x.places[t] = places
	}
	return 0
}
