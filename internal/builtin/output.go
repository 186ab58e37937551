package builtin

import (
	"hawk/internal/lang/diag"
	"hawk/internal/output"
	"hawk/internal/value"
)

var outputFuncs = []Func{
	{
		Name: "emit", Effects: Output | Files,
		Doc: "Writes a record, or a list, in [the format that `-o` names](output.md), " +
			"or to [a file](output.md#several-files) in the format of its extension.",
		Forms: []Form{{"(t table T, path? string)", emit}},
		Check: checkEmit,
		Example: Example{
			Page:    "<a href=/cod>Cod</a>",
			Program: `[@ a @] { emit({"name": text(), "link": this["href"]}) }`,
			Output:  "{\"name\":\"Cod\",\"link\":\"/cod\"}\n",
		},
	},
	{
		Name: "printf", Effects: Output,
		Doc:     "Writes what `format` would give, and adds no newline.",
		Forms:   []Form{{"(format string, values... value)", printFormatted}},
		Check:   checkFormat,
		Example: Example{Program: `BEGIN { printf("%s: %.1f%%\n", "full", 87.54) }`, Output: "full: 87.5%\n"},
	},
	{
		Name: "warn", Effects: Output,
		Doc:   "Like `print`, but to standard error, so that it stays out of the data.",
		Forms: []Form{{"(values... value)", warn}},
		Example: Example{
			Page:    "<img src=a.png>",
			Program: `[@ img @] { if (!exists(this["alt"])) warn("no alt:", this["src"]); print(this["src"]) }`,
			Output:  "a.png\n",
		},
	},
	{
		Name: "exit", Effects: Halt,
		Doc: "Stops reading, runs END, and exits with a status from 0 to 255; " +
			"by default, that of an earlier `exit`, or 0.",
		Forms: []Form{{"(status? int)", exit}},
		Check: checkExit,
		Example: Example{
			Page:    "<p>one<p>two",
			Program: `[@ p @] { print(text()); exit() } END { print("done") }`,
			Output:  "one\ndone\n",
		},
	},
}

func emit(c *Call) (value.Value, error) {
	record := c.Args[0].Table()
	if len(c.Args) == 1 {
		return none, c.Host.Emit(c, record)
	}
	if !c.Allow.WriteFiles {
		return none, notAllowed("write files", "WriteFiles")
	}
	return none, c.Emitted.Emit(c.Files, c.Args[1].Str(), record)
}

func checkEmit(args []Arg) (int, error) {
	if len(args) == 1 {
		return 0, nil
	}
	path, isLiteral := args[1].literalString()
	if !isLiteral {
		return 0, nil
	}
	_, err := output.FormatOf(path)
	return 1, err
}

func printFormatted(c *Call) (value.Value, error) {
	text, err := c.formatArgs()
	if err != nil {
		return none, err
	}
	c.keepScratch(text)
	return none, c.Out.Print(text)
}

func warn(c *Call) (value.Value, error) {
	line, err := c.joinArgs()
	if err != nil {
		return none, err
	}
	c.Host.Warn(string(line))
	return none, nil
}

func exit(c *Call) (value.Value, error) {
	if len(c.Args) == 0 {
		return none, SameStatus
	}
	if err := checkStatus(c.Args[0].Int()); err != nil {
		return none, err
	}
	return none, Exit(c.Args[0].Int())
}

func checkExit(args []Arg) (int, error) {
	if len(args) == 0 || !args[0].IsLiteral {
		return 0, nil
	}
	return 0, checkStatus(args[0].Literal.Int())
}

func checkStatus(status int32) error {
	if status < 0 || status > 255 {
		return diag.Errorf("an exit status is from 0 to 255, not %d", status)
	}
	return nil
}
