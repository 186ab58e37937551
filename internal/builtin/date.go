package builtin

var dateFuncs = []Func{}
