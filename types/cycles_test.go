package types_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"hawk/internal/value"
)

// expand replaces each E in form by an expression, and each T by a table.
func expand(r *rand.Rand, form string, depth int) string {
	leaves := []string{"1", "0.5", `"s"`, "{}", "T", "T[0]", "T[0]", "T[0][0]", "T[0][0]", "f()", "f()[0]"}
	nodes := []string{"{E}", "{E}", "{E, E}", "(E + E)", "(1 ? E : E)", "get(T, 0, E)", "same(E)", "values(T)", "E"}
	var b strings.Builder
	for _, c := range form {
		switch {
		case c == 'T':
			b.WriteByte("tu"[r.IntN(2)])
		case c != 'E':
			b.WriteRune(c)
		case depth == 0 || r.IntN(3) == 0:
			b.WriteString(expand(r, leaves[r.IntN(len(leaves))], 0))
		default:
			b.WriteString(expand(r, nodes[r.IntN(len(nodes))], depth-1))
		}
	}
	return b.String()
}

// However the types of a program depend on each other, it is either refused or given all of them.
func TestNoCycleIsLeftUnsolved(t *testing.T) {
	const programs = 2000
	forms := []string{"T[0] = E", "T[0] = E; T[1] = E", "T = E", "T[0] += E; push(T, E)", "T[0][0] = E"}
	accepted := 0
	for seed := range programs {
		r := rand.New(rand.NewPCG(3, uint64(seed)))
		returns := []string{"return E", "if (1) return E; return E"}[r.IntN(2)]
		body := "fun f() { " + returns + " } " + forms[r.IntN(len(forms))] + "; x = E"
		src := "BEGIN { t = {}; u = {}; fun same(x) { return x } " + expand(r, body, 2) + " }"
		program, err := check(src)
		if err != nil {
			continue
		}
		accepted++
		for _, v := range program.Globals.Vars {
			inner := v.Type
			for inner.Kind() == value.KindTable {
				inner = inner.Elem()
			}
			if inner.Kind() == value.KindVoid {
				t.Errorf("%s has no type in %s", v.Name, src)
			}
		}
	}
	if accepted < programs/5 {
		t.Errorf("only %d of %d programs were accepted", accepted, programs)
	}
}
