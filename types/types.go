// Package types checks a HAWK program and infers its types. It is the third
// stage of [hawk/interp.Compile], which is what embedders call.
//
// There are two passes. The resolver visits each function once, called or not.
// It binds names, and checks all that does not depend on types.
//
// Inference then walks the sections in order, and each function once for every
// set of argument types, building the typed tree as it goes. Most types are
// known on the spot. The rest, which come from {} and from recursion, are found
// by the [solver], whose comment gives the model.
//
// A section is BEGIN, END, or a pattern with its action. An instance is a section,
// or one typed copy of a function. A view is an element or a match: it can be
// indexed like a table of strings, but not changed. A value of type any has its
// type checked when the program runs. The table {} has values of one type, which
// is inferred, whereas record() makes a table of any.
//
// The resolver starts in resolve.go. Inference is best read in the order term.go,
// solver.go, guess.go, expr.go, assign.go, join.go and call.go.
package types

import (
	"slices"

	"hawk/internal/lang/ast"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/value"
)

// maxRounds bounds the restarts of inference. Each round revises every guess that it finds wrong.
const maxRounds = 20

// Check returns the typed tree of program, and adds the mistakes that it finds
// to errs. The tree may be run only if errs is then empty. Globals are string
// variables declared outside the program.
func Check(program *ast.Program, globals []string, errs *diag.List) *ir.Program {
	names := resolve(program, globals, errs)
	if names.tooTall {
		return nil
	}
	resolverErrors := len(errs.Errors) // The errors of a round that is run again are dropped.
	revisions := map[site]value.Type{}
	for round := 1; ; round++ {
		errs.Errors = errs.Errors[:resolverErrors]
		c := &checker{
			solver:    solver{revisions: revisions},
			names:     names,
			errs:      errs,
			warnings:  diag.List{Source: errs.Source, Errors: slices.Clone(names.warnings.Errors)},
			instances: map[instanceKey]*instance{},
			copies:    map[*function]int{},
		}
		checked := c.program(program)
		if !c.revised || c.gaveUp {
			checked.Warnings = firstAdvice(&c.warnings)
			return checked
		}
		if round == maxRounds {
			errs.Errors = errs.Errors[:resolverErrors]
			errs.Addf(c.revisedAt, "this type is at the end of too long a chain of guesses").
				Hintf("store a first value that shows it, such as 0.0, before the code that reads it")
			return nil
		}
	}
}

// A checker holds the state of one round of inference.
type checker struct {
	solver
	names     *names
	errs      *diag.List
	globals   map[*variable]binding
	instances map[instanceKey]*instance
	copies    map[*function]int // how many instances each has
	warnings  diag.List         // those of the resolver, and then the advice that depends on types
	finishers []func()          // see finally

	// These hold the program to its limits.
	instanceCount int  // how many instances there are
	copiedSize    int  // the total size of those that are not a function's first
	depth         int  // how deep the walk is, through calls too
	gaveUp        bool // a limit has been passed
}

// A binding is the storage and the type of a variable: a global, or a local of one instance.
type binding struct {
	slot *ir.Var
	typ  *term
}

// program walks the sections, solves for the types that are left, and writes them into the tree.
func (c *checker) program(program *ast.Program) *ir.Program {
	checked := &ir.Program{Source: c.errs.Source, Opens: program.Opens, Globals: &ir.Frame{}}
	checked.Searches = c.names.searches
	checked.Pasted = c.names.pasted
	c.globals = map[*variable]binding{}
	for _, v := range c.names.globals {
		// A global is pending until the walk reaches its first assignment. One from outside has none.
		typ := &term{state: pending}
		if v.first == nil {
			typ = known(value.KindString)
		}
		c.globals[v] = c.declare(checked.Globals, v.name, typ)
	}
	for _, item := range program.Items {
		section, ok := item.(*ast.Section)
		if !ok {
			continue
		}
		body := c.section(section)
		switch section.Kind {
		case ast.Begin:
			checked.Begin = body
		case ast.End:
			checked.End = body
		default:
			pattern := c.names.patterns[section]
			pattern.Action = body
			checked.Patterns = append(checked.Patterns, &pattern)
		}
	}
	c.solve()
	for _, finish := range c.finishers {
		finish()
	}
	return checked
}

func (c *checker) section(section *ast.Section) *ir.Func {
	c.instance = &instance{ir: &ir.Func{}, locals: map[*variable]binding{}}
	switch section.Kind {
	case ast.CSS:
		c.instance.this = c.declare(&c.instance.ir.Frame, "this", known(value.KindElement))
	case ast.Regex, ast.Line:
		c.instance.this = c.declare(&c.instance.ir.Frame, "this", known(value.KindMatch))
	}
	c.instance.ir.Body = c.block(section.Body)
	return c.instance.ir
}

func (c *checker) declare(frame *ir.Frame, name string, typ *term) binding {
	slot := frame.Declare(name)
	c.finally(func() { slot.Type = typ.finalType() })
	return binding{slot, typ}
}

// finally runs f, in the current instance, once all types are known.
func (c *checker) finally(f func()) {
	in := c.instance
	c.finishers = append(c.finishers, func() {
		c.instance = in
		f()
	})
}

// errorf reports a mistake in the current instance, with the calls that gave it its types.
func (c *checker) errorf(pos diag.Pos, format string, args ...any) *diag.Error {
	return c.report(pos, diag.Errorf(format, args...))
}

// report is errorf for an error that is already worded.
func (c *checker) report(pos diag.Pos, err *diag.Error) *diag.Error {
	const maxNotes = 4
	if c.errs.Overflows() {
		return c.errs.Add(pos, err)
	}
	for in := c.instance; in != nil && in.caller != nil && len(err.Notes) < maxNotes; in = in.caller {
		err.Notes = append(err.Notes, "in "+in.String()+", called at "+c.errs.Source.Place(in.calledAt))
	}
	return c.errs.Add(pos, err)
}
