package css

import (
	"strings"
	"unicode"
)

// A Simple is one simple selector, such as li, .price, [href] or :not(b).
type Simple struct {
	Combinator byte   // on its left: ' ', '>', '+' or '~', or 0 within a compound
	Text       string // as it is written

	// Name is that of a tag or an attribute, without escapes. A class is given as [class~=Value], and an id likewise.
	Name, Operator, Value string
}

// Split cuts each selector of a list into its simple selectors, which shows where its matches run out. It does not
// check src, and stops at what it cannot read.
func Split(src string) [][]Simple {
	p := parser{scanner: scanner{src: src}}
	list := [][]Simple{nil}
	for {
		p.skipSpaceBeforeLoneMark()
		spaced := p.skipSpace()
		join := p.combinator()
		if join == none && spaced {
			join = descendant
		}
		if p.accept(",") {
			list = append(list, nil)
			continue
		}
		simple := p.simple()
		if simple.Text == "" {
			return list
		}
		simple.Combinator = byte(join)
		list[len(list)-1] = append(list[len(list)-1], simple)
	}
}

func (p *parser) simple() Simple {
	var c compound
	start := p.pos
	p.typeSelector(&c)
	if p.pos == start {
		p.subclass(&c)
	}
	s := Simple{Text: p.src[start:p.pos]}
	if c.tag != nil {
		s.Name = c.tag.written
	}
	for _, test := range c.tests {
		if attr, ok := test.(*attrTest); ok {
			s.Name, s.Operator, s.Value = attr.written, attr.operator, attr.value
		}
	}
	if strings.IndexAny(s.Text, ".#") == 0 {
		s.Text = s.Text[:1] + strings.TrimLeftFunc(s.Text[1:], unicode.IsSpace)
	}
	return s
}
