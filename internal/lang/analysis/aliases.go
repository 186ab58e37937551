package analysis

import (
	"iter"

	"hawk/internal/builtin"
	"hawk/internal/lang/ir"
	"hawk/internal/lang/token"
	"hawk/internal/value"
)

// This is Steensgaard's alias analysis. Wherever a table, an element or a match flows
// from one place to another, the two places join one set, and so do their entries.
// Order and keys are ignored, which makes it sound and nearly linear.

// An aliasSet stands for variables, expressions and entries that may hold the same value.
// The nil set is that of numbers, strings and regexes, which refer to nothing that can change.
type aliasSet struct {
	mergedInto *aliasSet
	entries    *aliasSet // made on first use
	written    bool      // a table here may be changed
	hasView    bool      // an element or a match of the current document may be here
}

// find returns the set that s has become.
func (s *aliasSet) find() *aliasSet {
	for s.mergedInto != nil {
		if further := s.mergedInto.mergedInto; further != nil {
			s.mergedInto = further
		}
		s = s.mergedInto
	}
	return s
}

// inner returns the set of the entries of the tables in s.
func (s *aliasSet) inner() *aliasSet {
	if s == nil {
		return nil
	}
	s = s.find()
	if s.entries == nil {
		s.entries = &aliasSet{}
	}
	return s.entries
}

// merge makes one set of a and b, and likewise of their entries at each depth.
func merge(a, b *aliasSet) {
	for a != nil && b != nil {
		a, b = a.find(), b.find()
		if a == b {
			return
		}
		b.mergedInto = a
		a.written = a.written || b.written
		a.hasView = a.hasView || b.hasView
		if a.entries == nil {
			a.entries = b.entries
			return
		}
		a, b = a.entries, b.entries
	}
}

// reachable yields the roots and their entries at every depth, each once.
func reachable(roots []*aliasSet) iter.Seq[*aliasSet] {
	return func(yield func(*aliasSet) bool) {
		seen := map[*aliasSet]bool{}
		for _, set := range roots {
			for ; set != nil && !seen[set.find()]; set = set.find().entries {
				seen[set.find()] = true
				if !yield(set.find()) {
					return
				}
			}
		}
	}
}

// An aliasGraph holds the sets of the code that the actions reach.
type aliasGraph struct {
	globals *ir.Frame
	vars    map[*ir.Var]*aliasSet
	exprs   map[ir.Expr]*aliasSet
	results map[*ir.Func]*aliasSet

	queued        []*aliasSet // the arguments that a built-in may keep for a later page
	assignsGlobal bool
}

func newAliasGraph(globals *ir.Frame, actions []*ir.Func) *aliasGraph {
	g := &aliasGraph{
		globals: globals,
		vars:    map[*ir.Var]*aliasSet{},
		exprs:   map[ir.Expr]*aliasSet{},
		results: map[*ir.Func]*aliasSet{},
	}
	for _, action := range actions {
		this := action.Frame.Vars[0]
		g.ofVar(this).hasView = true
	}
	walk(actions, visitor{stmt: g.addStmt, expr: g.addExpr})
	return g
}

func (g *aliasGraph) ofVar(v *ir.Var) *aliasSet     { return setOf(g.vars, v, v.Type) }
func (g *aliasGraph) ofExpr(x ir.Expr) *aliasSet    { return setOf(g.exprs, x, x.Info().Type) }
func (g *aliasGraph) ofResult(f *ir.Func) *aliasSet { return setOf(g.results, f, f.Result) }

// setOf returns the set of a place that has type typ, which it adds to sets on first use.
func setOf[Place comparable](sets map[Place]*aliasSet, place Place, typ value.Type) *aliasSet {
	set, ok := sets[place]
	if !ok {
		if kind := typ.Kind(); kind == value.KindTable || kind == value.KindAny || isView(kind) {
			set = &aliasSet{}
		}
		sets[place] = set
	}
	return set
}

