// Package ast defines the syntax tree that the parser hands to the checker.
package ast

import (
	"hawk/internal/lang/diag"
	"hawk/internal/lang/token"
	"hawk/internal/value"
)

// A Program is a whole source file.
type Program struct {
	Opens []string // the paths given to open
	Items []Item   // in source order
}

// An Item is a *Section or a *Func.
type Item interface{ item() }

func (*Section) item() {}
func (*Func) item()    {}

// A Section is BEGIN, END, or a pattern with its action.
type Section struct {
	At
	Kind    SectionKind
	Text    string // the selector or regex
	TextPos diag.Pos
	Body    *Block // nil for a pattern with no action
}

// A SectionKind says when a section runs.
type SectionKind uint8

const (
	Begin SectionKind = iota
	CSS
	Regex
	Line
	End
)

// At is the place that errors about a node point to: its operator, if it has one, or else its start.
type At diag.Pos

// Pos returns the place.
func (a At) Pos() diag.Pos { return diag.Pos(a) }

// An Expr is an expression.
type Expr interface {
	Pos() diag.Pos
	expr()
}

type (
	// A Literal is a number or a string.
	Literal struct {
		At
		Value value.Value
		Whole string // the digits of a double that is written as a whole number, such as 42.0
	}
	// A RegexLiteral is /Text/.
	RegexLiteral struct {
		At
		Text string
	}
	// A TableLiteral is {Values} or {Keys: Values}.
	TableLiteral struct {
		At
		Keys, Values []Expr
	}
	// A Name is a variable or a parameter.
	Name struct {
		At
		Text string
	}
	// This is the keyword.
	This struct{ At }
	// An Index is Table[Key].
	Index struct {
		At
		Table, Key Expr
	}
	// A Call is Name(Args).
	Call struct {
		At
		Name string
		Args []Expr
	}
	// A Unary is Op X.
	Unary struct {
		At
		Op token.Kind
		X  Expr
	}
	// A Binary is X Op Y.
	Binary struct {
		At
		Op   token.Kind
		X, Y Expr
	}
	// A Conditional is Cond ? Then : Else.
	Conditional struct {
		At
		Cond, Then, Else Expr
	}
)

func (*Literal) expr()      {}
func (*RegexLiteral) expr() {}
func (*TableLiteral) expr() {}
func (*Name) expr()         {}
func (*This) expr()         {}
func (*Index) expr()        {}
func (*Call) expr()         {}
func (*Unary) expr()        {}
func (*Binary) expr()       {}
func (*Conditional) expr()  {}

// Start returns the place of the first token of x.
func Start(x Expr) diag.Pos {
	for {
		switch e := x.(type) {
		case *Index:
			x = e.Table
		case *Binary:
			x = e.X
		case *Conditional:
			x = e.Cond
		default:
			return x.Pos()
		}
	}
}

// A Stmt is a statement.
type Stmt interface {
	Pos() diag.Pos
	stmt()
}

type (
	// A Block is { Stmts }. A body of one statement is held as a block too, since it is a scope.
	Block struct {
		At
		Stmts []Stmt
		Close diag.Pos
	}
	// An ExprStmt is an expression whose value is dropped.
	ExprStmt struct {
		At
		X Expr
	}
	// An Assign is Target = Value, or Target Op= Value. x++ is held as x += 1.
	Assign struct {
		At
		Target Expr       // *Name or *Index
		Op     token.Kind // Assign, or the operator without its =
		Value  Expr
		Steps  bool // written with ++ or --, which take only numbers
	}
	// An If is a whole chain of if, else if and else.
	If struct {
		At
		Conds  []Expr
		Bodies []*Block // one for each of Conds
		Else   *Block   // or nil
	}
	// A Loop is while (Cond) or for (Init; Cond; Step). Any of the three may be nil.
	Loop struct {
		At
		Init, Step Stmt
		Cond       Expr
		Body       *Block
	}
	// A ForIn is for (Key, Value in Table). Value may be nil.
	ForIn struct {
		At
		Key, Value *Name
		Table      Expr
		Body       *Block
	}
	// A Jump is break or continue.
	Jump struct {
		At
		Keyword token.Kind
	}
	// A Return has a nil Value if it returns nothing.
	Return struct {
		At
		Value Expr
	}
	// A Func declares a function. As a statement it stands directly in BEGIN or END.
	Func struct {
		At
		Name   string
		Params []*Name
		Body   *Block
	}
)

func (*Block) stmt()    {}
func (*ExprStmt) stmt() {}
func (*Assign) stmt()   {}
func (*If) stmt()       {}
func (*Loop) stmt()     {}
func (*ForIn) stmt()    {}
func (*Jump) stmt()     {}
func (*Return) stmt()   {}
func (*Func) stmt()     {}
