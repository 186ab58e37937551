package types

import (
	"cmp"
	"slices"

	"hawk/internal/lang/ast"
	"hawk/internal/lang/diag"
)

type variable struct {
	name   string
	first  *ast.Name // where it is declared; nil if outside the program
	global bool
	order  int        // of a global, its index in names.globals
	home   string     // of a local, what it is local to
	owner  diag.Pos   // of a local, its section or function
	loop   *ast.ForIn // if it is that loop's key
	depth  int        // of a local, how many scopes are around it
	hides  *variable  // the outer local of the same name
	used   bool
}

type scope struct {
	home string // what its variables are local to, as a hint says it
	vars []*variable
}

func (r *resolver) push(home string) { r.scopes = append(r.scopes, scope{home: home}) }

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
	inner.vars, v.home = append(inner.vars, v), inner.home
	r.inScope[v.name], v.hides = v, r.inScope[v.name]
	r.locals = append(r.locals, v)
}

func (r *resolver) declareGlobal(v *variable) {
	v.global, v.order = true, len(r.globals)
	r.global[v.name], r.globals = v, append(r.globals, v)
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
