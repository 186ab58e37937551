package json

import (
	"slices"
	"strconv"
	"strings"

	"hawk/internal/value"
)

// Variables gathers the data that scripts give to names.
type Variables struct {
	Record   *value.Table
	Unfolder *Unfolder // for all of them, so that they share one budget
	repeats  map[place]int
}

// A place is where a value is kept.
type place struct {
	table *value.Table
	name  string
}

// NewVariables returns an empty set of variables, for scripts of that many bytes in all.
func NewVariables(size int) *Variables {
	return &Variables{
		Record:   value.NewObject(value.KindAny.Type(), 0),
		Unfolder: &Unfolder{Size: size},
		repeats:  map[place]int{},
	}
}

// Read adds the literals that script assigns, or pushes on a list. Nothing is run, so what needs working out is left
// out. So is a plain value that is assigned inside a block or a function, since that may never happen.
func (vs *Variables) Read(script string) {
	r := scriptReader{parser: parser{text: script}}
	for r.peek(); r.at < len(script); r.peek() {
		r.statement(vs)
	}
}

// Set keeps v at a path of properties. Where that already holds something, the last name gets "#2", "#3" and so on.
func (vs *Variables) Set(path []string, v value.Value) {
	t := vs.holder(path)
	if t == nil {
		return
	}
	name := path[len(path)-1]
	if old := t.Find(value.StringKey(name)); old != nil && !isEmpty(*old) {
		if isEmpty(v) {
			return
		}
		at := place{t, name}
		vs.repeats[at]++
		name += "#" + strconv.Itoa(vs.repeats[at]+1)
	}
	t.Set(value.StringKey(name), v)
}

func (vs *Variables) push(path []string, v value.Value) {
	if t := vs.holder(slices.Concat(path, []string{"0"})); t != nil && (t.IsList() || t.Len() == 0) {
		t.Push(v)
	}
}

// holder returns the table that holds the last name in path, and makes it if need be. It returns nil if something
// else is in the way.
func (vs *Variables) holder(path []string) *value.Table {
	if len(path) > maxUnfolded {
		return nil
	}
	t := vs.Record
	for i, name := range path[:len(path)-1] {
		key := value.StringKey(name)
		if old := t.Find(key); old == nil || old.Kind() == value.KindNull {
			t.Set(key, value.NewRecord().Value())
		}
		inner := *t.Find(key)
		if inner.Kind() != value.KindTable {
			return nil
		}
		t = inner.Table()
		if t.IsList() && !isPosition(value.StringKey(path[i+1])) {
			return nil
		}
	}
	return t
}

func isEmpty(v value.Value) bool {
	return v.Kind() == value.KindNull || v.Kind() == value.KindTable && v.Table().Len() == 0
}

// statement reads an assignment or a push if one comes next, and otherwise moves past at least one token.
func (r *scriptReader) statement(vs *Variables) {
	path := r.path()
	if len(path) == 0 {
		r.skipToken()
		return
	}
	isGlobal := len(path) > 1 && (path[0] == "window" || path[0] == "self" || path[0] == "globalThis")
	if isGlobal {
		path = path[1:]
	}
	afterPath := r.at
	if r.take('=') && r.path() != nil && r.takeAll("||", "[", "]", ")", ".push") { // as in (a = a || []).push(b)
		r.nesting--
		path = append(path, "push")
	} else {
		r.at = afterPath
	}
	switch last := len(path) - 1; {
	case last > 0 && path[last] == "push" && r.take('('):
		r.nesting++
		for more := true; more; more = r.take(',') {
			if v, ok := r.expression(); ok && v.Kind() == value.KindTable {
				vs.push(path[:last], v)
			}
		}
	case r.peek() == '=' && !strings.HasPrefix(r.rest(), "==") && !strings.HasPrefix(r.rest(), "=>"):
		r.at++
		v, ok := r.assigned(path[last], vs.Unfolder)
		if ok && (r.nesting <= 0 || isGlobal || v.Kind() == value.KindTable && !isEmpty(v)) {
			vs.Set(path, v)
		}
	}
}

// assigned reads what is given to the variable of that name.
func (r *scriptReader) assigned(name string, u *Unfolder) (v value.Value, ok bool) {
	if name == "__NUXT__" && r.arguments == nil && r.takeAll("(", "function", "(") {
		v, ok = r.packedCall()
		return u.Unfold(v, func(v value.Value) value.Value { return v }), ok
	}
	start := r.at
	if len(r.path()) == 0 || !r.takeAll("||") && !r.takeAll("??") { // The default is the data, in a = a || {b: 1}.
		r.at = start
	}
	v, ok = r.expression()
	if text, isString := v.AsString(); isString && strings.ContainsAny(text, "{[") {
		if inner, err := parse(parser{text: text, inString: true}); err == nil && !isEmpty(inner) {
			return inner, ok
		}
	}
	return v, ok
}

// packedCall reads the rest of (function(a, b){a.c = b; return {d: a}}({}, 2)), which is how Nuxt 2 packs its data.
// The result may hold cycles.
func (r *scriptReader) packedCall() (v value.Value, ok bool) {
	var names []string
	for more := true; more; more = r.take(',') {
		names = append(names, r.path()...)
	}
	if !r.takeAll(")", "{") {
		return v, false
	}
	arguments := NewVariables(0)
	body := scriptReader{parser: parser{text: r.text, at: r.at}, arguments: arguments.Record}
	r.skipTo("")
	body.text = r.text[:r.at]
	if !r.takeAll("}", "(") && !r.takeAll("}", ")", "(") {
		return v, false
	}
	r.nesting++
	for _, name := range names {
		argument, _ := r.entry()
		arguments.Set([]string{name}, argument)
		r.take(',')
	}
	for body.peek(); body.at < len(body.text); body.peek() {
		if body.nesting == 0 && body.word("") == "return" {
			body.skipToken()
			return body.expression()
		}
		body.statement(arguments)
	}
	return v, false
}
