package types

import (
	"hawk/internal/builtin"
	"hawk/internal/lang/ast"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/lang/token"
	"hawk/internal/value"
	"hawk/match/regex"
)

// maxHeight bounds chains such as a + b + ..., which are deep as trees though not nested as source.
const maxHeight = 20_000

// names is what the resolver learns. A name or call that it reported as a mistake has no entry.
type names struct {
	globals   []*variable // in the order of their first assignments
	vars      map[*ast.Name]*variable
	constants map[*ast.Name]value.Value
	funcs     map[*ast.Call]*function
	builtins  map[*ast.Call]*builtin.Func
	regexes   map[*ast.RegexLiteral]*regex.Regex
	patterns  map[*ast.Section]ir.Pattern
	warnings  diag.List
	searches  []ir.Search // the selectors that are written in calls, for --explain
	pasted    []ir.PastedRegex
	tooTall   bool // the tree is not safe to walk
}

type function struct {
	decl         *ast.Func
	inEnd        bool
	returnsValue bool
	height       int // of its syntax tree
	size         int // in statements and expressions
	returns      []*ast.Return
	callers      []*function
	lastRead     *variable // the last declared of the globals that it, or what it calls, reads
}

type resolver struct {
	*names
	errs           *diag.List
	functions      map[string]*function
	declarations   []*function // in source order
	global         map[string]*variable
	unit                       // what is being resolved
	locals         []*variable // of the whole program, for hints
	undefinedNames []undefinedName
	constantUses   []undefinedName // each is undefined after all if a variable has its name
	sectionCalls   []sectionCall
}

// A unit is a section or a function.
type unit struct {
	owner   diag.Pos // where it starts
	section ast.SectionKind
	fn      *function            // nil in a section
	scopes  []scope              // empty directly in BEGIN and END
	inScope map[string]*variable // the innermost local of each name
	loops   int                  // how many loops are around the current node
	height  int                  // how many blocks and expressions are around it
}

func resolve(program *ast.Program, globals []string, errs *diag.List) *names {
	r := &resolver{errs: errs, functions: map[string]*function{}, global: map[string]*variable{}, names: &names{
		vars:      map[*ast.Name]*variable{},
		constants: map[*ast.Name]value.Value{},
		funcs:     map[*ast.Call]*function{},
		builtins:  map[*ast.Call]*builtin.Func{},
		regexes:   map[*ast.RegexLiteral]*regex.Regex{},
		patterns:  map[*ast.Section]ir.Pattern{},
		warnings:  diag.List{Source: errs.Source},
	}}
	for _, name := range globals {
		r.declareGlobal(&variable{name: name})
	}
	r.hoistFunctions(program)
	for _, item := range program.Items {
		switch item := item.(type) {
		case *ast.Func:
			r.function(item)
		case *ast.Section:
			r.sectionBody(item)
		}
	}
	r.checkConstantsAreNotHidden()
	r.reportUndefined()
	r.checkReturns()
	r.checkGlobalsAreSet()
	return r.names
}

// hoistFunctions declares all functions first, so that a call may come before a declaration.
func (r *resolver) hoistFunctions(program *ast.Program) {
	for _, item := range program.Items {
		switch item := item.(type) {
		case *ast.Func:
			r.declareFunction(item, false)
		case *ast.Section:
			if item.Body == nil {
				continue
			}
			for _, stmt := range item.Body.Stmts {
				if decl, ok := stmt.(*ast.Func); ok {
					r.declareFunction(decl, item.Kind == ast.End)
				}
			}
		}
	}
}

func (r *resolver) declareFunction(decl *ast.Func, inEnd bool) {
	if b := builtin.Lookup(decl.Name); b != nil && b.Reserved || decl.Name == "open" {
		r.errs.Addf(decl.Pos(), "%s is a reserved built-in", decl.Name).Hintf("give the function another name")
	} else if other := r.functions[decl.Name]; other != nil {
		if !r.errs.Overflows() {
			line := r.errs.Source.Line(other.decl.Pos())
			r.errs.Addf(decl.Pos(), "the function %s is already declared, on line %d", decl.Name, line).
				Hintf("one function serves all types of arguments; for another job, use another name")
		}
	} else {
		r.functions[decl.Name] = &function{decl: decl, inEnd: inEnd}
		r.declarations = append(r.declarations, r.functions[decl.Name])
	}
}

func (r *resolver) sectionBody(section *ast.Section) {
	r.unit = unit{owner: section.Pos(), section: section.Kind, inScope: map[string]*variable{}}
	if section.Kind == ast.Begin || section.Kind == ast.End {
		r.stmts(section.Body.Stmts)
	} else {
		r.patterns[section] = ir.Pattern{Pos: section.Pos(), Matcher: r.matcher(section)}
		if section.Body == nil {
			section.Body = r.printText(section.At)
		} else {
			r.block(section.Body, "the action")
		}
	}
	r.unit = unit{}
}

