package xpath

import (
	"fmt"
	"slices"
	"strings"

	"hawk/internal/text/ascii"
)

// These limits bound the depth of the syntax tree, and so of every recursion over it.
const (
	maxNesting   = 200  // of parentheses, brackets and minus signs
	maxOperators = 5000 // in one expression
)

// A parser reads an expression by recursive descent. After a mistake it sees only the end of the source, so that each
// method returns at once with some valid expr.
type parser struct {
	src      string
	token    token // the next one
	previous token
	err      *SyntaxError

	nesting, operators int

	// anyContext is set inside the predicate of a step such as *, which does not say that its nodes are tables.
	anyContext bool
}

func parse(src string) (expr, error) {
	p := parser{src: src, token: scan(src, 0)}
	e := p.expression()
	if p.token.kind != endToken {
		p.unexpected()
	}
	if p.err != nil {
		return nil, p.err
	}
	return e, nil
}

// fail records the first mistake.
func (p *parser) fail(offset int, msg, hint string) {
	if p.err == nil {
		p.err = &SyntaxError{Offset: offset, Msg: msg, Hint: hint}
	}
	p.token = scan(p.src, len(p.src))
}

func (p *parser) advance() token {
	p.previous = p.token
	p.token = p.peek()
	return p.previous
}

// peek returns the token after the next one.
func (p *parser) peek() token { return scan(p.src, p.token.end) }

func (p *parser) accept(text string) bool {
	if !p.token.is(text) {
		return false
	}
	p.advance()
	return true
}

// close reads the bracket that matches open.
func (p *parser) close(open token, closer string) {
	switch {
	case p.accept(closer):
	case p.token.kind == endToken:
		p.fail(open.start, fmt.Sprintf("this %s is never closed", open.text), "add "+closer)
	default:
		p.unexpected()
	}
}

// nested reads something that may hold more of its kind.
func (p *parser) nested(read func() expr) expr {
	if p.nesting > maxNesting {
		p.fail(p.previous.start, fmt.Sprintf("the XPath is nested more than %d deep", maxNesting), "")
	}
	p.nesting++
	defer func() { p.nesting-- }()
	return read()
}

func (p *parser) expression() expr {
	return p.nested(func() expr { return p.binary(1) })
}

// binary reads operands that are joined by operators of at least that precedence.
func (p *parser) binary(precedence int) expr {
	left := p.unary()
	for {
		op, ok := p.operator()
		if !ok || operators[op].precedence < precedence {
			return left
		}
		p.operators++
		if p.operators > maxOperators {
			p.fail(p.token.start, fmt.Sprintf("the XPath has more than %d operators", maxOperators), "")
		}
		p.advance()
		left = &binary{op, left, p.binary(operators[op].precedence + 1)}
	}
}

// operator returns the operator that the next token is, given that it follows an operand.
func (p *parser) operator() (operator, bool) {
	for op := range operators {
		if p.token.is(operators[op].text) {
			return operator(op), true
		}
	}
	return 0, false
}

func (p *parser) unary() expr {
	if p.accept("-") {
		return &negation{p.nested(p.unary)}
	}
	start := p.token.start
	first := p.path()
	if !p.token.is("|") {
		return first
	}
	const hint = "| joins sets of nodes; for either of two conditions write or"
	u := &union{[]expr{p.needNodes(first, start, "|", hint)}}
	for p.accept("|") {
		start = p.token.start
		u.operands = append(u.operands, p.needNodes(p.path(), start, "|", hint))
	}
	return u
}

// needNodes returns e, which starts at an offset, after checking that it is a node-set, as its user requires.
func (p *parser) needNodes(e expr, start int, user, hint string) expr {
	if e.resultType() != nodeSetType {
		p.fail(start, fmt.Sprintf("%s needs nodes, but this is %s", user, e.resultType()), hint)
	}
	return e
}

// path reads a location path, or a primary expression with any predicates and steps that follow it.
func (p *parser) path() expr {
	x := &path{start: p.token.start}
	switch {
	case p.atPrimary():
		parenthesized := p.token.is("(")
		x.head = p.primary()
		x.headEnd = p.previous.end
		if p.token.is("[") || p.atSlash() {
			p.needNodes(x.head, x.start, p.token.text, "")
		} else if !parenthesized || x.head.resultType() != nodeSetType {
			return x.head
		}
		x.predicates = p.predicates(false)
	case p.token.is("/") && !startsStep(p.peek()):
		x.absolute = true
		x.headEnd = p.advance().end
		if p.atSlash() {
			p.missingStep()
		}
	case p.atSlash():
		x.absolute = true
	case startsStep(p.token):
		x.steps = append(x.steps, p.step(p.anyContext))
	default:
		p.missingOperand()
	}
	for p.atSlash() {
		if p.advance().is("//") {
			x.steps = append(x.steps, stepSyntax{axis: descendantOrSelfAxis, test: nodeTest{kind: anyNode}})
		}
		x.steps = append(x.steps, p.step(p.endsAnywhere(x)))
	}
	return x
}

func (p *parser) atSlash() bool { return p.token.is("/") || p.token.is("//") }

