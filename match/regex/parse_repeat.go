package regex

import "strconv"

// repeatedTerm reads a term and its repeat, if it has one.
func (p *parser) repeatedTerm() (term, error) {
	t, err := p.term()
	if err != nil {
		return term{}, err
	}
	end := p.pos
	if !t.bare {
		p.skipBlanks() // Blanks may stand before the repeat: 'a' + means 'a'+.
	}
	if !p.atRepeat() {
		p.pos = end
		return t, nil
	}
	t.node, err = p.repeat(t.node)
	return t, err
}

// repeatedBlank reads the repeat in `, *` or `a +b`, which an AWK user means for the blank before it.
func (p *parser) repeatedBlank() (term, error) {
	start := p.pos
	n, err := p.repeat(setNode(spaceSet()))
	if err == nil && isBlank(p.peek()) {
		op := p.src[start:p.pos]
		err = errorAt(start,
			`put it directly after what it repeats; write \s`+op+` for white space, or "`+op+`" for the text`,
			"%s stands between blanks, so what it repeats is unclear", op)
	}
	return term{n, true}, err
}

func (p *parser) atRepeat() bool {
	ahead := *p
	_, _, ok := ahead.bounds()
	return ok
}

// repeat reads the repeat that is next, and applies it to sub.
func (p *parser) repeat(sub *node) (*node, error) {
	start := p.pos
	least, most, _ := p.bounds()
	switch {
	case least > maxRepeat || most > maxRepeat:
		return nil, errorAt(start, "use * or +, and check the length of the match",
			"repeat count is over %d", maxRepeat)
	case most != unbounded && most < least:
		return nil, errorAt(start, "put the smaller count first", "repeat {%d,%d} is backwards", least, most)
	case sub.size > maxSize:
		return nil, errTooLarge(start)
	}
	lazy := p.accept("?")
	p.lazy = p.lazy || lazy
	return repeatNode(sub, least, most, lazy), nil
}

// bounds reads *, +, ? or a count in braces. Any other { is an ordinary character.
func (p *parser) bounds() (least, most int, ok bool) {
	switch p.next() {
	case '*':
		return 0, unbounded, true
	case '+':
		return 1, unbounded, true
	case '?':
		return 0, 1, true
	case '{':
		least = p.count()
		most = least
		if p.accept(",") {
			most = p.count()
		}
		return max(least, 0), most, (least != unbounded || most != unbounded) && p.accept("}")
	}
	return 0, 0, false
}

// count reads a number between blanks, and returns unbounded if there is none.
func (p *parser) count() int {
	p.skipBlanks()
	digits := p.takeWhile(isDigit)
	p.skipBlanks()
	if digits == "" {
		return unbounded
	}
	n, _ := strconv.Atoi(digits) // On overflow, Atoi gives the largest int.
	return n
}

func (p *parser) errNothingToRepeat() error {
	op := string(p.peek())
	hint := `write \` + op + ` for the character itself`
	if p.pos > 0 && isBlank(rune(p.src[p.pos-1])) {
		hint += `; a blank at the start means nothing, so write \s for white space`
	}
	return errorAt(p.pos, hint, "%s has nothing to repeat", op)
}

func (p *parser) errDoubleRepeat() error {
	op := string(p.peek())
	return errorAt(p.pos, `to repeat a repeat, put it in a group: (a+){2}; write \`+op+` for the character itself`,
		"%s follows another repeat", op)
}
