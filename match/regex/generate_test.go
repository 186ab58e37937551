package regex

import (
	"math/rand/v2"
	"strings"
)

// A generator makes random regexes and texts over a small alphabet, so that they often match.
type generator struct {
	*rand.Rand
	lazy bool // allow lazy repeats
	hawk bool // allow forms that Go's regexp lacks or reads otherwise
}

func newGenerator(seed uint64) *generator { return &generator{Rand: rand.New(rand.NewPCG(seed, 1))} }

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) regex() string {
	g.lazy = g.IntN(2) == 0
	return g.pick("", "", "", "(?i)") + g.expression(4)
}

func (g *generator) expression(depth int) string {
	if depth == 0 {
		return g.atom()
	}
	sub := func() string { return g.expression(depth - 1) }
	switch g.IntN(10) {
	case 0:
		return g.atom()
	case 1, 2, 3:
		return sub() + sub()
	case 4:
		return g.pick("(", "(?:") + sub() + "|" + sub() + g.pick("", "", "", "|") + ")"
	case 5:
		return sub() + "|" + sub() + g.pick("", "", "|a|ab", "|abc|b|ac", "|ba|.a|b")
	case 6:
		return "(" + sub() + ")"
	case 7:
		return g.char() + g.repeat()
	}
	return g.pick("(", "(?:") + sub() + ")" + g.repeat()
}

func (g *generator) repeat() string {
	op := g.pick("*", "*", "+", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}", "{0}", "{7}")
	if g.lazy && g.IntN(2) == 0 {
		op += "?"
	}
	return op
}

func (g *generator) atom() string {
	switch n := g.IntN(12); {
	case n == 0:
		return g.pick("^", "$", `\b`, `\B`)
	case n == 1:
		return g.pick("ab", "abc", "b@a", "éa", "abcabc", "日本")
	case n == 2 && g.hawk:
		return g.pick("(?:eof)", "(?:_)", `(?:a b)`, `\s`, `\W`, `\uFFFD`, `[^\s\S]`, `[\u0080-\u{10FFFF}]`)
	}
	return g.char()
}

func (g *generator) char() string {
	return g.pick("a", "a", "a", "b", "b", "c", "k", "@", "é", "日", ".", `\n`, `\d`, `\ `, "[ab]", "[^a]",
		"[a-cé]", "[é日]", "[à-ӿ]", `\p{Lu}`, `[^\n@]`)
}

// text returns up to so many pieces, some of them not valid UTF-8.
func (g *generator) text(pieces int) string {
	var b strings.Builder
	filler := g.pick("a", "b", "-", "ab", "é")
	for range g.IntN(pieces + 1) {
		b.WriteString(g.pick(filler, filler, filler, filler, "a", "a", "b", "b", "c", "abc", "A", "É", "\u212a",
			"@", "1", " ", "\n", "é", "日", "本", "😀",
			g.pick("\xff", "\xc3", "\xa9", "\xe6\x97", "\ufffd", "\u00a0")))
	}
	return b.String()
}

// randomAB returns a text on which a[ab]{n} leads a DFA to a new state at nearly every byte.
func randomAB(length int) string {
	g := newGenerator(0)
	text := make([]byte, length)
	for i := range text {
		text[i] = "ab"[g.IntN(2)]
	}
	return string(text)
}
