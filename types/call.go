package types

import (
	"fmt"
	"hash/fnv"
	"slices"
	"strings"

	"hawk/internal/lang/ast"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/value"
)

// These bound the work on programs whose instances multiply.
const (
	maxInstances = 20_000
	maxCopied    = 500_000 // statements and expressions, in the instances after each function's first
	maxWalkDepth = 100_000
	// A function may be inside itself this many times, with new argument types each time.
	maxReentries = 24
	// ownReentries is how deep a recursion goes before it shares instances; see [checker.shareInstance].
	// Any small number would end the walk, but the types of programs depend on it, so it must stay.
	ownReentries = 3
)

// An instance is a copy of a function that is checked for one list of argument types, or a section.
type instance struct {
	ir      *ir.Func
	locals  map[*variable]binding
	this    binding // set in an action
	returns []*operand

	// A section has none of the rest.
	fn       *function
	params   []*term
	result   *term
	path     uint64 // a hash of the calls that led to it, with their types; it is the same in the next round
	reused   bool   // a second call has asked for it; during its own walk, that means recursion
	caller   *instance
	calledAt diag.Pos
}

func (in *instance) String() string {
	params := make([]string, len(in.params))
	for i, p := range in.params {
		params[i] = p.String()
	}
	return in.fn.decl.Name + "(" + strings.Join(params, ", ") + ")"
}

// An instanceKey is the same for two calls whose argument types are identical.
type instanceKey struct {
	fn     *function
	params string
}

// keyFor spells out the types. An unknown is identical only to itself, so it is spelled as its address.
func keyFor(fn *function, params []*term) instanceKey {
	var text []byte
	for _, p := range params {
		if inner, tables := p.innermost(); inner.unknown() {
			text = fmt.Appendf(text, "%d %p,", tables, inner)
		} else {
			text = fmt.Appendf(text, "%s,", p)
		}
	}
	return instanceKey{fn, string(text)}
}

func (c *checker) call(x *ast.Call, fn *function) *operand {
	args := c.values(x.Args)
	node := &ir.Call{Args: nodesOf(args)}
	result, _ := c.derive(x.Pos(), typesOf(args), func() *term {
		in := c.instanceFor(x, fn, args)
		if in == nil {
			return invalidTerm()
		}
		node.Func = in.ir
		return in.result
	})
	if !fn.returnsValue {
		result = known(value.KindVoid)
	}
	return c.operand(x, node, result)
}

func nodesOf(operands []*operand) []ir.Expr {
	nodes := make([]ir.Expr, len(operands))
	for i, x := range operands {
		nodes[i] = x.node
	}
	return nodes
}

func typesOf(operands []*operand) []*term {
	terms := make([]*term, len(operands))
	for i, x := range operands {
		terms[i] = x.typ
	}
	return terms
}

// instanceFor returns the instance of fn for args, or nil after an error. It is one that has these very types,
// or else one that a deep recursion can share, or else a new one.
func (c *checker) instanceFor(x *ast.Call, fn *function, args []*operand) *instance {
	params := typesOf(args)
	if in := c.instances[keyFor(fn, params)]; in != nil {
		in.reused = true
		return in
	}
	outer := c.deepRecursion(fn)
	if in := c.shareInstance(outer, args); in != nil {
		return in
	}
	switch {
	case len(outer) >= maxReentries:
		c.errs.Addf(x.Pos(), "%s calls itself with a new type of argument each time", x.Name).
			Hintf("for tables that nest to any depth, use record()")
	case c.instanceCount >= maxInstances:
		c.tooComplex(x, "the program needs more than %d typed copies of its functions", maxInstances)
	case c.copies[fn] > 0 && c.copiedSize+fn.size > maxCopied:
		c.tooComplex(x, "the typed copies of the program's functions need more than %d operations", maxCopied)
	case c.depth > maxWalkDepth:
		c.tooComplex(x, "calls and expressions are nested more than %d deep", maxWalkDepth)
	default:
		return c.instantiate(x, fn, params)
	}
	return nil
}

// deepRecursion returns the instances of fn that the walk is inside, innermost first, if it is ownReentries deep.
func (c *checker) deepRecursion(fn *function) (outer []*instance) {
	if c.copies[fn] < ownReentries {
		return nil // This spares nearly every call the walk over its callers.
	}
	for in := c.instance; in != nil; in = in.caller {
		if in.fn == fn {
			outer = append(outer, in)
		}
	}
	if len(outer) < ownReentries {
		return nil
	}
	return outer
}

// shareInstance returns the first of outer whose parameters may have the types of args, and gives args those types.
//
// Each {} is a new unknown, so fun f(t) { f({}) } never meets an instance with the same types, and would be copied
// for ever. Sharing ends that, but it makes the caller's table and the new one hold one type, where the program may
// store ints in one and strings in the other. So only a recursion that goes on past ownReentries has to share.
func (c *checker) shareInstance(outer []*instance, args []*operand) *instance {
	for _, in := range outer {
		if slices.EqualFunc(in.params, typesOf(args), compatible) {
			for i, arg := range args {
				c.assign(toVariable(in.fn.decl.Params[i].Text, in.params[i]), arg)
			}
			return in
		}
	}
	return nil
}

// tooComplex reports the first limit that is passed. No further round is run after it.
func (c *checker) tooComplex(x *ast.Call, format string, limit int) {
	if !c.gaveUp {
		c.errs.Addf(x.Pos(), format, limit)
	}
	c.gaveUp = true
}

// instantiate makes the instance of fn for params, and walks its body.
// The instance is registered first, so that a recursive call finds it.
func (c *checker) instantiate(x *ast.Call, fn *function, params []*term) *instance {
	in := &instance{
		ir:     &ir.Func{Name: x.Name, Height: fn.height},
		locals: map[*variable]binding{},
		fn:     fn, params: params, caller: c.instance, calledAt: x.Pos(),
	}
	hash := fnv.New64()
	fmt.Fprint(hash, in.caller.path, in.calledAt, in)
	in.path = hash.Sum64()
	key := keyFor(fn, params)
	c.instances[key] = in
	c.copies[fn]++
	if c.copies[fn] > 1 {
		c.copiedSize += fn.size
	}
	c.instanceCount++

	c.instance = in
	in.result = known(value.KindVoid)
	if fn.returnsValue {
		in.result = c.newUnknown(pending, fn.decl.Pos())
	}
	for i, name := range fn.decl.Params {
		c.define(name, params[i])
	}
	firstGuess := len(c.resultGuesses)
	opened := c.opened
	in.ir.Body = c.block(fn.decl.Body)
	if fn.returnsValue {
		mismatch := func(want, have *term) *diag.Error {
			return diag.Errorf("%s returns %s here, and %s elsewhere", x.Name, have.describe(), want.describe()).
				Hintf("all of a function's returns have one type")
		}
		c.join(join{
			result:       in.result,
			operands:     in.returns,
			pick:         commonType,
			mismatch:     mismatch,
			partialBasis: flowsIn,
		})
	}
	if in.reused {
		c.guessRecursiveResults(firstGuess)
	}
	// Each caller of a function that returns a new {} decides for itself what that table holds. So the
	// instance is forgotten, and the next call makes another, as long as half of each limit is left.
	madeOpenTable := c.opened > opened
	hasRoom := c.instanceCount < maxInstances/2 && c.copiedSize+fn.size < maxCopied/2
	if inner, _ := in.result.innermost(); inner.unknown() && madeOpenTable && hasRoom {
		delete(c.instances, key)
	}
	c.finally(func() { in.ir.Result = in.result.finalType() })
	c.instance = in.caller
	return in
}
