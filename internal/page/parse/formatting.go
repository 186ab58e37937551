package parse

import (
	"slices"

	"golang.org/x/net/html"
)

// A formattingElement is one of the parser's "active formatting elements". One that was closed by some other
// element's end is opened again, as a copy, around the text that follows.
type formattingElement struct {
	tag  html.Token
	open bool
}

// A formattingList models the parser's list of them. It has one group for the page, and one for each open element
// that sets a marker. Only what x/net/html builds is listed, so the depth limit bounds a group.
type formattingList [][]*formattingElement

// group gives the elements after the last marker.
func (l formattingList) group() *[]*formattingElement { return &l[len(l)-1] }

// add lists a formatting tag. Of identical ones, only the latest three stay. To the parser, no two
// tags with overflowing attributes are identical, since each has its own placeholder.
func (l formattingList) add(tag html.Token) *formattingElement {
	group := l.group()
	twins := 0
	for i, other := range slices.Backward(*group) {
		if other.tag.DataAtom != tag.DataAtom || len(tag.Attr) > maxAttributes {
			continue
		}
		if slices.Equal(other.tag.Attr, tag.Attr) {
			twins++
		}
		if twins == 3 {
			*group = slices.Delete(*group, i, i+1)
			break
		}
	}
	added := &formattingElement{tag: tag, open: true}
	*group = append(*group, added)
	return added
}

// take removes and gives the latest element of a name, or nil.
func (l formattingList) take(name string) *formattingElement {
	group := l.group()
	for i, found := range slices.Backward(*group) {
		if found.tag.Data == name {
			*group = slices.Delete(*group, i, i+1)
			return found
		}
	}
	return nil
}

// closed gives the elements that the next text would reopen.
func (l formattingList) closed() []*formattingElement {
	group := *l.group()
	i := len(group)
	for i > 0 && !group[i-1].open {
		i--
	}
	return group[i:]
}
