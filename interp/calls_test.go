package interp

import (
	"testing"

	"hawk/internal/lang/ir"
)

// A recursion that showed this would need hundreds of megabytes.
func TestManyVariablesShortenARecursion(t *testing.T) {
	for variables, want := range map[int]int{1: maxCalls, 1000: maxCalls, 50_000: 200} {
		f := &ir.Func{}
		for range variables {
			f.Frame.Vars = append(f.Frame.Vars, &ir.Var{})
		}
		if depth := maxCalls * heightPerCall / newMachine(nil, nil, &probes{}, nil).function(f).load; depth != want {
			t.Errorf("a function of %d variables may recurse %d deep, want %d", variables, depth, want)
		}
	}
}
