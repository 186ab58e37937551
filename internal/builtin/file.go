package builtin

var fileFuncs = []Func{}
