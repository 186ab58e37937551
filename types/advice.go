package types

import (
	"slices"
	"strings"
	"unicode"

	"hawk/internal/builtin"
	"hawk/internal/lang/ast"
	"hawk/internal/lang/diag"
	"hawk/internal/value"
)

// Advice is for code that is valid, but almost never what its writer meant.
// It stops nothing, so each rule must be right nearly every time that it speaks.

const maxAdvice = 20

func (r *resolver) advise(pos diag.Pos, format string, args ...any) *diag.Error {
	warning := diag.Errorf("warning: "+format, args...).At(r.errs.Source, pos)
	if len(r.warnings) < maxAdvice {
		r.warnings = append(r.warnings, warning)
	}
	return warning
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
			r.advise(call.Pos(), "the result of %s is not used", name).
				Hintf("it changes nothing by itself; write x = %s(...) or print(%[1]s(...))", name)
		}
	case *ast.If:
		for _, cond := range s.Conds {
			if call, name := r.builtinCalled(cond); name == "index" {
				r.advise(call.Pos(), "index gives -1, which is true, where the text is absent").
					Hintf("write contains(s, part)")
			}
		}
	case *ast.ForIn:
		call, name := r.builtinCalled(s.Table)
		if call == nil || s.Value != nil || !r.vars[s.Key].used || givesRecord(name) {
			return
		}
		result := r.builtins[call].Forms[0].Signature().Result
		if result.Class == builtin.Table || result.Type.Kind() == value.KindTable {
			r.advise(s.Key.Pos(), "%s takes the positions in this list, not its values", s.Key.Text).
				Hintf("write for (i, %s in ...)", s.Key.Text)
		}
	}
}

// onlyComputes reports whether the result of b is the only reason to call it.
func onlyComputes(b *builtin.Func) bool {
	return b.Forms[0].Signature().Result != (builtin.Pattern{}) && b.Effects&(builtin.Network|builtin.Files) == 0
}

// givesRecord reports whether the table from the named built-in has keys that are worth a loop.
func givesRecord(name string) bool {
	return name == "record" || name == "context" || name == "metadata" || name == "url_parts"
}

func (r *resolver) adviseOnExpr(expr ast.Expr) {
	switch x := expr.(type) {
	case *ast.TableLiteral:
		for i, key := range x.Keys {
			k, _ := key.(*ast.Name)
			if v, _ := x.Values[i].(*ast.Name); k != nil && v != nil && k.Text == v.Text {
				r.advise(k.Pos(), "this key is the value of %s, not the word", k.Text).Hintf("write %q: %[1]s", k.Text)
			}
		}
	case *ast.Index:
		_, ofThis := x.Table.(*ast.This)
		key := stringLiteral(x.Key)
		if ofThis && r.section == ast.CSS && (key == "text" || key == "textContent" || key == "innerText") {
			r.advise(x.Key.Pos(), "this reads an attribute named %s", key).Hintf("the element's text is text()")
		}
	case *ast.Call:
		r.adviseOnCall(x)
	}
}

func (r *resolver) adviseOnCall(call *ast.Call) {
	switch _, name := r.builtinCalled(call); name {
	case "emit":
		if _, inner := r.builtinCalled(call.Args[0]); inner == "rows" || inner == "records" {
			r.advise(call.Pos(), "this emits the whole table as one record").
				Hintf("write for (i, row in %s()) emit(row)", inner)
		}
	case "replace", "split":
		if old := stringLiteral(call.Args[1]); containsAny(old, `\s`, `\d`, `\w`) {
			r.advise(call.Args[1].Pos(), "a string here is plain text, not a regex").Hintf("write /%s/", old)
		}
		_, isRegex := call.Args[1].(*ast.RegexLiteral)
		if isRegex && name == "replace" && containsAny(stringLiteral(call.Args[2]), `\1`, `\2`) {
			r.advise(call.Args[2].Pos(), "a backslash in a replacement is plain text").Hintf("a group is $1 or ${name}")
		}
	}
}

func containsAny(s string, parts ...string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(s, part) })
}

// adviseOnRegex looks for the two signs of the quoted dialect that other regexes take as plain text.
func (r *resolver) adviseOnRegex(text string, at diag.Pos) {
	i := strings.Index(text, `":`)
	if i > 0 && strings.Count(text[:i], `"`)%2 == 1 && !strings.Contains(text[:i], `\"`) {
		r.advise(at+diag.Pos(i), "these quotes only enclose text, and match no quote").Hintf(`to match one, write \"`)
	}
	i = strings.IndexByte(text, '_')
	if i < 0 || strings.ContainsAny(text[:i], `"'[<“‘{`) {
		return // It may be in quotes, a set or a name.
	}
	before := strings.TrimRight(text[:i], "+*")
	after := text[i+1:]
	touchesWord := strings.TrimRightFunc(before, unicode.IsLetter) != before ||
		strings.TrimLeftFunc(after, unicode.IsLetter) != after
	if touchesWord && !strings.HasSuffix(before, `\`) && strings.TrimLeft(after, "*+?{") == after {
		r.advise(at+diag.Pos(i), "_ matches any character").Hintf(`for an underscore, write \_`)
	}
}
