package xpath

// An expr is a node of the syntax tree.
type expr interface{ resultType() valueType }

// A valueType is one of XPath's four types.
type valueType uint8

const (
	nodeSetType valueType = iota
	stringType
	numberType
	booleanType
)

func (v valueType) String() string {
	return [...]string{"nodes", "a string", "a number", "true or false"}[v]
}

type (
	stringLiteral string
	numberLiteral float64

	negation struct{ operand expr }

	binary struct {
		op          operator
		left, right expr
	}

	call struct {
		function *function
		args     []expr
	}

	union struct{ operands []expr }

	// A path is steps that start from the document, from the context node, or from the nodes of another expression.
	path struct {
		absolute   bool
		head       expr      // the other expression, or nil
		predicates []bracket // of head
		steps      []stepSyntax

		start, headEnd int // offsets in the source
	}
)

// A stepSyntax is a step as it was written, with its abbreviations spelt out.
type stepSyntax struct {
	axis       axis
	test       nodeTest
	predicates []bracket
	skipsTbody bool // it is a child step to tr, from what may have been meant as a table
	testEnd    int  // an offset in the source, or zero for the step that "//" stands for
}

// A bracket is a predicate as it was written.
type bracket struct {
	condition expr
	end       int // an offset in the source
}

func (stringLiteral) resultType() valueType { return stringType }
func (numberLiteral) resultType() valueType { return numberType }
func (*negation) resultType() valueType     { return numberType }
func (c *call) resultType() valueType       { return c.function.result }
func (*union) resultType() valueType        { return nodeSetType }
func (*path) resultType() valueType         { return nodeSetType }

func (b *binary) resultType() valueType {
	if b.op >= opAdd {
		return numberType
	}
	return booleanType
}

// An operator is a binary operator other than |.
type operator uint8

const (
	opOr operator = iota
	opAnd
	opEqual
	opNotEqual
	opLess
	opLessOrEqual
	opGreater
	opGreaterOrEqual
	opAdd // this and the rest are arithmetic
	opSubtract
	opMultiply
	opDivide
	opModulo
)

var operators = [...]struct {
	text       string
	precedence int
}{
	{"or", 1}, {"and", 2}, {"=", 3}, {"!=", 3}, {"<", 4}, {"<=", 4}, {">", 4}, {">=", 4},
	{"+", 5}, {"-", 5}, {"*", 6}, {"div", 6}, {"mod", 6},
}

// mirrored returns the comparison that means the same when its operands change places.
func (op operator) mirrored() operator {
	switch op {
	case opLess:
		return opGreater
	case opLessOrEqual:
		return opGreaterOrEqual
	case opGreater:
		return opLess
	case opGreaterOrEqual:
		return opLessOrEqual
	}
	return op
}

// cuts returns, for each path of a node-set, its start in the source and then the end of each step and predicate.
// The paths in parentheses at the start of another come before it.
func cuts(e expr) [][]int {
	var lists [][]int
	switch e := e.(type) {
	case *union:
		for _, operand := range e.operands {
			lists = append(lists, cuts(operand)...)
		}
	case *path:
		list := []int{e.start}
		add := func(end int, predicates []bracket) {
			if end != 0 {
				list = append(list, end)
			}
			for _, b := range predicates {
				list = append(list, b.end)
			}
		}
		add(e.headEnd, e.predicates)
		for _, s := range e.steps {
			add(s.testEnd, s.predicates)
		}
		lists = append(cuts(e.head), list)
	}
	return lists
}
