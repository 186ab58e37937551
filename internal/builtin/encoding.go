package builtin

var encodingFuncs = []Func{}
