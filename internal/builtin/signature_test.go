package builtin

import (
	"slices"
	"testing"
)

// The checker drops the forms whose null is not written, and needs one left to report a wrong argument against.
func TestEveryFormForNullHasAPlainTwin(t *testing.T) {
	asksForNull := func(sig Signature) bool {
		return slices.ContainsFunc(sig.Params, func(p Param) bool { return p.Class == Null })
	}
	for f := range All() {
		for _, form := range f.Forms {
			sig := form.Signature()
			isTwin := func(other Form) bool {
				return !asksForNull(other.Signature()) && other.Signature().Takes(len(sig.Params))
			}
			if asksForNull(sig) && !slices.ContainsFunc(f.Forms, isTwin) {
				t.Errorf("%s%s has no twin that takes a value in place of null", f.Name, form.Sig)
			}
		}
	}
}
