package types

import (
	"cmp"
	"slices"

	"hawk/internal/lang/ast"
	"hawk/internal/lang/diag"
)

// A variable is a name that the resolver has seen declared.
type variable struct {
	name  string
	first *ast.Name  // where it is declared; nil if that is outside the program
	loop  *ast.ForIn // set if it is that loop's key
	used  bool

	global bool
	order  int // a global's index in names.globals

	// The rest are set for a local.
	scopeName string    // what it is local to
	owner     diag.Pos  // the start of its section or function
	depth     int       // how many scopes are around it
	hides     *variable // the outer local of the same name
}

type scope struct {
	scopeName string // what its variables are local to, as a hint says it
	vars      []*variable
}

func (r *resolver) push(scopeName string) { r.scopes = append(r.scopes, scope{scopeName: scopeName}) }

func (r *resolver) pop() {
	last := len(r.scopes) - 1
	for _, v := range slices.Backward(r.scopes[last].vars) {
		r.inScope[v.name] = v.hides
	}
	r.scopes = r.scopes[:last]
}

func (r *resolver) lookup(name string) *variable { return cmp.Or(r.inScope[name], r.global[name]) }

func (r *resolver) declare(name *ast.Name) {
	v := &variable{name: name.Text, first: name, owner: r.owner, depth: len(r.scopes)}
	r.vars[name] = v
	if v.depth == 0 {
		r.declareGlobal(v)
		return
	}
	inner := &r.scopes[v.depth-1]
	inner.vars = append(inner.vars, v)
	v.scopeName = inner.scopeName
	v.hides = r.inScope[v.name]
	r.inScope[v.name] = v
	r.locals = append(r.locals, v)
}

func (r *resolver) declareGlobal(v *variable) {
	v.global = true
	v.order = len(r.globals)
	r.global[v.name] = v
	r.globals = append(r.globals, v)
}

// declareAll declares parameters or loop variables, which hide outer variables of the same names.
func (r *resolver) declareAll(names ...*ast.Name) {
	for _, name := range names {
		if name == nil {
			continue
		}
		if twin := r.inScope[name.Text]; twin != nil && twin.depth == len(r.scopes) && name.Text != "_" {
			r.errs.Addf(name.Pos(), "the name %s is given twice", name.Text)
		}
		r.declare(name)
	}
}

// visible returns the names of the variables in scope, the innermost first.
func (r *resolver) visible() (names []string) {
	for _, s := range slices.Backward(r.scopes) {
		for _, v := range s.vars {
			names = append(names, v.name)
		}
	}
	for _, v := range r.globals {
		names = append(names, v.name)
	}
	if r.inAction() {
		names = append(names, "this")
	}
	return names
}
