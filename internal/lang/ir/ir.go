// Package ir defines the checked tree that the checker hands to the evaluator.
//
// Every expression has its type, every variable is a slot, and a function has
// one copy for each set of argument types. Conversions are not nodes: where an
// int stands for a double, or an any for anything, the evaluator sees it from
// the two types. The tree never changes, so many runs can share it.
package ir

import (
	"hawk/internal/builtin"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/pattern"
	"hawk/internal/lang/token"
	"hawk/internal/value"
	"hawk/match/regex"
)

// A Program is a checked program.
type Program struct {
	Source     *diag.Source
	Opens      []string
	Globals    *Frame // those declared outside the program come first
	Begin, End *Func  // either may be nil
	Patterns   []*Pattern
	Searches   []Search // for --explain
	Pasted     []PastedRegex
	Warnings   []*diag.Error // about valid code that is likely a slip
}

// A Pattern is a matcher, and the action that runs for each of its matches.
type Pattern struct {
	Pos     diag.Pos
	Matcher pattern.Matcher
	Action  *Func
}

// A Search is a call that looks in the page with a selector written in the call.
type Search struct {
	Pos            diag.Pos
	Func, Selector string
}

// A PastedRegex is a regex whose quotes look as if they come from a dialect that matches them.
type PastedRegex struct {
	Regex *regex.Regex
	Quote diag.Pos
}

// A Frame is the variables of one function, or the globals.
type Frame struct{ Vars []*Var }

// A Var is a variable: Frame.Vars[Slot].
type Var struct {
	Frame *Frame
	Slot  int
	Name  string
	Type  value.Type
}

// Declare adds a variable to f.
func (f *Frame) Declare(name string) *Var {
	v := &Var{Frame: f, Slot: len(f.Vars), Name: name}
	f.Vars = append(f.Vars, v)
	return v
}

// A Func is one instance of a function, or the body of a section.
type Func struct {
	Name   string
	Frame  Frame // the parameters come first; an action's one parameter is this
	Result value.Type
	Body   []Stmt
	Height int // of its tree, which is what a call costs in stack
}

// An Expr is an expression.
type Expr interface{ Info() *Node }

// A Node is what all expressions have.
type Node struct {
	Pos  diag.Pos
	Type value.Type
}

// Info returns n.
func (n *Node) Info() *Node { return n }

type (
	// A Const is a number, a string, a regex, true, false or null.
	Const struct {
		Node
		Value value.Value
	}
	// A Load reads a variable.
	Load struct {
		Node
		Var *Var
	}
	// A Table makes a table. Keys is empty for a list.
	Table struct {
		Node
		Keys, Values []Expr
	}
	// An Index is Table[Key], where Table may also be an element, a match or any.
	Index struct {
		Node
		Table, Key Expr
	}
	// An Exists is exists(Table[Key]).
	Exists struct {
		Node
		Entry *Index
	}
	// A Unary is Op X.
	Unary struct {
		Node
		Op token.Kind
		X  Expr
	}
	// A Binary is X Op Y.
	Binary struct {
		Node
		Op   token.Kind
		X, Y Expr
	}
	// A Conditional is Cond ? Then : Else.
	Conditional struct {
		Node
		Cond, Then, Else Expr
	}
	// A Call calls one of the program's functions.
	Call struct {
		Node
		Func *Func
		Args []Expr
	}
	// A Builtin calls a built-in.
	Builtin struct {
		Node
		Func  *builtin.Func
		Forms []*builtin.Form // several only if an argument is any: the first that takes the values runs
		Elem  value.Type      // the T of the signature
		Args  []Expr
	}
)

// A Stmt is a statement. Blocks have done their job, scoping, and are flattened away.
type Stmt interface{ stmt() }

type (
	// An Eval evaluates X and drops its value.
	Eval struct{ X Expr }
	// An Assign is Target = Value, or Target Op= Value.
	Assign struct {
		Pos      diag.Pos
		Target   Expr       // *Load or *Index
		Op       token.Kind // Assign, or the operator without its =
		Value    Expr
		Combined value.Type // of Target Op Value
		Steps    bool       // ++ or --
	}
	// An If runs the body of the first true condition, or Else.
	If struct {
		Conds  []Expr
		Bodies [][]Stmt
		Else   []Stmt
	}
	// A Loop runs Body and Step while Cond, which may be nil, holds.
	Loop struct {
		Cond       Expr
		Body, Step []Stmt
	}
	// A ForIn runs Body for each entry. Key and Value are nil if the program never uses them.
	ForIn struct {
		Key, Value *Var
		Table      Expr
		Body       []Stmt
	}
	// A Jump is break or continue.
	Jump struct{ Keyword token.Kind }
	// A Return has a nil Value if it returns nothing.
	Return struct{ Value Expr }
)

func (*Eval) stmt()   {}
func (*Assign) stmt() {}
func (*If) stmt()     {}
func (*Loop) stmt()   {}
func (*ForIn) stmt()  {}
func (*Jump) stmt()   {}
func (*Return) stmt() {}
