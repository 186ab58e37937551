package builtin

var contentFuncs = []Func{}
