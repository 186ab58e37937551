package types

import (
	"errors"
	"strings"

	"hawk/internal/builtin"
	"hawk/internal/lang/ast"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/habit"
	"hawk/internal/lang/ir"
	"hawk/internal/lang/pattern"
	"hawk/match/regex"
)

func (r *resolver) expr(expr ast.Expr) {
	if expr == nil || r.tooTall {
		return
	}
	r.height++
	if r.height > maxHeight {
		r.errs.Addf(expr.Pos(), "this expression chains more than %d operations", maxHeight).
			Hintf("split it into several statements")
		r.tooTall = true
	}
	if r.fn != nil {
		r.fn.height = max(r.fn.height, r.height)
		r.fn.size++
	}
	switch x := expr.(type) {
	case *ast.Name:
		r.use(x)
	case *ast.This:
		if !r.inAction() {
			r.errs.Addf(x.Pos(), "there is no this outside an action").Hintf("%s", r.noThisHint())
		}
	case *ast.RegexLiteral:
		r.regexes[x] = r.regex(x.Text, x.Pos()+1)
	case *ast.TableLiteral:
		for _, key := range x.Keys {
			r.wordKey(key)
		}
		r.exprs(x.Values...)
	case *ast.Index:
		r.exprs(x.Table, x.Key)
	case *ast.Unary:
		r.expr(x.X)
	case *ast.Binary:
		if !r.misspeltDashes(x) {
			r.exprs(x.X, x.Y)
		}
	case *ast.Conditional:
		r.exprs(x.Cond, x.Then, x.Else)
	case *ast.Call:
		r.call(x)
	}
	r.adviseOnExpr(expr)
	r.height--
}

func (r *resolver) exprs(exprs ...ast.Expr) {
	for _, x := range exprs {
		r.expr(x)
	}
}

func (r *resolver) noThisHint() string {
	if r.fn != nil {
		return "pass this from the action, as an argument"
	}
	return "this is the match of a pattern, as in [@ a @] { ... }"
}

func (r *resolver) use(name *ast.Name) {
	v := r.lookup(name.Text)
	if v == nil {
		if c, ok := constant(name.Text); ok {
			r.constants[name] = c
			r.constantUses = append(r.constantUses, r.placed(name))
		} else {
			r.undefined(name)
		}
		return
	}
	r.vars[name] = v
	v.used = true
	if v.global && r.fn != nil {
		r.fn.noteRead(v)
	}
}

func (r *resolver) call(call *ast.Call) {
	b := builtin.Lookup(call.Name)
	fn := r.functions[call.Name]
	if fn != nil && fn.inEnd && r.section != ast.End {
		fn = nil
	}
	if fn == nil && b != nil && b.Mutates && len(call.Args) > 0 {
		r.target(call.Args[0], "{}")
		r.exprs(call.Args[1:]...)
	} else {
		r.exprs(call.Args...)
	}
	switch {
	case fn != nil:
		r.userCall(call, fn)
	case b != nil:
		r.builtinCall(call, b)
	default:
		r.undefinedFunction(call)
	}
}

func (r *resolver) userCall(call *ast.Call, fn *function) {
	if params := fn.decl.Params; len(call.Args) != len(params) {
		names := make([]string, len(params))
		for i, p := range params {
			names[i] = p.Text
		}
		r.errs.Addf(call.Pos(), "%s takes %s, not %d", call.Name, diag.Count(len(params), "argument"), len(call.Args)).
			Hintf("it is declared as %s(%s)", call.Name, strings.Join(names, ", "))
		return
	}
	r.funcs[call] = fn
	if r.fn != nil {
		fn.callers = append(fn.callers, r.fn)
	} else {
		r.sectionCalls = append(r.sectionCalls, sectionCall{call, fn, len(r.globals)})
	}
}

// builtinCall checks the number of arguments.
func (r *resolver) builtinCall(call *ast.Call, b *builtin.Func) {
	switch n := len(call.Args); {
	case len(formsTaking(b, n)) > 0:
	case !b.UsesThis || len(formsTaking(b, n+1)) == 0:
		r.errs.Addf(call.Pos(), "%s cannot take %s", b.Name, diag.Count(n, "argument")).
			Hintf("%s", withUsage(habit.Arguments(b.Name), b))
		return
	case !r.inAction():
		r.errs.Addf(call.Pos(), "%s needs an element here, since there is no this outside an action", b.Name).
			Hintf("%s\n%s", r.noThisHint(), b.UsageHint())
		return
	default: // The first argument was left out, and is this.
		call.Args = append([]ast.Expr{&ast.This{At: call.At}}, call.Args...)
	}
	r.builtins[call] = b
	r.selectorLiterals(call, b)
}

// selectorLiterals checks the selectors that are written in a call.
func (r *resolver) selectorLiterals(call *ast.Call, b *builtin.Func) {
	sig := formsTaking(b, len(call.Args))[0].Signature()
	for i, arg := range call.Args {
		literal, ok := arg.(*ast.Literal)
		if !ok || sig.Param(i).Class != builtin.Selector || literal.Value.Type() != sig.Param(i).Type {
			continue
		}
		text := literal.Value.Str()
		if bad, ok := errors.AsType[*pattern.SyntaxError](pattern.CheckArgument(text)); ok {
			hint := strings.ReplaceAll(bad.Hint, `\`, `\\`) // as a string must spell it
			r.errs.Addf(r.posInString(literal, bad.Offset), "%s", bad.Msg).Hintf("%s", hint)
		} else if missesInSilence(b) {
			r.searches = append(r.searches, ir.Search{Pos: call.Pos(), Func: b.Name, Selector: text})
		}
	}
}

// missesInSilence reports whether --explain should say so if a call's selector never matches. There may well be nothing
// for without to remove, and the result of a step, but for try_click, does not tell whether it found its target.
func missesInSilence(b *builtin.Func) bool {
	return b.Name != "without" && (b.Effects&builtin.Tab == 0 || b.Name == "try_click")
}

// posInString returns the place in the source of an offset into the value of a string literal. After
// an escape other than \" or \\, or a typographic quote, it settles for the start of the literal.
func (r *resolver) posInString(literal *ast.Literal, offset int) diag.Pos {
	written := `"` + strings.NewReplacer(`"`, `\"`, `\`, `\\`).Replace(literal.Value.Str()[:offset])
	if !strings.HasPrefix(r.errs.Source.Text[literal.Pos():], written) {
		return literal.Pos()
	}
	return literal.Pos() + diag.Pos(len(written))
}

func (r *resolver) matcher(section *ast.Section) pattern.Matcher {
	switch section.Kind {
	case ast.Regex:
		return pattern.Regex{Regex: r.regex(section.Text, section.TextPos)}
	case ast.CSS:
		matcher, err := pattern.CompileSelector(section.Text)
		if bad, ok := errors.AsType[*pattern.SyntaxError](err); ok {
			r.errs.Addf(section.TextPos+diag.Pos(bad.Offset), "%s", bad.Msg).Hintf("%s", bad.Hint)
		}
		return matcher
	}
	return pattern.Lines{}
}

func (r *resolver) regex(text string, at diag.Pos) *regex.Regex {
	re, err := regex.Compile(text)
	r.adviseOnRegex(re, text, at)
	if bad, ok := errors.AsType[*regex.SyntaxError](err); ok {
		r.errs.Addf(at+diag.Pos(bad.Offset), "%s", bad.Msg).Hintf("%s", bad.Hint)
	}
	return re
}
