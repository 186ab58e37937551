package regex

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"hawk/internal/text/quote"
)

// A parser reads a regex by recursive descent:
//
//	alternation = sequence { "|" sequence }
//	sequence    = { term [ repeat ] }
//	term        = group | set | quoted | escape | character
//
// A term is quoted ('a', "ab", ['a'-'z'], _, eof) or bare (a, \d, [a-z]). Blanks between two quoted terms mean nothing,
// and beside a bare one they mean \s*. So each rule also reports whether what it read holds a bare term.
type parser struct {
	syntax
	src        string
	pos        int
	depth      int
	ranges     int // counted against maxRanges
	wordEnd    int // where the bare word being read ends
	ignoreCase bool
}

// A term is a part of a sequence.
type term struct {
	*node
	bare bool
}

func parse(src string) (*syntax, error) {
	if len(src) > maxSource {
		return nil, errTooLarge(0)
	}
	p := &parser{src: src, syntax: syntax{names: []string{""}}}
	p.skipBlanks()
	p.ignoreCase = p.accept("(?i)")
	p.skipBlanks()
	if p.atEnd() {
		return nil, errorAt(0, `blanks at either end mean nothing: write ' ' for a space, or \s+ for white space`,
			"empty regex")
	}
	all, err := p.alternation()
	switch {
	case err != nil:
		return nil, err
	case !p.atEnd():
		return nil, errorAt(p.pos, `write \) for a parenthesis, and \" for a quote that is to be matched`,
			"unmatched ) in regex")
	case all.size > maxSize || all.size > maxSlots/len(p.names):
		return nil, errTooLarge(0)
	}
	p.root = all.node
	return &p.syntax, nil
}

func (p *parser) atEnd() bool           { return p.pos == len(p.src) }
func (p *parser) rest() string          { return p.src[p.pos:] }
func (p *parser) at(prefix string) bool { return strings.HasPrefix(p.rest(), prefix) }

// peek returns the next character, or eof.
func (p *parser) peek() rune {
	r, _ := runeAt(p.src, p.pos)
	return r
}

// next takes the next character. At the end it returns eof and stays there.
func (p *parser) next() rune {
	r, width := runeAt(p.src, p.pos)
	p.pos = min(p.pos+width, len(p.src))
	return r
}

func (p *parser) accept(prefix string) bool {
	found := p.at(prefix)
	if found {
		p.pos += len(prefix)
	}
	return found
}

func (p *parser) takeWhile(wanted func(rune) bool) string {
	start := p.pos
	for wanted(p.peek()) {
		p.next()
	}
	return p.src[start:p.pos]
}

func (p *parser) skipBlanks() bool { return p.takeWhile(isBlank) != "" }

func isBlank(r rune) bool    { return r == ' ' || '\t' <= r && r <= '\r' || r == '\u00a0' }
func isNameRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// runeAt decodes the character at pos. Each invalid byte is U+FFFD, and eof is one byte wide.
func runeAt(text string, pos int) (r rune, width int) {
	if pos >= len(text) {
		return eof, 1
	}
	return utf8.DecodeRuneInString(text[pos:])
}

func (p *parser) alternation() (term, error) {
	var branches []*node
	bare := false
	for {
		branch, err := p.sequence()
		if err != nil {
			return term{}, err
		}
		branches = append(branches, branch.node)
		bare = bare || branch.bare
		if !p.accept("|") {
			return term{alternateNode(branches), bare}, nil
		}
	}
}

func (p *parser) sequence() (term, error) {
	var subs []*node
	var previous term
	bare := false
	for {
		blank := p.skipBlanks()
		if p.atEnd() || p.at("|") || p.at(")") {
			return term{concatNode(subs), bare}, nil
		}
		start := p.pos
		var t term
		var err error
		switch {
		case !p.atRepeat():
			t, err = p.repeatedTerm()
			if blank && len(subs) > 0 && (previous.bare || t.bare) {
				subs = append(subs, repeatNode(setNode(spaceSet()), 0, unbounded, false))
			}
		case len(subs) == 0:
			err = p.errNothingToRepeat()
		case blank && previous.bare:
			t, err = p.repeatedBlank()
		default:
			err = p.errDoubleRepeat()
		}
		if err != nil {
			return term{}, err
		}
		if p.ranges > maxRanges || t.size > maxSize {
			return term{}, errTooLarge(start)
		}
		subs = append(subs, t.node)
		previous = t
		bare = bare || t.bare
	}
}

