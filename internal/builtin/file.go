package builtin

import "hawk/internal/value"

var fileFuncs = []Func{
	{
		Name: "write_file", Effects: Files,
		Doc:     "Makes `s` the content of [a file](files.md), whole or not at all, and makes its folders.",
		Forms:   []Form{{"(path string, s string)", writeFile}},
		Example: Example{Page: "<h1>Tides</h1>", Program: `[@ h1 @] { write_file("notes/" + text() + ".txt", "6:10") }`},
	},
	{
		Name: "env", Effects: Environment,
		Doc:     "A variable of the environment. If it is not set, `fallback`, or else a run-time error.",
		Forms:   []Form{{"(name string, fallback? string) string", environmentVariable}},
		Example: Example{Program: `BEGIN { print(env("HOME_PORT", "Leith")) }`, Output: "Leith\n"},
	},
}

func writeFile(c *Call) (value.Value, error) {
	if !c.Allow.WriteFiles {
		return none, notAllowed("write files", "WriteFiles")
	}
	return none, c.Files.Write(c.Args[0].Str(), c.Args[1].Str())
}