func startsStep(t token) bool {
	return t.kind == nameToken || t.is("*") || t.is("@") || t.is(".") || t.is("..")
}

// endsAnywhere reports whether the steps of x so far end with one that takes any element, such as * or //.
func (p *parser) endsAnywhere(x *path) bool {
	for _, s := range slices.Backward(x.steps) {
		if s.axis != selfAxis || !s.takesAnyElement() {
			return s.axis != parentAxis && s.takesAnyElement()
		}
	}
	return x.head == nil && p.anyContext
}

func (s *stepSyntax) takesAnyElement() bool {
	return (s.test.kind == anyName || s.test.kind == anyNode) && len(s.predicates) == 0
}

// step reads a step. As in CSS, tr steps over a tbody unless it follows something that stands for any element.
func (p *parser) step(afterAnyElement bool) stepSyntax {
	var s stepSyntax
	if p.token.is(".") || p.token.is("..") {
		s = stepSyntax{axis: selfAxis, test: nodeTest{kind: anyNode}}
		if p.advance().is("..") {
			s.axis = parentAxis
		}
	} else {
		s.axis = p.axis()
		s.test = p.nodeTest()
	}
	s.testEnd = p.previous.end
	s.skipsTbody = s.axis == childAxis && s.test.kind == fullName && ascii.EqualFold(s.test.name, "tr") &&
		!afterAnyElement
	s.predicates = p.predicates(s.takesAnyElement())
	return s
}

func (p *parser) axis() axis {
	if p.accept("@") {
		return attributeAxis
	}
	if p.token.kind != nameToken || !p.peek().is("::") {
		return childAxis
	}
	i := slices.Index(axisNames[:], p.token.text)
	if i < 0 {
		p.unknownAxis()
		return childAxis
	}
	p.advance()
	p.advance()
	return axis(i)
}

func (p *parser) nodeTest() nodeTest {
	switch {
	case p.accept("*"):
		return nodeTest{kind: anyName}
	case p.token.kind != nameToken:
		p.missingStep()
		return nodeTest{}
	case p.peek().is("("):
		return p.typeTest()
	}
	p.refuseCSS()
	name := p.advance().text
	if local, ok := strings.CutPrefix(name, "*:"); ok {
		return nodeTest{anyPrefix, local}
	}
	if prefix, ok := strings.CutSuffix(name, "*"); ok {
		return nodeTest{anyLocalName, prefix}
	}
	return nodeTest{fullName, name}
}

// typeTest reads text() or one of its like.
func (p *parser) typeTest() nodeTest {
	kind, ok := nodeType(p.token.text)
	if !ok {
		p.callAsStep()
	}
	name := p.advance()
	open := p.advance()
	if kind == instruction && p.token.kind == stringToken {
		p.advance()
	}
	if p.token.kind != endToken && !p.token.is(")") {
		p.fail(p.token.start, name.text+"() takes no argument", `to compare it, write [`+name.text+`()="value"]`)
	}
	p.close(open, ")")
	return nodeTest{kind: kind}
}

func nodeType(name string) (testKind, bool) {
	switch name {
	case "node":
		return anyNode, true
	case "text":
		return textNode, true
	case "comment":
		return commentNode, true
	case "processing-instruction":
		return instruction, true
	}
	return 0, false
}

func (p *parser) predicates(anyContext bool) []bracket {
	outer := p.anyContext
	p.anyContext = anyContext
	var list []bracket
	for p.token.is("[") {
		open := p.advance()
		condition := p.expression()
		p.close(open, "]")
		list = append(list, bracket{condition, p.previous.end})
	}
	p.anyContext = outer
	return list
}

func (p *parser) atPrimary() bool {
	if p.token.kind == nameToken {
		_, isNodeType := nodeType(p.token.text)
		return !isNodeType && p.peek().is("(")
	}
	return p.token.kind == stringToken || p.token.kind == numberToken || p.token.is("(")
}

func (p *parser) primary() expr {
	switch first := p.advance(); first.kind {
	case stringToken:
		return stringLiteral(first.text)
	case numberToken:
		return numberLiteral(parseNumber(first.text))
	case nameToken:
		return p.call(first)
	default:
		inner := p.expression()
		p.close(first, ")")
		return inner
	}
}

// call reads the arguments of the function whose name has just been read.
func (p *parser) call(name token) expr {
	f := lookupFunction(name.text)
	if f == nil {
		p.unknownFunction(name)
		return &path{}
	}
	c := &call{function: f}
	open := p.advance()
	for more := !p.token.is(")") && p.token.kind != endToken; more; more = p.accept(",") {
		start := p.token.start
		arg := p.expression()
		if f.takesNodes {
			p.needNodes(arg, start, f.name+"()", "")
		}
		c.args = append(c.args, arg)
	}
	p.close(open, ")")
	if len(c.args) < f.minArgs || len(c.args) > f.maxArgs {
		p.wrongArguments(name, f, len(c.args))
	}
	if len(c.args) == 0 && f.maxArgs == 1 {
		c.args = []expr{&path{}} // The argument that is left out is the context node.
	}
	return c
}
