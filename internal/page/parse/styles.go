package parse

import (
	"slices"

	"golang.org/x/net/html"
)

// A style is one of the parser's "active formatting elements". One that was closed by some other
// element's end is opened again, as a copy, around the text that follows.
type style struct {
	tag  html.Token
	open bool
}

// styles models the parser's list of them: one group for the page, and one for each open marking
// element. Only what x/net/html builds is listed, so the depth limit bounds a group.
type styles [][]*style

func (s styles) group() *[]*style { return &s[len(s)-1] }

// add lists a formatting tag. Of identical ones, only the latest three stay. To the parser, no two
// crowded tags are identical, since each has its own stand-in attribute.
func (s styles) add(tag html.Token) *style {
	group, twins := s.group(), 0
	for i, other := range slices.Backward(*group) {
		if other.tag.DataAtom == tag.DataAtom && len(tag.Attr) <= maxAttributes && slices.Equal(other.tag.Attr, tag.Attr) {
			if twins++; twins == 3 {
				*group = slices.Delete(*group, i, i+1)
				break
			}
		}
	}
	added := &style{tag, true}
	*group = append(*group, added)
	return added
}

// take removes and gives the latest style of a name, or nil.
func (s styles) take(name string) *style {
	group := s.group()
	for i, found := range slices.Backward(*group) {
		if found.tag.Data == name {
			*group = slices.Delete(*group, i, i+1)
			return found
		}
	}
	return nil
}

// closed gives the styles that the next text would reopen.
func (s styles) closed() []*style {
	group := *s.group()
	i := len(group)
	for i > 0 && !group[i-1].open {
		i--
	}
	return group[i:]
}
