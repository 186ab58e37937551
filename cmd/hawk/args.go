package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"hawk/internal/cli"
	"hawk/internal/lang/diag"
	"hawk/internal/text/spell"
)

// A command is a parsed command line.
type command struct {
	cli.Options
	programName, programText string
}

// inlineName is what messages call a program that is given on the command line.
const inlineName = "program"

// maxProgram is far beyond any program, and stops hawk from reading an endless device.
const maxProgram = 16 << 20

func parseArgs(args []string) (*command, error) {
	cmd := &command{}
	flags := cli.Flags(&cmd.Options)
	given := map[string]int{}
	err := flags.ParseAll(args, func(f *pflag.Flag, value string) error {
		given[f.Name]++
		return flags.Set(f.Name, value)
	})
	if err != nil {
		return nil, flagError(err, flags)
	}
	cmd.Config.Inputs = flags.Args()
	if cmd.Help || cmd.Usage || cmd.Version || cmd.Reference {
		return cmd, nil
	}
	cmd.Config.Vars = map[string]string{}
	for _, v := range cmd.Vars {
		name, text, ok := strings.Cut(v, "=")
		if !ok {
			return nil, fmt.Errorf("-v takes NAME=VALUE, not %s", diag.Quote(v))
		}
		cmd.Config.Vars[name] = text
	}
	hasText := given["source"] > 0
	hasFile := given["file"] > 0
	switch {
	case given["files-from"] > 1:
		return nil, diag.Errorf("give one list with --files-from").
			Hintf("to join several: cat LIST... | hawk --files-from - PROGRAM")
	case !cmd.Outline && given["example"] > 0:
		return nil, diag.Errorf("--example goes with --outline").
			Hintf("try hawk --outline --example title=TEXT page.html")
	case given["sign-in"] > 0 && (hasText || hasFile || cmd.Outline || flags.NArg() > 0 || cmd.SignIn == ""):
		return nil, diag.Errorf("--sign-in takes a URL, and no program").Hintf("try hawk --auth FILE --sign-in URL")
	case cmd.Outline && (hasText || hasFile || cmd.Check):
		return nil, errors.New("--outline takes a page, and no program")
	case cmd.Outline || cmd.SignIn != "":
		return cmd, nil
	case given["source"]+given["file"] > 1:
		return nil, errors.New("give one program, with -e or with -f")
	case hasText:
		cmd.programName = inlineName
		cmd.programText = cmd.Text
		return cmd, nil
	case hasFile:
		return cmd, cmd.readProgram(cmd.File)
	case flags.Arg(0) == "":
		return nil, diag.Errorf("no program; usage: hawk PROGRAM [INPUT]...").
			Hintf("try hawk '[@ h1 @]' page.html, or hawk --help")
	}
	cmd.Config.Inputs = flags.Args()[1:]
	return cmd, cmd.programArgument(flags.Arg(0))
}

func flagError(err error, flags *pflag.FlagSet) error {
	hint := "hawk --help lists the flags"
	var unknown *pflag.NotExistError
	if errors.As(err, &unknown) {
		var names []string
		flags.VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
		name := unknown.GetSpecifiedName()
		near := spell.Nearest(name, names)
		switch {
		case slices.Contains(flags.Lookup("format").Annotations[cli.Choices], name):
			hint = "did you mean -o " + name + "?"
		case curlHint(name) != "":
			hint = curlHint(name)
		case near != "":
			hint = "did you mean --" + near + "?"
		}
	}
	return diag.Errorf("%v", err).Hintf("%s", hint)
}

// curlHint says how hawk does what a flag of curl does, or returns "".
func curlHint(flag string) string {
	switch flag {
	case "X", "request":
		return `the program chooses the method: BEGIN { visit(fetch(URL, {"method": "PUT"})) }`
	case "d", "data", "data-raw", "data-binary", "data-urlencode", "F", "form":
		return `the program sends the data: BEGIN { visit(fetch(URL, {"form": {"q": "cod"}})) }` +
			"\nfetch also takes \"json\" and \"body\", and submit sends a page's own form"
	case "k":
		return "did you mean --insecure?"
	case "b", "cookie":
		return "--cookies FILE reads a cookie file, and -H 'Cookie: NAME=VALUE' sends one cookie"
	case "A", "user-agent":
		return "write -H 'User-Agent: NAME'"
	}
	return ""
}

// programArgument takes the first argument as a program's file, or else as its text.
func (cmd *command) programArgument(arg string) error {
	_, err := os.Stat(arg)
	switch {
	case err != nil && looksLikeProgram(arg):
		cmd.programName = inlineName
		cmd.programText = arg
		return nil
	case strings.Contains(arg, "://"):
		return pageForProgram(arg)
	case errors.Is(err, fs.ErrNotExist) && filepath.Ext(arg) != ".hawk" && !strings.Contains(arg, "/"):
		return diag.Errorf("%s is neither a program's file nor a program", diag.Quote(arg)).
			Hintf("a selector goes in a pattern: hawk '[@ %s @]'", arg)
	}
	return cmd.readProgram(arg)
}

func looksLikeProgram(arg string) bool {
	return strings.HasPrefix(strings.TrimSpace(arg), "[") || strings.Contains(arg, "{") || strings.Contains(arg, "[@")
}

func (cmd *command) readProgram(path string) error {
	var text []byte
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		text, err = io.ReadAll(io.LimitReader(file, maxProgram+1))
	}
	var pathErr *fs.PathError
	switch {
	case errors.As(err, &pathErr):
		return fmt.Errorf("cannot read the program %s: %w", path, pathErr.Err)
	case strings.HasPrefix(strings.TrimLeft(string(text[:min(len(text), 512)]), "\ufeff \t\r\n"), "<"):
		return pageForProgram(path)
	case len(text) > maxProgram:
		return fmt.Errorf("the program %s is over the limit of %d MiB", path, maxProgram>>20)
	}
	cmd.programName = path
	cmd.programText = string(text)
	return err
}

func pageForProgram(name string) error {
	if scheme, rest, ok := strings.Cut(name, "://"); ok {
		name = scheme + "://" + rest[strings.LastIndexByte(rest, '@')+1:] // No message may show credentials.
	}
	return diag.Errorf("%s is a page, but the program comes first", name).
		Hintf("try hawk '[@ h1 @]' %s, or hawk --outline %[1]s", name)
}

func (cmd *command) varNames() []string { return slices.Collect(maps.Keys(cmd.Config.Vars)) }