func (p *parser) term() (term, error) {
	switch r := p.peek(); {
	case p.acceptEOF():
		return term{setNode(oneRune(eof)), false}, nil
	case r == '(':
		return p.group()
	case r == '[':
		set, quoted, err := p.set()
		return term{setNode(set), !quoted}, err
	case r == '\\':
		n, err := p.escapeTerm()
		return term{n, true}, err
	case quote.IsSingle(r):
		c, err := p.quotedChar()
		return term{p.literal(c), false}, err
	case quote.IsDouble(r):
		text, err := p.quotedText()
		subs := make([]*node, len(text))
		for i, c := range text {
			subs[i] = p.literal(c)
		}
		return term{concatNode(subs), false}, err
	case r == '_':
		p.next()
		return term{setNode(runeSet{}.complement()), false}, nil
	}
	r := p.next()
	switch {
	case r == '.':
		return term{setNode(oneRune('\n').complement()), true}, nil
	case r == '^':
		return p.afterCaret()
	case r == '$':
		return term{assertNode(lineEnd), true}, nil
	case r == '=' && quote.Is(p.peek()):
		return term{}, p.errQuoteAfterEquals()
	default:
		return term{p.literal(r), true}, nil
	}
}

// acceptEOF takes eof if it is a whole word, as it is not in thereof or is_eof.
func (p *parser) acceptEOF() bool {
	if p.pos < p.wordEnd || p.at("_") {
		return false
	}
	ahead := *p
	ahead.takeWhile(isNameRune)
	for ahead.accept(`\_`) {
		ahead.takeWhile(isNameRune)
	}
	p.wordEnd = ahead.pos
	return p.src[p.pos:p.wordEnd] == "eof" && p.accept("eof")
}

// afterCaret reads what a ^ complements. Before anything else, ^ is the start of a line.
func (p *parser) afterCaret() (term, error) {
	if !quote.IsSingle(p.peek()) && !p.atQuotedSet() {
		return term{assertNode(lineStart), true}, nil
	}
	t, err := p.term()
	if err != nil {
		return term{}, err
	}
	return term{setNode(t.set.complement()), false}, nil
}

func (p *parser) literal(r rune) *node {
	n := setNode(p.fold(oneRune(r)))
	n.literal = true
	return n
}

func (p *parser) fold(set runeSet) runeSet {
	if !p.ignoreCase {
		return set
	}
	for _, r := range set {
		p.ranges += min(int(r.hi-r.lo), len(unicode.CaseRanges))
	}
	return set.folded()
}

func (p *parser) group() (term, error) {
	open := p.pos
	p.depth++
	if p.depth > maxDepth {
		return term{}, errorAt(open, "", "regex is nested deeper than %d groups", maxDepth)
	}
	number, err := p.groupHead()
	if err != nil {
		return term{}, err
	}
	t, err := p.alternation()
	if err != nil {
		return term{}, err
	}
	if !p.accept(")") {
		return term{}, errorAt(open, `close it with ), or write \( for a parenthesis`, "unclosed ( in regex")
	}
	p.depth--
	if number > 0 {
		t.node = captureNode(t.node, number)
	}
	return t, nil
}

// groupHead reads the opening of a group and returns its number, or 0 if it does not capture.
func (p *parser) groupHead() (int, error) {
	open := p.pos
	name := ""
	switch {
	case p.accept("(?:"):
		return 0, nil
	case p.at("(?=") || p.at("(?!") || p.at("(?<=") || p.at("(?<!"):
		return 0, errorAt(open,
			"match the context too, and put the part you want in a group: price:(\\d+) gives it as this[1]",
			"look-around (look-ahead and look-behind) is not supported")
	case p.at("(?P="):
		return 0, errBackReference(open)
	case p.accept("(?<") || p.accept("(?P<"):
		at := p.pos
		name = p.takeWhile(isNameRune)
		if first, _ := runeAt(name, 0); name == "" || unicode.IsDigit(first) || !p.accept(">") {
			return 0, errorAt(at, "write (?<name>...), with letters, digits and _, and no digit first",
				"bad group name")
		}
		if slices.Contains(p.names, name) {
			return 0, errorAt(at, "give each group its own name", "two groups are named %s", name)
		}
	case p.accept("(?"):
		return 0, p.errGroupKind(open)
	default:
		p.next()
	}
	// Each group takes two instructions, so the program would need more slots than this already.
	if len(p.names)*len(p.names) > maxSlots {
		return 0, errTooLarge(open)
	}
	p.names = append(p.names, name)
	return len(p.names) - 1, nil
}

// errGroupKind explains a "(?" from another dialect.
func (p *parser) errGroupKind(open int) error {
	flags := p.takeWhile(func(r rune) bool { return strings.ContainsRune("imsxuU-", r) })
	switch {
	case flags == "":
		return errorAt(open, "groups are (...), (?:...) and (?<name>...)", "unknown kind of group")
	case flags == "i":
		return errorAt(open, "it applies to the whole regex; for one letter write [Aa]",
			"(?i) must come first in a regex")
	}
	return errorAt(open, "the only flag is (?i); _ is any character, newline too, and ^ and $ always work by line",
		"unknown regex flags (?%s)", flags)
}
