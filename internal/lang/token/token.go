// Package token defines the tokens that the lexer hands to the parser.
package token

import "hawk/internal/lang/diag"

// A Token is a word, literal, pattern or operator.
type Token struct {
	Kind      Kind
	Pos, End  diag.Pos
	Text      string   // a name or number as written; a string's value; the source of a regex or selector
	TextPos   diag.Pos // where the source of a regex or selector starts
	LineStart bool     // no token comes before it on its line
}

// A Kind is a kind of token.
type Kind uint8

const (
	EOF     Kind = iota
	Invalid      // the lexer has reported it

	Name
	Int
	Double
	String
	Regex        // /.../
	CSSPattern   // [@ ... @]
	RegexPattern // [/ ... /]

	// Keywords. The words begin, end and in are names, which the parser knows by their place.
	Begin
	End
	This
	Fun
	If
	Else
	While
	For
	Break
	Continue
	Return

	// Operators, each before any that is its prefix.
	Increment
	Decrement
	PlusAssign
	MinusAssign
	StarAssign
	SlashAssign
	PercentAssign
	Equal
	NotEqual
	LessEqual
	GreaterEqual
	NotMatch
	And
	Or
	Plus
	Minus
	Star
	Slash
	Percent
	Less
	Greater
	Match
	Not
	Assign
	Question
	Colon
	Comma
	Semicolon
	Dot // only ever a mistake, which the parser explains
	LeftParen
	RightParen
	LeftBracket
	RightBracket
	LeftBrace
	RightBrace

	In // the parser makes it of the name in, where that follows an operand

	FirstKeyword, LastKeyword   = Begin, Return
	FirstOperator, LastOperator = Increment, RightBrace
)

var spellings = [...]string{
	EOF: "the end of the program", Invalid: "a mistake",
	Name: "a name", Int: "a number", Double: "a number", String: "a string", Regex: "a regex",
	CSSPattern: "a pattern", RegexPattern: "a pattern",

	Begin: "BEGIN", End: "END", This: "this", Fun: "fun", If: "if", Else: "else",
	While: "while", For: "for", Break: "break", Continue: "continue", Return: "return",

	Increment: "++", Decrement: "--",
	PlusAssign: "+=", MinusAssign: "-=", StarAssign: "*=", SlashAssign: "/=", PercentAssign: "%=",
	Equal: "==", NotEqual: "!=", LessEqual: "<=", GreaterEqual: ">=", NotMatch: "!~", And: "&&", Or: "||",
	Plus: "+", Minus: "-", Star: "*", Slash: "/", Percent: "%", Less: "<", Greater: ">", Match: "~", Not: "!",
	Assign: "=", Question: "?", Colon: ":", Comma: ",", Semicolon: ";", Dot: ".",
	LeftParen: "(", RightParen: ")", LeftBracket: "[", RightBracket: "]", LeftBrace: "{", RightBrace: "}",
	In: "in",
}

// String returns a keyword or operator as it is written, and describes any other kind.
func (k Kind) String() string { return spellings[k] }

// Describe names t for a message.
func (t Token) Describe() string {
	switch {
	case t.Kind == Name:
		return "'" + t.Text + "'"
	case t.Kind >= FirstKeyword:
		return "'" + t.Kind.String() + "'"
	}
	return t.Kind.String()
}

// Is reports whether t is the name word.
func (t Token) Is(word string) bool { return t.Kind == Name && t.Text == word }
