package types

import (
	"slices"
	"strings"

	"hawk/internal/builtin"
	"hawk/internal/lang/ast"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/ir"
	"hawk/internal/value"
)

// Advice is for code that is valid, but almost never what its writer meant.
// It stops nothing, so each rule must be right nearly every time that it speaks.

const maxAdvice = 20

// firstAdvice returns the warnings that are shown: the first in the source, and one for each place.
func firstAdvice(warnings *diag.List) []*diag.Error {
	warnings.Sort()
	shown := warnings.Errors[:min(len(warnings.Errors), maxAdvice)]
	for _, warning := range shown {
		warning.Msg = "warning: " + warning.Msg
	}
	return shown
}

// builtinCalled returns x as a call and its built-in's name, or "" if it is no such call.
func (r *resolver) builtinCalled(x ast.Expr) (*ast.Call, string) {
	if call, _ := x.(*ast.Call); r.builtins[call] != nil {
		return call, call.Name
	}
	return nil, ""
}

// stringLiteral returns the value of x if it is a string literal, or else "".
func stringLiteral(x ast.Expr) string {
	if literal, ok := x.(*ast.Literal); ok && literal.Value.Kind() == value.KindString {
		return literal.Value.Str()
	}
	return ""
}

func (r *resolver) adviseOnStmt(stmt ast.Stmt) {
	switch s := stmt.(type) {
	case *ast.ExprStmt:
		if call, name := r.builtinCalled(s.X); call != nil && onlyComputes(r.builtins[call]) {
			r.warnings.Addf(call.Pos(), "the result of %s is not used", name).
				Hintf("it changes nothing by itself; write x = %s(...) or print(%[1]s(...))", name)
		}
	case *ast.If:
		for _, cond := range s.Conds {
			if call, name := r.builtinCalled(cond); name == "index" {
				r.warnings.Addf(call.Pos(), "index gives -1, which is true, where the text is absent").
					Hintf("write contains(s, part)")
			}
		}
	case *ast.ForIn:
		if s.Value == nil && r.vars[s.Key].used && r.givesList(s.Table) {
			r.warnings.Addf(s.Key.Pos(), "%s takes the positions in this list, not its values", s.Key.Text).
				Hintf("write for (i, %s in ...)", s.Key.Text)
		}
	}
}

// onlyComputes reports whether the result of b is the only reason to call it.
func onlyComputes(b *builtin.Func) bool {
	return b.Forms[0].Signature().Result != (builtin.Pattern{}) && b.Effects&(builtin.Network|builtin.Files) == 0
}

// givesList reports whether x is a call of a built-in that gives a list.
func (n *names) givesList(x ast.Expr) bool {
	call, _ := x.(*ast.Call)
	b := n.builtins[call]
	if b == nil || slices.Contains([]string{"context", "metadata", "record", "url_parts"}, b.Name) {
		return false
	}
	result := b.Forms[0].Signature().Result
	return result.Class == builtin.Table || result.Type.Kind() == value.KindTable
}

func (r *resolver) adviseOnExpr(expr ast.Expr) {
	switch x := expr.(type) {
	case *ast.TableLiteral:
		for i, key := range x.Keys {
			k, _ := key.(*ast.Name)
			if v, _ := x.Values[i].(*ast.Name); k != nil && v != nil && k.Text == v.Text {
				r.warnings.Addf(k.Pos(), "this key is the value of %s, not the word", k.Text).
					Hintf("write %q: %[1]s", k.Text)
			}
		}
	case *ast.Index:
		_, ofThis := x.Table.(*ast.This)
		key := stringLiteral(x.Key)
		if ofThis && r.section == ast.CSS && (key == "text" || key == "textContent" || key == "innerText") {
			r.warnings.Addf(x.Key.Pos(), "this reads an attribute named %s", key).Hintf("the element's text is text()")
		}
	case *ast.Call:
		r.adviseOnCall(x)
	}
}

func (r *resolver) adviseOnCall(call *ast.Call) {
	switch _, name := r.builtinCalled(call); name {
	case "emit":
		if _, inner := r.builtinCalled(call.Args[0]); inner == "rows" || inner == "records" {
			r.warnings.Addf(call.Pos(), "this emits the whole table as one record").
				Hintf("write for (i, row in %s()) emit(row)", inner)
		}
	case "replace", "split":
		if old := stringLiteral(call.Args[1]); containsAny(old, `\s`, `\d`, `\w`) {
			r.warnings.Addf(call.Args[1].Pos(), "a string here is plain text, not a regex").Hintf("write /%s/", old)
		}
		_, isRegex := call.Args[1].(*ast.RegexLiteral)
		if isRegex && name == "replace" && containsAny(stringLiteral(call.Args[2]), `\1`, `\2`) {
			r.warnings.Addf(call.Args[2].Pos(), "a backslash in a replacement is plain text").
				Hintf("a group is $1 or ${name}")
		}
	}
}

func containsAny(s string, parts ...string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(s, part) })
}

// adviseOnKeySum warns of key + other, where key is that of a loop and other is a number: "0" + 1 is "01".
// A word joined to a count may be meant, so either other is a literal or the key looks like a position.
func (c *checker) adviseOnKeySum(sum *ast.Binary, key, other *operand) {
	v := key.source
	if v == nil || v.loop == nil {
		return
	}
	_, isLiteral := other.node.(*ir.Const)
	if !isLiteral && !c.names.walksList(v.loop) {
		return
	}
	c.finally(func() {
		if other.typ.isNumber() {
			c.warnings.Addf(sum.Pos(), "%s is the loop's key, a string, so this + joins text", v.name).
				Hintf("to add to it, write int(%s)", v.name)
		}
	})
}

// adviseOnDateSum warns of now() + 86400, which joins text.
func (c *checker) adviseOnDateSum(sum *ast.Binary, date, other *operand) {
	if !date.isDate() {
		return
	}
	c.finally(func() {
		if other.typ.isNumber() {
			c.warnings.Addf(sum.Pos(), "this + joins a number to the text of a date").Hintf(dateHint)
		}
	})
}

// adviseOnDivision warns of cents / 100, where cents is from JSON, and so is an int whenever it is written as one.
func (c *checker) adviseOnDivision(division *ast.Binary, dividend, divisor *operand) {
	n, ok := divisor.node.(*ir.Const)
	if !ok || n.Value.Kind() != value.KindInt {
		return
	}
	c.finally(func() {
		if dividend.typ.is(value.KindAny) {
			c.warnings.Addf(division.Pos(), "this / drops the fraction whenever the value is an int").
				Hintf("divide by %d.0, and put int(...) around it to drop the fraction always", n.Value.Int())
		}
	})
}

// walksList reports whether the keys of loop are positions, to judge by its table or by the name of its key.
func (n *names) walksList(loop *ast.ForIn) bool {
	if literal, ok := loop.Table.(*ast.TableLiteral); ok {
		return len(literal.Keys) == 0
	}
	return n.givesList(loop.Table) || slices.Contains([]string{"i", "j", "idx", "index"}, loop.Key.Text)
}