func isView(kind value.Kind) bool { return kind == value.KindElement || kind == value.KindMatch }

func (g *aliasGraph) addStmt(in *ir.Func, stmt ir.Stmt) {
	switch s := stmt.(type) {
	case *ir.Assign:
		if s.Op == token.Assign { // The other operators make only numbers and strings.
			merge(g.ofExpr(s.Target), g.ofExpr(s.Value))
		}
		switch target := s.Target.(type) {
		case *ir.Index:
			g.markWritten(target.Table)
		case *ir.Load:
			g.assignsGlobal = g.assignsGlobal || target.Var.Frame == g.globals
		}
	case *ir.ForIn:
		if s.Value != nil {
			merge(g.ofVar(s.Value), g.ofExpr(s.Table).inner())
		}
	case *ir.Return:
		if s.Value != nil {
			merge(g.ofResult(in), g.ofExpr(s.Value))
		}
	}
}

// markWritten notes a store into table. The tables on the way to it change too, if the store has to make it.
func (g *aliasGraph) markWritten(table ir.Expr) {
	for {
		g.ofExpr(table).find().written = true
		index, ok := table.(*ir.Index)
		if !ok {
			return
		}
		table = index.Table
	}
}

func (g *aliasGraph) addExpr(expr ir.Expr) {
	set := g.ofExpr(expr)
	switch x := expr.(type) {
	case *ir.Load:
		merge(set, g.ofVar(x.Var))
	case *ir.Table:
		for _, v := range x.Values {
			merge(set.inner(), g.ofExpr(v))
		}
	case *ir.Index:
		merge(set, g.ofExpr(x.Table).inner())
	case *ir.Conditional:
		merge(set, g.ofExpr(x.Then))
		merge(set, g.ofExpr(x.Else))
	case *ir.Call:
		merge(set, g.ofResult(x.Func))
		for i, arg := range x.Args {
			merge(g.ofVar(x.Func.Frame.Vars[i]), g.ofExpr(arg))
		}
	case *ir.Builtin:
		g.addBuiltin(x)
	}
}

// addBuiltin knows only what a built-in declares. So its result may be
// any part of an argument, or hold one, wherever the signature allows it.
func (g *aliasGraph) addBuiltin(x *ir.Builtin) {
	if x.Func.Mutates {
		g.markWritten(x.Args[0])
		for _, arg := range x.Args[1:] {
			merge(g.ofExpr(x.Args[0]).inner(), g.ofExpr(arg))
		}
	}
	if x.Func.Effects&builtin.Network != 0 {
		for _, arg := range x.Args {
			g.queued = append(g.queued, g.ofExpr(arg))
		}
	}
	result := g.ofExpr(x)
	if result == nil {
		return
	}
	for _, form := range x.Forms {
		sig := form.Signature()
		if givesViews(sig.Result.Type) {
			merge(result, result.inner())
			result.find().hasView = true
		}
		for i, arg := range x.Args {
			if set := g.ofExpr(arg); set != nil && mayReturn(sig.Result, sig.Param(i).Pattern) {
				merge(result, set)
				merge(result, result.inner())
			}
		}
	}
}

// innermost returns the kind that is inside all the tables of t.
func innermost(t value.Type) value.Kind {
	for t.Kind() == value.KindTable {
		t = t.Elem()
	}
	return t.Kind()
}

func givesViews(result value.Type) bool { return isView(innermost(result)) }

// mayReturn reports whether a result may be, or hold, a part of the argument for param. A built-in
// that asks for an element, a match or a plain value only reads it, and one that promises a plain
// type, such as a list of strings, makes its result afresh.
func mayReturn(result, param builtin.Pattern) bool {
	generic := result.Class != builtin.Exact || innermost(result.Type) == value.KindAny
	switch param.Class {
	case builtin.Anything, builtin.Elem, builtin.Table:
		return generic
	}
	return param.Type.Kind() == value.KindTable || generic && param.Type.Kind() == value.KindAny
}
