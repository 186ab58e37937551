package analysis

import "hawk/internal/lang/ir"

// A visitor is told of statements and expressions. Either function may be nil.
type visitor struct {
	stmt func(in *ir.Func, s ir.Stmt)
	expr func(x ir.Expr)
}

// walk visits all the code of roots, and of the functions that they reach, once.
func walk(roots []*ir.Func, v visitor) {
	w := &walker{visitor: v, seen: map[*ir.Func]bool{}}
	for _, root := range roots {
		w.add(root)
	}
	for len(w.queue) > 0 {
		w.current = w.queue[0]
		w.queue = w.queue[1:]
		w.stmts(w.current.Body)
	}
}

type walker struct {
	visitor
	seen    map[*ir.Func]bool
	queue   []*ir.Func
	current *ir.Func
}

func (w *walker) add(f *ir.Func) {
	if f != nil && !w.seen[f] {
		w.seen[f] = true
		w.queue = append(w.queue, f)
	}
}

func (w *walker) stmts(stmts []ir.Stmt) {
	for _, stmt := range stmts {
		if w.stmt != nil {
			w.stmt(w.current, stmt)
		}
		switch s := stmt.(type) {
		case *ir.Eval:
			w.exprs(s.X)
		case *ir.Assign:
			w.exprs(s.Target, s.Value)
		case *ir.If:
			w.exprs(s.Conds...)
			for _, body := range s.Bodies {
				w.stmts(body)
			}
			w.stmts(s.Else)
		case *ir.Loop:
			w.exprs(s.Cond)
			w.stmts(s.Body)
			w.stmts(s.Step)
		case *ir.ForIn:
			w.exprs(s.Table)
			w.stmts(s.Body)
		case *ir.Return:
			w.exprs(s.Value)
		}
	}
}

func (w *walker) exprs(exprs ...ir.Expr) {
	for _, expr := range exprs {
		if expr != nil && w.expr != nil {
			w.expr(expr)
		}
		switch x := expr.(type) {
		case *ir.Table:
			w.exprs(x.Keys...)
			w.exprs(x.Values...)
		case *ir.Index:
			w.exprs(x.Table, x.Key)
		case *ir.Exists:
			w.exprs(x.Entry)
		case *ir.Unary:
			w.exprs(x.X)
		case *ir.Binary:
			w.exprs(x.X, x.Y)
		case *ir.Conditional:
			w.exprs(x.Cond, x.Then, x.Else)
		case *ir.Call:
			w.add(x.Func)
			w.exprs(x.Args...)
		case *ir.Builtin:
			w.exprs(x.Args...)
		}
	}
}
