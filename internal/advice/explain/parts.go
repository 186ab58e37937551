package explain

import (
	"slices"
	"strings"

	"hawk/match/css"
)

// A part is one simple selector, such as li, .price, [href] or :not(b).
type part struct {
	join string // to the part before: "" within a compound, or " ", " > ", " + ", " ~ "
	text string
}

// A chain is a selector with no comma.
type chain []part

func (c chain) String() string {
	var b strings.Builder
	for i, p := range c {
		if i > 0 {
			b.WriteString(p.join)
		}
		b.WriteString(p.text)
	}
	return b.String()
}

// with returns a copy of c that has other parts in place of the one at i.
func (c chain) with(i int, parts ...part) chain { return slices.Concat(c[:i], parts, c[i+1:]) }

// compoundStart returns the index of the first part of the compound that holds part i.
func (c chain) compoundStart(i int) int {
	for i > 0 && c[i].join == "" {
		i--
	}
	return i
}

// compoundEnd returns the index after the last part of the compound that holds part i.
func (c chain) compoundEnd(i int) int {
	end := i + 1
	for end < len(c) && c[end].join == "" {
		end++
	}
	return end
}

// pseudo takes :name(argument) apart.
func (p part) pseudo() (name, argument string) {
	name, argument, _ = strings.Cut(p.text[1:], "(")
	return name, strings.TrimSpace(strings.TrimSuffix(argument, ")"))
}

// name returns the sign of a tag, class or id ("", "." or "#") and its unescaped name.
func (p part) name() (sign, name string, ok bool) {
	switch p.text[0] {
	case '[', ':', '*':
		return "", "", false
	case '.', '#':
		return p.text[:1], p.parsed().Value, true
	}
	return "", p.parsed().Name, true
}

func (p part) isTag() bool { return !strings.ContainsAny(p.text[:1], ".#[:*") }

// attribute takes [name op value] apart.
func (p part) attribute() (name, op, value string, ok bool) {
	s := p.parsed()
	return s.Name, s.Operator, s.Value, p.text[0] == '['
}

func (p part) parsed() css.Simple { return css.Split(p.text)[0][0] }

// split cuts a selector list that has compiled into its parts.
func split(src string) (chains []chain) {
	joins := map[byte]string{' ': " ", '>': " > ", '+': " + ", '~': " ~ "}
	for _, simples := range css.Split(src) {
		var c chain
		for _, s := range simples {
			c = append(c, part{joins[s.Combinator], s.Text})
		}
		chains = append(chains, c)
	}
	return chains
}