// printText returns the action of a pattern that has none. It means the built-in text, whatever the program declares.
func (r *resolver) printText(at ast.At) *ast.Block {
	text := &ast.Call{At: at, Name: "text", Args: []ast.Expr{&ast.This{At: at}}}
	show := &ast.Call{At: at, Name: "print", Args: []ast.Expr{text}}
	r.builtins[text] = builtin.Lookup(text.Name)
	r.builtins[show] = builtin.Lookup(show.Name)
	return &ast.Block{At: at, Stmts: []ast.Stmt{&ast.ExprStmt{At: at, X: show}}}
}

func (r *resolver) function(decl *ast.Func) {
	fn := r.functions[decl.Name]
	if fn == nil || fn.decl != decl {
		fn = &function{decl: decl} // Its name was refused, but its body may hold more mistakes.
	}
	outer := r.unit
	r.unit = unit{owner: decl.Pos(), section: outer.section, fn: fn, inScope: map[string]*variable{}}
	r.push("the function " + decl.Name)
	r.declareAll(decl.Params...)
	r.stmts(decl.Body.Stmts)
	r.unit = outer
}

func (r *resolver) block(block *ast.Block, scopeName string) {
	r.push(scopeName)
	r.stmts(block.Stmts)
	r.pop()
}

func (r *resolver) stmts(stmts []ast.Stmt) {
	r.height++
	for _, stmt := range stmts {
		r.stmt(stmt)
	}
	r.height--
}

func (r *resolver) stmt(stmt ast.Stmt) {
	if r.fn != nil {
		r.fn.size++
	}
	switch s := stmt.(type) {
	case *ast.Block:
		r.block(s, "a block")
	case *ast.Func:
		r.function(s)
	case *ast.ExprStmt:
		r.expr(s.X)
	case *ast.Assign:
		r.assign(s)
	case *ast.If:
		for i, cond := range s.Conds {
			r.expr(cond)
			r.block(s.Bodies[i], "the if")
		}
		if s.Else != nil {
			r.block(s.Else, "the else")
		}
	case *ast.Loop:
		r.push("the loop")
		r.stmt(s.Init)
		r.expr(s.Cond)
		r.loopBody(s.Body)
		r.push("the loop") // The step gets a scope of its own, so that the body never sees its variables.
		r.stmt(s.Step)
		r.pop()
		r.pop()
	case *ast.ForIn:
		r.expr(s.Table)
		r.push("the loop")
		r.declareAll(s.Key, s.Value)
		r.vars[s.Key].loop = s
		r.loopBody(s.Body)
		r.pop()
	case *ast.Jump:
		if r.loops == 0 && !r.inAction() {
			r.errs.Addf(s.Pos(), "%s is outside any loop or action", s.Keyword).
				Hintf("to leave a function, write return; to end the run, exit()")
		}
	case *ast.Return:
		r.expr(s.Value)
		r.returnStmt(s)
	}
	r.adviseOnStmt(stmt)
}

func (r *resolver) loopBody(body *ast.Block) {
	r.loops++
	r.block(body, "the loop")
	r.loops--
}

func (r *resolver) inAction() bool {
	return r.fn == nil && r.section != ast.Begin && r.section != ast.End
}

func (r *resolver) returnStmt(s *ast.Return) {
	switch {
	case r.fn != nil:
		r.fn.returns = append(r.fn.returns, s)
		r.fn.returnsValue = r.fn.returnsValue || s.Value != nil
	case r.inAction():
		r.errs.Addf(s.Pos(), "return is outside any function").
			Hintf("continue goes to the next match, and break ends this pattern")
	default:
		r.errs.Addf(s.Pos(), "return is outside any function").Hintf("to end the run, write exit()")
	}
}

func (r *resolver) assign(s *ast.Assign) {
	name, isName := s.Target.(*ast.Name)
	switch {
	case !isName:
		r.target(s.Target, "{}")
		r.expr(s.Value)
	case s.Op != token.Assign:
		zero := "0"
		if stringLiteral(s.Value) != "" {
			zero = `""`
		}
		r.target(name, zero)
		r.expr(s.Value)
	default:
		r.expr(s.Value)
		if v := r.lookup(name.Text); v != nil {
			r.vars[name] = v
		} else {
			r.declare(name)
		}
	}
}

// target resolves an expression that is changed in place, such as the n of n++ or the t of t[k] = v.
// If it starts with an undefined variable, the hint will suggest zero as the first value for that.
func (r *resolver) target(x ast.Expr, zero string) {
	before := len(r.undefinedNames)
	usesBefore := len(r.constantUses)
	r.expr(x)
	if uses := r.constantUses[usesBefore:]; len(uses) > 0 && uses[0].name.Pos() == ast.Start(x) {
		r.errs.Addf(ast.Start(x), "%s is a value, and cannot be changed", uses[0].name.Text)
	}
	if len(r.undefinedNames) > before && r.undefinedNames[before].name.Pos() == ast.Start(x) {
		r.undefinedNames[before].zero = zero
	}
}
