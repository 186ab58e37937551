package builtin

var requestFuncs = []Func{}
