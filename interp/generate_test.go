package interp

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A generator writes random programs that end. It has a type in mind for each
// expression, though it tells the checker none: tables start as {}, are read
// before they are written, and reach their stores through aliases and calls.
type generator struct {
	*rand.Rand
	slips   int // one expression in this many gets the wrong type; 0 for none
	vars    []typedName
	funcs   []generatedFunc
	current *generatedFunc
	names   int
}

type typedName struct{ name, typ string }

type generatedFunc struct {
	typedName
	params []string // after the first, which counts down a recursion
}

var generatedTypes = []string{
	"int", "double", "string", "table int", "table double", "table string", "table table int", "table table double",
}

const generatedPrelude = `fun id(x) { return x }
fun add(a, b) { return a + b }
fun put(t, k, v) { t[k] = v }
fun fresh() { return {} }
`

func (g *generator) oneOf(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) name(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

func (g *generator) program() string {
	var start, end strings.Builder
	for _, typ := range generatedTypes {
		name := g.name("g")
		if elem, isTable := strings.CutPrefix(typ, "table "); isTable {
			fmt.Fprintf(&start, "%s = %s\n", name, g.oneOf("{}", "fresh()"))
			// The store that says most about the type runs first, and stands last.
			fmt.Fprintf(&end, "put(%s, 0, %s)\n", name, g.literal(elem))
		} else {
			fmt.Fprintf(&start, "%s = %s\n", name, g.literal(typ))
		}
		g.vars = append(g.vars, typedName{name, typ})
	}
	for range g.IntN(3) {
		start.WriteString(g.function())
	}
	return fmt.Sprintf("%sBEGIN {\n%sfor (round = 0; round < 3; round++) {\nif (round) %s else {\n%s}\n}\n"+
		"print(g1, g2, g3, g4, g5, g6, g7, g8)\n}\n",
		generatedPrelude, &start, g.block(2), &end)
}

func (g *generator) function() string {
	f := generatedFunc{typedName: typedName{g.name("f"), g.oneOf(generatedTypes...)}}
	outer := g.vars
	header := "depth"
	for range g.IntN(3) {
		param := typedName{g.name("p"), g.oneOf(generatedTypes...)}
		g.vars = append(g.vars, param)
		f.params = append(f.params, param.typ)
		header += ", " + param.name
	}
	base := g.expr(f.typ, 1)
	g.current = &f
	text := fmt.Sprintf("fun %s(%s) {\nif (depth == 0) return %s\n%s\nreturn %s\n}\n",
		f.name, header, base, g.block(0), g.expr(f.typ, 2))
	g.vars = outer
	g.current = nil
	g.funcs = append(g.funcs, f)
	return text
}

func (g *generator) block(depth int) string {
	outer := g.vars
	text := "{\n"
	for range 1 + g.IntN(3) {
		text += g.stmt(depth) + ";\n"
	}
	g.vars = outer
	return text + "}"
}

func (g *generator) stmt(depth int) string {
	typ := g.oneOf(generatedTypes...)
	elem, isTable := strings.CutPrefix(typ, "table ")
	switch choice := g.IntN(8 + 2*depth); {
	case choice == 0:
		v := typedName{g.name("v"), typ}
		text := v.name + " = " + g.expr(typ, 2)
		g.vars = append(g.vars, v)
		return text
	case choice == 1:
		return "print(" + g.expr(typ, 3) + ")"
	case choice == 2 && isTable:
		return fmt.Sprintf(g.oneOf("put(%s, 1, %s)", "push(%s, %s)"), g.variable(typ), g.expr(elem, 2))
	case choice < 8 && !isTable:
		return g.variable(typ) + g.change(typ)
	case choice < 8:
		return g.variable(typ) + "[" + g.key() + "]" + g.change(elem)
	case choice == 8:
		return fmt.Sprintf("if (%s) %s else if (%s) %s else %s",
			g.expr("int", 2), g.block(depth-1), g.expr("double", 1), g.block(0), g.block(0))
	case isTable:
		table := g.variable(typ)
		v := typedName{g.name("v"), elem}
		g.vars = append(g.vars, v)
		defer func() { g.vars = g.vars[:len(g.vars)-1] }()
		return fmt.Sprintf("for (k, %s in %s) { if (k > \"2\") %s; %s }",
			v.name, table, g.oneOf("break", "continue"), g.block(depth-1))
	}
	loop := g.oneOf(
		"for (%s = 0; %[1]s < 2; %[1]s++) %s",
		"for (%s = 0; %[1]s <= 3; %[1]s += 2) %s",
		"for (%s = 0; %[1]s < 6 - %[1]s; %[1]s++) { if (%[1]s == 1) continue; %[1]s++; %s }",
		"for (%s = 2147483646; %[1]s < 2147483647; %[1]s++) { if (%[1]s < 0) break; %[1]s++; %s }",
	)
	return fmt.Sprintf(loop, g.name("i"), g.block(depth-1))
}

// change returns the rest of a statement that changes a place of the given type.
func (g *generator) change(typ string) string {
	switch elem, isTable := strings.CutPrefix(typ, "table "); {
	case isTable && g.IntN(2) == 0:
		return "[" + g.key() + "]" + g.change(elem)
	case isTable:
		return " = " + g.expr(typ, 2)
	case typ == "string":
		return g.oneOf(" = ", " += ") + g.expr(typ, 2)
	case typ == "int" && g.IntN(4) == 0:
		return g.oneOf("++", "--")
	}
	return g.oneOf(" = ", " += ", " -= ", " *= ") + g.expr(typ, 2)
}

func (g *generator) key() string { return g.oneOf("0", "0", "1", `"0"`, `"a"`, "g1 % 3") }

func (g *generator) variable(typ string) string {
	var names []string
	for _, v := range g.vars {
		if v.typ == typ {
			names = append(names, v.name)
		}
	}
	return g.oneOf(names...)
}

func (g *generator) literal(typ string) string {
	switch typ {
	case "int":
		return g.oneOf("0", "1", "2", "-3", "7", "2147483647")
	case "double":
		return g.oneOf("0.5", "2.0", "-1.25")
	case "string":
		return g.oneOf(`""`, `"a"`, `"1"`, `"`+strings.Repeat("é", 40)+`"`)
	}
	return "{" + g.literal(strings.TrimPrefix(typ, "table ")) + "}"
}

func (g *generator) expr(typ string, depth int) string {
	if g.slips > 0 && g.IntN(g.slips) == 0 {
		typ = g.oneOf(generatedTypes...)
	}
	if depth == 0 {
		return g.oneOf(g.literal(typ), g.variable(typ))
	}
	sub := func(typ string) string { return g.expr(typ, depth-1) }
	switch g.IntN(8) {
	case 0:
		return "id(" + sub(typ) + ")"
	case 1:
		return fmt.Sprintf("(%s ? %s : %s)", sub("int"), sub(typ), sub(typ))
	case 2, 3:
		if !strings.HasPrefix(typ, "table table") && typ != "table string" {
			read := g.oneOf("%s[0]%.0s%.0s", "get(%s, %s, %s)", "(exists(%s[%s]) ? %[1]s[%[2]s] : %s)")
			return fmt.Sprintf(read, g.variable("table "+typ), g.key(), sub(typ))
		}
	case 4:
		if call := g.call(typ, sub); call != "" {
			return call
		}
	}
	return g.operation(typ, sub)
}

func (g *generator) call(typ string, sub func(string) string) string {
	f := g.current
	depth := "depth - 1"
	if f == nil || f.typ != typ {
		if len(g.funcs) == 0 {
			return ""
		}
		f = &g.funcs[g.IntN(len(g.funcs))]
		depth = g.oneOf("0", "1", "2")
	}
	if f.typ != typ {
		return ""
	}
	for _, param := range f.params {
		depth += ", " + sub(param)
	}
	return f.name + "(" + depth + ")"
}

func (g *generator) operation(typ string, sub func(string) string) string {
	arithmetic := g.oneOf("(%s + %s)", "(%s - %s)", "(%s * %s)", "(%s / (%s + 9))", "(%s %% (%s + 9))",
		"(%s / 3 + %s %% 2)", "add(%s, %s)", "max(%s, -%s)")
	switch choice := g.IntN(6); {
	case typ == "int" && choice == 0:
		compared := g.oneOf("int", "double", "string")
		return "(" + sub(compared) + g.oneOf(" < ", " > ", " <= ", " >= ", " == ", " != ") + sub(compared) + ")"
	case typ == "int" && choice == 1:
		return "(" + sub("int") + g.oneOf(" && ", " || ", " && !") + sub("double") + ")"
	case typ == "int" && choice == 2:
		return "length(" + sub(g.oneOf(generatedTypes[2:]...)) + ")"
	case typ == "int":
		return fmt.Sprintf(arithmetic, sub(typ), sub(typ))
	case typ == "double":
		return fmt.Sprintf(arithmetic, sub(g.oneOf("int", typ)), sub(typ))
	case typ == "string" && choice < 3:
		return fmt.Sprintf("substr(%s + %s + %s, 0, 99)",
			sub(g.oneOf(generatedTypes...)), sub(typ), sub(g.oneOf(generatedTypes...)))
	case typ == "string":
		return fmt.Sprintf("(%s + %s)", g.variable(typ), sub("int"))
	}
	elem := strings.TrimPrefix(typ, "table ")
	return fmt.Sprintf(g.oneOf("{%s, %s}", `{0: %s, "a": %s}`, "reverse({%s, %s})"), sub(elem), sub(elem))
}
