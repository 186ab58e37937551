package builtin_test

import (
	"slices"
	"strings"
	"testing"

	"hawk/internal/builtin"
	"hawk/internal/value"
)

func TestDeclarationsAreWellFormed(t *testing.T) {
	for f := range builtin.All() {
		if builtin.Lookup(f.Name) != f {
			t.Errorf("%s is declared twice", f.Name)
		}
		if !strings.HasSuffix(f.Doc, ".") || len(f.Forms) == 0 {
			t.Errorf("%s needs a doc and a form", f.Name)
		}
		if !strings.Contains(f.Example.Program, f.Name+"(") || f.Example.Output == "" {
			t.Errorf("%s needs an example that calls it and prints", f.Name)
		}
		for _, form := range f.Forms {
			sig := form.Signature()
			if got := spellOut(sig); got != form.Sig || form.Run == nil {
				t.Errorf("%s%s reads as %s, or has no implementation", f.Name, form.Sig, got)
			}
			returnsT := sig.Result.Class == builtin.Elem || sig.Result.Class == builtin.Table
			if returnsT && sig.Params[0].Class != builtin.Table {
				t.Errorf("%s%s has nothing to give T its type", f.Name, form.Sig)
			}
			if f.Mutates && sig.Params[0].Class != builtin.Table {
				t.Errorf("%s%s has no table to change", f.Name, form.Sig)
			}
		}
		if f.UsesThis && !slices.ContainsFunc(f.Forms, takesThis) {
			t.Errorf("no form of %s can take this", f.Name)
		}
	}
}

func takesThis(form builtin.Form) bool {
	first := form.Signature().Params[0].Type
	return first == value.KindElement.Type() || first == value.KindMatch.Type()
}

// spellOut writes sig as it should have been declared.
func spellOut(sig builtin.Signature) string {
	var params []string
	for i, p := range sig.Params {
		if sig.Variadic && i == len(sig.Params)-1 {
			p.Name += "..."
		} else if i >= sig.Required {
			p.Name += "?"
		}
		params = append(params, p.Name+" "+p.Pattern.String())
	}
	text := "(" + strings.Join(params, ", ") + ")"
	if sig.Result != (builtin.Pattern{}) {
		text += " " + sig.Result.String()
	}
	return text
}
