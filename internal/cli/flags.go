// Package cli defines the command line of hawk, once: the command parses it from
// here, and the help, the man page and the shell completions are made from it.
package cli

import (
	"io"

	"github.com/spf13/pflag"

	"hawk/internal/input"
	"hawk/internal/output"
	"hawk/interp"
)

// Options is what the flags say.
type Options struct {
	Text, File string // -e and -f
	Vars       []string
	Check      bool
	Outline    bool
	Help       bool
	Version    bool
	Config     interp.Config
}

// Annotations of a flag, for the completions.
const (
	Choices   = "choices" // the values that it takes
	TakesFile = "file"    // present if its value is a path
)

// Flags returns the flags, in the order of the help, bound to o. In each usage
// text, the word in backquotes names the flag's value.
func Flags(o *Options) *pflag.FlagSet {
	c, web := &o.Config, interp.DefaultWeb()
	c.Web = web
	c.MaxSize = input.DefaultMaxSize
	c.Allow = interp.Permissions{Fetch: true, Download: true, ReadFiles: true, WriteFiles: true, Environment: true}
	f := pflag.NewFlagSet("hawk", pflag.ContinueOnError)
	f.SortFlags = false
	f.SetOutput(io.Discard)

	f.StringVarP(&o.Text, "source", "e", "", "the program is `TEXT`")
	f.StringVarP(&o.File, "file", "f", "", "the program is in `FILE`")
	f.StringArrayVarP(&o.Vars, "var", "v", nil, "set a string global, as `NAME=VALUE`")
	f.StringVarP(&c.Format, "format", "o", output.Formats()[0], "emit as `FORMAT`: jsonl, json, csv, tsv, table, markdown")
	f.BoolVar(&c.RawCells, "raw-cells", false, "do not guard cells that a spreadsheet would run")
	f.BoolVar(&o.Outline, "outline", false, "show a page's lists and tables, and a starter program")
	f.BoolVar(&c.Explain, "explain", false, "say what each pattern matched, or why it did not")
	f.BoolVar(&o.Check, "check", false, "compile the program, and do not run it")
	f.BoolVar(&c.RequireMatch, "require-match", false, "exit with status 3 if a pattern never matched")
	f.BoolVar(&c.KeepGoing, "keep-going", false, "after a run-time error, go on to the next document")

	f.StringVar(&c.FilesFrom, "files-from", "", "also read the paths and URLs listed in `FILE`, or -")
	f.StringVar(&c.Encoding, "encoding", "", "decode every page as `LABEL`, such as shift_jis")
	f.StringVar(&c.Syntax, "input", "", "parse every page as `SYNTAX`: html or xml")
	f.StringVar(&c.Base, "base", "", "resolve the links of a saved page against `URL`")
	f.Var((*size)(&c.MaxSize), "max-size", "refuse a document over `SIZE`")
	f.VarP((*count)(&c.Jobs), "jobs", "j", "read and parse `N` inputs at once (one per core)")

	f.StringArrayVarP(&web.Headers, "header", "H", nil, "send `HEADER`, as 'Name: value', to the hosts typed")
	f.Var((*duration)(&web.Timeout), "timeout", "give up on a request after `TIME`; 0 is never")
	f.Var((*count)(&web.Retries), "retries", "retry a busy or broken server `N` times")
	f.Var((*duration)(&web.Delay), "delay", "wait `TIME` between requests to a host")
	f.Var((*count)(&web.MaxPages), "max-pages", "stop following links at `N` pages; 0 is never")
	f.StringArrayVar(&web.AllowHosts, "allow-host", nil, "also follow links to `HOST`")
	f.BoolVar(&web.IgnoreRobots, "ignore-robots", false, "follow links that robots.txt forbids")
	f.StringVar(&web.Record, "record", "", "save every response in the archive `FILE`")

	f.BoolVarP(&o.Help, "help", "h", false, "show this help")
	f.BoolVar(&o.Version, "version", false, "show the version")

	f.Lookup("format").Annotations = map[string][]string{Choices: output.Formats()}
	f.Lookup("input").Annotations = map[string][]string{Choices: {"html", "xml"}}
	for _, name := range []string{"file", "files-from", "record"} {
		f.Lookup(name).Annotations = map[string][]string{TakesFile: nil}
	}
	return f
}

// Default returns the default of a flag as the help shows it, or "" if it has none worth showing.
func Default(f *pflag.Flag) string {
	switch f.DefValue {
	case "false", "[]", "0":
		return ""
	}
	return f.DefValue
}
