package analysis

import (
	"slices"

	"hawk/internal/builtin"
	"hawk/internal/lang/ir"
	"hawk/internal/lang/token"
	"hawk/internal/value"
)

// Strings returns the string literals of the program, sorted and each once.
// It leaves out those of a function that is never called.
func Strings(program *ir.Program) []string { return stringsExcept(program, nil) }

// PathStarts returns those of [Strings] that could be the start of a file's path. It leaves out
// a literal that is only appended to something, compared, used as a key, or read by a built-in
// that has nothing to do with files. So first(".profile") and site + "/home" name no path.
func PathStarts(program *ir.Program) []string {
	ruledOut := exprSet{}
	walk(sectionsOf(program), visitor{
		stmt: func(_ *ir.Func, stmt ir.Stmt) {
			if s, ok := stmt.(*ir.Assign); ok && s.Op != token.Assign {
				ruledOut.addStarts(s.Value)
			}
		},
		expr: func(x ir.Expr) { ruledOut.addStarts(nonPathOperands(x)...) },
	})
	return stringsExcept(program, ruledOut)
}

// nonPathOperands returns the operands of expr whose text cannot go on to start a path.
func nonPathOperands(expr ir.Expr) []ir.Expr {
	switch x := expr.(type) {
	case *ir.Binary:
		if x.Op == token.Plus {
			return []ir.Expr{x.Y}
		}
		return []ir.Expr{x.X, x.Y}
	case *ir.Index:
		return []ir.Expr{x.Key}
	case *ir.Table:
		return x.Keys
	case *ir.Builtin:
		if effectsOf(x)&builtin.Files == 0 && !passesTextOn(x.Func.Name) {
			return x.Args
		}
	}
	return nil
}

// passesTextOn reports whether people hand a path to the named built-in on its way to a file.
func passesTextOn(name string) bool {
	return slices.Contains([]string{"env", "format", "get", "push", "string", "trim"}, name)
}

type exprSet map[ir.Expr]bool

// addStarts adds exprs, and the operands that their text may start with.
func (set exprSet) addStarts(exprs ...ir.Expr) {
	for _, expr := range exprs {
		if set[expr] {
			continue
		}
		set[expr] = true
		switch x := expr.(type) {
		case *ir.Binary:
			set.addStarts(x.X)
		case *ir.Conditional:
			set.addStarts(x.Then, x.Else)
		}
	}
}

func stringsExcept(program *ir.Program, except exprSet) []string {
	literals := slices.Clone(program.Opens)
	walk(sectionsOf(program), visitor{expr: func(x ir.Expr) {
		if c, ok := x.(*ir.Const); ok && c.Value.Kind() == value.KindString && !except[x] {
			literals = append(literals, c.Value.Str())
		}
	}})
	slices.Sort(literals)
	return slices.Compact(literals)
}
