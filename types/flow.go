package types

import (
	"slices"

	"hawk/internal/builtin"
	"hawk/internal/lang/ast"
	"hawk/internal/lang/token"
)

// checkReturns reports the paths that return nothing from a function that returns a value.
func (r *resolver) checkReturns() {
	for _, fn := range r.declarations {
		if !fn.returnsValue {
			continue
		}
		for _, s := range fn.returns {
			if s.Value == nil {
				r.errs.Addf(s.Pos(), "this return has no value, but %s returns one elsewhere", fn.decl.Name)
			}
		}
		if !r.terminates(fn.decl.Body) {
			r.errs.Addf(fn.decl.Body.Close, "%s can reach its end without a return", fn.decl.Name).
				Hintf("it returns a value on other paths; add a return here")
		}
	}
}

// terminates reports whether control never passes from stmt to the statement after it.
func (r *resolver) terminates(stmt ast.Stmt) bool {
	switch s := stmt.(type) {
	case *ast.Return:
		return true
	case *ast.Block:
		return slices.ContainsFunc(s.Stmts, r.terminates)
	case *ast.If:
		passes := func(body *ast.Block) bool { return !r.terminates(body) }
		return s.Else != nil && !passes(s.Else) && !slices.ContainsFunc(s.Bodies, passes)
	case *ast.Loop:
		return r.alwaysTrue(s.Cond) && !breaks(s.Body)
	case *ast.ExprStmt:
		call, _ := s.X.(*ast.Call)
		return r.builtins[call] != nil && r.builtins[call].Effects&builtin.Halt != 0
	}
	return false
}

func (r *resolver) alwaysTrue(cond ast.Expr) bool {
	var n float64
	switch x := cond.(type) {
	case nil:
		return true
	case *ast.Literal:
		n, _ = x.Value.Number()
	case *ast.Name:
		n, _ = r.constants[x].Number()
	}
	return n != 0
}

// breaks reports whether stmt holds a break that leaves the loop around it.
func breaks(stmt ast.Stmt) bool {
	switch s := stmt.(type) {
	case *ast.Jump:
		return s.Keyword == token.Break
	case *ast.Block:
		return s != nil && slices.ContainsFunc(s.Stmts, breaks)
	case *ast.If:
		return breaks(s.Else) || slices.ContainsFunc(s.Bodies, func(body *ast.Block) bool { return breaks(body) })
	}
	return false
}

// A sectionCall is a call of a function that is made directly by a section.
type sectionCall struct {
	call       *ast.Call
	fn         *function
	globalsSet int // how many globals had been given their first value by then
}

// noteRead notes that f reads a global, and reports whether that changed f.lastRead.
func (f *function) noteRead(global *variable) bool {
	later := f.lastRead == nil || global.order > f.lastRead.order
	if later {
		f.lastRead = global
	}
	return later
}

// checkGlobalsAreSet reports the calls that could read a global before its first assignment.
func (r *resolver) checkGlobalsAreSet() {
	// A function reads what its callees read, so lastRead is spread up the call graph. Starting
	// from the globals that are declared last means that no function is updated twice.
	readers := slices.DeleteFunc(slices.Clone(r.declarations), func(f *function) bool { return f.lastRead == nil })
	slices.SortFunc(readers, func(a, b *function) int { return b.lastRead.order - a.lastRead.order })
	for _, reader := range readers {
		for work := []*function{reader}; len(work) > 0; work = work[1:] {
			for _, caller := range work[0].callers {
				if caller.noteRead(reader.lastRead) {
					work = append(work, caller)
				}
			}
		}
	}
	for _, c := range r.sectionCalls {
		if read := c.fn.lastRead; read != nil && read.order >= c.globalsSet && !r.errs.Overflows() {
			const format = "this call of %s could read the global %s before it is set"
			line := r.errs.Source.Line(read.first.Pos())
			r.errs.Addf(c.call.Pos(), format, c.call.Name, read.name).
				Hintf("%s is first set on line %d; set it before the call", read.name, line)
		}
	}
}
