package builtin

import (
	"hawk/internal/lang/diag"
	"hawk/internal/page/decode"
	"hawk/internal/value"
)

var fileFuncs = []Func{
	{
		Name: "read_file", Effects: Files,
		Doc:   "The text of [a file](files.md), decoded as an input is.",
		Forms: []Form{{"(path string) string", readFile}},
		Example: Example{
			Program: `BEGIN { write_file("port.txt", "Leith"); print(read_file("port.txt")) }`,
			Output:  "Leith\n",
		},
	},
	{
		Name: "write_file", Effects: Files,
		Doc:   "Makes `s` the content of [a file](files.md), whole or not at all, and makes its folders.",
		Forms: []Form{{"(path string, s string)", writeFile}},
		Example: Example{
			Page:    "<h1>Tides</h1>",
			Program: `[@ h1 @] { write_file("notes/" + text() + ".txt", "6:10"); print(read_file("notes/Tides.txt")) }`,
			Output:  "6:10\n",
		},
	},
	{
		Name: "env", Effects: Environment,
		Doc:     "A variable of the environment. If it is not set, `fallback`, or else a run-time error.",
		Forms:   []Form{{"(name string, fallback? string) string", environmentVariable}},
		Example: Example{Program: `BEGIN { print(env("HOME_PORT", "Leith")) }`, Output: "Leith\n"},
	},
}

func readFile(c *Call) (value.Value, error) {
	if !c.Allow.ReadFiles {
		return none, notAllowed("read files", "ReadFiles")
	}
	path := c.Args[0].Str()
	content, err := c.Files.Read(path, min(c.MaxSize, value.MaxString))
	if err != nil {
		return none, err
	}
	decoded, err := decode.Text(content, c.Encoding)
	if err != nil {
		return none, diag.Errorf("cannot read %s: %v", diag.Quote(path), err)
	}
	for _, warning := range decoded.Warnings {
		c.Host.Warning(path + ": " + warning)
	}
	return value.String(decoded.Text), nil
}

func writeFile(c *Call) (value.Value, error) {
	if !c.Allow.WriteFiles {
		return none, notAllowed("write files", "WriteFiles")
	}
	return none, c.Files.Write(c.Args[0].Str(), c.Args[1].Str())
}
