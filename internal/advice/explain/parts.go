package explain

import (
	"slices"
	"strconv"
	"strings"

	"hawk/internal/text/quote"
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
		return p.text[:1], unescape(p.text[1:]), true
	}
	return "", unescape(p.text), true
}

func (p part) isTag() bool { return !strings.ContainsAny(p.text[:1], ".#[:*") }

// attribute takes [name op value] apart.
func (p part) attribute() (name, op, value string, ok bool) {
	inside, ok := strings.CutPrefix(strings.TrimSuffix(p.text, "]"), "[")
	name, value, compares := strings.Cut(inside, "=")
	if compares {
		trimmed := strings.TrimRight(name, "~|^$*")
		op = name[len(trimmed):] + "="
		name = trimmed
	}
	value = strings.TrimSuffix(strings.TrimSuffix(strings.TrimSpace(value), " i"), " s")
	return unescape(strings.TrimSpace(name)), op, unescape(strings.Trim(value, quote.Singles+quote.Doubles)), ok
}

// split cuts a selector list that has compiled into its parts.
func split(src string) []chain {
	src = strings.ReplaceAll(src, "\u00a0", " ")
	chains := []chain{nil}
	join := ""
	for src != "" {
		current := &chains[len(chains)-1]
		size := 1
		switch c := src[0]; {
		case strings.HasPrefix(src, "/*"):
			comment, _, _ := strings.Cut(src[2:], "*/")
			size = min(len(src), len(comment)+4)
		case isBlank(c):
			if join == "" {
				join = " "
			}
		case c == '>' || c == '+' || c == '~':
			join = " " + src[:1] + " "
		case c == ',':
			chains = append(chains, nil)
		case (c == '.' || c == '#') && len(src) > 1 && isBlank(src[1]): // a lone sign joins its neighbours
			src = src[:1] + strings.TrimLeft(src[1:], blanks)
			size = 0
			if join == " " {
				join = ""
			}
		default:
			size = partLength(src)
			*current = append(*current, part{join, src[:size]})
			join = ""
		}
		src = src[size:]
	}
	return slices.DeleteFunc(chains, func(c chain) bool { return len(c) == 0 })
}

const blanks = " \t\n\r\f"

func isBlank(c byte) bool { return strings.IndexByte(blanks, c) >= 0 }

// partLength returns the length of the simple selector that starts src.
func partLength(src string) int {
	depth := 0
	var quote byte // the one that is open
	for i := 0; i < len(src); i++ {
		switch c := src[i]; {
		case c == '\\':
			_, size := escape(src[i:])
			i += size - 1
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case depth == 0 && i > 0 && strings.IndexByte(blanks+".#[:>+~,/", c) >= 0:
			return i
		case c == '"' || c == '\'':
			quote = c
		case c == '[' || c == '(':
			depth++
		case c == ']' || c == ')':
			depth--
		}
	}
	return len(src)
}

// escape reads the escape that starts src.
func escape(src string) (text string, size int) {
	digits := min(6, len(src)-1-len(strings.TrimLeft(src[1:], "0123456789abcdefABCDEF")))
	code, err := strconv.ParseInt(src[1:1+digits], 16, 32)
	if err != nil {
		size = min(2, len(src))
		return src[1:size], size
	}
	size = 1 + digits
	if size < len(src) && isBlank(src[size]) {
		size++
	}
	return string(rune(code)), size
}

func unescape(src string) string {
	var b strings.Builder
	for {
		before, _, found := strings.Cut(src, `\`)
		b.WriteString(before)
		if !found {
			return b.String()
		}
		text, size := escape(src[len(before):])
		b.WriteString(text)
		src = src[len(before)+size:]
	}
}
